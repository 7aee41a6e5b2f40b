// Package columnar reads Parquet and Arrow IPC.
package columnar

import (
	"bytes"
	"cmp"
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
)

var (
	parquetMagic     = []byte("PAR1")
	arrowFileMagic   = []byte("ARROW1")
	featherMagic     = []byte("FEA1\x00")
	arrowStreamMagic = []byte{0xff, 0xff, 0xff, 0xff}
)

// Format names the format of a file that starts with head, or returns "" if it is not columnar.
func Format(head []byte) string {
	switch {
	case bytes.HasPrefix(head, parquetMagic):
		return "Parquet"
	case bytes.HasPrefix(head, arrowFileMagic) || bytes.HasPrefix(head, arrowStreamMagic):
		return "Arrow IPC"
	case bytes.HasPrefix(head, featherMagic):
		return "Feather"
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
	table, err := catchPanics(func() (batches, error) { return open(content) })
	if err != nil || !row(table.names) {
		return err
	}
	cells := make([]string, len(table.names))
	for {
		columns, err := catchPanics(table.next)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		for i := range columns[0].Len() {
			_, err := catchPanics(func() ([]string, error) {
				for j, column := range columns {
					cells[j] = text(column, i)
				}
				return cells, nil
			})
			if err != nil || !row(cells) {
				return err
			}
		}
	}
}

// catchPanics turns the library's panics on damaged files into errors.
func catchPanics[T any](step func() (T, error)) (result T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the file is damaged (%v)", cause)
		}
	}()
	result, err = step()
	_, unsupported := errors.AsType[unsupportedError](err)
	if err == nil || err == io.EOF || unsupported { //nolint:errorlint // a wrapped EOF is a file cut short
		return result, err
	}
	// The cause is not wrapped, since an EOF within it would pass for the end of the table.
	return result, fmt.Errorf("the file is damaged or cut short (%s)", err.Error())
}

// boundedAllocator refuses the huge buffers that a damaged length field asks for.
type boundedAllocator struct {
	memory.GoAllocator
	largest int // or zero for largestBuffer
}

const largestBuffer = 1 << 30

func (b *boundedAllocator) Allocate(size int) []byte { return b.Reallocate(size, nil) }

func (b *boundedAllocator) Reallocate(size int, old []byte) []byte {
	if largest := cmp.Or(b.largest, largestBuffer); size > largest {
		panic(fmt.Sprintf("it holds a block of over %d MiB", largest>>20))
	}
	return b.GoAllocator.Reallocate(size, old)
}

func open(content *io.SectionReader) (table batches, err error) {
	head := make([]byte, 8)
	if _, err := content.ReadAt(head, 0); err != nil {
		return batches{}, io.ErrUnexpectedEOF
	}
	switch {
	case bytes.HasPrefix(head, parquetMagic):
		table, err = openParquet(content, new(boundedAllocator), wholeFile)
	case bytes.HasPrefix(head, arrowFileMagic):
		table, err = plainColumns(openArrowFile(content))
	case bytes.HasPrefix(head, featherMagic):
		err = unsupportedError{feature: "version 1 of Feather", remedy: "as version 2, which is Arrow IPC"}
	default:
		table, err = plainColumns(openArrowStream(content))
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	} else if err == nil && len(table.names) == 0 {
		err = errors.New("it has no plain columns")
	}
	return table, err
}

func text(column arrow.Array, row int) string {
	if column.IsNull(row) {
		return ""
	}
	switch c := column.(type) {
	case *array.Null:
		return ""
	case *array.String:
		return strings.Clone(c.Value(row))
	case interface{ Value(row int) []byte }: // binary, of any layout
		return string(c.Value(row))
	case *array.Float64:
		return number(c.Value(row), 64)
	case *array.Float32:
		return number(float64(c.Value(row)), 32)
	case *array.Dictionary:
		return text(c.Dictionary(), c.GetValueIndex(row))
	case *array.Decimal128:
		return c.Value(row).BigInt().String() + "e" + strconv.Itoa(-int(c.DataType().(*arrow.Decimal128Type).Scale))
	case *array.Decimal256:
		return c.Value(row).BigInt().String() + "e" + strconv.Itoa(-int(c.DataType().(*arrow.Decimal256Type).Scale))
	case *array.RunEndEncoded:
		return text(c.Values(), c.GetPhysicalIndex(row))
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
