package columnar

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	flatbuffers "github.com/google/flatbuffers/go"
)

// records is a reader of either form of Arrow IPC.
type records interface {
	Schema() *arrow.Schema
	Read() (arrow.Record, error)
}

func openArrowStream(content *io.SectionReader) (records, error) {
	if err := checkStream(content); err != nil {
		return nil, err
	}
	return ipc.NewReader(io.NewSectionReader(content, 0, content.Size()), ipc.WithAllocator(new(boundedAllocator)))
}

// openArrowFile reads from the footer, because what Polars writes before the footer is not a valid stream.
func openArrowFile(content *io.SectionReader) (records, error) {
	if err := checkFile(content); err != nil {
		return nil, err
	}
	return ipc.NewFileReader(io.NewSectionReader(content, 0, content.Size()), ipc.WithAllocator(new(boundedAllocator)))
}

// plainColumns gives the columns that are not nested, of a reader that has opened.
func plainColumns(reader records, err error) (table batches, _ error) {
	if err != nil {
		return table, err
	}
	var plain []int
	for i, field := range reader.Schema().Fields() {
		if !arrow.IsNested(field.Type.ID()) {
			table.names = append(table.names, field.Name)
			plain = append(plain, i)
		}
	}
	table.next = func() (arrays []arrow.Array, err error) {
		record, err := reader.Read()
		if err != nil {
			return nil, err
		}
		for _, i := range plain {
			arrays = append(arrays, record.Column(i))
		}
		return arrays, nil
	}
	return table, nil
}

// The slots, in Arrow's Message.fbs and Schema.fbs, of the values that size an allocation.
const (
	messageHeaderType = 1
	messageHeader     = 2
	messageBodyLength = 3

	schemaFields   = 1
	schemaMetadata = 2

	fieldTypeType = 2
	fieldType     = 3
	fieldChildren = 5
	fieldMetadata = 6

	footerSchema       = 1
	footerDictionaries = 2
	footerBatches      = 3

	batchVariadicCounts = 4
	dictionaryData      = 1
	unionTypeIDs        = 1
)

// The numbers, in the same files, of two types of message and one type of field.
const (
	schemaMessage     = 1
	dictionaryMessage = 2
	unionType         = 14
)

var errLength = errors.New("it records a length that is longer than the file")

// checkStream walks a stream's messages. The library allocates whatever their lengths say, and
// running out of memory cannot be recovered from. A bad offset panics, which catchPanics handles.
func checkStream(stream *io.SectionReader) error {
	for at := int64(0); at < stream.Size(); {
		length, err := checkMessage(stream, at)
		if err != nil || length == 0 {
			return err
		}
		at += length
	}
	return nil
}

// checkMessage returns the length of a message with its body, or zero at the mark that ends a stream.
func checkMessage(content *io.SectionReader, at int64) (int64, error) {
	prefix := make([]byte, 8)
	if _, err := content.ReadAt(prefix, at); err != nil || !bytes.HasPrefix(prefix, arrowStreamMagic) {
		return 0, errors.New("a message does not start where one should")
	}
	size := int64(binary.LittleEndian.Uint32(prefix[4:]))
	if size == 0 {
		return 0, nil
	}
	message, err := readFlatTable(content, at+8, size)
	if err != nil {
		return 0, err
	}
	body := message.GetInt64Slot(slot(messageBodyLength), 0)
	if body < 0 || body > content.Size()-at-8-size || !message.isWithinBudget() {
		return 0, errLength
	}
	if message.GetByteSlot(slot(messageHeaderType), 0) == schemaMessage {
		err = checkTypes(message.child(messageHeader), schemaFields)
	}
	return 8 + size + body, err
}

// checkFile is checkStream for a file, whose footer has the schema and lists the messages.
func checkFile(content *io.SectionReader) error {
	tail := make([]byte, 4+len(arrowFileMagic))
	end := content.Size() - int64(len(tail))
	if _, err := content.ReadAt(tail, end); err != nil || !bytes.HasSuffix(tail, arrowFileMagic) {
		return errors.New("its footer is missing")
	}
	size := int64(binary.LittleEndian.Uint32(tail))
	footer, err := readFlatTable(content, end-size, size)
	if err != nil {
		return err
	}
	schema := footer.child(footerSchema)
	if !schema.checkList(schemaMetadata, nil) || !schema.checkFields(schemaFields) {
		return errLength
	}
	for _, blocks := range []int{footerDictionaries, footerBatches} {
		isWithinBudget := footer.checkList(blocks, func(i flatbuffers.UOffsetT) bool {
			const blockSize = 24 // an offset, the length of a message, padding, and the length of its body
			block := footer.Vector(flatbuffers.UOffsetT(footer.Offset(slot(blocks)))) + blockSize*i
			length, err := checkMessage(content, footer.GetInt64(block))
			message := int64(footer.GetInt32(block + 8))
			body := footer.GetInt64(block + 16)
			return err == nil && message > 0 && body >= 0 && body <= length-message
		})
		if !isWithinBudget {
			return errors.New("its footer does not match its messages")
		}
	}
	return checkTypes(schema, schemaFields)
}

func readFlatTable(content *io.SectionReader, at, size int64) (flatTable, error) {
	if at < 0 || size > content.Size()-at {
		return flatTable{}, errLength
	}
	encoded := make([]byte, size)
	if _, err := content.ReadAt(encoded, at); err != nil {
		return flatTable{}, err
	}
	return rootTable(encoded), nil
}

func rootTable(encoded []byte) flatTable {
	return flatTable{
		Table:  flatbuffers.Table{Bytes: encoded, Pos: flatbuffers.GetUOffsetT(encoded)},
		budget: new(len(encoded)),
	}
}

// flatTable is a table of a message. All its lists together cannot have more items than it has bytes.
type flatTable struct {
	flatbuffers.Table
	budget *int
}

func slot(n int) flatbuffers.VOffsetT { return flatbuffers.VOffsetT(4 + 2*n) }

func (t flatTable) at(position flatbuffers.UOffsetT) flatTable {
	return flatTable{Table: flatbuffers.Table{Bytes: t.Bytes, Pos: t.Indirect(position)}, budget: t.budget}
}

func (t flatTable) child(n int) flatTable {
	return t.at(t.Pos + flatbuffers.UOffsetT(t.Offset(slot(n))))
}

// item returns one table of a list.
func (t flatTable) item(n int, i flatbuffers.UOffsetT) flatTable {
	return t.at(t.Vector(flatbuffers.UOffsetT(t.Offset(slot(n)))) + 4*i)
}

// text returns "" for a string that is absent.
func (t flatTable) text(n int) string {
	offset := flatbuffers.UOffsetT(t.Offset(slot(n)))
	if offset == 0 {
		return ""
	}
	return string(t.ByteVector(t.Pos + offset))
}

// checkList reports whether a list is within the budget, and each of its items passes any check.
func (t flatTable) checkList(n int, check func(item flatbuffers.UOffsetT) bool) bool {
	offset := flatbuffers.UOffsetT(t.Offset(slot(n)))
	if offset == 0 {
		return true
	}
	length := t.VectorLen(offset)
	*t.budget -= length
	for i := 0; i < length && *t.budget >= 0 && check != nil; i++ {
		if !check(flatbuffers.UOffsetT(i)) {
			return false
		}
	}
	return *t.budget >= 0
}

func (t flatTable) checkFields(n int) bool {
	return t.checkList(n, func(i flatbuffers.UOffsetT) bool {
		field := t.item(n, i)
		isUnion := field.GetByteSlot(slot(fieldTypeType), 0) == unionType
		return field.checkList(fieldMetadata, nil) && field.checkFields(fieldChildren) &&
			(!isUnion || field.child(fieldType).checkList(unionTypeIDs, nil))
	})
}

func (t flatTable) isWithinBudget() bool {
	header := t.child(messageHeader)
	switch t.GetByteSlot(slot(messageHeaderType), 0) {
	case schemaMessage:
		return header.checkList(schemaMetadata, nil) && header.checkFields(schemaFields)
	case dictionaryMessage:
		header = header.child(dictionaryData)
	}
	return header.checkList(batchVariadicCounts, func(i flatbuffers.UOffsetT) bool {
		counts := header.Vector(flatbuffers.UOffsetT(header.Offset(slot(batchVariadicCounts))))
		return header.GetUint64(counts+8*i) < uint64(len(t.Bytes))
	})
}
