// Package worth has the chapter on what γ is worth to a firm or a network.
package worth

import (
	"fmt"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/wacc"
)

// MeasureHeading heads a column of the model's values.
func MeasureHeading(v valuation.ModelResult) string {
	return strings.TrimSuffix(prose.Sentence(v.Measure), ".")
}

func headlineCells(v valuation.ModelResult, h valuation.Headline) []namedCell {
	return []namedCell{
		{heading: MeasureHeading(v), cell: doc.Dollars.Of(h.Value)},
		{heading: "Vanilla WACC", cell: doc.Percent.Maybe(h.VanillaWACC)},
		{heading: "Before-tax WACC", cell: doc.Percent.Maybe(h.BeforeTaxWACC)},
	}
}

func putHeadline(row doc.Row, v valuation.ModelResult, h valuation.Headline) {
	row.Put("γ", doc.Ratio.Of(h.Gamma))
	for _, c := range headlineCells(v, h) {
		row.Put(c.heading, c.cell)
	}
}

// heldFixed says which inputs stay as they are when γ changes.
func heldFixed(v valuation.ModelResult) string {
	note := "Operating cash flows and the costs of equity and debt are held fixed as γ changes."
	if v.Model.MovesWithTheta() {
		note = "Operating cash flows and the cost of debt are held fixed as γ changes, but the market risk premium " +
			"moves with θ, and so does the cost of equity."
	}
	if v.FixedGear {
		return note + " Gearing is fixed."
	}
	return note + " Gearing follows the value of equity."
}

func caseTable(v valuation.ModelResult) *doc.Table {
	t := doc.NewTable("cases", v.Name)
	for _, c := range v.Cases {
		putHeadline(t.NewRow(), v, c.Headline)
	}
	t.Note("γ is from %s. %s", v.GammaSource, heldFixed(v))
	if v.Model.MovesWithTheta() {
		thetaNotes(t, v)
	}
	if note := undepreciatedNote(v.Undepreciated); note != "" {
		t.Note("%s", note)
	}
	t.Warn(v.NamedWarnings()...)
	if n := v.Model.Network; n != nil {
		if n.CostsOfDebt != nil && v.Model.CostOfDebt != nil {
			t.Note("The network's yearly costs of debt are used, and not the model's one rate.")
		}
		if len(n.CostsOfDebt) > 1 {
			t.Note("The WACCs here are those of year 1.")
		}
		for _, reading := range n.Readings {
			t.NoteForEach("From "+reading+".", "")
		}
	}
	if v.Source != "" {
		t.Note("Model: %s.", v.Source)
	}
	return t
}

// thetaNotes say which θ each case is valued with.
func thetaNotes(t *doc.Table, v valuation.ModelResult) {
	for _, c := range v.Cases {
		if c.Theta != nil {
			t.Note("γ = %s is that of “%s”, and is valued with %s.", doc.Ratio.Format(c.Gamma), c.Name, thetaOf(c.Point))
		}
	}
	t.Note("%s", bareNote(v))
}

// thetaOf words a point's θ, which after rounding is not the one that its party chose.
func thetaOf(p valuation.Point) string {
	theta := doc.Ratio.Format(*p.Theta)
	if !p.Rounded {
		return "its θ of " + theta
	}
	of := "the rounded γ"
	if doc.Ratio.Format(p.Gamma / *p.Distribution) != theta {
		of += ", less its retained credits,"
	}
	return fmt.Sprintf("a θ of %s, which is %s over its F of %s", theta, of, doc.Ratio.Format(*p.Distribution))
}

func bareNote(v valuation.ModelResult) string {
	return fmt.Sprintf("A γ that has no θ of its own is valued with θ = γ/%g, using the model's F.", *v.Model.Equity.Distribution)
}

func curveTable(v valuation.ModelResult) *doc.Table {
	t := doc.NewTable("curve", v.Name+", at each 0.05 of γ")
	for _, h := range v.Curve {
		putHeadline(t.NewRow(), v, h)
	}
	if len(v.KnownPoints()) > 0 {
		t.Note("%s A line of evidence has its own θ, so its value may differ from these.", bareNote(v))
	}
	return t
}

// detailTables gives a model in full, at each γ that it was valued at.
func detailTables(v valuation.ModelResult) (tables []*doc.Table) {
	if debts := v.Cases[0].Debts; len(debts) > 0 {
		t := doc.NewTable("debts", "Debt at market value", "Debt", "Value", "Cost")
		for _, d := range debts {
			t.Add(doc.Text(d.Name), doc.Dollars.Of(d.Value), doc.Percent.Of(d.Cost))
		}
		p := v.Cases[0].Perpetuity
		t.Add(doc.Text("All debt"), doc.Dollars.Of(p.Imputation.Debt), doc.Percent.Of(p.CostOfDebt))
		tables = append(tables, t)
	}
	for _, c := range v.Cases {
		at := " at γ = " + doc.Ratio.Format(c.Gamma)
		if c.Name != "" && v.Model.MovesWithTheta() {
			at += " (" + c.Name + ")"
		}
		switch {
		case c.Perpetuity != nil:
			tables = append(tables, perpetuityTable(at, c.Perpetuity))
		case c.Project != nil:
			tables = append(tables, projectTable(at, c.Project), flowTable(at, c.Project))
		case c.Network != nil:
			tables = append(tables, networkTables(at, c.Network)...)
		default:
			tables = append(tables, monkhouseTable(at, c.Monkhouse).Note("%s", monkhouseNote(v, c)))
		}
		if c.Simulation != nil {
			tables = append(tables, shockTable(at, c.Simulation))
		}
	}
	return tables
}

func claimsNote(t *doc.Table, system string, c wacc.Claims) {
	t.Note(
		"%s: equity %s + debt %s = %s; gearing %s.",
		system,
		doc.Dollars.Format(c.Equity),
		doc.Dollars.Format(c.Debt),
		doc.Dollars.Format(c.Value),
		doc.Percent.Format(c.Gearing),
	)
}

func perpetuityTable(at string, p *wacc.PerpetuityValue) *doc.Table {
	t := doc.NewTable("definitions", "Every WACC definition"+at, "Definition", "Source", "WACC", "Cash flow", "Value")
	for _, d := range p.Definitions {
		t.Add(doc.Text(d.Name), doc.Text(d.Source), doc.Percent.Of(d.Rate), doc.Dollars.Of(d.CashFlow), doc.Dollars.Of(d.Value))
	}
	t.Note("The cost of equity is %s with credits, and %s without them (Handley §3.1).",
		doc.Percent.Format(p.CostOfEquity), doc.Percent.Format(p.ConventionalCostOfEquity))
	claimsNote(t, "Under imputation", p.Imputation)
	claimsNote(t, "Under a classical system", p.Classical)
	return t
}

func projectTable(at string, p *wacc.ProjectValue) *doc.Table {
	t := doc.NewTable("definitions", "Every WACC definition"+at, "Definition", "WACC", "First cash flow", "Value", "Error")
	for _, d := range p.Definitions {
		t.Add(doc.Text(d.Name), doc.Percent.Of(d.Rate), doc.Dollars.Of(d.CashFlow), doc.Dollars.Of(d.Value), doc.Percent.Of(d.Error))
	}
	claimsNote(t, "Benchmark under imputation", p.Imputation)
	claimsNote(t, "Benchmark under a classical system", p.Classical)
	return t.Note(
		"Every WACC uses a gearing of %s. The perpetuity bias is %s; a vanilla "+
			"WACC reset each year removes it, and gives %s. The NPV is %s.",
		doc.Percent.Format(p.Gearing),
		doc.Percent.Format(p.PerpetuityBias),
		doc.Dollars.Format(p.ResetValue),
		doc.Dollars.Format(p.NPV),
	)
}

func flowTable(at string, p *wacc.ProjectValue) *doc.Table {
	t := doc.NewTable("flows", "Yearly flows"+at)
	for i, y := range p.Years {
		row := t.NewRow()
		row.Put("Year", doc.Whole(i+1))
		row.Put("Operating", doc.Dollars.Of(y.Operating))
		row.Put("Interest", doc.Dollars.Of(y.Interest))
		row.Put("Principal", doc.Dollars.Of(y.Principal))
		row.Put("Tax", doc.Dollars.Of(y.Tax))
		row.Put("Tax with no debt", doc.Dollars.Of(y.UngearedTax))
		row.Put("Reset WACC", doc.Percent.Of(y.ResetWACC))
	}
	return t
}

func shockTable(at string, s *wacc.Simulation) *doc.Table {
	t := doc.NewTable("shocks", "Errors under revenue shocks"+at)
	for _, d := range s.Definitions {
		row := t.NewRow()
		row.Put("Definition", doc.Text(d.Name))
		row.Put("Mean", doc.Percent.Of(d.Raw.Mean))
		row.Put("SD", doc.Percent.Of(d.Raw.SD))
		row.Put("Mean less bias", doc.Percent.Of(d.Adjusted.Mean))
		row.Put("SD less bias", doc.Percent.Of(d.Adjusted.SD))
	}
	return t.Note("%s draws with seed %d; %d were left out because equity had no value.",
		doc.Whole(s.Draws).String(), s.Seed, s.Insolvent)
}

func monkhouseTable(at string, m *wacc.MonkhouseValue) *doc.Table {
	t := doc.NewTable("monkhouse", "Monkhouse's valuation"+at, "Figure", "Value")
	t.Add(doc.Text("Company tax"), doc.Dollars.Of(m.Tax))
	t.Add(doc.Text("Cash to equity"), doc.Dollars.Of(m.CashToEquity))
	t.Add(doc.Text("Cost of equity, credits included"), doc.Percent.Of(m.ClassicalCost))
	t.Add(doc.Text("Cost of equity for cash alone (eq. 7.2)"), doc.Percent.Of(m.CashCost))
	t.Add(doc.Text("Of which, the cost of retaining credits"), doc.Percent.Of(m.RetentionCost))
	t.Add(doc.Text("Equity (eq. 8.1)"), doc.Dollars.Of(m.Equity))
	t.Add(doc.Text("Equity with full utilisation (eq. 8.2)"), doc.Dollars.Of(m.FullUtilisation))
	return t
}

// monkhouseNote says which θ is behind the cost of equity for cash alone.
func monkhouseNote(v valuation.ModelResult, c valuation.Case) string {
	if own := v.Model.Monkhouse; v.GammaSource == valuation.OwnGamma {
		return fmt.Sprintf("θ is the model's own: %s for a distributed credit, and %s for a retained one.",
			doc.Ratio.Format(float64(*own.ThetaDistributed)), doc.Ratio.Format(float64(own.ThetaRetained)))
	}
	if c.Theta != nil {
		return fmt.Sprintf("The costs for cash alone and of retaining credits take “%s” with %s.", c.Name, thetaOf(c.Point))
	}
	return "This γ has no θ of its own, so a credit is worth γ whether it is distributed or retained."
}

// Tables give a model in full.
func Tables(v valuation.ModelResult) []*doc.Table {
	return slices.Concat([]*doc.Table{caseTable(v)}, worthTables(v), detailTables(v), []*doc.Table{curveTable(v)})
}

// Rows is every case and every point of the curve, for CSV.
func Rows(v valuation.ModelResult) *doc.Table {
	t := doc.NewTable("main", "", "Point", "γ", "Value", "Vanilla WACC", "Before-tax WACC")
	t.Rows = slices.Concat(caseTable(v).Labelled("case", 4), curveTable(v).Labelled("curve", 4))
	return t
}
