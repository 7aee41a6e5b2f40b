package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/run/bridge"
	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/internal/support/prose"
)

var gapFactorWords = map[dispute.Factor]string{
	dispute.Stated:       "the stated γ",
	dispute.Distribution: "the choice of F",
	dispute.Weights:      "the weights on θ",
	dispute.Retained:     "the θ of retained credits",
	dispute.Settings:     "the settings",
	dispute.Data:         "the data",
	dispute.Evidence:     "the evidence",
	dispute.Method:       "the release's method",
	dispute.Model:        "the model",
	dispute.Rounding:     "rounding",
	dispute.Record:       "figures in the records that their own weights do not give",
}

// gapMove returns the γ of each side's decision, as far as there is one.
func gapMove(g *dispute.Gap) (m bridge.Move) {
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

// bothDecide reports whether both runs have a decision.
func bothDecide(g *dispute.Gap) bool { return g != nil && g.From != nil && g.To != nil }

// decisionSentences are what a comparison of two runs opens with, if either has a decision.
func decisionSentences(g *dispute.Gap, from, to string) []string {
	const oneSided = "Only one run has a decision: γ = %s in %s. There is none in %s, so the evidence alone is compared."
	switch {
	case g == nil:
		return nil
	case g.From == nil:
		return []string{fmt.Sprintf(oneSided, doc.Ratio.Format(g.To.Gamma), to, from)}
	case g.To == nil:
		return []string{fmt.Sprintf(oneSided, doc.Ratio.Format(g.From.Gamma), from, to)}
	}
	opening := fmt.Sprintf("The decision is γ = %s in both %s and %s.", doc.Ratio.Format(g.To.Gamma), from, to)
	if gapMove(g).Moved() {
		opening = fmt.Sprintf("The decision goes from γ = %s in %s to γ = %s in %s.",
			doc.Ratio.Format(g.From.Gamma), from, doc.Ratio.Format(g.To.Gamma), to)
	}
	sentences := []string{opening, componentsSentence(*g.From, *g.To), causesSentence(g)}
	return slices.DeleteFunc(append(sentences, revenueSentences(g)...), func(s string) bool { return s == "" })
}

// componentsSentence gives each decision's F and θ.
func componentsSentence(from, to dispute.Decision) string {
	if from.Theta == nil || to.Theta == nil {
		return ""
	}
	movement := func(name string, a, b float64) string {
		if doc.Ratio.Format(a) == doc.Ratio.Format(b) {
			return name + " stays at " + doc.Ratio.Format(b)
		}
		return fmt.Sprintf("%s goes from %s to %s", name, doc.Ratio.Format(a), doc.Ratio.Format(b))
	}
	return movement("Its F", *from.Distribution, *to.Distribution) + ", and " + movement("its θ", *from.Theta, *to.Theta) + "."
}

// causesSentence names the steps that move γ, largest first.
func causesSentence(g *dispute.Gap) string {
	steps := slices.DeleteFunc(slices.Clone(g.Steps), func(s dispute.Step) bool { return isZero(doc.Ratio, s.Shares[0]) })
	slices.SortStableFunc(steps, func(a, b dispute.Step) int { return cmp.Compare(math.Abs(b.Shares[0]), math.Abs(a.Shares[0])) })
	var causes []string
	for _, s := range steps {
		causes = append(causes, fmt.Sprintf("%s (%s)", gapFactorWords[s.Factor], withSign(doc.Ratio, s.Shares[0])))
	}
	change := g.Measures[0].Gap
	switch {
	case causes == nil:
		return ""
	case isZero(doc.Ratio, change):
		return "These changes cancel out: " + words.Listed(causes) + "."
	case len(causes) == 1:
		return "The change of " + withSign(doc.Ratio, change) + " comes from " + gapFactorWords[steps[0].Factor] + "."
	}
	return "The change of " + withSign(doc.Ratio, change) + " comes from " + words.Listed(causes) + "."
}

// revenueSentences give the networks' total, and then each other model whose value moves.
func revenueSentences(g *dispute.Gap) (sentences []string) {
	var totalled []string
	if total := g.Revenue; total != nil {
		totalled = total.Networks
		period := "their own regulatory periods"
		if total.Years > 0 {
			period = words.Spelled(total.Years, "year")
		}
		subject := fmt.Sprintf("The nominal revenue of the %s over %s", words.Spelled(len(totalled), "network"), period)
		sentences = append(sentences, dollarSentence(subject, total.From, total.To))
	}
	for _, m := range g.Measures[1:] {
		if !slices.Contains(totalled, m.Model) {
			subject := fmt.Sprintf("At the decision, the %s for “%s”", m.Quantity, m.Model)
			sentences = append(sentences, dollarSentence(subject, m.From, m.To))
		}
	}
	return sentences
}

// dollarSentence is "" where the amount does not move.
func dollarSentence(subject string, from, to float64) string {
	if isZero(doc.Dollars, to-from) {
		return ""
	}
	direction := "rises"
	if to < from {
		direction = "falls"
	}
	return fmt.Sprintf("%s %s by %s, to %s.", subject, direction, doc.Millions.Format(math.Abs(to-from)), doc.Millions.Format(to))
}

// isZero reports whether a number is shown as zero.
func isZero(style doc.Style, v float64) bool { return style.Format(math.Abs(v)) == style.Format(0) }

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

// gapColumn is one figure of the decisions, with each step's share of its change.
type gapColumn struct {
	heading  string
	style    doc.Style
	from, to float64
	shares   []float64
}

// gapColumns returns γ, and then each model's value.
func gapColumns(g *dispute.Gap) (columns []gapColumn) {
	for i, m := range g.Measures {
		column := gapColumn{heading: cmp.Or(m.Model, "γ"), style: measureStyle(m.Model), from: m.From, to: m.To}
		for _, s := range g.Steps {
			column.shares = append(column.shares, s.Shares[i])
		}
		columns = append(columns, column)
	}
	return columns
}

func (c gapColumn) movesAt(step int) bool { return !compare.Close(c.from+c.shares[step], c.from) }

// movingColumns returns γ, the networks' total, and each model in which any step has a share.
func movingColumns(g *dispute.Gap) []gapColumn {
	all := gapColumns(g)
	columns := []gapColumn{all[0]}
	if total := g.Revenue; total != nil {
		all[0] = gapColumn{heading: "Total revenue", style: doc.Dollars, from: total.From, to: total.To, shares: total.Shares}
	} else {
		all = all[1:]
	}
	for _, c := range all {
		if slices.ContainsFunc(c.shares, func(share float64) bool { return !isZero(c.style, share) }) {
			c.style = doc.Millions
			columns = append(columns, c)
		}
	}
	return columns
}

// causesTable goes from one decision to the other, by each step that moves a figure. It is nil unless both runs have
// a decision. whyJoined says why the settings and the data are one step, if they are.
func causesTable(g *dispute.Gap, from, to, whyJoined string) *doc.Table {
	if !bothDecide(g) {
		return nil
	}
	t := doc.NewTable("causes", "From one decision to the other", "Step")
	columns := movingColumns(g)
	start := []doc.Cell{doc.Text("The decision in " + from)}
	end := []doc.Cell{doc.Text("The decision in " + to)}
	for _, c := range columns {
		t.Columns = append(t.Columns, c.heading)
		start = append(start, c.style.Of(c.from))
		end = append(end, c.style.Of(c.to))
	}
	t.AddStrong(start...)
	for i, s := range g.Steps {
		if !slices.ContainsFunc(columns, func(c gapColumn) bool { return c.movesAt(i) }) {
			continue
		}
		row := []doc.Cell{doc.Text(prose.Capitalised(gapFactorWords[s.Factor]))}
		for _, c := range columns {
			row = append(row, changeCell(c.style, c.shares[i]))
		}
		t.Add(row...)
		switch s.Factor {
		case dispute.Rounding:
			t.Note("Rounding: %s in the first run, and %s in the second. The other steps are measured before it.", s.From, s.To)
		case dispute.Distribution, dispute.Weights, dispute.Retained:
			t.Note("%s: %s in the first run, and %s in the second.", row[0].Text, s.From, s.To)
		case dispute.Stated:
			t.Note("A γ that is stated alone has no F or θ, so their shares cannot be separated.")
		case dispute.Evidence:
			t.Note("%s", whyJoined)
		}
	}
	if len(t.Rows) > 2 {
		t.Note("Each step's share is its mean effect over every order in which the steps could be taken, so the shares add up.")
	}
	t.AddStrong(end...)
	t.Note("%s", authorsNote(g, from, to))
	if len(g.Held) > 0 {
		t.Note("Only one run has a figure for %s. Using or dropping it counts as a choice of weights, "+
			"and not as a change in the evidence.", strings.Join(g.Held, ", or for "))
	}
	for _, name := range g.Unvalued {
		t.Note("“%s” is not compared: only one run has it, or it cannot be valued at some γ between the two.", name)
	}
	return t
}

// changeCell shows a change with its sign.
func changeCell(style doc.Style, change float64) doc.Cell {
	if style == doc.Millions {
		return doc.MillionsChange.Of(change)
	}
	return doc.Formatted(strings.Replace(withSign(style, change), "-", "−", 1), change)
}

// gapData is causesTable for programs: every step and every model, whether or not it moves.
func gapData(g *dispute.Gap, from, to string) *doc.Table {
	if !bothDecide(g) {
		return nil
	}
	t := doc.NewTable("decision", "Every step between the decisions", "Step", "From", "To")
	columns := gapColumns(g)
	start := []doc.Cell{doc.Text("Start"), doc.Text(from), doc.Text("")}
	end := []doc.Cell{doc.Text("End"), doc.Text(""), doc.Text(to)}
	for _, c := range columns {
		t.Columns = append(t.Columns, c.heading)
		start = append(start, c.style.Of(c.from))
		end = append(end, c.style.Of(c.to))
	}
	t.Add(start...)
	for i, s := range g.Steps {
		row := []doc.Cell{doc.Text(gapFactorWords[s.Factor]), doc.Text(s.From), doc.Text(s.To)}
		for _, c := range columns {
			row = append(row, c.style.Of(c.shares[i]))
		}
		t.Add(row...)
	}
	t.Add(end...)
	return t
}

func authorsNote(g *dispute.Gap, from, to string) string {
	whose := func(d *dispute.Decision) string {
		if d.FromLines {
			return "the judgement of " + d.Author + ", by weights on lines of evidence"
		}
		return "the judgement of " + d.Author
	}
	if whose(g.From) == whose(g.To) {
		return "Each decision is " + whose(g.From) + "."
	}
	return fmt.Sprintf("The decision in %s is %s, and that in %s is %s.", from, whose(g.From), to, whose(g.To))
}

var coverageNames = map[plan.Section]string{
	plan.Ownership: "the ownership statistics",
	plan.Accounts:  "the company accounts",
	plan.Tax:       "the tax statistics",
	plan.Sample:    "the drop-off sample",
}

// coverageSentences name the quarters, years and firms that came or went.
func coverageSentences(changes []bridge.CoverageChange) (sentences []string) {
	const mostNamed = 8
	limited := func(items []string) []string {
		if len(items) <= mostNamed+1 {
			return items
		}
		return append(slices.Clone(items[:mostNamed]), words.Counted(len(items)-mostNamed, "other"))
	}
	for _, ofSection := range lists.GroupBy(changes, func(c bridge.CoverageChange) plan.Section { return c.Section }) {
		var added, removed, clauses []string
		for _, c := range ofSection {
			added = append(added, limited(c.Added)...)
			removed = append(removed, limited(c.Removed)...)
		}
		if added != nil {
			clauses = append(clauses, "adds "+words.Listed(added))
		}
		if removed != nil {
			clauses = append(clauses, "drops "+words.Listed(removed))
		}
		where := coverageNames[ofSection[0].Section]
		sentences = append(sentences, fmt.Sprintf("In %s, the second run %s.", where, strings.Join(clauses, ", and ")))
	}
	return sentences
}

func coverageTable(changes []bridge.CoverageChange) *doc.Table {
	t := doc.NewTable("coverage", "Quarters, years and firms that only one run uses")
	for _, c := range changes {
		row := t.NewRow()
		row.Put("Evidence", doc.Cell{Text: string(c.Section), Words: coverageNames[c.Section]})
		row.Put("Unit", doc.Text(c.Unit))
		row.Put("Added", doc.Text(strings.Join(c.Added, ", ")))
		row.Put("Removed", doc.Text(strings.Join(c.Removed, ", ")))
	}
	return t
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
