package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/support/warning"
)

func rangeTable(g *gamma.Result) *table {
	t := newTable("ranges", "γ ranges")
	add := func(view string, r *gamma.Range) {
		if r != nil {
			row := t.NewRow()
			row.Put("View", text(view))
			row.Put("Low", ratio.Of(r.Low))
			row.Put("High", ratio.Of(r.High))
			row.Put("Low end set by", text(r.LowLine))
			row.Put("High end set by", text(r.HighLine))
			row.Put("Outer low", ratio.Maybe(r.OuterLow))
			row.Put("Outer high", ratio.Maybe(r.OuterHigh))
		}
	}
	add("market value", g.MarketValue)
	add("utilisation", g.Utilisation)
	add("overall", g.Overall)
	t.Note("A range runs from the lowest line of evidence to the highest; it is not a confidence interval.%s",
		viewOf(g, "").added("The outer range"))
	if g.Weighted != nil {
		t.Note("%s", weightedSentence(g.Weighted))
	}
	return t
}

func weightedSentence(w *gamma.Weighted) string {
	s := "With the study's own weights, γ is " + ratio.Format(w.Gamma)
	if w.Low != nil {
		s += fmt.Sprintf(
			" (%s to %s, weighting the ends of the lines' intervals alike)",
			ratio.Format(*w.Low),
			ratio.Format(*w.High),
		)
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

func lineTable(g *gamma.Result) *table {
	t := newTable("lines", "Lines of evidence")
	for _, e := range g.Lines {
		name := text(e.Name)
		if e.Retained > 0 {
			name = t.Cite(name, fmt.Sprintf("a retained credit is valued at %g", e.Retained))
		}
		row := t.NewRow()
		row.Put("Line", t.CiteWarnings(name, e.WarningDetails, ""))
		row.Put("View", term(e.Theta.View))
		row.Put("F", ratio.Of(e.Distribution.Value))
		row.Put("θ", ratio.Of(e.Theta.Value))
		row.Put("γ", ratio.Of(e.Gamma))
		row.Put("Low", ratio.Maybe(e.Low))
		row.Put("High", ratio.Maybe(e.High))
		row.Put("Low to high is", text(intervalOf(e)))
	}
	return t
}

func sourceTable(r *study.Result) *table {
	t := newTable("sources", "Where each line comes from", "Line", "θ", "F")
	figures := r.Figures()
	for _, e := range r.Gamma.Lines {
		theta := cell{Text: e.Theta.Source, Words: figures[e.Theta.ID].SourceInWords(wordsFor)}
		t.Add(text(e.Name), theta, text(e.Distribution.Source))
	}
	return t
}

// lineRows is every line in full, for CSV and the workbook.
func lineRows(g *gamma.Result) *table {
	t := newTable("lines-in-full", "Lines of evidence")
	for _, e := range g.Lines {
		row := t.NewRow()
		row.Put("Line", text(e.Name))
		row.Put("View", text(e.Theta.View))
		row.Put("F", ratio.Of(e.Distribution.Value))
		row.Put("θ", ratio.Of(e.Theta.Value))
		row.Put("Retained θ", ratio.Of(e.Retained))
		row.Put("γ", ratio.Of(e.Gamma))
		row.Put("SE", ratio.Maybe(e.SE))
		row.Put("Low", ratio.Maybe(e.Low))
		row.Put("High", ratio.Maybe(e.High))
		row.Put("Interval", text(intervalOf(e)))
		row.Put("Weight", exact.Of(e.Weight))
		row.Put("θ source", text(e.Theta.Source))
		row.Put("F source", text(e.Distribution.Source))
		row.Put("Warnings", text(strings.Join(e.Warnings, "; ")))
	}
	return t
}

func publishedTable(published []lines.Published) *table {
	t := newTable("published", "Published estimates, for comparison only")
	for _, p := range published {
		row := t.NewRow()
		row.Put("Study", text(p.Study))
		row.Put("Period", text(p.Period))
		row.Put("Of", text(p.Quantity))
		row.Put("Low", ratio.Of(p.Low))
		row.Put("High", ratio.Of(p.High))
		row.Put("Note", text(p.Note))
		row.Put("Source", text(p.Source))
		row.Put("Method", text(p.Method))
	}
	return t.Note("Figures up to 2008 are as Handley reports them. Of each other " +
		"source only the abstract, summary or catchwords were read. " +
		"The regulator's instruments of 2018 and 2022 are missing, since no copy that states their γ was at hand.")
}

// gammaTables are the evidence and the judgements on it. The warnings are those of the lines' sources.
func gammaTables(r *study.Result, warnings []warning.Warning) []*table {
	evidence := []*table{rangeTable(r.Gamma), lineTable(r.Gamma), sourceTable(r).Warn(warnings...), publishedTable(r.Published)}
	judgements := []*table{positionTable(r), weightTable(r), breakEvenTable(r), weighedSourceTable(r)}
	return slices.Concat(evidence, judgements, []*table{choiceTable(r, every), togetherTable(r)})
}
