package worth

import (
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
)

// The built-in models are of no real firm, so a reader meets them only in an appendix, which is the first.
const (
	illustrationsID    = "illustrations"
	illustrationsTitle = "Illustrative models"
)

// Section values the user's own models, and defers the examples to their appendix.
func Section(s *doc.Section, r *study.Result) {
	examples := 0
	for _, v := range r.Valuations {
		if v.Model.IsExample() {
			examples++
			s.Defer(illustrationsID, illustration(v, r).Parts...)
		} else {
			ownModel(s, v, r)
		}
	}
	where := words.AppendixName(0) + ", “" + illustrationsTitle + "”"
	switch {
	case examples == 0:
	case examples == len(r.Valuations):
		s.Say("No model of a real firm or network is valued here; %s, shows what γ is worth to imaginary ones.", where)
	default:
		s.Say("%s, shows what γ is worth to imaginary firms as well.", where)
	}
}

func ownModel(s *doc.Section, v valuation.ModelResult, r *study.Result) {
	s.Show(caseTable(v))
	s.Draw(valuationCharts(v, r.Gamma)...)
	s.Explore(slider(v))
	worth := worthTables(v)
	if v.Model.IsDetermination() {
		s.Show(worth...)
	} else {
		s.Fold("What γ is worth: "+v.Name, worth...)
	}
	s.Fold(v.Name+" in full", append(detailTables(v), curveTable(v))...)
}

// illustration folds all of a model but, for a determination, its curve.
func illustration(v valuation.ModelResult, r *study.Result) *doc.Section {
	s := &doc.Section{}
	if v.Model.IsDetermination() {
		s.Draw(valuationCharts(v, r.Gamma)[0])
	}
	s.Explore(slider(v))
	s.Fold(v.Name+" in full", Tables(v)...)
	return s
}

// Illustrations is that appendix.
func Illustrations(r *study.Result) *doc.Section {
	s := &doc.Section{ID: illustrationsID, Title: illustrationsTitle, Sheet: "Valuation"}
	t := doc.NewTable("illustrations", "Each illustration across the γ range")
	for _, v := range r.Valuations {
		if !v.Model.IsExample() {
			continue
		}
		for _, c := range v.Cases {
			row := t.NewRow()
			row.Put("Model", t.Cite(doc.Text(v.Name), "source: "+v.Source))
			row.Put("What is valued", doc.Text(v.Measure))
			row.Put("γ", doc.Ratio.Of(c.Gamma))
			row.Put("Amount", doc.Dollars.Of(c.Value))
			row.Put("Vanilla WACC", doc.Percent.Maybe(c.VanillaWACC))
			row.Put("Before-tax WACC", doc.Percent.Maybe(c.BeforeTaxWACC))
		}
	}
	if !t.Empty() {
		s.Say("These models show how γ acts on a valuation. None is of a real firm or network, " +
			"so their dollars are evidence of nothing.")
		s.Show(t)
	}
	return s
}
