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

// leadingOfEachCheck separates the first few findings of each check from the rest, so that no check crowds out another.
func leadingOfEachCheck(findings []sample.Finding) (leading, rest []sample.Finding) {
	const few = 3
	seen := map[datacheck.Kind]int{}
	for _, f := range findings {
		seen[f.Check]++
		if seen[f.Check] <= few {
			leading = append(leading, f)
		} else {
			rest = append(rest, f)
		}
	}
	return leading, rest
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

func kindCell(kind datacheck.Kind) doc.Cell { return doc.Cell{Text: string(kind), Words: kind.Words()} }

func explainedKindCell(t *doc.Table, kind datacheck.Kind) doc.Cell {
	return t.CiteForEach(kindCell(kind), kind.Advice(), kind.Meaning())
}

// figureLabels name the figures in a table's cell.
var figureLabels = map[sample.Figure]string{
	sample.DropoffTheta:         "drop-off θ",
	sample.FuturesTheta:         "futures θ",
	sample.AccountsDistribution: "F",
	sample.DecisionGamma:        "γ",
	sample.GridTheta:            "most affected grid θ",
}

// effectsCell gives each figure with the suspect data and then without it.
func effectsCell(effects []sample.Effect) doc.Cell {
	var parts []string
	for _, e := range effects {
		if e.With == nil || e.Without == nil {
			parts = append(parts, "no "+figureLabels[e.Figure]+" without it")
			continue
		}
		change := doc.Ratio.Format(*e.With) + " → " + doc.Ratio.Format(*e.Without)
		parts = append(parts, figureLabels[e.Figure]+" "+change)
	}
	return doc.Text(strings.Join(parts, "; "))
}

func routesCell(f sample.Finding) doc.Cell {
	var routes []string
	for _, route := range f.Routes {
		routes = append(routes, string(route))
	}
	return doc.Text(strings.Join(routes, ", "))
}

// Rows lists findings in full.
func Rows(name, title string, findings []sample.Finding) *doc.Table {
	t := doc.NewTable(name, title,
		"Check", "Code", "Date", "In sample", "Accepted", "Finding", "Events", "θ without them", "Reaches through", "Other effects")
	t.Added = 2
	for _, f := range findings {
		t.Add(
			explainedKindCell(t, f.Check),
			doc.Text(f.Code),
			doc.Text(f.Date.String()),
			doc.YesNo(f.InSample),
			doc.YesNo(f.Accepted),
			doc.Text(f.Message),
			doc.Whole(f.Events),
			doc.Ratio.Maybe(f.ThetaWithout),
			routesCell(f),
			effectsCell(f.OtherEffects),
		)
	}
	return t
}

// Tables lists the findings that can reach the result, those with the largest effect first, and counts the rest.
func Tables(r *study.Result, most int, rest string) (reaching, others *doc.Table) {
	open := r.OpenFindings()
	leading, repeats := leadingOfEachCheck(open)
	reaching = Rows("findings", "Findings that can reach the result", slices.Concat(leading, repeats))
	reaching = reaching.First(min(most, len(leading)), rest)
	if i := slices.IndexFunc(open, func(f sample.Finding) bool { return f.Theta != nil }); i >= 0 {
		reaching.Note("With every event, the drop-off's θ is %s.", doc.Ratio.Format(*open[i].Theta))
	}
	if len(r.Checks) == 0 {
		reaching.Note("The checks found nothing.")
	} else if len(open) == 0 {
		reaching.Note("There are none that the study has not accepted.")
	}
	return reaching, otherFindingsTable(r)
}

func otherFindingsTable(r *study.Result) *doc.Table {
	t := doc.NewTable("other-findings", "Other findings, counted", "Check", "Cannot reach it", "Accepted")
	for _, found := range byCheck(r.Checks) {
		var harmless, accepted int
		for _, f := range found {
			if f.Accepted {
				accepted++
			} else if !f.Reaches {
				harmless++
			}
		}
		if harmless+accepted > 0 {
			t.Add(kindCell(found[0].Check), doc.Whole(harmless), doc.Whole(accepted))
		}
	}
	return t
}

// EveryFinding is in order of kind, with those in the sample first.
func EveryFinding(r *study.Result) *doc.Table {
	var sorted []sample.Finding
	for _, found := range byCheck(r.Checks) {
		inSample := slices.DeleteFunc(slices.Clone(found), func(f sample.Finding) bool { return !f.InSample })
		sorted = slices.Concat(sorted, inSample, slices.DeleteFunc(found, func(f sample.Finding) bool { return f.InSample }))
	}
	return Rows("all-findings", "Every finding", sorted)
}

// WithRepeated returns the table of open findings, and that of each check's findings left out together.
// The one with the larger effect comes first.
func WithRepeated(r *study.Result, reaching *doc.Table) []*doc.Table {
	open := r.OpenFindings()
	outweighs := func(f sample.Finding) bool { return f.Together != nil && f.Together.Shift() > open[0].Shift() }
	if slices.ContainsFunc(open, outweighs) {
		return []*doc.Table{togetherTable(r), reaching}
	}
	return []*doc.Table{reaching, togetherTable(r)}
}

// togetherTable has a row for each check whose open findings were left out together.
func togetherTable(r *study.Result) *doc.Table {
	t := doc.NewTable("findings-together", "Findings of one check, left out together")
	t.Added = 1
	var theta *float64
	for _, found := range byCheck(r.OpenFindings()) {
		together := found[0].Together
		if together == nil {
			continue
		}
		row := t.NewRow()
		row.Put("Check", kindCell(found[0].Check))
		row.Put("Findings", doc.Whole(len(found)))
		row.Put("Events", doc.Whole(together.Events))
		row.Put("θ without them", doc.Ratio.Maybe(together.ThetaWithout))
		row.Put("Firms", doc.Whole(together.Firms))
		row.Put("θ without those firms", doc.Ratio.Maybe(together.ThetaWithoutFirms))
		row.Put("Other effects", effectsCell(together.OtherEffects))
		noteFirms(t, found)
		if together.Theta != nil {
			theta = together.Theta
		}
	}
	if theta != nil {
		t.Note("With every event, the drop-off's θ is %s.", doc.Ratio.Format(*theta))
	}
	return t
}

// noteFirms adds a note with the firms that one check's findings name.
func noteFirms(t *doc.Table, found []sample.Finding) {
	const mostNamed = 20
	firms := firmsNamed(found)
	if len(firms) > mostNamed {
		firms = append(firms[:mostNamed], fmt.Sprintf("and %d more", len(firms)-mostNamed))
	}
	if len(firms) > 0 {
		t.Note("Firms named for %s: %s.", found[0].Check.Words(), strings.Join(firms, ", "))
	}
}

// UnweighedTable counts the findings where there is no sample to measure their effect on.
func UnweighedTable(r *study.Result, rest string) *doc.Table {
	t := doc.NewTable("findings-counted", "Findings so far, counted", "Check", "Findings", "Firms", "The first")
	for _, found := range byCheck(r.Checks) {
		first := strings.TrimPrefix(found[0].Subject()+": "+found[0].Message, ": ")
		t.Add(explainedKindCell(t, found[0].Check), doc.Whole(len(found)), doc.Whole(len(firmsNamed(found))), doc.Text(first))
	}
	return t.Note("There is no sample of dividends, so their effect on θ is not measured; %s.", rest)
}
