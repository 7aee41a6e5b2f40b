package report

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
)

// linesOf returns the lines of evidence, of which there may be none.
func linesOf(r *study.Result) []gamma.Estimate {
	if r.Gamma == nil {
		return nil
	}
	return r.Gamma.Lines
}

func rangeTable(g *gamma.Result) *table {
	t := newTable(
		"ranges",
		"γ ranges",
		"View",
		"Low",
		"High",
		"Low end set by",
		"High end set by",
		"Outer low",
		"Outer high",
	)
	add := func(view string, r *gamma.Range) {
		if r != nil {
			t.Add(
				text(view),
				ratio.Of(r.Low),
				ratio.Of(r.High),
				text(r.LowLine),
				text(r.HighLine),
				ratio.Maybe(r.OuterLow),
				ratio.Maybe(r.OuterHigh),
			)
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
	t := newTable("lines", "Lines of evidence", "Line", "View", "F", "θ", "γ", "Low", "High", "Low to high is")
	for _, e := range g.Lines {
		name := text(e.Name)
		if e.Retained > 0 {
			name = t.Cite(name, fmt.Sprintf("a retained credit is valued at %g", e.Retained))
		}
		t.Add(
			t.CiteWarnings(name, e.WarningDetails, ""),
			term(e.Theta.View),
			ratio.Of(e.Distribution.Value),
			ratio.Of(e.Theta.Value),
			ratio.Of(e.Gamma),
			ratio.Maybe(e.Low),
			ratio.Maybe(e.High),
			text(intervalOf(e)),
		)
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
	t := newTable(
		"lines-in-full",
		"Lines of evidence",
		"Line",
		"View",
		"F",
		"θ",
		"Retained θ",
		"γ",
		"SE",
		"Low",
		"High",
		"Interval",
		"Weight",
		"θ source",
		"F source",
		"Warnings",
	)
	for _, e := range g.Lines {
		t.Add(
			text(e.Name),
			text(e.Theta.View),
			ratio.Of(e.Distribution.Value),
			ratio.Of(e.Theta.Value),
			ratio.Of(e.Retained),
			ratio.Of(e.Gamma),
			ratio.Maybe(e.SE),
			ratio.Maybe(e.Low),
			ratio.Maybe(e.High),
			text(intervalOf(e)),
			exact.Of(e.Weight),
			text(e.Theta.Source),
			text(e.Distribution.Source),
			text(strings.Join(e.Warnings, "; ")),
		)
	}
	return t
}

func publishedTable(published []lines.Published) *table {
	t := newTable(
		"published",
		"Published estimates, for comparison only",
		"Study",
		"Period",
		"Of",
		"Low",
		"High",
		"Note",
		"Source",
		"Method",
	)
	for _, p := range published {
		t.Add(
			text(p.Study),
			text(p.Period),
			text(p.Quantity),
			ratio.Of(p.Low),
			ratio.Of(p.High),
			text(p.Note),
			text(p.Source),
			text(p.Method),
		)
	}
	return t.Note("Figures up to 2008 are as Handley reports them. Of each other " +
		"source only the abstract, summary or catchwords were read. " +
		"The regulator's instruments of 2018 and 2022 are missing, since no copy that states their γ was at hand.")
}
