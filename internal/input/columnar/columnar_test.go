package columnar_test

import (
	"bytes"
	"io"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/input/columnar"
	"example.com/gamma/internal/output/rows"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

func read(content []byte) (string, error) {
	var rows []string
	err := columnar.Read(io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))), func(cells []string) bool {
		rows = append(rows, strings.Join(cells, ","))
		return len(rows) < 100
	})
	return strings.Join(rows, "; "), err
}

func written() (files [][]byte) {
	caps := []market.Cap{{Code: "CBA", Date: market.NewDate(2012, 8, 20), Value: 1.0 / 3}, {Code: "γ", Date: market.NewDate(1969, 1, 2), Value: math.NaN()}}
	f := frame.Of(&caps, func(c *market.Cap) []frame.Column {
		return []frame.Column{{Name: "code", Text: &c.Code}, {Name: "date", Date: &c.Date}, {Name: "value", Number: &c.Value}}
	})
	for _, write := range []func(io.Writer, frame.Frame) error{rows.WriteParquet, rows.WriteArrow} {
		var out bytes.Buffer
		Must(0, write(&out, f))
		files = append(files, out.Bytes())
	}
	return files
}

func TestNothingIsLostOnTheWayOutAndBack(t *testing.T) {
	for _, content := range written() {
		if got := Must(read(content)); got != "code,date,value; CBA,2012-08-20,0.3333333333333333; γ,1969-01-02," {
			t.Errorf("%s: %s", columnar.Format(content), got)
		}
	}
}

func TestTheTypesThatOtherToolsWrite(t *testing.T) {
	schema := arrow.NewSchema([]arrow.Field{
		{Name: "nested", Type: arrow.ListOf(arrow.PrimitiveTypes.Int32)},
		{Name: "category", Type: &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int32, ValueType: arrow.BinaryTypes.String}},
		{Name: "zoned", Type: &arrow.TimestampType{Unit: arrow.Microsecond, TimeZone: "UTC"}},
		{Name: "single", Type: arrow.PrimitiveTypes.Float32},
		{Name: "decimal", Type: &arrow.Decimal128Type{Precision: 9, Scale: 2}},
	}, nil)
	record, _, err := array.RecordFromJSON(memory.DefaultAllocator, schema,
		strings.NewReader(`[{"nested": [1], "category": "CBA", "zoned": "2012-08-19T14:00:00Z", "single": 57.35, "decimal": "1.97"}]`))
	OK(t, err)
	var parquet, stream bytes.Buffer
	OK(t, pqarrow.WriteTable(array.NewTableFromRecords(schema, []arrow.Record{record}), &parquet, 10, nil, pqarrow.DefaultWriterProps()))
	w := ipc.NewWriter(&stream, ipc.WithSchema(schema), ipc.WithLZ4())
	OK(t, w.Write(record))
	OK(t, w.Close())
	for _, content := range [][]byte{parquet.Bytes(), stream.Bytes()} {
		if got := Must(read(content)); got != "category,zoned,single,decimal; CBA,2012-08-19T14:00:00Z,57.35,197e-2" {
			t.Errorf("%s: %s", columnar.Format(content), got)
		}
	}
}

// A damaged length must be caught before it is allocated: running out of memory cannot be recovered from.
func TestDamageToAnyByteIsSurvived(t *testing.T) {
	var before, after runtime.MemStats
	for _, content := range written() {
		for i := range content {
			for _, b := range []byte{0x7f, 0xff, content[i] + 4} {
				damaged := bytes.Clone(content)
				damaged[i] = b
				runtime.ReadMemStats(&before)
				_, _ = read(damaged) // some damage cannot be seen
				if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 200<<20 {
					t.Errorf("%s with byte %d set to %#x took %d MiB", columnar.Format(content), i, b, (after.TotalAlloc-before.TotalAlloc)>>20)
				}
			}
		}
		_, err := read(content[:len(content)-9])
		Refused(t, err, "damaged")
	}
}
