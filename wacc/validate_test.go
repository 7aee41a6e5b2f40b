package wacc_test

import (
	"math"
	"testing"

	"example.com/gamma/wacc"
)

// Each table has inputs on both sides of a limit. No words means that the input is accepted.

func TestTheLimitsOfAPerpetuity(t *testing.T) {
	type firm = wacc.Perpetuity
	const needsRate = " is zero; a perpetuity needs a rate above zero"
	for _, c := range []struct {
		change func(*firm)
		words  string
	}{
		{func(p *firm) { p.Gamma = 1 }, ""},
		{func(p *firm) { p.Gamma = -0.1 }, "gamma is -0.1; it must be 0 to 1"},
		{func(p *firm) { p.Gamma = 40 }, `it must be 0 to 1 (for 40 per cent, write 0.4 or "40%")`},
		{func(p *firm) { p.Gamma = 100 }, `write 1 or "100%")`},
		{func(p *firm) { p.Gamma = 101 }, "it must be 0 to 1"},
		{func(p *firm) { p.TaxRate = 1 }, "tax_rate is 1; it must be 0 to 0.99"},
		{func(p *firm) { p.Income = 0 }, "operating_income is 0; it must be above zero"},
		{func(p *firm) { p.Income, p.Debt = 1e-18, 0 }, ""},
		{func(p *firm) { p.CostOfEquity = 0 }, "cost of equity" + needsRate},
		{func(p *firm) { p.CostOfEquity, p.CostOfDebt = 1e-6, 1e-6 }, ""},
		{func(p *firm) { p.CostOfDebt = 0 }, "cost_of_debt" + needsRate},
		{func(p *firm) { p.CostOfDebt, p.Debt, p.Gearing = 0, 0, new(0.5) }, "cost_of_debt" + needsRate},
		{func(p *firm) { p.CostOfDebt, p.Debt, p.Gearing = 0, 0, new(0.0) }, ""},
		{func(p *firm) { p.Gearing = new(-0.5) }, "gearing is -0.5; it must be 0 to 1"},
		{func(p *firm) { p.Debt = 400 }, ""},
		{func(p *firm) { p.Debt = 404 }, "the interest of 101, so gearing would be above 1"},
	} {
		p := firm{Rates: wacc.Rates{CostOfEquity: 0.3, CostOfDebt: 0.25}, Income: 100, Debt: 100}
		c.change(&p)
		verdict(t, errorOf(p.Value()), c.words)
	}
}

func TestTheLimitsOfAProject(t *testing.T) {
	type project = wacc.Project
	schedule := func(amount float64, principal ...float64) func(*project) {
		return func(p *project) { p.Loan = wacc.Loan{Amount: amount, Repayment: wacc.Schedule, Principal: principal} }
	}
	const worthless = "equity has no value and gearing is outside 0 to 1"
	for _, c := range []struct {
		change func(*project)
		words  string
	}{
		{func(p *project) { p.Inflation = -0.6 }, "inflation is -0.6; it must be -0.5 to 0.5"},
		{func(p *project) { p.Costs = []float64{1} }, "costs has 1 values; it needs one for each of the 3 years"},
		{func(p *project) { p.Costs[1] = -1 }, "costs in year 2 is -1; it must be 0 to 1e+18"},
		{func(p *project) { p.Loan.Years = 4 }, "loan.years is 4; it must be 0 to 3"},
		{func(p *project) { p.Loan.Repayment = "" }, "it must be annuity, bullet or schedule"},
		{func(p *project) { p.Loan = wacc.Loan{} }, ""},
		{func(p *project) { p.Loan.Principal = []float64{0, 0, 210} }, `must be "schedule"`},
		{schedule(0, 0, 0, 0), ""},
		{schedule(210, 100, 110, 1e-8), ""},
		{schedule(210, 100, 100, 0), "adds up to 200, not to the amount of 210"},
		{schedule(210, 210), "one for each of the 3 years"},
		{func(p *project) { p.Loan.Amount = 5000 }, worthless},
		{func(p *project) { p.Costs, p.Capex, p.Loan = p.Revenue, 0, wacc.Loan{} }, worthless},
		{func(p *project) { // the last year's flow is nothing, and the loan is still owed
			p.Rates = wacc.Rates{}
			p.Revenue[2] = 100
		}, "in year 3, when the project is worth nothing, so its gearing is undefined"},
	} {
		p := smallProject()
		c.change(&p)
		verdict(t, errorOf(p.Value()), c.words)
	}
}

func TestTheLimitsOfANetwork(t *testing.T) {
	type network = wacc.Network
	for _, c := range []struct {
		change func(*network)
		words  string
	}{
		{func(n *network) { n.Inflation = []float64{0, -0.6} }, "in year 2 is -0.6; it must be -0.5 to 0.5"},
		{func(n *network) { n.Depreciation[0] = -50 }, ""},
		{func(n *network) { n.Depreciation[0] = math.Inf(-1) }, "it must be -1e+18 to 1e+18"},
		{func(n *network) { n.Depreciation[1] = 1050 + 1e-7 }, ""},
		{func(n *network) { n.Depreciation[1] = 1051 }, "the asset base falls below zero in year 2; check depreciation and capex"},
		{func(n *network) { n.LastRevenue = new(0.0) }, "last_revenue is 0; it must be above zero"},
	} {
		n := smallNetwork()
		c.change(&n)
		verdict(t, errorOf(n.Value()), c.words)
	}
	d := wacc.Determination{Opex: []float64{1}, Assets: []wacc.AssetClass{{Name: "Poles", TaxMethod: "declining"}}}
	verdict(t, errorOf(d.Value()), `"Poles": tax_method is "declining"; it must be straight-line or diminishing`)
	d.Opex = nil
	verdict(t, errorOf(d.Value()), "years is 0; it must be 1 to 200")
}

func TestTheLimitsOfDebtAndOfOnePeriod(t *testing.T) {
	_, _, err := wacc.ValueDebts([]wacc.Debt{{Face: 1, Years: 1.5}})
	verdict(t, err, "set payments_per_year")
	_, _, err = wacc.ValueDebts([]wacc.Debt{{Name: "Bond", Years: 1.5}})
	verdict(t, err, `debt "Bond": face is 0; it must be above zero`)
	verdict(t, errorOf(wacc.Monkhouse{CashFlow: 100, Debt: 100}.Value()), "so equity has no value")
	verdict(t, errorOf(wacc.Monkhouse{}.Value()), "cash_flow is 0; it must be above zero")
}
