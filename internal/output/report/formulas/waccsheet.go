package formulas

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/wacc"
)

// The papers' own equations, in their symbols: E, D, T, G and L stand for the cells of the costs of
// equity and debt, the tax rate, γ and gearing; X and I for operating income and interest.
var sheetDefinitions = []struct{ name, rate, flow string }{
	{name: "Before tax", rate: "{E}/(1-{T}*(1-{G}))*(1-{L})+{D}*{L}", flow: "{X}"},
	{
		name: "Officer (i): all equity, credits ignored",
		rate: "{E}*(1-{T})/(1-{T}*(1-{G}))*(1-{L})+{D}*(1-{T})*{L}",
		flow: "{X}*(1-{T})",
	},
	{
		name: "Officer (ii): effective classical",
		rate: "{E}*(1-{L})+{D}*(1-{T}*(1-{G}))*{L}",
		flow: "{X}*(1-{T}*(1-{G}))",
	},
	{name: "Officer (iii): vanilla", rate: "{E}*(1-{L})+{D}*{L}", flow: "({X}-{I})*(1-{T}*(1-{G}))+{I}"},
	{
		name: "Officer (iv): classical, credits added back",
		rate: "{E}*(1-{L})+{D}*(1-{T})*{L}",
		flow: "{X}*(1-{T})+{G}*{T}*({X}-{I})",
	},
}

// model writes one valuation's block of a sheet of formulas. Each also carries package wacc's value.
type model struct {
	*sheet
	equity  valuation.Equity
	point   valuation.Point // at which the sheet's stored values are
	known   knownCells
	symbols []string // pairs of {symbol} and cell
}

func (m *model) formula(s document.Style, formula string, value float64) cell {
	return computed(s, strings.NewReplacer(m.symbols...).Replace(formula), value)
}

// define writes a labelled cell, and lets later formulas call it {symbol}.
func (m *model) define(symbol, label string, c cell) {
	row := m.write(text(label), c)
	m.symbols = append(m.symbols, "{"+symbol+"}", fmt.Sprint("$B$", row))
}

// knownCells are the ranges of the WACC sheet that list the points with a θ of their own, if any.
type knownCells struct{ gammas, thetas string }

// theta returns the formula of θ at a γ: that of the first listed point with this γ, if it has one,
// or else γ/F.
func (k knownCells) theta(gamma, distribution string) string {
	bare := gamma + "/" + distribution
	if k == (knownCells{}) {
		return bare
	}
	listed := fmt.Sprintf("INDEX(%s,MATCH(%s,%s,0))", k.thetas, gamma, k.gammas)
	return fmt.Sprintf("IF(ISNUMBER(%[1]s),%[1]s,%[2]s)", listed, bare)
}

// thetaAt is the value of that formula at a point.
func thetaAt(p valuation.Point, e valuation.Equity) float64 {
	return *cmp.Or(p.OwnTheta(), new(p.Gamma/float64(*e.Distribution)))
}

// listKnown writes the points that have a θ of their own, if any model moves with it. That of the
// Decision sheet is first.
func (m *model) listKnown(valuations []valuation.ModelResult, decided *link) knownCells {
	i := slices.IndexFunc(valuations, func(v valuation.ModelResult) bool {
		return len(v.KnownPoints()) > 0 || decided != nil && v.Model.MovesWithTheta()
	})
	if i < 0 {
		return knownCells{}
	}
	m.write()
	first := m.head("Evidence, as in the report", "γ", "F", "θ")
	if decided != nil {
		m.write(text("The Decision sheet"), decided.gamma, cell{}, decided.theta)
	}
	for _, p := range valuations[i].Known {
		m.write(text(p.Name), ratio.Of(p.Gamma), ratio.Maybe(p.Distribution), ratio.Maybe(p.OwnTheta()))
	}
	column := func(name string) string { return fmt.Sprintf("WACC!$%[1]s$%d:$%[1]s$%[3]d", name, first, m.row()) }
	known := knownCells{gammas: column("B"), thetas: column("D")}
	m.write(text(fmt.Sprintf("To value one of these with its own θ, set γ to its cell, as =B%d; of two with one γ, "+
		"the first is taken. Any other γ takes θ = γ/F, with the model's F.", first)))
	return known
}

// Sheets returns the WACC sheet, and a sheet named after each network that has its own workings, all driven by one γ.
func Sheets(all []valuation.ModelResult, banner string) []document.Calculation {
	sheets, _ := modelSheets(all, banner, nil)
	return sheets
}

// modelValue is a valuation, with the formula by which another sheet has its value.
type modelValue struct {
	valuation.ModelResult
	formula string
	// atAnyGamma is its value at the γ in cell D# of that sheet. It is "" where that needs the whole model again.
	atAnyGamma string
}

// value returns those formulas, once the model is written.
func (m *model) value(v valuation.ModelResult) modelValue {
	addresses := strings.NewReplacer(m.symbols...)
	if v.Cases[0].Network == nil {
		return modelValue{ModelResult: v, formula: addresses.Replace("WACC!{S}+WACC!{B}")}
	}
	value := modelValue{ModelResult: v, formula: addresses.Replace("WACC!{R}")}
	if !v.Model.MovesWithTheta() { // so γ changes only the tax allowance, (1 − γ)·t·B/(1 − t(1 − γ))
		value.atAnyGamma = addresses.Replace("WACC!{P}+(1-$D#)*WACC!{T}*WACC!{Y}/(1-WACC!{T}*(1-$D#))")
	}
	return value
}

const (
	beforeAllowanceLabel = "Total revenue before the tax allowance"
	taxableLabel         = "Total taxable before the allowance"
)

// beforeAllowance adds up a network's revenue and taxable income before its tax allowance.
func beforeAllowance(n *wacc.Revenue) (revenue, taxable float64) {
	for _, y := range n.Years {
		revenue += y.ReturnOnCapital + y.Depreciation + y.Opex
		taxable += y.Taxable
	}
	return revenue, taxable
}

// modelSheets is [Sheets], where γ follows the Decision sheet if there is one.
func modelSheets(all []valuation.ModelResult, banner string, decided *link) ([]document.Calculation, []modelValue) {
	top := &model{sheet: &sheet{}}
	written := func() []document.Calculation {
		return []document.Calculation{{Name: waccName, Widths: []float64{44, 26, 26, 18, 26, 18}, Rows: top.rows}}
	}
	valuations := slices.DeleteFunc(slices.Clone(all), func(v valuation.ModelResult) bool {
		return v.Cases[0].Monkhouse != nil
	})
	if len(valuations) == 0 {
		top.say("No model with a WACC was valued.")
		return written(), nil
	}
	if decided == nil {
		top.define("G", "γ (change this)", input(ratio, valuations[0].Cases[0].Gamma))
	} else {
		top.define("G", "γ (the Decision sheet's, or type over it)", decided.driver)
	}
	top.say("Change only the shaded cells; the formulas follow them.")
	top.warn(banner)
	known := top.listKnown(valuations, decided)
	names := reservedNames()
	var values []modelValue
	var determinations []document.Calculation
	for _, v := range valuations {
		top.title(v.Name)
		m := &model{
			sheet:   top.sheet,
			equity:  v.Model.Equity,
			point:   v.Cases[0].Point,
			known:   known,
			symbols: slices.Clone(top.symbols),
		}
		switch c := v.Cases[0]; {
		case c.Perpetuity != nil:
			m.perpetuity(c.Perpetuity, v.FixedGear)
		case c.Project != nil:
			m.project(c.Project, v.FixedGear)
		case v.Model.IsDetermination():
			name := names.Claim(cmp.Or(v.Name, "Network"))
			own := determinationSheet(v, known, banner)
			m.linked(name, own, c.Network)
			determinations = append(determinations, own.calculation(name))
		default:
			m.network(c.Network)
		}
		values = append(values, m.value(v))
	}
	return append(written(), determinations...), values
}

// linked writes the WACCs and revenue of a determination, from its own sheet.
func (m *model) linked(name string, own *yearSheet, n *wacc.Revenue) {
	from := func(style document.Style, symbol string, value float64) cell {
		return computed(style, onSheet(name, own.address(symbol, 1)), value)
	}
	m.define("E", "Cost of equity", from(percent, "equity", n.CostOfEquity))
	m.define("D", "Cost of debt, in year 1", from(percent, "debt", n.CostOfDebt))
	m.define("T", "Tax rate", from(percent, "taxRate", n.TaxRate))
	m.define("L", "Gearing", from(percent, "gearing", n.Gearing))
	m.definitions(n.Rates, n.Gearing, nil)
	m.define("R", "Total allowed revenue", from(dollars, "total", n.Total))
	before, taxable := beforeAllowance(n)
	m.define("P", beforeAllowanceLabel, from(dollars, "before", before))
	m.define("Y", taxableLabel, from(dollars, "allTaxable", taxable))
	m.say("The sheet “" + name + "” has its inputs and workings.")
}

// rates writes the rates. They are inputs only where all that depends on them is a formula.
func (m *model) rates(r wacc.Rates, live bool) {
	rate := func(value float64) cell {
		if live {
			return input(percent, value)
		}
		return percent.Of(value)
	}
	equity := rate(r.CostOfEquity)
	if e := m.equity; e.Distribution != nil { // it rises by β × the credit yield for each unit of θ
		theta := thetaAt(m.point, e)
		m.define("Q", "θ", m.formula(ratio, m.known.theta("{G}", fmt.Sprint(float64(*e.Distribution))), theta))
		slope := *e.Beta * float64(e.CreditYield)
		equity = m.formula(percent, fmt.Sprintf("%.17g+%.17g*{Q}", r.CostOfEquity-slope*theta, slope), r.CostOfEquity)
	}
	m.define("E", "Cost of equity", equity)
	m.define("D", "Cost of debt", rate(r.CostOfDebt))
	m.define("T", "Tax rate", rate(r.TaxRate))
}

// definitions writes Officer's five WACCs, and for a perpetuity their cash flows and values.
func (m *model) definitions(r wacc.Rates, gearing float64, p *wacc.PerpetuityValue) {
	headings := []string{"Definition", "WACC", "Cash flow", "Value"}
	if p == nil {
		headings = headings[:2]
	}
	m.head(headings...)
	for i, d := range sheetDefinitions {
		cells := []cell{text(d.name), m.formula(percent, d.rate, wacc.Officer()[i].Rate(r, gearing))}
		if p != nil {
			cells = append(
				cells,
				m.formula(dollars, d.flow, p.Definitions[i].CashFlow),
				m.formula(dollars, fmt.Sprintf("C%[1]d/B%[1]d", m.row()+1), p.Definitions[i].Value),
			)
		}
		m.write(cells...)
	}
}

func (m *model) perpetuity(p *wacc.PerpetuityValue, fixedGearing bool) {
	claims := p.Imputation
	m.rates(p.Rates, true)
	m.define("X", "Operating income", input(dollars, p.Income))
	if fixedGearing {
		m.define("L", "Gearing", input(percent, claims.Gearing))
		m.define("B", "Debt", m.formula(dollars, "{L}*{X}/("+sheetDefinitions[0].rate+")", claims.Debt))
	} else {
		m.define("B", "Debt", input(dollars, claims.Debt))
	}
	m.define("I", "Interest", m.formula(dollars, "{D}*{B}", p.CostOfDebt*claims.Debt))
	m.define("S", "Equity", m.formula(dollars, "({X}-{I})*(1-{T}*(1-{G}))/{E}", claims.Equity))
	if !fixedGearing {
		m.define("L", "Gearing", m.formula(percent, "{B}/({B}+{S})", claims.Gearing))
	}
	m.definitions(p.Rates, claims.Gearing, p)
}

func (m *model) project(p *wacc.ProjectValue, fixedGearing bool) {
	m.rates(p.Rates, false)
	first := m.head("Year", "Operating", "Interest and principal", "Tax", "To equity, with credits")
	for i, y := range p.Years {
		m.write(
			whole(i+1),
			dollars.Of(y.Operating),
			dollars.Of(y.Interest+y.Principal),
			dollars.Of(y.Tax),
			m.formula(
				dollars,
				fmt.Sprintf("B%[1]d-C%[1]d-(1-{G})*D%[1]d", m.row()+1),
				y.Operating-y.Interest-y.Principal-(1-p.Gamma)*y.Tax,
			),
		)
	}
	m.define("S", "Equity", m.formula(dollars, fmt.Sprintf("NPV({E},E%d:E%d)", first, m.row()), p.Imputation.Equity))
	m.define("B", "Debt", dollars.Of(p.Imputation.Debt))
	m.define("V", "Value", m.formula(dollars, "{S}+{B}", p.Imputation.Value))
	gearing := m.formula(percent, "{B}/{V}", p.Gearing)
	if fixedGearing {
		gearing = input(percent, p.Gearing)
	}
	m.define("L", "Gearing", gearing)
	m.definitions(p.Rates, p.Gearing, nil)
}

func (m *model) network(n *wacc.Revenue) {
	m.rates(n.Rates, false)
	m.define("L", "Gearing", percent.Of(n.Gearing))
	m.definitions(n.Rates, n.Gearing, nil)
	first := m.head("Year", "Revenue before allowance", "Taxable before allowance", "Tax", "Tax allowance", "Revenue")
	for i, y := range n.Years {
		row := func(formula string) string { return inRow(formula, m.row()+1) }
		m.write(
			whole(i+1),
			dollars.Of(y.ReturnOnCapital+y.Depreciation+y.Opex),
			dollars.Of(y.Taxable),
			m.formula(dollars, row("MAX(0,{T}*C#/(1-{T}*(1-{G})))"), y.Tax),
			m.formula(dollars, row("(1-{G})*D#"), y.Allowance),
			m.formula(dollars, row("B#+E#"), y.Revenue),
		)
	}
	last := m.row()
	sum := func(column string) string { return fmt.Sprintf("SUM(%[1]s%[2]d:%[1]s%[3]d)", column, first, last) }
	before, taxable := beforeAllowance(n)
	m.define("R", "Total allowed revenue", computed(dollars, sum("F"), n.Total))
	m.define("P", beforeAllowanceLabel, computed(dollars, sum("B"), before))
	m.define("Y", taxableLabel, computed(dollars, sum("C"), taxable))
}
