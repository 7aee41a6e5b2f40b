package columnar_test

import (
	"bytes"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"example.com/gamma/internal/input/columnar"
	. "example.com/gamma/internal/support/testkit"
)

// oneColumn writes a Parquet file with no Arrow schema.
func oneColumn(node schema.Node, property parquet.WriterProperty, write func(file.ColumnChunkWriter)) []byte {
	var out bytes.Buffer
	root := Must(schema.NewGroupNode("table", parquet.Repetitions.Required, schema.FieldList{node}, -1))
	properties := parquet.NewWriterProperties(parquet.WithDictionaryDefault(false), property)
	w := file.NewParquetWriter(&out, root, file.WithWriterProps(properties))
	write(Must(w.AppendRowGroup().NextColumn()))
	Must(0, w.Close())
	return out.Bytes()
}

func TestATimeThatDoesNotSayItsZone(t *testing.T) {
	written := func(writer string, hour int64) []byte {
		const julianDay = 2456159 // 2012-08-19
		moment := parquet.NewInt96([3]uint32{0, 0, julianDay})
		moment.SetNanoSeconds(hour * 3600e9)
		node := schema.NewInt96Node("date", parquet.Repetitions.Required, -1)
		return oneColumn(node, parquet.WithCreatedBy(writer), func(w file.ColumnChunkWriter) {
			Must(w.(*file.Int96ColumnChunkWriter).WriteBatch([]parquet.Int96{moment}, nil, nil))
		})
	}
	Contains(t, Must(read(written("parquet-mr version 1.12.0", 14))), "2012-08-19T14:00:00Z")
	Contains(t, Must(read(written("impala", 16))), "2012-08-19 16:00:00")
	_, err := read(written("impala", 14))
	Refused(t, err, `"date"`, "INT96", "as dates")
}

func TestALongDeltaEncodedColumnWithNulls(t *testing.T) {
	var values []int64
	var levels []int16
	want := []string{"cap"}
	for i := range int64(20_000) {
		if i%7 == 0 {
			levels = append(levels, 0)
			want = append(want, "")
			continue
		}
		levels = append(levels, 1)
		values = append(values, i*i)
		want = append(want, strconv.FormatInt(i*i, 10))
	}
	node := schema.NewInt64Node("cap", parquet.Repetitions.Optional, -1)
	content := oneColumn(node, parquet.WithEncoding(parquet.Encodings.DeltaBinaryPacked), func(w file.ColumnChunkWriter) {
		Must(w.(*file.Int64ColumnChunkWriter).WriteBatch(values, levels, nil))
	})
	var got []string
	OK(t, columnar.Read(io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))), func(cells []string) bool {
		got = append(got, cells[0])
		return true
	}))
	if strings.Join(got, ",") != strings.Join(want, ",") {
		t.Errorf("the %d cells read are not those written", len(got))
	}
}

func TestArrowsOtherLayouts(t *testing.T) {
	fields := arrow.NewSchema([]arrow.Field{
		{Name: "view", Type: arrow.BinaryTypes.StringView},
		{Name: "large", Type: arrow.BinaryTypes.LargeString},
		{Name: "bytes", Type: arrow.BinaryTypes.LargeBinary},
		{Name: "empty", Type: arrow.Null},
		{Name: "wide", Type: &arrow.Decimal256Type{Precision: 50, Scale: 2}},
	}, nil)
	record, _, err := array.RecordFromJSON(memory.DefaultAllocator, fields,
		strings.NewReader(`[{"view": "AAA", "large": "BBB", "bytes": "Q0ND", "empty": null, "wide": "1.5"}]`))
	OK(t, err)
	var stream bytes.Buffer
	w := ipc.NewWriter(&stream, ipc.WithSchema(fields), ipc.WithZstd())
	OK(t, w.Write(record))
	OK(t, w.Close())
	Contains(t, Must(read(stream.Bytes())), "; AAA,BBB,CCC,,150e-2")
}
