package evidence_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/market"
)

func TestPriceListsGiveWhatTheirRowsWould(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 300 {
		var rows evidence.Set
		lists := []*evidence.PriceList{{}}
		for line, day := range random.Perm(1 + random.IntN(60)) {
			p := evidence.Price{
				Origin: evidence.Origin{Batch: 1 + line/20, Line: random.IntN(1 << 30)},
				Code:   string(rune('A' + random.IntN(4))),
				Bar:    market.Bar{Date: market.Date(line), Close: random.Float64(), Traded: day%2 == 0},
			}
			if round%3 > 0 { // later batches supersede
				p.Date = market.Date(line * 7 % 20)
			}
			if round%3 > 1 { // and come first
				p.Batch = 5 - p.Batch
			}
			if random.IntN(15) == 0 {
				lists = append(lists, &evidence.PriceList{})
			}
			p.Date += market.UnixEpoch
			switch random.IntN(200) {
			case 0:
				p.Close = 0
			case 1:
				p.Date -= market.UnixEpoch
			case 2:
				p.Date += market.UnixEpoch
			case 3:
				p.Open = math.NaN()
			case 4:
				p.Close = math.NaN()
			case 5:
				p.Open = math.Inf(-1 + 2*random.IntN(2))
			case 6:
				p.Close = math.Inf(1)
			}
			if random.IntN(200) > 0 {
				rows.Batches = append(rows.Batches, evidence.Batch{ID: p.Batch, Kind: evidence.Prices, Rows: 1})
			}
			lists[len(lists)-1].Add(&p)
			rows.Prices = append(rows.Prices, p)
		}
		listed := evidence.Set{Batches: rows.Batches}
		listed.UsePrices(lists)
		kinds := evidence.Kinds()
		if got, want := fmt.Sprint(listed.Validate(kinds)), fmt.Sprint(rows.Validate(kinds)); got != want {
			t.Fatalf("round %d: got the fault %s, want %s", round, got, want)
		}
		if slices.ContainsFunc(rows.Prices, func(p evidence.Price) bool { return math.IsNaN(p.Open + p.Close) }) {
			continue // which equals nothing
		}
		if !reflect.DeepEqual(listed.Inputs().Market.Prices, rows.Inputs().Market.Prices) {
			t.Fatalf("round %d: other prices are in force", round)
		}
		if !slices.Equal(listed.WithAllRows().Prices, rows.Prices) {
			t.Fatalf("round %d: got the rows %v, want %v", round, listed.WithAllRows().Prices, rows.Prices)
		}
		got := listed.Frame(evidence.Prices)
		want := rows.Frame(evidence.Prices)
		for _, row := range random.Perm(got.Len()) {
			got.Seek(row)
			want.Seek(row)
			if got.Len() != want.Len() || !slices.Equal(got.Strings(), want.Strings()) {
				t.Fatalf("round %d, row %d: got %v, want %v", round, row, got.Strings(), want.Strings())
			}
		}
	}
}

func TestPackedCapsGiveWhatTheirRowsWould(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 100 {
		var rows evidence.Set
		for i := range 1 + random.IntN(40) {
			rows.Caps = append(rows.Caps, evidence.MarketCap{
				Origin: evidence.Origin{Batch: 1 + i/10, Line: i + random.IntN(2)},
				Cap:    market.Cap{Code: "CBA", Date: market.Date(i % 25), Value: random.Float64()},
			})
		}
		packedCaps := rows
		packedCaps.PackCaps()
		isSame := slices.Equal(packedCaps.WithAllRows().Caps, rows.Caps) &&
			slices.Equal(packedCaps.Inputs().Market.Caps, rows.Inputs().Market.Caps) &&
			slices.Equal(packedCaps.InForce(evidence.MarketCaps).Caps, rows.InForce(evidence.MarketCaps).Caps) &&
			packedCaps.Frame(evidence.MarketCaps).Len() == len(rows.Caps)
		if !isSame {
			t.Fatalf("round %d: got %v, want %v", round, packedCaps.WithAllRows().Caps, rows.Caps)
		}
	}
}

func TestListsOfCapsGiveWhatTheirRowsWould(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 100 {
		var rows, listed evidence.Set
		var lists []*evidence.CapList
		for file := range random.IntN(3) {
			chunks := []*evidence.Records{{}, {}}
			from := random.IntN(20) // so that some files supersede others
			for i := range random.IntN(10) {
				row := evidence.MarketCap{
					Origin: evidence.Origin{Line: 2*i + random.IntN(2)},
					Cap:    market.Cap{Code: "CBA", Date: market.Date(from + i), Value: random.Float64()},
				}
				chunks[i/5].Caps = append(chunks[i/5].Caps, row)
				row.Batch = 3 + file
				rows.Caps = append(rows.Caps, row)
			}
			list := evidence.NewCapList(chunks...)
			list.Renumber(3 + file)
			lists = append(lists, list)
		}
		listed.UseCaps(lists)
		got := listed.Inputs().Market.Caps
		want := rows.Inputs().Market.Caps
		if !slices.Equal(listed.WithAllRows().Caps, rows.Caps) || !slices.Equal(got, want) || (got == nil) != (want == nil) {
			t.Fatalf("round %d: got %v, want %v", round, listed.WithAllRows().Caps, rows.Caps)
		}
	}
}

func TestLongHistoriesDoNotRunIntoEachOther(t *testing.T) {
	var rows, listed evidence.Set
	list := &evidence.PriceList{}
	for pass, days := range []int{1100, 3} { // the second adds to codes that looked whole
		for firm := range 40 {
			for day := range days + firm {
				p := evidence.Price{
					Origin: evidence.Origin{Batch: 1, Line: len(rows.Prices)},
					Code:   fmt.Sprint("F", firm),
					Bar:    market.Bar{Date: market.Date(2000*pass + day), Close: float64(len(rows.Prices))},
				}
				list.Add(&p)
				rows.Prices = append(rows.Prices, p)
			}
		}
	}
	listed.UsePrices([]*evidence.PriceList{list})
	if !slices.Equal(listed.WithAllRows().Prices, rows.Prices) {
		t.Error("the list gives other rows than were added")
	}
}
