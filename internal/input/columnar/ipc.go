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

// openArrow reads an IPC stream. An IPC file is its magic, a stream, a footer and its magic again.
func openArrow(content *io.SectionReader, isFile bool) (table batches, err error) {
	start := int64(0)
	end := content.Size()
	if isFile {
		tail := make([]byte, 4+len(arrowFileMagic))
		if _, err := content.ReadAt(tail, end-int64(len(tail))); err != nil || !bytes.HasSuffix(tail, arrowFileMagic) {
			return table, errors.New("its footer is missing")
		}
		start = 8
		end = end - int64(len(tail)) - int64(binary.LittleEndian.Uint32(tail))
		for padding := make([]byte, 8); start < 64; start += 8 { // some writers align the stream further on
			if _, err := content.ReadAt(padding, start); err != nil || padding[0] != 0 {
				break
			}
		}
	}
	stream := io.NewSectionReader(content, start, max(0, end-start))
	if err := checkLengths(stream); err != nil {
		return table, err
	}
	reader, err := ipc.NewReader(stream, ipc.WithAllocator(new(bounded)))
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
	messageHeaderType, messageHeader, messageBodyLength = 1, 2, 3
	schemaFields, schemaMetadata                        = 1, 2
	fieldTypeType, fieldType                            = 2, 3
	fieldChildren, fieldMetadata                        = 5, 6
	batchVariadicCounts                                 = 4
	unionTypeIDs                                        = 1

	schemaMessage, dictionaryMessage, unionType = 1, 2, 14
)

var errLength = errors.New("a length in it is longer than the file")

// checkLengths walks a stream's messages. The library allocates whatever their lengths say, and
// running out of memory cannot be recovered from. A bad offset panics, which guard catches.
func checkLengths(stream *io.SectionReader) error {
	for at := int64(0); at < stream.Size(); {
		prefix := make([]byte, 8)
		if _, err := stream.ReadAt(prefix, at); err != nil || !bytes.HasPrefix(prefix, arrowStreamMagic) {
			return errors.New("a message does not start where one should")
		}
		size := int64(binary.LittleEndian.Uint32(prefix[4:]))
		at += 8
		if size == 0 {
			return nil
		} else if size > stream.Size()-at {
			return errLength
		}
		content := make([]byte, size)
		if _, err := stream.ReadAt(content, at); err != nil {
			return err
		}
		budget := len(content)
		message := flatTable{
			Table:  flatbuffers.Table{Bytes: content, Pos: flatbuffers.GetUOffsetT(content)},
			budget: &budget,
		}
		body := message.GetInt64Slot(slot(messageBodyLength), 0)
		at += size
		if body < 0 || body > stream.Size()-at || !message.fits() {
			return errLength
		}
		at += body
	}
	return nil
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

// list reports whether a list is within the budget, and each of its items passes any check.
func (t flatTable) list(n int, check func(item flatbuffers.UOffsetT) bool) bool {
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

func (t flatTable) fields(n int) bool {
	return t.list(n, func(i flatbuffers.UOffsetT) bool {
		field := t.at(t.Vector(flatbuffers.UOffsetT(t.Offset(slot(n)))) + 4*i)
		isUnion := field.GetByteSlot(slot(fieldTypeType), 0) == unionType
		return field.list(fieldMetadata, nil) && field.fields(fieldChildren) &&
			(!isUnion || field.child(fieldType).list(unionTypeIDs, nil))
	})
}

func (t flatTable) fits() bool {
	header := t.child(messageHeader)
	switch t.GetByteSlot(slot(messageHeaderType), 0) {
	case schemaMessage:
		return header.list(schemaMetadata, nil) && header.fields(schemaFields)
	case dictionaryMessage:
		header = header.child(1)
	}
	return header.list(batchVariadicCounts, func(i flatbuffers.UOffsetT) bool {
		counts := header.Vector(flatbuffers.UOffsetT(header.Offset(slot(batchVariadicCounts))))
		return header.GetUint64(counts+8*i) < uint64(len(t.Bytes))
	})
}
