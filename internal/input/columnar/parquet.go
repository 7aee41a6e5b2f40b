package columnar

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

// batchSize is just under a power of two, since the library makes room for the next one above it.
const batchSize = 1<<14 - 1

// parquetColumn is a plain column of a Parquet file.
type parquetColumn struct {
	name   string
	reader *pqarrow.ColumnReader
	clock  clock
	delta  string // the name of a delta encoding that it uses, if any
}

// clock says whether a column's times are in UTC or are local.
type clock int

const (
	unknownClock clock = iota
	localClock
	utcClock
)

func parquetReader(content *io.SectionReader, blocks *boundedAllocator) (*file.Reader, error) {
	properties := parquet.NewReaderProperties(blocks)
	properties.BufferedStreamEnabled = true
	return file.NewParquetReader(io.NewSectionReader(content, 0, content.Size()), file.WithReadProps(properties))
}

// rowGroupRange identifies one of several equal ranges of a file's row groups, counted from 0.
type rowGroupRange struct{ part, of int }

var wholeFile = rowGroupRange{of: 1}

// in returns the range's row groups, and how many rows they have.
func (s rowGroupRange) in(source *file.Reader) (groups []int, rows int64) {
	all := source.NumRowGroups()
	for group := all * s.part / s.of; group < all*(s.part+1)/s.of; group++ {
		groups = append(groups, group)
		rows += source.MetaData().RowGroup(group).NumRows()
	}
	if s == wholeFile {
		return groups, source.NumRows()
	}
	return groups, rows
}

func openParquet(content *io.SectionReader, blocks *boundedAllocator, wanted rowGroupRange) (batches, error) {
	source, err := parquetReader(content, blocks)
	if err != nil {
		return batches{}, err
	}
	// Of the Arrow schema that a writer may add, only the zones matter. The library would fail on its newer types.
	var zoned map[string]bool
	if stored := source.MetaData().KeyValueMetadata().FindValue("ARROW:schema"); stored != nil {
		zoned = zonedColumns(*stored)
	}
	source.MetaData().FileMetaData.KeyValueMetadata = nil
	reader, err := pqarrow.NewFileReader(source, pqarrow.ArrowReadProperties{BatchSize: batchSize}, blocks)
	if err != nil {
		return batches{}, unsupportedError{feature: fmt.Sprintf("a type (%v)", err), remedy: "without that column"}
	}
	groups, left := wanted.in(source)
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
		columns = append(columns, parquetColumn{
			name:   field.Field.Name,
			reader: column,
			clock:  clockOf(source, field.ColIndex, zoned),
			delta:  deltaEncoding(source, field.ColIndex),
		})
	}
	// The library loses its place if a batch ends within a delta-encoded page, so such a file is read by row groups.
	byGroups := slices.ContainsFunc(columns, func(c parquetColumn) bool { return c.delta != "" })
	group := 0
	table.next = func() ([]arrow.Array, error) {
		if left <= 0 {
			return nil, io.EOF
		}
		size := min(left, batchSize)
		if byGroups {
			for size = 0; size <= 0; group++ {
				size = source.MetaData().RowGroup(group).NumRows()
			}
		}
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
	if c.delta == "" {
		return c.read(size)
	}
	values, err := catchPanics(func() (arrow.Array, error) { return c.read(size) })
	if _, unsupported := errors.AsType[unsupportedError](err); err != nil && !unsupported {
		// The library fails on some valid pages, which cannot be told from damaged ones.
		return nil, unsupportedError{column: c.name, feature: "a form of " + c.delta, remedy: withDefaults}
	}
	return values, err
}

func (c parquetColumn) read(size int64) (arrow.Array, error) {
	chunks, err := c.reader.NextBatch(size)
	if err != nil || int64(chunks.Len()) != size {
		return nil, errors.Join(err, errors.New("a column is shorter than the table"))
	}
	values := chunks.Chunk(0)
	if len(chunks.Chunks()) > 1 {
		values, err = array.Concatenate(chunks.Chunks(), new(boundedAllocator))
		if err != nil {
			return nil, err
		}
	}
	if times, ok := values.(*array.Timestamp); ok {
		return c.withIntendedZone(times)
	}
	return values, nil
}

// withIntendedZone labels times with the zone that the file's writer intended, because Arrow v15 labels nearly all times
// as UTC.
func (c parquetColumn) withIntendedZone(times *array.Timestamp) (arrow.Array, error) {
	kind := &arrow.TimestampType{Unit: times.DataType().(*arrow.TimestampType).Unit}
	if c.clock == utcClock {
		kind.TimeZone = "UTC"
	}
	if c.clock == unknownClock && mayBeMidnights(times, kind.Unit) {
		return nil, unsupportedError{
			column: c.name,
			feature: "an old type of timestamp (such as INT96) that does not say " +
				"whether 13:00 or 14:00 is midnight in Sydney",
			remedy: "with that column as dates",
		}
	}
	data := times.Data()
	return array.NewTimestampData(array.NewData(kind, data.Len(), data.Buffers(), nil, data.NullN(), data.Offset())), nil
}

// mayBeMidnights reports whether every time is 13:00 or 14:00, as midnight in Sydney is in UTC.
func mayBeMidnights(times *array.Timestamp, unit arrow.TimeUnit) bool {
	for i := range times.Len() {
		hour, minute, second := times.Value(i).ToTime(unit).Clock()
		isSydneyMidnight := (hour == 13 || hour == 14) && minute == 0 && second == 0
		if times.IsValid(i) && !isSydneyMidnight {
			return false
		}
	}
	return times.NullN() < times.Len()
}

// clockOf finds a column's time zone from the writer's Arrow schema, or else the column's type, or else the convention
// of the program that wrote the file.
func clockOf(source *file.Reader, column int, zoned map[string]bool) clock {
	described := source.MetaData().Schema.Column(column)
	isUTC, isStated := zoned[described.Name()]
	times, isTimestamp := described.LogicalType().(*schema.TimestampLogicalType)
	if !isStated && isTimestamp && !times.IsFromConvertedType() {
		isUTC = times.IsAdjustedToUTC()
		isStated = true
	}
	switch {
	case isUTC:
		return utcClock
	case isStated:
		return localClock
	case strings.HasPrefix(source.MetaData().GetCreatedBy(), "parquet-mr"): // Spark and Hive
		return utcClock
	}
	return unknownClock
}

var deltaEncodings = []parquet.Encoding{
	parquet.Encodings.DeltaBinaryPacked,
	parquet.Encodings.DeltaLengthByteArray,
	parquet.Encodings.DeltaByteArray,
}

func deltaEncoding(source *file.Reader, column int) string {
	for group := range source.NumRowGroups() {
		chunk, _ := source.MetaData().RowGroup(group).ColumnChunk(column) // checkSupported has read it
		for _, used := range chunk.Encodings() {
			if slices.Contains(deltaEncodings, used) {
				return "the " + used.String() + " encoding"
			}
		}
	}
	return ""
}

// What the format allows and Arrow v15 cannot read, by their numbers in parquet.thrift.
var (
	unsupportedCodecs    = map[int]string{3: "LZO compression", 5: "LZ4 compression", 7: "LZ4 (LZ4_RAW) compression"}
	unsupportedEncodings = map[int]string{9: "the BYTE_STREAM_SPLIT encoding"}
)

const withDefaults = "with Snappy, gzip or Zstandard and the default encodings"

func checkSupported(source *file.Reader, column int) error {
	name := source.MetaData().Schema.Column(column).Name()
	for group := range source.NumRowGroups() {
		chunk, err := source.MetaData().RowGroup(group).ColumnChunk(column)
		if err != nil {
			return err
		}
		if codec, unsupported := unsupportedCodecs[int(chunk.Compression())]; unsupported {
			return unsupportedError{column: name, feature: codec, remedy: withDefaults}
		}
		for _, used := range chunk.Encodings() {
			if encoding, unsupported := unsupportedEncodings[int(used)]; unsupported {
				return unsupportedError{column: name, feature: encoding, remedy: withDefaults}
			}
		}
	}
	return nil
}
