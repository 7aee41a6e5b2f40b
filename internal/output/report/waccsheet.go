package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/wacc"
)

// The papers' own equations, in their symbols: E, D, T, G and L stand for the cells of the costs of
// equity and debt, the tax rate, γ and gearing; X and I for operating income and interest.
var sheetDefinitions = []struct{ name, rate, flow string }{
	{"Before tax", "{E}/(1-{T}*(1-{G}))*(1-{L})+{D}*{L}", "{X}"},
	{"Officer (i): all equity, credits ignored", "{E}*(1-{T})/(1-{T}*(1-{G}))*(1-{L})+{D}*(1-{T})*{L}", "{X}*(1-{T})"},
	{"Officer (ii): effective classical", "{E}*(1-{L})+{D}*(1-{T}*(1-{G}))*{L}", "{X}*(1-{T}*(1-{G}))"},
	{"Officer (iii): vanilla", "{E}*(1-{L})+{D}*{L}", "({X}-{I})*(1-{T}*(1-{G}))+{I}"},
	{"Officer (iv): classical, credits added back", "{E}*(1-{L})+{D}*(1-{T})*{L}", "{X}*(1-{T})+{G}*{T}*({X}-{I})"},
}

// model writes one valuation's block of the WACC sheet. Each formula also carries package wacc's
// value, for viewers that do not recalculate.
type model struct {
	*sheet
	symbols []string // pairs of {symbol} and cell
}

func (m *model) formula(s style, formula string, value float64) excelize.Cell {
	return excelize.Cell{Formula: strings.NewReplacer(m.symbols...).Replace(formula), Value: value, StyleID: m.numbers[s]}
}

func (m *model) input(s style, value float64) excelize.Cell {
	return excelize.Cell{Value: value, StyleID: m.inputs[s]}
}

// define writes a labelled cell, and lets later formulas call it {symbol}.
func (m *model) define(symbol, label string, c excelize.Cell) {
	m.symbols = append(m.symbols, "{"+symbol+"}", fmt.Sprint("$B$", m.write(excelize.Cell{Value: label}, c)))
}

func (w *workbook) waccSheet(r *study.Result) {
	valuations := slices.DeleteFunc(slices.Clone(r.Valuations), func(v valuation.Result) bool { return v.Cases[0].Monkhouse != nil })
	if len(valuations) == 0 {
		w.list("WACC", nil, "No model with a WACC was valued. "+r.Why(study.Valuation))
		return
	}
	w.sheet("WACC", []float64{44, 26, 26, 18, 26, 18}, 1, func(s *sheet) {
		top := &model{sheet: s}
		top.define("G", "γ (change this)", top.input(ratio, valuations[0].Cases[0].Gamma))
		s.lines("The study's range is " + span(r.Gamma.Overall) + ". Change only the shaded cells; the formulas follow them.")
		if r.Simulated {
			s.write(styled(s.warn, simulationNotice(r.Simulation)+".")...)
		}
		for _, v := range valuations {
			s.row++
			s.write(styled(s.title, v.Name)...)
			m := &model{s, slices.Clone(top.symbols)}
			switch c := v.Cases[0]; {
			case c.Perpetuity != nil:
				m.perpetuity(c.Perpetuity, v.FixedGear)
			case c.Project != nil:
				m.project(c.Project, v.FixedGear)
			default:
				m.network(c.Network)
			}
		}
	})
}

// rates writes the rates. They are inputs only where all that depends on them is a formula.
func (m *model) rates(r wacc.Rates, live bool) {
	for i, rate := range []float64{r.CostOfEquity, r.CostOfDebt, r.TaxRate} {
		c := excelize.Cell{Value: rate, StyleID: m.numbers[percent]}
		if live {
			c = m.input(percent, rate)
		}
		m.define([...]string{"E", "D", "T"}[i], [...]string{"Cost of equity", "Cost of debt", "Tax rate"}[i], c)
	}
}

func (m *model) fixed(value float64) excelize.Cell {
	return excelize.Cell{Value: value, StyleID: m.numbers[dollars]}
}

// definitions writes Officer's five WACCs, and for a perpetuity their cash flows and values.
func (m *model) definitions(r wacc.Rates, gearing float64, p *wacc.PerpetuityValue) {
	headings := []string{"Definition", "WACC", "Cash flow", "Value"}
	if p == nil {
		headings = headings[:2]
	}
	m.write(styled(m.heading, headings...)...)
	for i, d := range sheetDefinitions {
		cells := []excelize.Cell{{Value: d.name}, m.formula(percent, d.rate, wacc.Officer()[i].Rate(r, gearing))}
		if p != nil {
			cells = append(cells, m.formula(dollars, d.flow, p.Definitions[i].CashFlow), m.formula(dollars, fmt.Sprintf("C%[1]d/B%[1]d", m.row+1), p.Definitions[i].Value))
		}
		m.write(cells...)
	}
}

func (m *model) perpetuity(p *wacc.PerpetuityValue, fixedGearing bool) {
	claims := p.Imputation
	m.rates(p.Rates, true)
	m.define("X", "Operating income", m.input(dollars, p.Income))
	if fixedGearing {
		m.define("L", "Gearing", m.input(percent, claims.Gearing))
		m.define("B", "Debt", m.formula(dollars, "{L}*{X}/("+sheetDefinitions[0].rate+")", claims.Debt))
	} else {
		m.define("B", "Debt", m.input(dollars, claims.Debt))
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
	first := m.write(styled(m.heading, "Year", "Operating", "Interest and principal", "Tax", "To equity, with credits")...) + 1
	for i, y := range p.Years {
		m.write(excelize.Cell{Value: i + 1}, m.fixed(y.Operating), m.fixed(y.Interest+y.Principal), m.fixed(y.Tax),
			m.formula(dollars, fmt.Sprintf("B%[1]d-C%[1]d-(1-{G})*D%[1]d", m.row+1), y.Operating-y.Interest-y.Principal-(1-p.Gamma)*y.Tax))
	}
	m.define("S", "Equity", m.formula(dollars, fmt.Sprintf("NPV({E},E%d:E%d)", first, m.row), p.Imputation.Equity))
	m.define("B", "Debt", m.fixed(p.Imputation.Debt))
	m.define("V", "Value", m.formula(dollars, "{S}+{B}", p.Imputation.Value))
	gearing := m.formula(percent, "{B}/{V}", p.Gearing)
	if fixedGearing {
		gearing = m.input(percent, p.Gearing)
	}
	m.define("L", "Gearing", gearing)
	m.definitions(p.Rates, p.Gearing, nil)
}

func (m *model) network(n *wacc.Revenue) {
	m.rates(n.Rates, false)
	m.define("L", "Gearing", excelize.Cell{Value: n.Gearing, StyleID: m.numbers[percent]})
	m.definitions(n.Rates, n.Gearing, nil)
	first := m.write(styled(m.heading, "Year", "Revenue before allowance", "Taxable before allowance", "Tax", "Tax allowance", "Revenue")...) + 1
	for i, y := range n.Years {
		row := func(formula string) string { return strings.ReplaceAll(formula, "#", fmt.Sprint(m.row+1)) }
		m.write(excelize.Cell{Value: i + 1}, m.fixed(y.ReturnOnCapital+y.Depreciation+y.Opex), m.fixed(y.Taxable),
			m.formula(dollars, row("MAX(0,{T}*C#/(1-{T}*(1-{G})))"), y.Tax), m.formula(dollars, row("(1-{G})*D#"), y.Allowance), m.formula(dollars, row("B#+E#"), y.Revenue))
	}
	m.define("R", "Total allowed revenue", m.formula(dollars, fmt.Sprintf("SUM(F%d:F%d)", first, m.row), n.Total))
}
