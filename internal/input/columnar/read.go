package columnar

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
)

var (
	parquetMagic     = []byte("PAR1")
	arrowFileMagic   = []byte("ARROW1")
	arrowStreamMagic = []byte{0xff, 0xff, 0xff, 0xff}
)

// Format names the format of a file that starts with head, or returns "" if it is not columnar.
func Format(head []byte) string {
	switch {
	case bytes.HasPrefix(head, parquetMagic):
		return "Parquet"
	case bytes.HasPrefix(head, arrowFileMagic) || bytes.HasPrefix(head, arrowStreamMagic):
		return "Arrow IPC"
	}
	return ""
}

// batches gives a table's column names, and then its columns a batch at a time until io.EOF.
type batches struct {
	names []string
	next  func() ([]arrow.Array, error)
}

// Read calls row with the column names and then with each row as text, until it returns false.
// Numbers lose nothing, and a null is "". Nested columns are left out. The slice is reused.
func Read(content *io.SectionReader, row func(cells []string) bool) error {
	var table batches
	err := guard(func() (err error) { table, err = open(content); return err })
	if err != nil || !row(table.names) {
		return err
	}
	cells := make([]string, len(table.names))
	for {
		var columns []arrow.Array
		if err := guard(func() (err error) { columns, err = table.next(); return err }); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		for i := range columns[0].Len() {
			err := guard(func() error {
				for j, column := range columns {
					cells[j] = text(column, i)
				}
				return nil
			})
			if err != nil || !row(cells) {
				return err
			}
		}
	}
}

// guard turns the library's panics on damaged files into errors.
func guard(step func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the file is damaged (%v)", cause)
		}
	}()
	if err = step(); err != nil && err != io.EOF { //nolint:errorlint // a wrapped EOF is a file cut short
		err = fmt.Errorf("the file is damaged or cut short (%s)", err.Error())
	}
	return err
}

// bounded refuses the huge buffers that a damaged length field asks for.
type bounded struct{ memory.GoAllocator }

const largestBuffer = 1 << 30

func (b *bounded) Allocate(size int) []byte { return b.Reallocate(size, nil) }

func (b *bounded) Reallocate(size int, old []byte) []byte {
	if size > largestBuffer {
		panic("it holds a block of over 1 GiB")
	}
	return b.GoAllocator.Reallocate(size, old)
}

func open(content *io.SectionReader) (table batches, err error) {
	head := make([]byte, 8)
	if _, err := content.ReadAt(head, 0); err != nil {
		return batches{}, io.ErrUnexpectedEOF
	}
	if bytes.HasPrefix(head, parquetMagic) {
		table, err = openParquet(content)
	} else {
		table, err = openArrow(content, bytes.HasPrefix(head, arrowFileMagic))
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	} else if err == nil && len(table.names) == 0 {
		err = errors.New("it has no plain columns")
	}
	return table, err
}

func openParquet(content *io.SectionReader) (table batches, err error) {
	properties := parquet.NewReaderProperties(new(bounded))
	properties.BufferedStreamEnabled = true
	source, err := file.NewParquetReader(io.NewSectionReader(content, 0, content.Size()), file.WithReadProps(properties))
	if err != nil {
		return table, err
	}
	const batchSize = 1 << 14
	reader, err := pqarrow.NewFileReader(source, pqarrow.ArrowReadProperties{BatchSize: batchSize}, new(bounded))
	if err != nil {
		return table, err
	}
	groups := make([]int, source.NumRowGroups())
	for i := range groups {
		groups[i] = i
	}
	// Columns are read one by one, since the library's record reader would panic in goroutines of its own.
	var columns []*pqarrow.ColumnReader
	for i, field := range reader.Manifest.Fields {
		if arrow.IsNested(field.Field.Type.ID()) {
			continue
		}
		column, err := reader.GetFieldReader(context.Background(), i, map[int]bool{field.ColIndex: true}, groups)
		if err != nil {
			return table, err
		}
		table.names, columns = append(table.names, field.Field.Name), append(columns, column)
	}
	left := source.NumRows()
	table.next = func() (arrays []arrow.Array, err error) {
		if left <= 0 {
			return nil, io.EOF
		}
		size := min(left, batchSize)
		left -= size
		for _, column := range columns {
			chunks, err := column.NextBatch(size)
			if err != nil || int64(chunks.Len()) != size {
				return nil, errors.Join(err, errors.New("a column is shorter than the table"))
			}
			whole := chunks.Chunk(0)
			if len(chunks.Chunks()) > 1 {
				if whole, err = array.Concatenate(chunks.Chunks(), new(bounded)); err != nil {
					return nil, err
				}
			}
			arrays = append(arrays, whole)
		}
		return arrays, nil
	}
	return table, nil
}

func text(column arrow.Array, row int) string {
	if column.IsNull(row) {
		return ""
	}
	switch c := column.(type) {
	case *array.String:
		return strings.Clone(c.Value(row))
	case *array.Binary:
		return string(c.Value(row))
	case *array.Float64:
		return number(c.Value(row), 64)
	case *array.Float32:
		return number(float64(c.Value(row)), 32)
	case *array.Dictionary:
		return text(c.Dictionary(), c.GetValueIndex(row))
	case *array.Decimal128:
		return c.Value(row).BigInt().String() + "e" + strconv.Itoa(-int(c.DataType().(*arrow.Decimal128Type).Scale))
	case *array.Timestamp:
		kind := c.DataType().(*arrow.TimestampType)
		if kind.TimeZone == "" {
			return c.Value(row).ToTime(kind.Unit).Format(time.DateTime)
		}
		return c.Value(row).ToTime(kind.Unit).UTC().Format(time.RFC3339)
	}
	return strings.Clone(column.ValueStr(row))
}

func number(v float64, bits int) string {
	if math.IsNaN(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'f', -1, bits)
}
