package rows

import (
	"cmp"
	"io"
	"math"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/market"
)

const rowsPerGroup = 1 << 17

type recordWriter interface {
	Write(arrow.Record) error
	Close() error
}

// WriteParquet writes the frame. An unknown number is null.
func WriteParquet(w io.Writer, f frame.Frame) error {
	schema := schemaOf(f)
	// The struct hides any Close method, which the library would otherwise call.
	out, err := pqarrow.NewFileWriter(schema, struct{ io.Writer }{Writer: w},
		parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Snappy)), pqarrow.DefaultWriterProps())
	if err != nil {
		return err
	}
	return write(out, schema, f)
}

// WriteArrow writes the frame as an Arrow IPC file, also known as Feather.
func WriteArrow(w io.Writer, f frame.Frame) error {
	schema := schemaOf(f)
	out, err := ipc.NewFileWriter(&counter{Writer: w}, ipc.WithSchema(schema))
	if err != nil {
		return err
	}
	return write(out, schema, f)
}

// counter answers the only Seek that the IPC writer makes, which asks where it is.
type counter struct {
	io.Writer
	written int64
}

func (c *counter) Write(p []byte) (int, error) {
	n, err := c.Writer.Write(p)
	c.written += int64(n)
	return n, err
}

func (c *counter) Seek(int64, int) (int64, error) { return c.written, nil }

func schemaOf(f frame.Frame) *arrow.Schema {
	fields := make([]arrow.Field, len(f.Columns))
	for i, c := range f.Columns {
		fields[i] = arrow.Field{Name: c.Name, Type: arrow.PrimitiveTypes.Float64, Nullable: true}
		switch {
		case c.Text != nil:
			fields[i].Type = arrow.BinaryTypes.String
		case c.Whole != nil:
			fields[i].Type = arrow.PrimitiveTypes.Int64
		case c.Flag != nil:
			fields[i].Type = arrow.FixedWidthTypes.Boolean
		case c.Date != nil:
			fields[i].Type = arrow.FixedWidthTypes.Date32
		}
	}
	return arrow.NewSchema(fields, nil)
}

func write(out recordWriter, schema *arrow.Schema, f frame.Frame) (err error) {
	builder := array.NewRecordBuilder(memory.DefaultAllocator, schema)
	for row := 0; row < f.Len() && err == nil; row++ {
		f.Seek(row)
		for i, c := range f.Columns {
			switch b := builder.Field(i); {
			case c.Text != nil:
				b.(*array.StringBuilder).Append(*c.Text)
			case c.Whole != nil:
				b.(*array.Int64Builder).Append(int64(*c.Whole))
			case c.Flag != nil:
				b.(*array.BooleanBuilder).Append(*c.Flag)
			case c.Date != nil:
				b.(*array.Date32Builder).Append(arrow.Date32(*c.Date - market.UnixEpoch))
			case math.IsNaN(*c.Number):
				b.AppendNull()
			default:
				b.(*array.Float64Builder).Append(*c.Number)
			}
		}
		if (row+1)%rowsPerGroup == 0 || row+1 == f.Len() {
			err = out.Write(builder.NewRecord())
		}
	}
	return cmp.Or(err, out.Close())
}
