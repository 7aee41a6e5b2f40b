package wacc_test

import (
	"math"
	"testing"

	"example.com/gamma/wacc"
)

// expensing has a WACC equal to inflation, so revenue is nominal depreciation and the tax allowance.
func expensing(method wacc.TaxMethod, expensed []float64) wacc.Determination {
	return wacc.Determination{
		Rates:     wacc.Rates{CostOfEquity: 0.1, TaxRate: 0.3, Gamma: 0.5},
		Opex:      make([]float64, 3),
		Inflation: []float64{0.1, 0.1, 0.1},
		Assets: []wacc.AssetClass{{
			Name: "Lines", Opening: 1000, RemainingLife: 10, Life: 2, TaxLife: 5, TaxMethod: method,
			Capex: []float64{100, 0, 20}, Expensed: expensed,
		}},
	}
}

// By hand: of year 1's $110, $44 is expensed and $66 enters the tax base. A straight line takes $13.20 a year.
// Diminishing value takes 40%, or $26.40, and then the other $39.60 as the life ends. Year 3 expenses all its $26.62.
func TestExpensedCapexIsDeductedInItsOwnYear(t *testing.T) {
	const grossUp = 0.3 * 0.5 / 0.85
	depreciation := []float64{110, 181.5, 199.65}
	for method, want := range map[wacc.TaxMethod][]struct{ expensed, added, written, closing float64 }{
		wacc.StraightLine: {{44, 66, 0, 66}, {0, 0, 13.2, 52.8}, {26.62, 0, 13.2, 39.6}},
		wacc.Diminishing:  {{44, 66, 0, 66}, {0, 0, 26.4, 39.6}, {26.62, 0, 39.6, 0}},
	} {
		r := must(expensing(method, []float64{40, 0, 20}).Value())
		without := must(expensing(method, nil).Value())
		for i, w := range want {
			y := r.Assets[0].Years[i]
			deducted := w.expensed + w.written
			worked(t, "expensed", y.Expensed, w.expensed)
			worked(t, "added to the tax base", y.TaxAdditions, w.added)
			worked(t, "the class's tax depreciation", y.TaxDepreciation, w.written)
			worked(t, "the closing tax base", y.TaxClosing, w.closing)
			worked(t, "deducted", r.Years[i].TaxDepreciation, deducted)
			worked(t, "revenue", r.Years[i].Revenue, depreciation[i]+grossUp*(depreciation[i]-deducted))
			worked(t, "the asset base", y.Closing, without.Assets[0].Years[i].Closing)
		}
		worked(t, "capital recovered", r.Recovered, 1000)
	}
}

func TestExpensedIsAPartOfCapex(t *testing.T) {
	for words, expensed := range map[string][]float64{
		"": {100, 0, 20},
		`asset "Lines": expensed in year 3 is 21; it is a part of that year's capex, so it must be 0 to 20`: {0, 0, 21},
		"expensed in year 1 is -0.5; it must be 0 to 1e+18":                                                 {-0.5, 0, 0},
		"expensed in year 2 is NaN; it must be 0 to 1e+18":                                                  {0, math.NaN(), 0},
		"expensed has 4 values; it needs one for each of the 3 years":                                       {0, 0, 0, 0},
	} {
		verdict(t, errorOf(expensing("", expensed).Value()), words)
	}
	d := expensing("", []float64{0.5, 0, 0})
	d.Assets[0].Capex = nil
	d.Assets[0].Contributions = []float64{9, 9, 9}
	verdict(t, errorOf(d.Value()), "so it must be 0 to 0")
}

func TestWithThetaIsTheFirmThatHasThatTheta(t *testing.T) {
	firm := wacc.Monkhouse{
		CashFlow: 1200, Deductions: 1000, Debt: 400, RiskFree: 0.08, Beta: 1, Premium: 0.08, TaxRate: 0.33,
		Payout: 0.7, ThetaDistributed: 0.6, ThetaRetained: 0.25,
	}
	want := must(firm.Value())
	firm.ThetaDistributed = 0.495
	firm.ThetaRetained = 0.495
	got := must(firm.Value()).WithTheta(0.6)
	worked(t, "the cost of retaining", got.RetentionCost, want.RetentionCost)
	worked(t, "the cost for cash", got.CashCost, want.CashCost)
	worked(t, "equity", got.Equity, want.Equity)
}
