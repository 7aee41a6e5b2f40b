package columnar_test

import (
	"bytes"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/columnar"
	"example.com/gamma/internal/output/rows"
	"example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

func TestOwnFilesGiveWhatTheirTextWould(t *testing.T) {
	const count = 1<<17 + 100 // two row groups
	random := rand.New(rand.NewPCG(1, 1))
	var written evidence.Records
	for i := range count {
		written.Prices = append(written.Prices, evidence.Price{
			Origin: evidence.Origin{Batch: 1 + i/1000, Line: random.IntN(1000)},
			Code:   []string{"", "CBA", "NAB"}[random.IntN(3)],
			Bar: market.Bar{
				Date:   market.UnixEpoch + market.Date(random.IntN(40_000)-10_000),
				Traded: random.IntN(2) == 0,
				Open:   []float64{0, 1.5, math.NaN()}[random.IntN(3)],
				Close:  random.NormFloat64(),
			},
		})
	}
	var file bytes.Buffer
	testkit.OK(t, rows.WriteParquet(&file, written.Frame(evidence.Prices)))
	content := io.NewSectionReader(bytes.NewReader(file.Bytes()), 0, int64(file.Len()))

	var first, second, unused evidence.Records
	testkit.OK(t, columnar.ReadOwn(content, columnar.Limits{Rows: count},
		first.Frame(evidence.Prices), second.Frame(evidence.Prices), unused.Frame(evidence.Prices)))
	typed := evidence.Records{Prices: slices.Concat(first.Prices, second.Prices)}
	f := typed.Frame(evidence.Prices)
	testkit.Equal(t, "rows", f.Len(), count)
	line := 0
	testkit.OK(t, columnar.Read(content, func(cells []string) bool {
		line++
		if line == 1 {
			return true
		}
		f.Seek(line - 2)
		if !slices.Equal(f.Strings(), cells) {
			t.Fatalf("line %d: got %v, want %v", line, f.Strings(), cells)
		}
		return true
	}))
}
