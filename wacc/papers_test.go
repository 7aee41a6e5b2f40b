package wacc_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/gamma/wacc"
)

// Officer (1994), appendix: McKelly, in millions.
func TestOfficersExample(t *testing.T) {
	rates := wacc.Rates{CostOfEquity: 0.177, CostOfDebt: 0.14316, TaxRate: 0.39, Gamma: 0.5}
	v := must(wacc.Perpetuity{Rates: rates, Income: 39.96, Debt: 35.904}.Value())
	near(t, "value", v.Imputation.Value, 194.265, 0.002)
	near(t, "classical value", v.Classical.Value, 155.904, 0.002)
	for i, want := range []float64{20.570, 12.548, 16.559, 17.075, 16.043} {
		d := wacc.Officer()[i]
		near(t, d.ID(), 100*d.Rate(rates, v.Imputation.Gearing), want, 0.002)
	}
	for i, want := range []float64{25.631, 15.635, 16.921} {
		d := wacc.Classical()[i]
		near(t, d.ID(), 100*d.Rate(rates, v.Classical.Gearing), want, 0.002)
	}
}

// Hathaway (2004), Tables 3 and 5.
func TestHathawaysProject(t *testing.T) {
	v := must(wacc.Project{
		Rates:     wacc.Rates{CostOfEquity: 0.084856, CostOfDebt: 0.046, TaxRate: 0.3, Gamma: 0.5},
		Revenue:   slices.Repeat([]float64{275_000}, 20),
		Costs:     slices.Repeat([]float64{150_000}, 20),
		Inflation: 0.02,
		Capex:     750_000,
		Loan:      wacc.Loan{Amount: 400_000, Repayment: wacc.Annuity},
	}.Value())
	const classical, imputation = 1_225_498, 1_362_299
	near(t, "classical debt plus equity", v.Classical.Value, classical, 1)
	near(t, "imputation debt plus equity", v.Imputation.Value, imputation, 1)
	near(t, "NPV", v.NPV, imputation-750_000, 1)
	near(t, "perpetuity bias", v.PerpetuityBias, 0.0099, 5e-5)
	for i, want := range []struct{ rate, value, benchmark float64 }{
		{7.34, 1_224_889, classical}, {6.94, 1_224_884, classical},
		{7.34, 1_375_729, imputation}, {6.29, 1_337_001, imputation}, {7.55, 1_373_132, imputation},
		{6.94, 1_381_226, imputation}, {5.88, 1_340_171, imputation}, {7.14, 1_378_426, imputation},
	} {
		d := v.Definitions[i]
		near(t, d.ID+" rate", 100*d.Rate, want.rate, 0.005)
		near(t, d.ID+" value", d.Value, want.value, 1)
		near(t, d.ID+" error", d.Error, want.value/want.benchmark-1, 2e-6)
	}
}

// Tax is 30% of 1000 − 380 − 20, and 1000 − 420 − 180 is left for equity (Monkhouse 1993, §8).
func TestMonkhouseByHand(t *testing.T) {
	v := must(wacc.Monkhouse{
		CashFlow: 1000, Deductions: 380, Debt: 400, RiskFree: 0.05, Beta: 1, Premium: 0.05,
		TaxRate: 0.3, Payout: 0.75, ThetaDistributed: 0.6, ThetaRetained: 0.2,
	}.Value())
	const equity = (400 + 90) / 1.1
	worked(t, "γ", v.Gamma, 0.5)
	worked(t, "tax", v.Tax, 180)
	worked(t, "eq. 8.1", v.Equity, equity)
	worked(t, "eq. 8.2", v.FullUtilisation, 580/1.1)
	worked(t, "eq. 7.2", v.CashCost, 0.1-90/equity)
	worked(t, "the cost of retaining", v.RetentionCost, 0.4*45/equity)
}

func TestDebtsByHand(t *testing.T) {
	each, total, err := wacc.ValueDebts([]wacc.Debt{
		{Face: 100, Coupon: 0.1, Yield: 0.25, Years: 2},
		{Face: 200, Coupon: 0.08, Yield: 0.2, Years: 1.5, PaymentsPerYear: 2},
		{Face: 50, Yield: 0.06},
	})
	verdict(t, err, "")
	const halfYearly = 8/1.1 + 8/1.21 + 208/1.331
	const all = 78.4 + halfYearly + 50
	worked(t, "yearly", each[0].Value, 78.4)
	worked(t, "half-yearly", each[1].Value, halfYearly)
	worked(t, "at call", each[2].Value, 50)
	worked(t, "all", total.Value, all)
	worked(t, "their cost", total.Cost, (78.4*0.25+halfYearly*0.2+50*0.06)/all)
}

func smallProject() wacc.Project {
	return wacc.Project{
		Rates:   wacc.Rates{CostOfEquity: 0.25, CostOfDebt: 0.1, TaxRate: 0.3, Gamma: 0.5},
		Revenue: []float64{300, 300, 300},
		Costs:   []float64{100, 100, 100},
		Capex:   300,
		Loan:    wacc.Loan{Amount: 210, Repayment: wacc.Bullet},
	}
}

func TestRepaymentsByHand(t *testing.T) {
	for name, c := range map[string]struct {
		loan wacc.Loan
		rate float64
		want []float64
	}{
		"bullet":           {wacc.Loan{Repayment: wacc.Bullet}, 0.1, []float64{0, 0, 210}},
		"short bullet":     {wacc.Loan{Repayment: wacc.Bullet, Years: 2}, 0.1, []float64{0, 210, 0}},
		"annuity of 121":   {wacc.Loan{Repayment: wacc.Annuity, Years: 2}, 0.1, []float64{100, 110, 0}},
		"free of interest": {wacc.Loan{Repayment: wacc.Annuity}, 0, []float64{70, 70, 70}},
		"schedule": {
			wacc.Loan{Repayment: wacc.Schedule, Principal: []float64{10, 120, 80}}, 0.1, []float64{10, 120, 80},
		},
	} {
		p := smallProject()
		p.Loan = c.loan
		p.Loan.Amount = 210
		p.CostOfDebt = c.rate
		for i, y := range must(p.Value()).Years {
			worked(t, name, y.Principal, c.want[i])
		}
	}
}

// The same draws are made here, and each is valued as a project of its own.
func TestASimulationIsTheMeanOfItsDraws(t *testing.T) {
	p := smallProject()
	p.Loan.Amount = 440
	shocks := wacc.Shocks{SD: 40, Draws: 40, Seed: 7}
	random := rand.New(rand.NewPCG(shocks.Seed, 0))
	var solvent []wacc.ProjectValue
	for range shocks.Draws {
		drawn := p
		drawn.Revenue = nil
		for _, revenue := range p.Revenue {
			drawn.Revenue = append(drawn.Revenue, revenue+shocks.SD*random.NormFloat64())
		}
		if v, err := drawn.Value(); err == nil {
			solvent = append(solvent, v)
		}
	}
	s := must(p.Simulate(t.Context(), shocks))
	if s.Insolvent == 0 || s.Insolvent != shocks.Draws-len(solvent) {
		t.Errorf("%d draws are insolvent, and %d solvent", s.Insolvent, len(solvent))
	}
	for i, d := range s.Definitions {
		var raw, adjusted []float64
		for _, v := range solvent {
			vanilla := v.Definitions[2]
			if v.Definitions[i].Classical {
				vanilla = v.Definitions[0]
			}
			raw = append(raw, v.Definitions[i].Error)
			adjusted = append(adjusted, v.Definitions[i].Error-vanilla.Error)
		}
		worked(t, d.ID+" mean", d.Raw.Mean, stat.Mean(raw, nil))
		worked(t, d.ID+" SD", d.Raw.SD, stat.StdDev(raw, nil))
		worked(t, d.ID+" mean less bias", d.Adjusted.Mean, stat.Mean(adjusted, nil))
	}

	verdict(t, errorOf(p.Simulate(t.Context(), wacc.Shocks{Draws: 2})), "")
	verdict(t, errorOf(p.Simulate(t.Context(), wacc.Shocks{Draws: 1})), "it must be 2 to 1e+06")
	stopped, stop := context.WithCancel(t.Context())
	stop()
	verdict(t, errorOf(p.Simulate(stopped, shocks)), "context canceled")
	p.Loan.Amount = 5000
	verdict(t, errorOf(p.Simulate(t.Context(), shocks)), "in nearly every draw")
}

// Debt of 400 at 5% leaves equity 85% of 120 − 20, which at 10% is worth 850: a gearing of 32%.
func TestFixedGearingGivesTheDebt(t *testing.T) {
	rates := wacc.Rates{CostOfEquity: 0.1, CostOfDebt: 0.05, TaxRate: 0.3, Gamma: 0.5}
	v := must(wacc.Perpetuity{Rates: rates, Income: 120, Gearing: new(0.32)}.Value())
	worked(t, "debt", v.Imputation.Debt, 400)
	worked(t, "equity", v.Imputation.Equity, 850)
}
