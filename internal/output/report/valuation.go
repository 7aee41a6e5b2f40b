package report

import (
	"strings"

	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/wacc"
)

func measureHeading(v valuation.Result) string {
	return strings.TrimSuffix(prose.Sentence(v.Measure), ".")
}

func headlineTable(title string, v valuation.Result, points []valuation.Headline) *Table {
	t := newTable(title, "γ", measureHeading(v), "Vanilla WACC", "Before-tax WACC")
	for _, h := range points {
		t.add(ratio.of(h.Gamma), dollars.of(h.Value), percent.maybe(h.VanillaWACC), percent.maybe(h.BeforeTaxWACC))
	}
	return t
}

func caseTable(v valuation.Result) *Table {
	var points []valuation.Headline
	for _, c := range v.Cases {
		points = append(points, c.Headline)
	}
	t := headlineTable(v.Name, v, points)
	moves := "equity value and gearing follow"
	if v.FixedGear {
		moves = "gearing is fixed too"
	}
	t.note("γ is from %s. As γ moves, operating flows and the costs of equity and debt stay fixed; %s.", v.GammaSource, moves)
	if v.Source != "" {
		t.note("Model: %s.", v.Source)
	}
	return t
}

func curveTable(v valuation.Result) *Table {
	return headlineTable(v.Name+", at each 0.05 of γ", v, v.Curve)
}

// detailTables gives a model in full, at each γ that it was valued at.
func detailTables(v valuation.Result) (tables []*Table) {
	if debts := v.Cases[0].Debts; len(debts) > 0 {
		t := newTable("Debt at market value", "Debt", "Value", "Cost")
		for _, d := range debts {
			t.add(text(d.Name), dollars.of(d.Value), percent.of(d.Cost))
		}
		p := v.Cases[0].Perpetuity
		t.add(text("All debt"), dollars.of(p.Imputation.Debt), percent.of(p.CostOfDebt))
		tables = append(tables, t)
	}
	for _, c := range v.Cases {
		at := " at γ = " + ratio.format(c.Gamma)
		switch {
		case c.Perpetuity != nil:
			tables = append(tables, perpetuityTable(at, c.Perpetuity))
		case c.Project != nil:
			tables = append(tables, projectTable(at, c.Project), flowTable(at, c.Project))
		case c.Network != nil:
			tables = append(tables, networkTable(at, c.Network))
		default:
			tables = append(tables, monkhouseTable(at, c.Monkhouse))
		}
		if c.Simulation != nil {
			tables = append(tables, shockTable(at, c.Simulation))
		}
	}
	return tables
}

func claimsNote(t *Table, system string, c wacc.Claims) {
	t.note("%s: equity %s + debt %s = %s; gearing %s.", system, dollars.format(c.Equity), dollars.format(c.Debt), dollars.format(c.Value), percent.format(c.Gearing))
}

func perpetuityTable(at string, p *wacc.PerpetuityValue) *Table {
	t := newTable("Every WACC definition"+at, "Definition", "Source", "WACC", "Cash flow", "Value")
	for _, d := range p.Definitions {
		t.add(text(d.Name), text(d.Source), percent.of(d.Rate), dollars.of(d.CashFlow), dollars.of(d.Value))
	}
	t.note("The cost of equity is %s with credits, and %s without them (Handley §3.1).", percent.format(p.CostOfEquity), percent.format(p.ConventionalCostOfEquity))
	claimsNote(t, "Under imputation", p.Imputation)
	claimsNote(t, "Under a classical system", p.Classical)
	return t
}

func projectTable(at string, p *wacc.ProjectValue) *Table {
	t := newTable("Every WACC definition"+at, "Definition", "WACC", "First cash flow", "Value", "Error")
	for _, d := range p.Definitions {
		t.add(text(d.Name), percent.of(d.Rate), dollars.of(d.CashFlow), dollars.of(d.Value), percent.of(d.Error))
	}
	claimsNote(t, "Benchmark under imputation", p.Imputation)
	claimsNote(t, "Benchmark under a classical system", p.Classical)
	return t.note("Every WACC uses a gearing of %s. The perpetuity bias is %s; a vanilla WACC reset each year removes it, and gives %s. The NPV is %s.",
		percent.format(p.Gearing), percent.format(p.PerpetuityBias), dollars.format(p.ResetValue), dollars.format(p.NPV))
}

func flowTable(at string, p *wacc.ProjectValue) *Table {
	t := newTable("Yearly flows"+at, "Year", "Operating", "Interest", "Principal", "Tax", "Tax with no debt", "Reset WACC")
	for i, y := range p.Years {
		t.add(whole(i+1), dollars.of(y.Operating), dollars.of(y.Interest), dollars.of(y.Principal), dollars.of(y.Tax), dollars.of(y.UngearedTax), percent.of(y.ResetWACC))
	}
	return t
}

func shockTable(at string, s *wacc.Simulation) *Table {
	t := newTable("Errors under revenue shocks"+at, "Definition", "Mean", "SD", "Mean less bias", "SD less bias")
	for _, d := range s.Definitions {
		t.add(text(d.Name), percent.of(d.Raw.Mean), percent.of(d.Raw.SD), percent.of(d.Adjusted.Mean), percent.of(d.Adjusted.SD))
	}
	return t.note("%s draws with seed %d; %d were left out because equity had no value.", count.format(float64(s.Draws)), s.Seed, s.Insolvent)
}

func networkTable(at string, n *wacc.Revenue) *Table {
	t := newTable("Building blocks"+at, "Year", "Return on capital", "Depreciation", "Opex", "Tax", "Tax allowance", "Revenue", "Losses carried")
	for i, y := range n.Years {
		t.add(whole(i+1), dollars.of(y.ReturnOnCapital), dollars.of(y.Depreciation), dollars.of(y.Opex), dollars.of(y.Tax), dollars.of(y.Allowance), dollars.of(y.Revenue), dollars.of(y.LossesCarried))
	}
	return t.note("In all, undiscounted: revenue %s, of which the tax allowance is %s.", dollars.format(n.Total), dollars.format(n.Allowance))
}

func monkhouseTable(at string, m *wacc.MonkhouseValue) *Table {
	t := newTable("Monkhouse's valuation"+at, "Figure", "Value")
	t.add(text("Company tax"), dollars.of(m.Tax))
	t.add(text("Cash to equity"), dollars.of(m.CashToEquity))
	t.add(text("Cost of equity, credits included"), percent.of(m.ClassicalCost))
	t.add(text("Cost of equity for cash alone (eq. 7.2)"), percent.of(m.CashCost))
	t.add(text("Of which, the cost of retaining credits"), percent.of(m.RetentionCost))
	t.add(text("Equity (eq. 8.1)"), dollars.of(m.Equity))
	t.add(text("Equity with full utilisation (eq. 8.2)"), dollars.of(m.FullUtilisation))
	return t
}
