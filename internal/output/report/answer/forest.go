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
		var group chart.ForestGroup
		var members []gamma.EvidenceRow
		for _, row := range rows {
			if belongs(row) {
				members = append(members, row)
				group.Rows = append(group.Rows, forestRow(row, isAtDecision))
			}
		}
		group.Name = name + yearsOf(members)
		if group.Rows != nil {
			forest.Groups = append(forest.Groups, group)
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

// yearsOf gives the years of data behind some estimates of θ, in brackets. It is "" if any of them has no dates.
func yearsOf(rows []gamma.EvidenceRow) string {
	var years []int
	for _, row := range rows {
		if row.Theta.From == 0 || row.Theta.To == 0 {
			return ""
		}
		years = append(years, row.Theta.From.Time().Year(), row.Theta.To.Time().Year())
	}
	switch {
	case years == nil:
		return ""
	case slices.Min(years) == slices.Max(years):
		return fmt.Sprintf(" (%d)", years[0])
	}
	return fmt.Sprintf(" (%d to %d)", slices.Min(years), slices.Max(years))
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
		sentences = append(sentences, "A star marks evidence that the decision uses.")
	}
	if has(func(row gamma.EvidenceRow) bool { return strings.HasPrefix(row.Label, "Drop-off") }) {
		sentences = append(sentences, "A drop-off is the fall in a share's price as its dividend is detached.")
	}
	if r.Gamma.Evidence.Distribution != nil && has(keepsOwnDistribution) {
		sentences = append(sentences, "Credits redeemed over tax paid do not depend on F.")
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
