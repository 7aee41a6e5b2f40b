package report

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/run/dispute"
	"example.com/gamma/internal/run/records"
)

var gapFactorWords = map[dispute.Factor]string{
	dispute.Stated:       "the stated γ",
	dispute.Distribution: "the choice of F",
	dispute.Weights:      "the weights on θ",
	dispute.Retained:     "the θ of retained credits",
	dispute.Settings:     "the settings",
	dispute.Data:         "the data",
	dispute.Evidence:     "the evidence itself",
	dispute.Method:       "the release's method",
	dispute.Model:        "the model",
	dispute.Rounding:     "rounding",
	dispute.Record:       "what the records' own parts do not give",
}

// gapMove returns the γ of each side's decision, as far as there is one.
func gapMove(g *dispute.Gap) (m records.Move) {
	if g != nil && g.From != nil {
		m.From = &g.From.Gamma
	}
	if g != nil && g.To != nil {
		m.To = &g.To.Gamma
	}
	return m
}

// gapClause says how a decision moved, or is empty if it did not.
func gapClause(g *dispute.Gap) string {
	m := gapMove(g)
	switch {
	case !m.Moved():
		return ""
	case m.From == nil:
		return "there is now a decision, of γ = " + doc.Ratio.Format(*m.To)
	case m.To == nil:
		return "there is no longer a decision, which was γ = " + doc.Ratio.Format(*m.From)
	}
	return fmt.Sprintf("the decision went from γ = %s to %s", doc.Ratio.Format(*m.From), doc.Ratio.Format(*m.To))
}

func gapSide(name string, d *dispute.Decision) string {
	how := ""
	if d.FromLines {
		how = ", by weights on lines"
	}
	return fmt.Sprintf("γ = %s in %s (the judgement of %s%s)", doc.Ratio.Format(d.Gamma), name, d.Author, how)
}

// gapSentences are what a comparison of two runs opens with.
func gapSentences(g *dispute.Gap, from, to string) []string {
	const oneSided = "Only one run has a decision: %s. There is none in %s, so there is no gap between decisions to share."
	switch {
	case g == nil:
		return nil
	case g.From == nil:
		return []string{fmt.Sprintf(oneSided, gapSide(to, g.To), from)}
	case g.To == nil:
		return []string{fmt.Sprintf(oneSided, gapSide(from, g.From), to)}
	}
	sentences := []string{fmt.Sprintf("The decision is %s, and %s.", gapSide(from, g.From), gapSide(to, g.To))}
	for i, m := range g.Measures {
		style := measureStyle(m.Model)
		var shares []string
		for _, s := range g.Steps {
			if style.Format(math.Abs(s.Shares[i])) != style.Format(0) {
				shares = append(shares, gapFactorWords[s.Factor]+" "+withSign(style, s.Shares[i]))
			}
		}
		sentence := "The gap in γ is " + withSign(style, m.Gap)
		if m.Model != "" {
			sentence = fmt.Sprintf("At the decisions, “%s” is %s and %s, a gap of %s",
				m.Model, style.Format(m.From), style.Format(m.To), withSign(style, m.Gap))
		}
		if shares != nil {
			sentence += ": " + strings.Join(shares, "; ")
		}
		sentences = append(sentences, sentence+".")
	}
	return sentences
}

func withSign(style doc.Style, v float64) string {
	size := style.Format(math.Abs(v))
	switch {
	case size == style.Format(0):
		return size
	case v > 0:
		return "+" + size
	}
	return style.Format(v)
}

// gapTables has a table of each factor's share, where both runs have a decision. unparted says why the settings and
// the data are one step, if they are.
func gapTables(g *dispute.Gap, from, to, unparted string) []*doc.Table {
	if g == nil || len(g.Measures) == 0 {
		return nil
	}
	t := doc.NewTable("decision", "From one decision to the other", "Step", "From", "To")
	start := []doc.Cell{doc.Text("Start"), doc.Text(from), doc.Text("")}
	end := []doc.Cell{doc.Text("End"), doc.Text(""), doc.Text(to)}
	for _, m := range g.Measures {
		t.Columns = append(t.Columns, cmp.Or(m.Model, "γ"))
		start = append(start, measureStyle(m.Model).Of(m.From))
		end = append(end, measureStyle(m.Model).Of(m.To))
	}
	t.Add(start...)
	t.Note("A share is the step's mean effect over every order of switching, so the shares add up to the gap.")
	for _, s := range g.Steps {
		row := []doc.Cell{doc.Text(gapFactorWords[s.Factor]), doc.Text(s.From), doc.Text(s.To)}
		for i, m := range g.Measures {
			row = append(row, measureStyle(m.Model).Of(s.Shares[i]))
		}
		t.Add(row...)
		switch {
		case s.Factor == dispute.Rounding:
			t.Note("The other steps are of γ before rounding.")
		case s.Factor == dispute.Stated:
			t.Note("A γ that is stated alone has no F or θ, so their shares cannot be told apart.")
		case s.Factor == dispute.Evidence && s.Moves():
			t.Note("%s", unparted)
		}
	}
	t.Add(end...)
	if len(g.Held) > 0 {
		t.Note("Only one side has a figure for %s. It keeps that value throughout, so taking it up or "+
			"dropping it counts as a choice, and not as a change in the evidence.", strings.Join(g.Held, ", or for "))
	}
	for _, name := range g.Unvalued {
		t.Note("“%s” has no share in dollars: only one side has it, or it cannot be valued at some γ on the way.", name)
	}
	return []*doc.Table{t}
}

// gapRows returns the decisions as rows of a diff: each measure, and then each step's share of it.
func gapRows(g *dispute.Gap) (rows [][]doc.Cell) {
	if g == nil {
		return nil
	}
	if len(g.Measures) == 0 {
		m := gapMove(g)
		return [][]doc.Cell{{doc.Text("decision"), doc.Text("γ"), doc.Ratio.Maybe(m.From), doc.Ratio.Maybe(m.To)}}
	}
	for i, m := range g.Measures {
		name := cmp.Or(m.Model, "γ")
		style := measureStyle(m.Model)
		rows = append(rows, []doc.Cell{doc.Text("decision"), doc.Text(name), style.Of(m.From), style.Of(m.To)})
		for _, s := range g.Steps {
			key := name + ": " + gapFactorWords[s.Factor]
			rows = append(rows, []doc.Cell{doc.Text("share"), doc.Text(key), style.Maybe(nil), style.Of(s.Shares[i])})
		}
	}
	return rows
}
