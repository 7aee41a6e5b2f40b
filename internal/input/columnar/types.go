package columnar

import (
	"encoding/base64"
	"fmt"
	"strings"

	flatbuffers "github.com/google/flatbuffers/go"
)

// The slots and type numbers, in Arrow's Schema.fbs, that tell what a field holds.
const (
	fieldName       = 0
	intBitWidth     = 0
	decimalBitWidth = 2
	timestampZone   = 1

	intType       = 2
	decimalType   = 7
	timestampType = 10
)

// unsupportedError is for a valid file that uses a part of the format which cannot be read.
type unsupportedError struct{ column, feature, remedy string }

func (e unsupportedError) Error() string {
	subject := "it"
	if e.column != "" {
		subject = fmt.Sprintf("column %q", e.column)
	}
	return fmt.Sprintf("%s uses %s, which is unsupported; write the file again %s, or as CSV",
		subject, e.feature, e.remedy)
}

// checkTypes refuses the types that are newer than Arrow v15, in a list of fields and their children.
func checkTypes(parent flatTable, fields int) error {
	var err error
	parent.checkList(fields, func(i flatbuffers.UOffsetT) bool {
		err = checkType(parent.item(fields, i))
		return err == nil
	})
	return err
}

func checkType(field flatTable) error {
	name := ""
	switch field.GetByteSlot(slot(fieldTypeType), 0) {
	case intType:
		kind := field.child(fieldType)
		if kind.GetInt32Slot(slot(intBitWidth), 0) == 128 {
			name = "int128"
		}
	case decimalType:
		kind := field.child(fieldType)
		if bits := kind.GetInt32Slot(slot(decimalBitWidth), 128); bits == 32 || bits == 64 {
			name = fmt.Sprint("decimal", bits)
		}
	}
	if name == "" {
		return checkTypes(field, fieldChildren)
	}
	return unsupportedError{
		column:  field.text(fieldName),
		feature: "the type " + name,
		remedy:  "with that column as float64 or decimal128",
	}
}

// zonedColumns reads the Arrow schema that a Parquet file may carry. It says of each column of
// timestamps, by name, whether they have a zone.
func zonedColumns(stored string) map[string]bool {
	const prefix = 8
	zoned := map[string]bool{}
	encoded, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(stored, "="))
	if err != nil || len(encoded) <= prefix {
		return zoned
	}
	if encoded[0] != arrowStreamMagic[0] { // before Arrow 0.15, only a length came first
		encoded = append(make([]byte, len(arrowStreamMagic)), encoded...)
	}
	schema := rootTable(encoded[prefix:]).child(messageHeader)
	schema.checkList(schemaFields, func(i flatbuffers.UOffsetT) bool {
		field := schema.item(schemaFields, i)
		if field.GetByteSlot(slot(fieldTypeType), 0) == timestampType {
			zoned[field.text(fieldName)] = field.child(fieldType).text(timestampZone) != ""
		}
		return true
	})
	return zoned
}
