package answer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/support/prose"
)

var viewSeries = map[gamma.View]chart.Series{gamma.MarketValue: 0, gamma.Utilisation: 1}

// mostRowsFirst is how many rows of evidence fit on the first page.
const mostRowsFirst = 13

// rowsForPage keeps the rows that matter most, where there are too many: those with weight, the ends of each
// view's range, and the cross-checks.
func rowsForPage(r *study.Result) []gamma.EvidenceRow {
	var ends []string
	for _, view := range views(r) {
		if span := mainRange(r, view); span != nil {
			ends = append(ends, span.LowLine, span.HighLine)
		}
	}
	priority := func(row gamma.EvidenceRow) float64 {
		if slices.Contains(ends, row.Name) || row.Role == gamma.CrossCheck {
			return 1 + row.Share
		}
		return row.Share
	}
	rows := slices.Clone(r.Gamma.Evidence.Rows)
	slices.SortStableFunc(rows, func(a, b gamma.EvidenceRow) int { return cmp.Compare(priority(b), priority(a)) })
	return rows[:min(len(rows), mostRowsFirst)]
}

// evidenceFigure is the first page's forest plot: each view's main evidence from highest to lowest, then the cross-checks.
func evidenceFigure(r *study.Result) *doc.Figure {
	isAtDecision := r.Gamma.Evidence.Distribution != nil
	forest := chart.Forest{Title: "The evidence", Axis: "γ", Columns: []string{"F", "θ", "γ"}, Include: []float64{0}}
	if isAtDecision {
		forest.Title = "The evidence, at the decision's distribution rate"
		forest.Columns = []string{"θ", "γ"}
	}
	if d := r.Decision(); d != nil {
		forest.References = []chart.Reference{{Label: "Decision", At: d.Gamma}}
	}

	rows := rowsForPage(r)
	slices.SortStableFunc(rows, func(a, b gamma.EvidenceRow) int { return cmp.Compare(b.Gamma, a.Gamma) })
	addGroup := func(name string, belongs func(gamma.EvidenceRow) bool) {
		members := slices.DeleteFunc(slices.Clone(rows), func(row gamma.EvidenceRow) bool { return !belongs(row) })
		if len(members) > 0 {
			forest.Groups = append(forest.Groups, datedGroup(name, members, isAtDecision))
		}
	}
	for _, view := range views(r) {
		addGroup(prose.Capitalised(viewNames[view]), func(row gamma.EvidenceRow) bool {
			return row.Role != gamma.CrossCheck && row.Theta.View == view
		})
	}
	addGroup("Cross-checks", func(row gamma.EvidenceRow) bool { return row.Role == gamma.CrossCheck })
	return &doc.Figure{Chart: forest.Chart(), Caption: evidenceCaption(r, rows)}
}

// datedGroup gives the last year of the data behind each θ: in the heading, if that is the same for all.
func datedGroup(name string, rows []gamma.EvidenceRow, isAtDecision bool) chart.ForestGroup {
	group := chart.ForestGroup{Name: name}
	endsOtherwise := func(row gamma.EvidenceRow) bool { return lastYear(row) != lastYear(rows[0]) }
	yearsDiffer := slices.ContainsFunc(rows, endsOtherwise)
	if !yearsDiffer {
		group.Name += lastYear(rows[0])
	}
	for _, row := range rows {
		drawn := forestRow(row, isAtDecision)
		if yearsDiffer {
			drawn.Label += lastYear(row)
		}
		group.Rows = append(group.Rows, drawn)
	}
	return group
}

func lastYear(row gamma.EvidenceRow) string {
	if row.Theta.To == 0 {
		return ""
	}
	return fmt.Sprintf(" (to %d)", row.Theta.To.Time().Year())
}

func forestRow(row gamma.EvidenceRow, isAtDecision bool) chart.ForestRow {
	figures := []string{words.Short(row.Distribution.Value), words.Short(row.Theta.Value), words.Short(row.Gamma)}
	if isAtDecision {
		figures = figures[1:]
	}
	if isAtDecision && keepsOwnDistribution(row) {
		figures[0] = "" // times the decision's F, it would not give this γ
	}
	return chart.ForestRow{
		Label:   row.Label,
		Value:   row.Gamma,
		Low:     chart.OrNaN(row.Low),
		High:    chart.OrNaN(row.High),
		Series:  viewSeries[row.Theta.View],
		Hollow:  row.Role == gamma.CrossCheck,
		Starred: hasWeight(row),
		Figures: figures,
	}
}

// keepsOwnDistribution reports whether the row is credits redeemed over tax paid, which no other F changes.
func keepsOwnDistribution(row gamma.EvidenceRow) bool {
	return row.Theta.Redemption && row.Distribution.ID == row.Theta.Measure
}

func evidenceCaption(r *study.Result, rows []gamma.EvidenceRow) string {
	has := func(test func(gamma.EvidenceRow) bool) bool { return slices.ContainsFunc(rows, test) }
	var sentences []string
	if has(hasWeight) {
		star := "A star marks evidence that the decision uses"
		if r.Decision().UnroundedTheta != nil {
			star += ", before θ is rounded"
		}
		sentences = append(sentences, star+".")
	}
	if r.Decision() == nil && has(func(row gamma.EvidenceRow) bool { return row.Role == gamma.CrossCheck }) {
		sentences = append(sentences, "Cross-checks are left out of the range.")
	}
	if has(func(row gamma.EvidenceRow) bool { return strings.HasPrefix(row.Label, "Drop-off") }) {
		sentences = append(sentences, "A drop-off is the fall in a share's price as its dividend is detached.")
	}
	if r.Gamma.Evidence.Distribution != nil && has(keepsOwnDistribution) {
		sentences = append(sentences, "Credits redeemed over tax paid do not depend on F.")
	}
	if d := r.Decision(); r.Gamma.Evidence.Distribution != nil && d.Retained != 0 {
		sentences = append(sentences, "Where γ is taken at the decision's F, it includes retained credits, valued at "+words.Short(d.Retained)+".")
	}
	var bars []string
	for _, kind := range intervalKinds {
		isOfKind := func(row gamma.EvidenceRow) bool { return row.Low != nil && kind.isOf(row.Estimate) }
		if has(isOfKind) {
			bars = append(bars, kind.bars)
		}
	}
	if bars != nil {
		sentences = append(sentences, "Bars are "+strings.Join(bars, ", or ")+".")
	}
	if rest := len(r.Gamma.Evidence.Rows) - len(rows); rest > 0 {
		sentences = append(sentences, "The chapter on the evidence has "+words.Spelled(rest, "more estimate")+".")
	}
	return strings.Join(sentences, " ")
}
