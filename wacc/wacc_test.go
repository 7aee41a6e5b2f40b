package wacc_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/gamma/wacc"
)

func init() {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
}

func Example() {
	firm := wacc.Perpetuity{Rates: wacc.Rates{CostOfEquity: 0.10, CostOfDebt: 0.05, TaxRate: 0.30, Gamma: 0.5}, Income: 120, Debt: 400}
	v, err := firm.Value()
	if err != nil {
		panic(err)
	}
	for _, d := range v.Definitions[:2] {
		fmt.Printf("%s: %.0f at %.2f%% is %.0f\n", d.ID, d.CashFlow, 100*d.Rate, d.Value)
	}
	// Output:
	// before-tax: 120 at 9.60% is 1250
	// officer-1: 84 at 6.72% is 1250
}

func between(t *rapid.T, name string, low, high float64) float64 {
	return rapid.Float64Range(low, high).Draw(t, name)
}

func drawRates(t *rapid.T) wacc.Rates {
	return wacc.Rates{CostOfEquity: between(t, "rE", 0.01, 0.3), CostOfDebt: between(t, "rD", 0.01, 0.15), TaxRate: between(t, "T", 0, 0.6), Gamma: between(t, "γ", 0, 1)}
}

func same(t *rapid.T, what string, got, want float64) {
	if !(math.Abs(got-want) <= 1e-9*math.Abs(want)) {
		t.Fatalf("%s: %v, want %v", what, got, want)
	}
}

func TestEveryDefinitionGivesAPerpetuityOneValue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := wacc.Perpetuity{Rates: drawRates(t), Income: 100, Debt: between(t, "debt", 0, 600)}
		if rapid.Bool().Draw(t, "fixed") {
			p.Gearing = new(between(t, "gearing", 0, 1))
		}
		v := must(p.Value())
		for _, d := range v.Definitions {
			same(t, d.ID, d.Value, map[bool]float64{false: v.Imputation.Value, true: v.Classical.Value}[d.Classical])
		}
		g := v.Imputation.Gearing
		same(t, "Handley's conventional WACC", v.ConventionalCostOfEquity*(1-g)+p.CostOfDebt*(1-p.TaxRate)*g, v.Definitions[1].Rate)

		p.Gamma = 0
		none := must(p.Value())
		for i, classical := range []int{7, 8, 8, 9, 8} {
			same(t, "rate at γ = 0", none.Definitions[i].Rate, v.Definitions[classical].Rate)
			same(t, "value at γ = 0", none.Definitions[i].Value, v.Classical.Value)
		}
		p.Gamma = 1
		full := must(p.Value())
		p.TaxRate = 0
		same(t, "value at γ = 1 and no tax", full.Imputation.Value, must(p.Value()).Imputation.Value)
	})
}

func TestMonkhouseEquationsAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := wacc.Monkhouse{CashFlow: 1000, Deductions: between(t, "P", 0, 1200), Debt: between(t, "L", 0, 300), RiskFree: between(t, "rf", 0, 0.1),
			Beta: between(t, "β", 0, 2), Premium: 0.07, TaxRate: between(t, "T", 0, 0.6), Payout: between(t, "F", 0, 1),
			ThetaDistributed: between(t, "θd", 0, 1), ThetaRetained: between(t, "θr", 0, 1)}
		v := must(m.Value())
		same(t, "cash at eq. 7.2 against eq. 8.1", v.CashToEquity/(1+v.CashCost), v.Equity)
		m.ThetaDistributed, m.ThetaRetained = 1, 1
		full := must(m.Value())
		m.TaxRate, m.Deductions = 0.1, 0
		same(t, "full utilisation at another tax rate", must(m.Value()).Equity, full.Equity)
		same(t, "eq. 8.2", v.FullUtilisation, full.Equity)
	})
}

func TestGrossingUp(t *testing.T) {
	near(t, "eq. 15", wacc.Return(10, 10.5, 0.7, 0.3, 0.5), 0.135, 1e-12)
	near(t, "eq. 18", wacc.CostOfEquity(0.04, 1.2, wacc.GrossUp(0.05, 0.02, 0.5)), 0.112, 1e-12)
	market := wacc.CreditYields{Distributed: 0.02, Retained: 0.01, ThetaDistributed: 0.5, ThetaRetained: 0.2}
	near(t, "eq. 6.4 for the market itself", wacc.MonkhouseCashCAPM(0.04, 1, 0.09, market, market), 0.09, 1e-12)
}

func TestYearlyResetWACCEqualsDebtPlusEquity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		revenue := rapid.SliceOfN(rapid.Float64Range(500, 900), 2, 30).Draw(t, "revenue")
		p := wacc.Project{Rates: drawRates(t), Revenue: revenue, Costs: slices.Repeat([]float64{100}, len(revenue)), Inflation: between(t, "inflation", 0, 0.05),
			Capex: between(t, "capex", 0, 3000), DepreciationYears: rapid.IntRange(0, 40).Draw(t, "life"), Residual: between(t, "sale", 0, 500),
			CarryLosses: rapid.Bool().Draw(t, "carry"),
			Loan:        wacc.Loan{Amount: 200, Repayment: rapid.SampledFrom([]wacc.Repayment{wacc.Annuity, wacc.Bullet, wacc.Schedule}).Draw(t, "kind")}}
		if p.Loan.Repayment == wacc.Schedule {
			p.Loan.Principal = append([]float64{150, 50}, make([]float64, len(revenue)-2)...)
		}
		v := must(p.Value())
		same(t, "reset value", v.ResetValue, v.Imputation.Value)
		same(t, "debt at par", v.Imputation.Debt, 200)
	})
}

func TestLossesAndResidualByHand(t *testing.T) {
	p := wacc.Project{Rates: wacc.Rates{CostOfEquity: 0.1, TaxRate: 0.3}, Revenue: []float64{20, 100}, Costs: []float64{0, 0}, Capex: 200, DepreciationYears: 4, Residual: 130}
	for carry, want := range map[bool][2]float64{false: {-9, 24}, true: {0, 15}} { // taxable: −30, then 230 − 150
		p.CarryLosses = carry
		for i, y := range must(p.Value()).Years {
			near(t, fmt.Sprint("tax, carrying ", carry), y.Tax, want[i], 1e-12)
		}
	}
}

// The allowance is right if equity, after the tax on the whole revenue, earns exactly its cost.
func TestAllowedRevenueEarnsTheCostOfEquity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := wacc.Network{Rates: drawRates(t), Gearing: between(t, "gearing", 0, 0.9), AssetBase: 1000, TaxLosses: between(t, "losses", 0, 50),
			Capex: []float64{50, 80, 0}, Depreciation: []float64{40, 40, 40}, Opex: []float64{70, 70, 70},
			TaxDepreciation: rapid.SliceOfN(rapid.Float64Range(0, 150), 3, 3).Draw(t, "tax depreciation")}
		losses := n.TaxLosses
		for i, y := range must(n.Value()).Years {
			interest := n.CostOfDebt * n.Gearing * y.AssetBase
			taxable := y.Revenue - y.Opex - n.TaxDepreciation[i] - interest - losses
			losses = max(0, -taxable)
			toEquity := y.Revenue - y.Opex - y.Depreciation - interest - (1-n.Gamma)*n.TaxRate*max(0, taxable)
			same(t, "return on equity", toEquity/((1-n.Gearing)*y.AssetBase), n.CostOfEquity)
		}
	})
}

func TestNoInputYieldsNaN(t *testing.T) {
	odd := rapid.SampledFrom([]float64{0, 0, 1, 1, 0.3, 0.3, 0.99, 1e-320, 1e-6, -1, 1e18, math.Inf(1), math.NaN()})
	rapid.Check(t, func(t *rapid.T) {
		for range 200 {
			x := func() float64 { return odd.Draw(t, "x") }
			r := wacc.Rates{CostOfEquity: x(), CostOfDebt: x(), TaxRate: x(), Gamma: x()}
			encodes := func(v any, refused error) {
				if _, err := json.Marshal(v); refused == nil && err != nil {
					t.Fatalf("%+v: %v", v, err)
				}
			}
			encodes(wacc.Perpetuity{Rates: r, Income: x(), Debt: x()}.Value())
			encodes(wacc.Perpetuity{Rates: r, Income: x(), Gearing: new(x())}.Value())
			encodes(wacc.Project{Rates: r, Revenue: []float64{x(), x()}, Costs: []float64{0, x()}, Loan: wacc.Loan{Amount: x(), Repayment: wacc.Annuity}}.Value())
		}
	})
}
