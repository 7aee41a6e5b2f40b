package wacc_test

import (
	"slices"
	"testing"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/wacc"
)

func oneClass(a wacc.AssetClass) wacc.Determination {
	return wacc.Determination{
		Rates:     wacc.Rates{CostOfEquity: 0.09, CostOfDebt: 0.05, TaxRate: 0.3, Gamma: 0.4},
		Gearing:   0.6,
		Opex:      []float64{10, 10, 10},
		Inflation: []float64{0.1, 0.1, 0.1},
		Assets:    []wacc.AssetClass{a},
	}
}

func TestYearByYearTrackingOfAStraightLineMatchesItsLife(t *testing.T) {
	byLife := Must(oneClass(wacc.AssetClass{Opening: 1000, RemainingLife: 2.5, TaxOpening: 600, TaxRemainingLife: 6}).Value())
	tracked := wacc.AssetClass{
		Opening:                1000,
		OpeningDepreciation:    []float64{400, 400, 200},
		TaxOpening:             600,
		TaxOpeningDepreciation: []float64{100, 100, 100},
	}
	r := Must(oneClass(tracked).Value())
	Near(t, "revenue", r.Total, byLife.Total, 1e-9)
	Near(t, "the regulatory list is indexed", r.Assets[0].Years[1].Depreciation, 400*1.21, 1e-9)
	Near(t, "the tax list is nominal", r.Assets[0].Years[1].TaxDepreciation, 100, 0)

	for want, change := range map[string]func(*wacc.AssetClass){
		"not both":                    func(a *wacc.AssetClass) { a.RemainingLife = 5 },
		"more than the opening value": func(a *wacc.AssetClass) { a.TaxOpening = 290 },
		"in year 1 is -400":           func(a *wacc.AssetClass) { a.OpeningDepreciation = []float64{-400, -400, -200} },
	} {
		bad := tracked
		change(&bad)
		_, err := oneClass(bad).Value()
		Refused(t, err, want)
	}
}

// Depreciation is linear in capex, so a negative amount must undo exactly what the same positive amount does.
func TestNegativeCapexMirrorsPositiveCapex(t *testing.T) {
	for _, method := range []wacc.TaxMethod{wacc.StraightLine, wacc.Diminishing} {
		with := func(capex float64) wacc.Revenue {
			a := wacc.AssetClass{Opening: 1000, RemainingLife: 20, Life: 10, TaxLife: 8, TaxMethod: method}
			a.Capex = slices.Concat([]float64{capex}, make([]float64, 2))
			d := oneClass(a)
			d.Inflation = []float64{0.025, 0.025, 0.025} // at 10%, indexation makes a tax loss, and tax is then not linear
			return Must(d.Value())
		}
		sold := with(-100)
		bought := with(100)
		for year := range 3 {
			Near(t, "tax depreciation", sold.Years[year].TaxDepreciation, -bought.Years[year].TaxDepreciation, 1e-12)
		}
		Near(t, "revenue", sold.Total+bought.Total, 2*with(0).Total, 1e-9)
		Near(t, "capital recovered", sold.Recovered, 1000, 1e-9)
	}
}
