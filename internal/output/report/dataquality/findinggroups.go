package dataquality

import (
	"fmt"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/sample"
)

// byCheck splits findings by their check, and keeps their order within each.
func byCheck(findings []sample.Finding) (groups [][]sample.Finding) {
	for _, kind := range datacheck.Kinds() {
		found := slices.DeleteFunc(slices.Clone(findings), func(f sample.Finding) bool { return f.Check != kind })
		if len(found) > 0 {
			groups = append(groups, found)
		}
	}
	return groups
}

// leadingOfEachCheck parts the first few findings of each check from the rest, so that none crowds out another's.
func leadingOfEachCheck(findings []sample.Finding) (leading, repeats []sample.Finding) {
	const few = 3
	seen := map[datacheck.Kind]int{}
	for _, f := range findings {
		seen[f.Check]++
		if seen[f.Check] <= few {
			leading = append(leading, f)
		} else {
			repeats = append(repeats, f)
		}
	}
	return leading, repeats
}

// togetherClause says what θ is without all that a finding's check names: the firms, where it faults whole firms.
func togetherClause(f sample.Finding) string {
	t := f.Together
	findings := "this check's " + doc.Whole(t.Findings).String() + " findings"
	without := "without the " + events(t.Events) + " of " + findings
	theta := t.ThetaWithout
	if f.Date == 0 && t.Firms > 1 {
		without = fmt.Sprintf("without the %s firms that this check names", doc.Whole(t.Firms))
		theta = t.ThetaWithoutFirms
	}
	switch {
	case t.Theta == nil:
		return findings + " touch " + events(t.Events)
	case theta == nil:
		return without + ", θ cannot be estimated"
	}
	return fmt.Sprintf("%s, θ is %s, against %s with them", without, doc.Ratio.Format(*theta), doc.Ratio.Format(*t.Theta))
}

func firmsNamed(findings []sample.Finding) []string {
	var codes []string
	for _, f := range findings {
		if f.Code != "" {
			codes = append(codes, f.Code)
		}
	}
	slices.Sort(codes)
	return slices.Compact(codes)
}

func checkCell(t *doc.Table, kind datacheck.Kind) doc.Cell {
	return t.CiteForEach(doc.Cell{Text: string(kind), Words: kind.Words()}, kind.Advice(), kind.Meaning())
}

// WithRepeated returns the table of open findings and that of each check's together. The one that moves θ more leads.
func WithRepeated(r *study.Result, reaching *doc.Table) []*doc.Table {
	open := r.OpenFindings()
	outweighs := func(f sample.Finding) bool { return f.Together != nil && f.Together.Shift() > open[0].Shift() }
	if slices.ContainsFunc(open, outweighs) {
		return []*doc.Table{repeatedTable(r), reaching}
	}
	return []*doc.Table{reaching, repeatedTable(r)}
}

// repeatedTable has a row for each check with several open findings, and the θ without them all.
func repeatedTable(r *study.Result) *doc.Table {
	const mostNamed = 20
	t := doc.NewTable("findings-together", "Findings of one check, left out together")
	var theta *float64
	for _, found := range byCheck(r.OpenFindings()) {
		if len(found) < 2 {
			continue
		}
		kind := found[0].Check
		together := found[0].Together
		if together == nil {
			if slices.ContainsFunc(found, func(f sample.Finding) bool { return f.Events > 0 }) {
				continue // an earlier method, which did not leave them out together
			}
			together = &sample.Together{}
		}
		firms := firmsNamed(found)
		row := t.NewRow()
		row.Put("Check", doc.Cell{Text: string(kind), Words: kind.Words()})
		row.Put("Findings", doc.Whole(len(found)))
		row.Put("Events", doc.Whole(together.Events))
		row.Put("θ without them", doc.Ratio.Maybe(together.ThetaWithout))
		row.Put("Firms", doc.Whole(len(firms)))
		row.Put("θ without those firms", doc.Ratio.Maybe(together.ThetaWithoutFirms))
		if len(firms) > mostNamed {
			firms = append(firms[:mostNamed], fmt.Sprintf("and %d more", len(firms)-mostNamed))
		}
		if len(firms) > 0 {
			t.Note("Named for %s: %s.", kind.Words(), strings.Join(firms, ", "))
		}
		if together.Theta != nil {
			theta = together.Theta
		}
	}
	if theta != nil {
		t.Note("With every event, θ is %s.", doc.Ratio.Format(*theta))
	}
	return t
}

// UnweighedTable counts the findings where there is no sample to weigh them against.
func UnweighedTable(r *study.Result, rest string) *doc.Table {
	t := doc.NewTable("findings-counted", "Findings so far, counted", "Check", "Findings", "Firms", "The first")
	for _, found := range byCheck(r.Checks) {
		first := strings.TrimPrefix(found[0].Subject()+": "+found[0].Message, ": ")
		t.Add(checkCell(t, found[0].Check), doc.Whole(len(found)), doc.Whole(len(firmsNamed(found))), doc.Text(first))
	}
	return t.Note("With no sample, none can be shown to matter; %s.", rest)
}
