package columnar

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sync/atomic"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/market"
)

// Limits say how large a table may be.
type Limits struct {
	Rows  int64 // exactly
	Block int   // bytes, of any one piece as it is unpacked
	Text  int64 // bytes, in cells that are too long to be numbers, dates or codes
}

// ReadOwn appends the rows of a Parquet file that should have been written by Gamma. Using only the footer, it refuses a
// file whose number of rows differs from the limits, or that could unpack to far more than its size. Several frames are
// filled in parallel, each with a consecutive range of rows. Some may get none.
func ReadOwn(content *io.SectionReader, limits Limits, frames ...frame.Frame) error {
	own := &ownFile{content: content, limits: limits, blocks: &boundedAllocator{largest: limits.Block}}
	var contentErr error
	parts, err := catchPanics(func() (int, error) {
		source, err := parquetReader(content, own.blocks)
		if err != nil {
			return 0, err
		}
		contentErr = checkFooter(source, limits)
		return min(len(frames), max(1, source.NumRowGroups())), nil
	})
	if err := errors.Join(err, contentErr); err != nil {
		return err
	}
	failures := make([]error, parts)
	parallel.Each(parts, func(i int) { failures[i] = own.fill(frames[i], rowGroupRange{part: i, of: parts}) })
	return cmp.Or(failures...)
}

type ownFile struct {
	content *io.SectionReader
	limits  Limits
	blocks  *boundedAllocator
	text    atomic.Int64 // towards Limits.Text
}

func (o *ownFile) fill(f frame.Frame, wanted rowGroupRange) error {
	table, err := catchPanics(func() (batches, error) { return openParquet(o.content, o.blocks, wanted) })
	if err != nil {
		return err
	}
	if len(slices.Compact(slices.Sorted(slices.Values(table.names)))) < len(table.names) {
		return errors.New("it has two columns with the same name")
	}
	targets, contentErr := f.Targets(table.names)
	texts := frame.StringPool{}
	for contentErr == nil && err == nil {
		_, err = catchPanics(func() ([]arrow.Array, error) {
			columns, err := table.next()
			if err == nil {
				contentErr = o.fillBatch(f, targets, columns, texts)
			}
			return columns, err
		})
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return cmp.Or(err, contentErr)
}

func (o *ownFile) fillBatch(f frame.Frame, targets []frame.Column, columns []arrow.Array, texts frame.StringPool) error {
	for row := range columns[0].Len() {
		for i, column := range columns {
			isCopied := copyTypedValue(&targets[i], column, row)
			if isCopied {
				continue
			}
			if err := o.fillFromText(targets[i], column, row, texts); err != nil {
				return err
			}
		}
		f.Append()
	}
	return nil
}

// copyTypedValue copies a value directly, if it already has the target column's type, and reports whether it did. The
// result is the same as converting through text.
func copyTypedValue(target *frame.Column, column arrow.Array, row int) bool {
	const maxDays = 500_000 // either side of 1970, so that the year has four digits
	switch c := column.(type) {
	case *array.Float64:
		if target.Number == nil {
			return false
		}
		*target.Number = c.Value(row)
		if c.IsNull(row) || math.IsNaN(*target.Number) {
			*target.Number = math.NaN()
		}
	case *array.Int64:
		if target.Whole == nil || c.IsNull(row) {
			return false
		}
		*target.Whole = int(c.Value(row))
	case *array.Boolean:
		if target.Flag == nil || c.IsNull(row) {
			return false
		}
		*target.Flag = c.Value(row)
	case *array.Date32:
		if target.Date == nil || c.IsNull(row) || c.Value(row) < -maxDays || c.Value(row) > maxDays {
			return false
		}
		*target.Date = market.UnixEpoch + market.Date(c.Value(row))
	default:
		return false
	}
	return true
}

func (o *ownFile) fillFromText(target frame.Column, column arrow.Array, row int, texts frame.StringPool) error {
	const longestCode = 32
	var cell string
	if words, isWords := column.(*array.String); isWords && target.Text != nil && words.IsValid(row) {
		cell = words.Value(row) // which Fill copies only if it is new
	} else {
		cell = text(column, row)
	}
	if len(cell) > longestCode {
		held := o.text.Add(int64(len(cell) - longestCode))
		if held > o.limits.Text {
			return fmt.Errorf("its text is over its limit of %d MiB", o.limits.Text>>20)
		}
	}
	return texts.Fill(target, cell)
}

func checkFooter(source *file.Reader, limits Limits) error {
	const maxColumns = 100
	schema := source.MetaData().Schema
	if schema.NumColumns() > maxColumns || schema.HasRepeatedFields() {
		return errors.New("it has columns that Gamma never writes in a bundle")
	}
	for column := range schema.NumColumns() {
		if described := schema.Column(column); described.Path() != described.Name() {
			return fmt.Errorf("its column %.60q is nested, which Gamma never writes in a bundle", described.Path())
		}
		if encoding := deltaEncoding(source, column); encoding != "" { // which is unpacked whole
			return fmt.Errorf("it uses %s, which Gamma never uses in a bundle", encoding)
		}
	}
	var rows int64
	for i := range source.NumRowGroups() {
		group := source.MetaData().RowGroup(i)
		rows += group.NumRows()
		if group.NumRows() < 0 || rows > limits.Rows {
			break
		}
		for column := range group.NumColumns() {
			chunk, err := group.ColumnChunk(column)
			if err != nil {
				return err
			}
			if codec := chunk.Compression(); codec != compress.Codecs.Snappy && codec != compress.Codecs.Uncompressed {
				return fmt.Errorf("it is compressed with %s, which Gamma never uses in a bundle", codec)
			}
		}
	}
	if rows != limits.Rows || source.NumRows() != limits.Rows {
		return fmt.Errorf("it has %d rows, where the list of inputs says %d", max(rows, source.NumRows()), limits.Rows)
	}
	return nil
}
