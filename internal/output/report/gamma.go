package report

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study"
)

func rangeTable(g *gamma.Result) *Table {
	t := newTable("γ ranges", "View", "Low", "High", "Low end set by", "High end set by", "Outer low", "Outer high")
	for i, r := range []*gamma.Range{g.MarketValue, g.Utilisation, g.Overall} {
		if r != nil {
			t.add(text([...]string{"market value", "utilisation", "overall"}[i]), ratio.of(r.Low), ratio.of(r.High), text(r.LowLine), text(r.HighLine),
				ratio.maybe(r.OuterLow), ratio.maybe(r.OuterHigh))
		}
	}
	t.note("A range runs from the lowest line of evidence to the highest; it is not a confidence interval. The outer range also holds each line's own interval.")
	if g.Weighted != nil {
		t.note("%s", weightedSentence(g.Weighted))
	}
	return t
}

func weightedSentence(w *gamma.Weighted) string {
	s := "With the study's own weights, γ is " + ratio.format(w.Gamma)
	if w.Low != nil {
		s += fmt.Sprintf(" (%s to %s, weighting the ends of the lines' intervals alike)", ratio.format(*w.Low), ratio.format(*w.High))
	}
	return s + "."
}

func intervalOf(e gamma.Estimate) string {
	switch f, theta := e.Distribution.Interval, e.Theta.Interval; {
	case e.Low == nil:
		return ""
	case f != "" && theta != "":
		return "extremes of both intervals"
	default:
		return cmp.Or(theta, f)
	}
}

func lineTable(g *gamma.Result) *Table {
	t := newTable("Lines of evidence", "Line", "View", "F", "θ", "γ", "Low", "High", "Low to high is")
	for _, e := range g.Lines {
		notes := e.Warnings
		if e.Retained > 0 {
			notes = append([]string{fmt.Sprintf("a retained credit is valued at %g", e.Retained)}, notes...)
		}
		t.add(t.cite(text(e.Name), notes...), text(e.Theta.View), ratio.of(e.Distribution.Value), ratio.of(e.Theta.Value), ratio.of(e.Gamma),
			ratio.maybe(e.Low), ratio.maybe(e.High), text(intervalOf(e)))
	}
	return t
}

func sourceTable(g *gamma.Result) *Table {
	t := newTable("Where each line comes from", "Line", "θ", "F")
	for _, e := range g.Lines {
		t.add(text(e.Name), text(e.Theta.Source), text(e.Distribution.Source))
	}
	return t
}

// lineRows is every line in full, for CSV and the workbook.
func lineRows(g *gamma.Result) *Table {
	t := newTable("Lines of evidence", "Line", "View", "F", "θ", "Retained θ", "γ", "SE", "Low", "High", "Interval", "Weight", "θ source", "F source", "Warnings")
	for _, e := range g.Lines {
		t.add(text(e.Name), text(e.Theta.View), ratio.of(e.Distribution.Value), ratio.of(e.Theta.Value), ratio.of(e.Retained), ratio.of(e.Gamma), ratio.maybe(e.SE),
			ratio.maybe(e.Low), ratio.maybe(e.High), text(intervalOf(e)), exact.of(e.Weight), text(e.Theta.Source), text(e.Distribution.Source), text(strings.Join(e.Warnings, "; ")))
	}
	return t
}

func publishedTable(published []study.Published) *Table {
	t := newTable("Published estimates, for comparison only", "Study", "Period", "Of", "Low", "High", "Note", "Source")
	for _, p := range published {
		t.add(text(p.Study), text(p.Period), text(p.Quantity), ratio.of(p.Low), ratio.of(p.High), text(p.Note), text(p.Source))
	}
	return t
}
