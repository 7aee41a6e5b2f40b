package columnar

import (
	"errors"
	"fmt"
	"io"

	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
)

// Limits say how large a table may be.
type Limits struct {
	Rows  int64 // exactly
	Block int   // bytes, of any one piece as it is unpacked
}

// ReadOwn is Read for a Parquet file that claims to be as Gamma writes them. From its footer alone, it
// refuses one that has other rows than the limits say, or that could unpack to far more than its size.
func ReadOwn(content *io.SectionReader, limits Limits, row func(cells []string) bool) error {
	blocks := &bounded{largest: limits.Block}
	var refusal error
	err := guard(func() error {
		source, err := parquetReader(content, blocks)
		if err == nil {
			refusal = checkFooter(source, limits)
		}
		return err
	})
	if err := errors.Join(err, refusal); err != nil {
		return err
	}
	return read(func() (batches, error) { return openParquet(content, blocks) }, row)
}

func checkFooter(source *file.Reader, limits Limits) error {
	const mostColumns = 100
	schema := source.MetaData().Schema
	if schema.NumColumns() > mostColumns || schema.HasRepeatedFields() {
		return errors.New("it has columns that no bundle has")
	}
	for column := range schema.NumColumns() {
		if described := schema.Column(column); described.Path() != described.Name() {
			return fmt.Errorf("its column %.60q is nested, as no bundle's is", described.Path())
		}
		if encoding := deltaEncoding(source, column); encoding != "" { // which is unpacked whole
			return fmt.Errorf("it uses %s, as no bundle's inputs do", encoding)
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
				return fmt.Errorf("it is compressed with %s, as no bundle's inputs are", codec)
			}
		}
	}
	if rows != limits.Rows || source.NumRows() != limits.Rows {
		return fmt.Errorf("it has %d rows, where the list of inputs says %d", max(rows, source.NumRows()), limits.Rows)
	}
	return nil
}
