package columnar

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

const batchSize = 1 << 14

// parquetColumn is a plain column of a Parquet file.
type parquetColumn struct {
	reader    *pqarrow.ColumnReader
	wallClock bool // it holds times with no zone
}

func openParquet(content *io.SectionReader) (batches, error) {
	properties := parquet.NewReaderProperties(new(bounded))
	properties.BufferedStreamEnabled = true
	source, err := file.NewParquetReader(
		io.NewSectionReader(content, 0, content.Size()),
		file.WithReadProps(properties),
	)
	if err != nil {
		return batches{}, err
	}
	reader, err := pqarrow.NewFileReader(source, pqarrow.ArrowReadProperties{BatchSize: batchSize}, new(bounded))
	if err != nil {
		return batches{}, err
	}
	groups := make([]int, source.NumRowGroups())
	for i := range groups {
		groups[i] = i
	}
	// Columns are read one by one, since the library's record reader would panic in goroutines of its own.
	var table batches
	var columns []parquetColumn
	for i, field := range reader.Manifest.Fields {
		if arrow.IsNested(field.Field.Type.ID()) {
			continue
		}
		if err := checkSupported(source, field.ColIndex); err != nil {
			return batches{}, err
		}
		column, err := reader.GetFieldReader(context.Background(), i, map[int]bool{field.ColIndex: true}, groups)
		if err != nil {
			return batches{}, err
		}
		table.names = append(table.names, field.Field.Name)
		columns = append(columns, parquetColumn{reader: column, wallClock: isWallClock(source, field.ColIndex)})
	}
	left := source.NumRows()
	table.next = func() ([]arrow.Array, error) {
		if left <= 0 {
			return nil, io.EOF
		}
		size := min(left, batchSize)
		left -= size
		var arrays []arrow.Array
		for _, column := range columns {
			values, err := column.next(size)
			if err != nil {
				return nil, err
			}
			arrays = append(arrays, values)
		}
		return arrays, nil
	}
	return table, nil
}

func (c parquetColumn) next(size int64) (arrow.Array, error) {
	chunks, err := c.reader.NextBatch(size)
	if err != nil || int64(chunks.Len()) != size {
		return nil, errors.Join(err, errors.New("a column is shorter than the table"))
	}
	values := chunks.Chunk(0)
	if len(chunks.Chunks()) > 1 {
		values, err = array.Concatenate(chunks.Chunks(), new(bounded))
		if err != nil {
			return nil, err
		}
	}
	if times, ok := values.DataType().(*arrow.TimestampType); ok && c.wallClock {
		data := values.Data()
		zoneless := &arrow.TimestampType{Unit: times.Unit}
		return array.NewTimestampData(
			array.NewData(zoneless, data.Len(), data.Buffers(), nil, data.NullN(), data.Offset()),
		), nil
	}
	return values, nil
}

// isWallClock asks the file itself, since Arrow v15 labels every time as UTC.
func isWallClock(source *file.Reader, column int) bool {
	described := source.MetaData().Schema.Column(column)
	if times, ok := described.LogicalType().(*schema.TimestampLogicalType); ok {
		return !times.IsAdjustedToUTC()
	}
	// The old INT96 type does not say. Spark and Hive, which write with parquet-mr, mean UTC by it.
	return described.PhysicalType() == parquet.Types.Int96 &&
		!strings.HasPrefix(source.MetaData().GetCreatedBy(), "parquet-mr")
}

// What the format allows and Arrow v15 cannot read, by their numbers in parquet.thrift.
var (
	unsupportedCodecs    = map[int]string{3: "LZO compression", 5: "LZ4 compression", 7: "LZ4 (LZ4_RAW) compression"}
	unsupportedEncodings = map[int]string{9: "the BYTE_STREAM_SPLIT encoding"}
)

// unsupportedError is for a sound file that uses a part of the format which cannot be read.
type unsupportedError struct{ column, feature string }

func (e unsupportedError) Error() string {
	return fmt.Sprintf("column %q uses %s, which is unsupported; "+
		"write the file again with Snappy, gzip or Zstandard and the default encodings, or as CSV", e.column, e.feature)
}

func checkSupported(source *file.Reader, column int) error {
	name := source.MetaData().Schema.Column(column).Name()
	for group := range source.NumRowGroups() {
		chunk, err := source.MetaData().RowGroup(group).ColumnChunk(column)
		if err != nil {
			return err
		}
		if codec, unsupported := unsupportedCodecs[int(chunk.Compression())]; unsupported {
			return unsupportedError{column: name, feature: codec}
		}
		for _, used := range chunk.Encodings() {
			if encoding, unsupported := unsupportedEncodings[int(used)]; unsupported {
				return unsupportedError{column: name, feature: encoding}
			}
		}
	}
	return nil
}
