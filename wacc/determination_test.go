package wacc_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"example.com/gamma/wacc"
)

// The wanted figures are from a separate script of the same formulas.
func TestADeterminationOfOneClass(t *testing.T) {
	each := func(v float64) []float64 { return []float64{v, v, v, v, v} }
	r := must(wacc.Determination{
		Rates:   wacc.Rates{CostOfEquity: 0.0855, TaxRate: 0.3, Gamma: 0.4},
		Gearing: 0.6, Opex: each(400e6), Inflation: each(0.025), CostsOfDebt: []float64{0.05, 0.051, 0.052, 0.052, 0.053}, LastRevenue: new(720e6),
		Assets: []wacc.AssetClass{{
			Name: "Lines", Opening: 4e9, RemainingLife: 28.5, Life: 50, TaxOpening: 2.2e9, TaxRemainingLife: 20, TaxLife: 40,
			Capex: []float64{300e6, 310e6, 320e6, 300e6, 290e6}, Contributions: each(20e6),
		}},
	}.Value())
	for year, want := range []float64{730_670_304, 765_120_792, 801_473_413, 836_904_350, 875_019_795} {
		near(t, "revenue", r.Years[year].Revenue, want, 0.5)
	}
	near(t, "X", *r.X, -0.0104164, 5e-8)
	near(t, "the closing base", r.ClosingBase, 5_413_962_504, 0.5)
}

func TestAShortLifeEndsOnAPartYear(t *testing.T) {
	r := must(wacc.Determination{
		Rates: wacc.Rates{CostOfEquity: 0.1}, Opex: make([]float64, 4),
		Assets: []wacc.AssetClass{{Opening: 100, RemainingLife: 2.5, Life: 9, TaxLife: 4, TaxMethod: wacc.Diminishing, Contributions: []float64{80, 0, 0, 0}}},
	}.Value())
	for year, want := range [][2]float64{{40, 0}, {40, 40}, {20, 20}, {0, 10}} {
		near(t, "depreciation", r.Assets[0].Years[year].Depreciation, want[0], 1e-9)
		near(t, "tax depreciation", r.Assets[0].Years[year].TaxDepreciation, want[1], 1e-9)
	}
}

func anyDetermination(t *rapid.T) wacc.Determination {
	years := rapid.IntRange(1, 12).Draw(t, "years")
	list := func(name string, low, high float64) []float64 {
		return rapid.SliceOfN(rapid.Float64Range(low, high), years, years).Draw(t, name)
	}
	d := wacc.Determination{
		Rates:   wacc.Rates{CostOfEquity: between(t, "equity", 0.05, 0.15), TaxRate: between(t, "tax", 0, 0.5), Gamma: between(t, "γ", 0, 1)},
		Gearing: between(t, "gearing", 0, 0.8), TaxLosses: between(t, "losses", 0, 300), LastRevenue: new(between(t, "last", 600, 2000)),
		Opex: list("opex", 50, 100), Inflation: list("inflation", 0, 0.04), CostsOfDebt: list("debt", 0.04, 0.09),
	}
	for range rapid.IntRange(1, 4).Draw(t, "classes") {
		d.Assets = append(d.Assets, wacc.AssetClass{
			Opening: between(t, "opening", 10, 1000), RemainingLife: between(t, "remaining", 0.5, 60), Life: between(t, "life", 0.5, 60),
			TaxOpening: between(t, "tax opening", 0, 1000), TaxRemainingLife: between(t, "tax remaining", 0.5, 40), TaxLife: between(t, "tax life", 0.5, 40),
			TaxMethod: rapid.SampledFrom([]wacc.TaxMethod{wacc.StraightLine, wacc.Diminishing}).Draw(t, "method"),
			Capex:     list("capex", 0, 100), Contributions: list("contributions", 0, 20),
		})
	}
	return d
}

// Each side is worked out here from the inputs, the revenue and the closing base, not from the core's own check.
func TestCapitalIsRecoveredAndEquityEarnsItsCost(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := anyDetermination(t)
		r := must(d.Value())
		var opening, capital, equity, smoothing float64
		for _, class := range d.Assets {
			opening += class.Opening
		}
		index, discount, equityDiscount, smoothed := 1.0, 1.0, 1.0, *d.LastRevenue
		for i, year := range r.Years {
			rate := (1-d.Gearing)*d.CostOfEquity + d.Gearing*d.CostsOfDebt[i]
			index *= 1 + d.Inflation[i]
			discount /= 1 + rate
			equityDiscount /= 1 + d.CostOfEquity
			flow := year.Revenue - d.Opex[i]*index - year.Tax + d.Gamma*year.Tax
			for _, class := range d.Assets {
				flow -= class.Capex[i] * index * math.Sqrt((1+rate)/(1+d.Inflation[i]))
			}
			closing := r.ClosingBase
			if i+1 < len(r.Years) {
				closing = r.Years[i+1].AssetBase
			}
			borrowed := d.Gearing * (closing - year.AssetBase)
			capital += discount * flow
			equity += equityDiscount * (flow - d.Gearing*year.AssetBase*d.CostsOfDebt[i] + borrowed)
			smoothed *= (1 + d.Inflation[i]) * (1 - *r.X)
			smoothing += discount * (smoothed - year.Revenue)
		}
		for what, miss := range map[string]float64{
			"capital": capital + discount*r.ClosingBase - opening, "the core's own check": r.Recovered - opening, "smoothing": smoothing,
			"equity": equity + (1-d.Gearing)*(equityDiscount*r.ClosingBase-opening),
		} {
			if !(math.Abs(miss) < 1e-7) {
				t.Fatalf("%s is out by %g", what, miss)
			}
		}
	})
}

func TestBrennansCAPM(t *testing.T) {
	penalty := wacc.TaxPenalty{DividendYield: 0.05, MarketDividendYield: 0.043}
	near(t, "with no penalty", penalty.CostOfEquity(0.04, 0.7, 0.065), 0.04+0.7*0.065, 1e-15)
	penalty.Tau = 0.1
	near(t, "by hand", penalty.CostOfEquity(0.04, 0.7, 0.065), 0.08629, 1e-15)
}
