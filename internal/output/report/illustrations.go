package report

import (
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
)

// The built-in models are of no real firm, so a reader meets them only in an appendix, which is the first.
const (
	illustrationsID    = "illustrations"
	illustrationsTitle = "Illustrative models"
)

func valuationSection(s *section, r *study.Result) {
	examples := 0
	for _, v := range r.Valuations {
		if v.Model.IsExample() {
			examples++
			s.Defer(illustrationsID, illustration(v, r).Parts...)
		} else {
			ownModel(s, v, r)
		}
	}
	where := appendixName(0) + ", “" + illustrationsTitle + "”"
	switch {
	case examples == 0:
	case examples == len(r.Valuations):
		s.Say("No model of a real firm or network is valued here; %s, shows what γ is worth to imaginary ones.", where)
	default:
		s.Say("%s, shows what γ is worth to imaginary firms as well.", where)
	}
}

func ownModel(s *section, v valuation.Result, r *study.Result) {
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
func illustration(v valuation.Result, r *study.Result) *section {
	s := &section{}
	if v.Model.IsDetermination() {
		s.Draw(valuationCharts(v, r.Gamma)[0])
	}
	s.Explore(slider(v))
	s.Fold(v.Name+" in full", modelTables(v)...)
	return s
}

// illustrations is that appendix.
func illustrations(r *study.Result) *section {
	s := &section{ID: illustrationsID, Title: illustrationsTitle, Sheet: "Valuation"}
	t := newTable("illustrations", "Each illustration across the γ range")
	for _, v := range r.Valuations {
		if !v.Model.IsExample() {
			continue
		}
		for _, c := range v.Cases {
			row := t.NewRow()
			row.Put("Model", t.Cite(text(v.Name), "source: "+v.Source))
			row.Put("What is valued", text(v.Measure))
			row.Put("γ", ratio.Of(c.Gamma))
			row.Put("Amount", dollars.Of(c.Value))
			row.Put("Vanilla WACC", percent.Maybe(c.VanillaWACC))
			row.Put("Before-tax WACC", percent.Maybe(c.BeforeTaxWACC))
		}
	}
	if !t.Empty() {
		s.Say("These models show how γ acts on a valuation. None is of a real firm or network, " +
			"so their dollars are evidence of nothing.")
		s.Show(t)
	}
	return s
}
