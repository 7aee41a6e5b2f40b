package answer

import (
	"slices"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/prices"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
)

// MakeBrief turns a first page into the short report.
func MakeBrief(d *doc.Document, r *study.Result) {
	d.Compact = true
	d.Summary = nil
	d.Figure = nil // the evidence has the one figure
	var lesser []string
	d.Cautions, lesser = d.SplitCautions()
	add := func(title string, fill func(*doc.Section)) {
		s := &doc.Section{ID: doc.Key(title), Title: title}
		fill(s)
		s.PutToReaders()
		if len(s.Parts) > 0 {
			d.Sections = append(d.Sections, s)
		}
	}
	if r.Gamma != nil && r.Gamma.Choices != nil {
		add("The evidence", func(s *doc.Section) {
			s.Draw(gammaChart(r))
			s.Show(briefLineTable(r.Gamma))
		})
		add("F against θ", func(s *doc.Section) { s.Show(choiceTable(r, isInUse(r))) })
		add("The positions and their dollars", func(s *doc.Section) { briefPositions(s, r) })
		add("What would change the answer", func(s *doc.Section) {
			s.Show(sensitivityTable(r))
			if r.Grid != nil {
				s.Say("%s", prices.SpreadSentence(r.Grid))
			}
		})
	}
	add("Limits", func(s *doc.Section) { limits(s, r, lesser) })
}

// briefLineTable leaves each line's warnings to the limits.
func briefLineTable(g *gamma.Result) *doc.Table {
	unwarned := *g
	unwarned.Lines = slices.Clone(g.Lines)
	for i := range unwarned.Lines {
		unwarned.Lines[i].WarningDetails = nil
	}
	return lineTable(&unwarned)
}

func briefPositions(s *doc.Section, r *study.Result) {
	if len(Parties(r)) == 0 {
		s.Say("The study makes no decision, and sets out no party's position.")
		if dollars := dollarSentence(r); dollars != "" {
			s.Say("%s", dollars)
		}
		return
	}
	s.Show(positionTable(r), weightTable(r), weighedSourceTable(r))
	if lead := leadModel(r); lead >= 0 {
		s.Show(positionDollarTable(r, lead))
	}
	s.Show(breakEvenTable(r))
}

// limits gives those of each method that the evidence uses, and then the cautions that the first page had no room for.
func limits(s *doc.Section, r *study.Result, cautions []string) {
	if r.Dropoff != nil {
		s.Say("A drop-off measures what those who trade around a dividend pay. They may not be the investors " +
			"who set the cost of capital. Its θ comes from comparing dividends that are franked differently.")
	}
	if r.Futures != nil && r.Futures.Shares != nil {
		s.Say("A future's price and the share's may not be from the same moment, " +
			"and dividends are taken as known in advance.")
	}
	if r.Utilisation.Tax != nil || r.Utilisation.Ownership != nil {
		s.Say("Redemption and ownership count the credits that can be used, " +
			"and not what investors would pay for them.")
	}
	if r.Valuations != nil {
		s.Say("Dollars depend on the model, in which nothing is changed but γ, with its F and θ.")
	}
	const mostCautions = 8
	for i, caution := range cautions {
		if i == mostCautions {
			s.Say("The full report has %s.", words.Counted(len(cautions)-i, "more caution"))
			break
		}
		s.Say("%s", caution)
	}
	s.Say("The full report has every method, figure and input.")
}
