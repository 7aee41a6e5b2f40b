package wacc_test

import (
	"fmt"
	"testing"

	"example.com/gamma/wacc"
)

// smallNetwork has a WACC of 7%, and keeps 85% of a dollar of profit.
func smallNetwork() wacc.Network {
	return wacc.Network{
		Rates:           wacc.Rates{CostOfEquity: 0.1, CostOfDebt: 0.05, TaxRate: 0.3, Gamma: 0.5},
		Gearing:         0.6,
		AssetBase:       1000,
		TaxLosses:       10,
		Capex:           []float64{100, 0},
		Depreciation:    []float64{50, 60},
		TaxDepreciation: []float64{40, 17},
		Opex:            []float64{20, 25},
		Contributions:   []float64{11, 0},
	}
}

func TestBuildingBlocksByHand(t *testing.T) {
	r := must(smallNetwork().Value())
	for i, want := range []wacc.RevenueYear{
		{AssetBase: 1000, ReturnOnEquity: 40, Taxable: 51, Tax: 18, Revenue: 149},
		{AssetBase: 1050, ReturnOnEquity: 42, Taxable: 85, Tax: 30, Revenue: 173.5},
	} {
		y := r.Years[i]
		worked(t, "asset base", y.AssetBase, want.AssetBase)
		worked(t, "return on equity", y.ReturnOnEquity, want.ReturnOnEquity)
		worked(t, "taxable", y.Taxable, want.Taxable)
		worked(t, "tax", y.Tax, want.Tax)
		worked(t, "revenue", y.Revenue, want.Revenue)
	}
	worked(t, "allowance", r.Allowance, 24)
	worked(t, "total", r.Total, 322.5)
	worked(t, "present value", r.PresentValue, 149/1.07+173.5/1.07/1.07)
	worked(t, "closing base", r.ClosingBase, 990)
}

func TestSmoothingByHand(t *testing.T) {
	n := wacc.Network{
		Opex: []float64{99, 98.01}, Inflation: []float64{0.1, 0.1}, LastRevenue: new(100.0),
		Capex: []float64{0, 0}, Depreciation: []float64{0, 0}, TaxDepreciation: []float64{0, 0},
	}
	r := must(n.Value())
	worked(t, "X", *r.X, 0.1)
	worked(t, "smoothed", *r.Years[1].Smoothed, 98.01)

	n.Inflation = nil
	n.Opex = []float64{1000, 10_000}
	worked(t, "X at its limit", *must(n.Value()).X, -9)
	n.Opex = []float64{1000, 10_001}
	verdict(t, errorOf(n.Value()), "to a present value of 11001")
	n.Opex = []float64{0, 0}
	verdict(t, errorOf(n.Value()), "to a present value of 0")
}

// With inflation of 10% and a WACC of 33.1%, half a year's real return is 10%.
func TestAClassRolledForwardByHand(t *testing.T) {
	r := must(wacc.Determination{
		Rates:     wacc.Rates{CostOfEquity: 0.331},
		Opex:      []float64{0, 0},
		Inflation: []float64{0.1, 0.1},
		Assets: []wacc.AssetClass{{
			Opening: 1000, RemainingLife: 10, Life: 5, TaxOpening: 600, TaxRemainingLife: 6, TaxLife: 4,
			Capex: []float64{100, 0}, Contributions: []float64{20, 0},
		}},
	}.Value())
	for i, want := range []wacc.AssetYear{
		{Opening: 1000, Indexation: 100, Capex: 121, Depreciation: 110, Closing: 1111, TaxClosing: 632},
		{Opening: 1111, Indexation: 111.1, Depreciation: 147.62, Closing: 1074.48, TaxClosing: 499},
	} {
		y := r.Assets[0].Years[i]
		worked(t, "opening", y.Opening, want.Opening)
		worked(t, "indexation", y.Indexation, want.Indexation)
		worked(t, "capex", y.Capex, want.Capex)
		worked(t, "depreciation", y.Depreciation, want.Depreciation)
		worked(t, "closing", y.Closing, want.Closing)
		worked(t, "closing tax value", y.TaxClosing, want.TaxClosing)
	}
}

func TestDiminishingValueWritesOffWhatIsLeft(t *testing.T) {
	once := []float64{160, 0, 0, 0, 0, 0}
	for name, c := range map[string]struct {
		life, taxLife float64
		spent, want   []float64
	}{
		"a whole life":        {3, 4, once, []float64{0, 80, 40, 40, 0, 0}},
		"a part-year":         {3.2, 4, once, []float64{0, 80, 40, 20, 20, 0}},
		"in the last year":    {5, 4, once, []float64{0, 80, 40, 20, 10, 10}},
		"beyond the period":   {6, 4, once, []float64{0, 80, 40, 20, 10, 5}},
		"under a year":        {0.5, 4, once, []float64{0, 160, 0, 0, 0, 0}},
		"no regulatory life":  {0, 4, once, []float64{0, 80, 40, 20, 10, 5}},
		"no tax life":         {3, 0, once, []float64{0, 0, 0, 0, 0, 0}},
		"a rate of over 100%": {3, 1.5, once, []float64{0, 160, 0, 0, 0, 0}},
		"each year's in turn": {2, 8, []float64{160, 80, 0, 0, 0, 0}, []float64{0, 40, 120 + 20, 60, 0, 0}},
	} {
		r := must(wacc.Determination{
			Opex:   make([]float64, 6),
			Assets: []wacc.AssetClass{{Life: c.life, TaxLife: c.taxLife, TaxMethod: wacc.Diminishing, Capex: c.spent}},
		}.Value())
		for i, y := range r.Years {
			worked(t, fmt.Sprint(name, ", year ", i+1), y.TaxDepreciation, c.want[i])
		}
	}
}

func TestEachStraightLineEndsWithItsOwnLife(t *testing.T) {
	r := must(wacc.Determination{
		Opex: make([]float64, 5),
		Assets: []wacc.AssetClass{{
			TaxOpening: 90, TaxRemainingLife: 1.5, TaxLife: 2, Capex: []float64{100, 40, 0, 0, 0},
		}},
	}.Value())
	for i, want := range []float64{60, 30 + 50, 50 + 20, 20, 0} {
		worked(t, fmt.Sprint("year ", i+1), r.Years[i].TaxDepreciation, want)
	}
}
