package answer

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/warning"
)

func rangeTable(g *gamma.Result) *doc.Table {
	t := doc.NewTable("ranges", "Ranges of γ, with any cross-checks")
	add := func(view string, r *gamma.Range) {
		if r != nil {
			row := t.NewRow()
			row.Put("View", doc.Text(view))
			row.Put("Low", doc.Ratio.Of(r.Low))
			row.Put("High", doc.Ratio.Of(r.High))
			row.Put("Low end set by", doc.Text(r.LowLine))
			row.Put("High end set by", doc.Text(r.HighLine))
			row.Put("Outer low", doc.Ratio.Maybe(r.OuterLow))
			row.Put("Outer high", doc.Ratio.Maybe(r.OuterHigh))
		}
	}
	add("market value", g.MarketValue)
	add("utilisation", g.Utilisation)
	add("overall", g.Overall)
	note := "A range runs from the lowest line of evidence to the highest. It is not a confidence interval."
	if meanings := intervalMeanings(g.Lines); meanings != "" {
		note += " The outer range adds " + meanings + "."
	}
	t.Note("%s", note)
	if g.Weighted != nil {
		t.Note("%s", weightedSentence(g.Weighted))
	}
	return t
}

func weightedSentence(w *gamma.Weighted) string {
	s := "With the study's own weights, γ is " + doc.Ratio.Format(w.Gamma)
	if w.Low != nil {
		s += fmt.Sprintf(" (%s to %s, weighting the ends of the lines' intervals alike)",
			doc.Ratio.Format(*w.Low), doc.Ratio.Format(*w.High))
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

func lineTable(g *gamma.Result) *doc.Table {
	t := doc.NewTable("lines", "Lines of evidence")
	for _, e := range g.Lines {
		name := doc.Text(e.Name)
		if e.Retained > 0 {
			name = t.Cite(name, fmt.Sprintf("a retained credit is valued at %g", e.Retained))
		}
		row := t.NewRow()
		row.Put("Line", t.CiteWarnings(name, e.WarningDetails, ""))
		row.Put("View", words.Term(e.Theta.View))
		row.Put("F", doc.Ratio.Of(e.Distribution.Value))
		row.Put("θ", doc.Ratio.Of(e.Theta.Value))
		row.Put("γ", doc.Ratio.Of(e.Gamma))
		row.Put("Low", doc.Ratio.Maybe(e.Low))
		row.Put("High", doc.Ratio.Maybe(e.High))
		row.Put("Low to high is", doc.Text(intervalOf(e)))
	}
	return t
}

func sourceTable(r *study.Result) *doc.Table {
	t := doc.NewTable("sources", "Where each line comes from", "Line", "θ", "F")
	figures := r.Figures()
	for _, e := range r.Gamma.Lines {
		theta := doc.Cell{Text: e.Theta.Source, Words: figures[e.Theta.ID].SourceInWords(words.For)}
		t.Add(doc.Text(e.Name), theta, doc.Text(e.Distribution.Source))
	}
	return t
}

// LineRows is every line in full, for CSV and the workbook.
func LineRows(g *gamma.Result, wording words.Wording) *doc.Table {
	t := doc.NewTable("lines-in-full", "Lines of evidence")
	for _, e := range g.Lines {
		row := t.NewRow()
		row.Put("Line", doc.Text(e.Name))
		row.Put("View", doc.Text(e.Theta.View))
		row.Put("F", doc.Ratio.Of(e.Distribution.Value))
		row.Put("θ", doc.Ratio.Of(e.Theta.Value))
		row.Put("Retained θ", doc.Ratio.Of(e.Retained))
		row.Put("γ", doc.Ratio.Of(e.Gamma))
		row.Put("SE", doc.Ratio.Maybe(e.SE))
		row.Put("Low", doc.Ratio.Maybe(e.Low))
		row.Put("High", doc.Ratio.Maybe(e.High))
		row.Put("Interval", doc.Text(intervalOf(e)))
		row.Put("Weight", doc.Exact.Of(e.Weight))
		row.Put("θ source", doc.Text(e.Theta.Source))
		row.Put("F source", doc.Text(e.Distribution.Source))
		row.Put("Warnings", words.Warnings(e.WarningDetails, wording))
	}
	return t
}

// Tables are the evidence and the judgements on it. The warnings are those of the lines' sources.
func Tables(r *study.Result, warnings []warning.Warning) []*doc.Table {
	sources := sourceTable(r).Warn(warnings...)
	evidence := []*doc.Table{rangeTable(r.Gamma), lineTable(r.Gamma), sources, publishedTable(r.Published)}
	judgements := []*doc.Table{positionTable(r), weightTable(r), breakEvenTable(r), weighedSourceTable(r)}
	return slices.Concat(evidence, judgements, []*doc.Table{choiceTable(r), togetherTable(r)})
}
