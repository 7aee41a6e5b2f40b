package prices

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/prose"
)

// splitWords says what each split of the sample is by, where its own name does not.
var splitWords = map[string]string{
	"size":   "size of firm",
	"yield":  "dividend yield",
	"regime": "tax regime",
}

// breakDate returns the date of a split into the periods before and after one.
func breakDate(c dropoff.Comparison) (date string, isBreak bool) {
	if c.Name != dropoff.Around(nil, 0).Name {
		return "", false
	}
	return strings.TrimPrefix(c.Parts[0].Label, "before "), true
}

// splitName completes "by …".
func splitName(c dropoff.Comparison) string {
	if date, isBreak := breakDate(c); isBreak {
		return "period, split at " + date
	}
	return cmp.Or(splitWords[c.Name], c.Name)
}

// separateSplits returns the splits that have several parts, none of which share a dividend.
func separateSplits(d *sections.Dropoff) []dropoff.Comparison {
	overlapping := []string{dropoff.Rolling(nil, 2).Name, dropoff.Expanding(nil).Name}
	return slices.DeleteFunc(slices.Clone(d.Periods), func(c dropoff.Comparison) bool {
		return len(c.Parts) < 2 || slices.Contains(overlapping, c.Name)
	})
}

func periodTable(d *sections.Dropoff) *doc.Table {
	t := doc.NewTable("periods", "θ by period and subsample")
	for _, c := range d.Periods {
		for _, p := range c.Parts {
			row := t.NewRow()
			row.Put("Split", doc.Text(c.Name))
			row.Put("Part", t.CiteWarnings(doc.Text(p.Label), p.WarningDetails, p.Error))
			row.Put("Events", doc.Whole(p.Events))
			row.Put("a", ValueCell(p.A))
			putEstimate(row, "θ", p.Theta)
		}
	}
	// A report's reader has the tests in a table of their own.
	if len(d.Periods) > 0 && !hasReliableTheta(d) {
		return t.NoteForEach(noEqualityTest(d), "")
	}
	for _, c := range d.Periods {
		outcome := c.Note
		if test := c.Equal; test != nil {
			outcome = fmt.Sprintf("the test that %s gives F = %.2f, p = %s", test.Null, test.Statistic, doc.Probability.Format(test.P))
		}
		name := "“" + c.Name + "”"
		if date, isBreak := breakDate(c); isBreak {
			name = "at " + date
		}
		t.NoteForEach(fmt.Sprintf("Split %s: %s.", name, outcome), "")
	}
	return t
}

func noEqualityTest(d *sections.Dropoff) string {
	return "No test of equal θ is given, because " + cmp.Or(whyUntested(d), "the whole sample gives no θ") + "."
}

// equalityTable gives each test of equal θ, or the reason why it is withheld.
func equalityTable(d *sections.Dropoff) *doc.Table {
	t := doc.NewTable("equal-theta", "Whether θ is the same in every part of the sample")
	if !hasReliableTheta(d) {
		return t
	}
	for _, c := range separateSplits(d) {
		tested := 0
		p := doc.Probability.Maybe(nil)
		result := "Not tested: " + strings.TrimPrefix(c.Note, "no test of equal θ: ")
		if c.Equal != nil {
			tested = len(partsWithTheta(c)) - len(c.Untested)
			p = doc.Probability.Of(c.Equal.P)
			result = "Chance could explain the differences"
			if c.Equal.P < significance {
				result = "The parts differ by more than chance"
			}
		}
		row := t.NewRow()
		row.Put("Split by", doc.Text(prose.Capitalised(splitName(c))))
		row.Put("Parts", doc.Whole(len(c.Parts)))
		row.Put("Parts tested", doc.Whole(tested))
		row.Put("p", p)
		row.Put("Result", doc.Text(result))
	}
	if slices.ContainsFunc(separateSplits(d), isPartlyTested) {
		t.Note("A part is tested only if it has a θ that rests on %d or more effective firms. "+
			"With fewer, the test would find differences that are not there.", dropoff.MinEffectiveFirms)
	}
	return t
}

func partsWithTheta(c dropoff.Comparison) []dropoff.PartResult {
	return slices.DeleteFunc(slices.Clone(c.Parts), func(p dropoff.PartResult) bool { return p.Theta == nil || !p.Converged })
}

func isPartlyTested(c dropoff.Comparison) bool {
	return c.Equal != nil && len(partsWithTheta(c))-len(c.Untested) < len(c.Parts)
}

// equalitySentence sums up the tests of equal θ. It is "" where the sample is not split.
func equalitySentence(d *sections.Dropoff) string {
	if d == nil || len(separateSplits(d)) == 0 {
		return ""
	}
	if !hasReliableTheta(d) {
		return noEqualityTest(d)
	}
	var differs, same []string
	lowestP := 1.0
	for _, c := range separateSplits(d) {
		switch {
		case c.Equal == nil:
		case c.Equal.P < significance:
			differs = append(differs, "by "+splitName(c))
			lowestP = min(lowestP, c.Equal.P)
		default:
			same = append(same, "by "+splitName(c))
		}
	}
	tests := len(differs) + len(same)
	switch {
	case differs != nil && lowestP >= significance/float64(tests): // Bonferroni's limit
		return fmt.Sprintf("θ varies more than chance would explain when the sample is split %s, if each test is taken alone. "+
			"Among %s, chance could explain that.", eitherOf(differs), words.Counted(tests, "test"))
	case differs != nil:
		return "θ varies more than chance would explain when the sample is split " + eitherOf(differs) + "."
	case same == nil:
		return "No split of the sample allows a test of whether θ is the same throughout."
	case slices.ContainsFunc(separateSplits(d), isPartlyTested):
		return "Where there are enough firms for a test, chance could explain how θ varies " + words.Listed(same) + "."
	}
	return "Chance could explain how θ varies " + words.Listed(same) + "."
}

// periodChart has a group for each split, with its parts in their own order: of time, size or name.
func periodChart(d *sections.Dropoff) []doc.Figure {
	if !hasReliableTheta(d) {
		return nil
	}
	forest := thetaForest("θ in each part of the sample", "Dividends")
	forest.References = []chart.Reference{{Label: "Whole sample", At: d.Theta.Value}}
	for _, c := range separateSplits(d) {
		group := chart.ForestGroup{Name: "By " + splitName(c)}
		for _, p := range c.Parts {
			theta := p.Theta
			if !p.Converged {
				theta = nil
			}
			row := thetaRow(prose.Capitalised(p.Label), theta, doc.Whole(p.Events))
			row.Hollow = slices.Contains(c.Untested, p.Label)
			group.Rows = append(group.Rows, row)
		}
		if c.Name == dropoff.BySize(nil, 1).Name {
			group.Name += " (share of the market)"
		}
		forest.Groups = append(forest.Groups, group)
	}
	return forestFigures(forest)
}

func periodPart(s *doc.Section, d *sections.Dropoff) {
	if d == nil || len(d.Periods) == 0 {
		return
	}
	if figures := periodChart(d); figures != nil {
		s.Subheading("Periods and groups of firms")
		for _, figure := range figures { // each takes the whole width
			s.Draw(figure)
		}
		s.Show(equalityTable(d))
	}
	s.Attach(periodTable(d).ForReaders())
}
