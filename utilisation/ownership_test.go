package utilisation_test

import (
	"fmt"
	"slices"
	"testing"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// holdings is one market of 100, of which government holds 10.
func holdings(q market.Quarter, listed bool, foreign float64) []utilisation.Holding {
	all := []utilisation.Holding{
		{Holder: "Rest of World", Amount: foreign},
		{Holder: "Households", Amount: 10},
		{Holder: "Pension funds", Amount: 20},
		{Holder: "Life insurance corporations"},
		{Holder: "State and local general government", Amount: 10},
		{Holder: "Banks", Amount: 60 - foreign},
	}
	for i := range all {
		all[i].Quarter = q
		all[i].Listed = listed
	}
	return all
}

func TestAllEquityAddsBothMarkets(t *testing.T) {
	both := slices.Concat(holdings(8100, true, 30), holdings(8100, false, 10))
	both[1].Blanks = 2
	before := fmt.Sprint(both)
	all := utilisation.Ownership(both)[0].All
	Near(t, "simple", *all.Simple, 160.0/200, 1e-12)
	Near(t, "simple, government out", *all.SimpleNoGovernment, 140.0/180, 1e-12)
	Near(t, "refined", *all.Refined, 60.0/100, 1e-12)
	Near(t, "refined, government in", *all.RefinedWithGovernment, 80.0/120, 1e-12)
	Near(t, "blank cells", float64(all.Blanks), 2, 0)
	if fmt.Sprint(both) != before {
		t.Error("the holdings were changed")
	}

	both[9].Blanks = 1 // unlisted life insurers' zero is now a blank
	if q := utilisation.Ownership(both)[0]; q.All.Refined != nil || q.All.Simple == nil || q.Listed.Refined == nil {
		t.Errorf("a blank was taken for zero: %s", asJSON(q))
	}
}

func TestRangesCoverTheQuartersOfTheWindow(t *testing.T) {
	var all []utilisation.Holding
	for i, foreign := range []float64{5, 30, 50, 10, 20, 55} {
		quarter := holdings(market.Quarter(8100+i), true, foreign)
		quarter[0].Blanks = 3 * (i % 2)
		all = append(quarter, all...)
	}
	quarters := utilisation.Ownership(all)
	Contains(t, asJSON(quarters[2]), asJSON(utilisation.Ownership(holdings(8102, true, 50))[0]))
	ranges := utilisation.Ranges(quarters, 8101, 8104)
	if len(ranges) != 4 {
		t.Fatalf("want the four listed measures: %+v", ranges)
	}
	got := ranges[0]
	Near(t, "the mean", got.Mean, 0.725, 1e-12)
	want := utilisation.ShareRange{
		Measure: "simple-listed", Listed: true, From: 8101, To: 8104,
		Min: 0.5, Mean: got.Mean, Max: 0.9, Quarters: 4, QuartersBlanks: 2,
	}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}

	var names []string
	both := utilisation.Ownership(slices.Concat(holdings(8100, true, 30), holdings(8100, false, 10)))
	means := map[string]float64{}
	for _, r := range utilisation.Ranges(both, 8100, 8100) {
		names = append(names, r.Measure)
		means[r.Measure] = r.Mean
	}
	Near(t, "refined, listed", means["refined-listed"], 0.5, 1e-12)
	Near(t, "refined, all", means["refined-all"], 0.6, 1e-12)
	if !slices.Equal(names, utilisation.ShareMeasures()) {
		t.Errorf("measures %q, want %q", names, utilisation.ShareMeasures())
	}
}
