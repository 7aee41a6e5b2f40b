package columnar

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/ipc"
)

// openArrow reads an IPC stream. An IPC file is its magic, a stream, a footer and its magic again.
func openArrow(content *io.SectionReader, isFile bool) (table batches, err error) {
	start, end := int64(0), content.Size()
	if isFile {
		tail := make([]byte, 4+len(arrowFileMagic))
		if _, err := content.ReadAt(tail, end-int64(len(tail))); err != nil || !bytes.HasSuffix(tail, arrowFileMagic) {
			return table, errors.New("its footer is missing")
		}
		start, end = 8, end-int64(len(tail))-int64(binary.LittleEndian.Uint32(tail))
	}
	reader, err := ipc.NewReader(io.NewSectionReader(content, start, max(0, end-start)), ipc.WithAllocator(new(bounded)))
	if err != nil {
		return table, err
	}
	var plain []int
	for i, field := range reader.Schema().Fields() {
		if !arrow.IsNested(field.Type.ID()) {
			table.names, plain = append(table.names, field.Name), append(plain, i)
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
