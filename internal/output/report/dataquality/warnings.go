// Package dataquality has the chapter on data checks, and the warnings that their findings give rise to.
package dataquality

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/warning"
)

// noteworthy is a move in an estimate, on leaving out a finding's data, that makes the finding serious.
const noteworthy = 0.02

// isOnlyIndirect reports whether a finding reaches the result only through the placebo, a volatility or the peers.
func isOnlyIndirect(f sample.Finding) bool {
	return f.Routes != nil && !slices.ContainsFunc(f.Routes, func(r sample.Route) bool { return !r.IsIndirect() })
}

// isSerious reports whether a fault biases the estimates, or moves one, alone or with the other findings of its check.
func isSerious(f sample.Finding) bool {
	movesEstimate := f.Shift() >= noteworthy || f.Together != nil && f.Together.Shift() >= noteworthy
	return isBiasing(f) || movesEstimate && !isOnlyIndirect(f)
}

// BiasingFault returns an open finding of a kind that biases every event that it affects, and false if there is none.
func BiasingFault(r *study.Result) (sample.Finding, bool) {
	for _, f := range r.OpenFindings() {
		if isBiasing(f) && !f.Check.IsOfAccounts() {
			return f, true
		}
	}
	return sample.Finding{}, false
}

// isBiasing reports whether a fault is of a kind that biases every event that it affects, or concerns a whole file.
func isBiasing(f sample.Finding) bool {
	if isOnlyIndirect(f) {
		return false
	}
	switch f.Check {
	case datacheck.AdjustedPrices,
		datacheck.MisdatedPrices,
		datacheck.RestatedPrices,
		datacheck.PaddedPrices,
		datacheck.NotDaily,
		datacheck.IndexGap:
		return true
	}
	return f.Subject() == "" && f.Check != datacheck.RejectedRows && f.Check != datacheck.WeekendBars
}

// Warnings gives one warning for each check on the market data that has open findings. It leaves to the chapter and to
// --strict those that reach the result only indirectly. The accounts carry their own warning.
func Warnings(r *study.Result) (serious, minor []warning.Warning) {
	open := slices.DeleteFunc(r.OpenFindings(), func(f sample.Finding) bool { return isOnlyIndirect(f) || f.Check.IsOfAccounts() })
	for _, found := range byCheck(open) {
		w := findingWarning(found, reportedFigures(r))
		if slices.ContainsFunc(found, isSerious) {
			serious = append(serious, w)
		} else {
			minor = append(minor, w)
		}
	}
	return serious, minor
}

// reportedFigures are those that a finding's effect is quoted on. A run of the futures alone does not show the drop-off.
func reportedFigures(r *study.Result) []sample.Figure {
	figures := []sample.Figure{sample.FuturesTheta, sample.AccountsDistribution, sample.DecisionGamma, sample.GridTheta}
	if r.Futures != nil && r.Dropoff == nil && r.Grid == nil {
		return figures
	}
	return append(figures, sample.DropoffTheta)
}

// findingWarning describes the first of some findings of one check, and names the others.
func findingWarning(found []sample.Finding, figures []sample.Figure) warning.Warning {
	first := found[0]
	finding := first.Message
	if clause := effectClause(first, figures); clause != "" {
		finding += " (" + clause + ")"
	}
	return warning.New(
		warning.DataFinding,
		warning.Term("check", first.Label(), strings.TrimSpace(first.Check.Words()+" "+first.Subject())),
		warning.Text("finding", finding),
		otherSubjects(found[1:]),
	)
}

// effectClause says what the estimates are without a finding's data, or without those of all its check's findings.
func effectClause(f sample.Finding, figures []sample.Figure) string {
	without := "without the data that it affects"
	effects := f.Effects()
	if t := f.Together; t != nil {
		without = fmt.Sprintf("without the data that this check's %s findings affect", doc.Whole(t.Findings))
		effects = t.Effects()
		if f.Date == 0 && t.Firms > 1 && t.Theta != nil && slices.Contains(figures, sample.DropoffTheta) {
			without = fmt.Sprintf("without the %s firms that this check names", doc.Whole(t.Firms))
			effects = []sample.Effect{{Figure: sample.DropoffTheta, With: t.Theta, Without: t.ThetaWithoutFirms}}
		}
	}
	var clauses []string
	for _, e := range effects {
		isMinorGridEffect := e.Figure == sample.GridTheta && e.Shift() < noteworthy
		if e.With != nil && slices.Contains(figures, e.Figure) && !isMinorGridEffect {
			clauses = append(clauses, wouldBe(e, doc.Ratio.Format))
		}
	}
	if clauses == nil {
		return ""
	}
	return without + ", " + strings.Join(clauses, "; ")
}

// wouldBe says what a figure is without some data, such as "the futures' θ would be 0.27 instead of 0.67".
func wouldBe(e sample.Effect, format func(float64) string) string {
	figure := e.Figure.Words()
	if e.Spec != nil {
		figure = "θ in one of the other specifications (" + words.Spec(*e.Spec) + ")"
	}
	switch {
	case e.With == nil || e.Without == nil:
		return figure + " could not be estimated"
	case format(*e.Without) == format(*e.With):
		return figure + " would still be " + format(*e.With)
	}
	return figure + " would be " + format(*e.Without) + " instead of " + format(*e.With)
}

// otherSubjects names many firms, since each needs correcting, but only a few days.
func otherSubjects(findings []sample.Finding) warning.Figure {
	if len(findings) == 0 {
		return warning.Text("others", "")
	}
	most := 3
	if findings[0].Date == 0 {
		most = 40
	}
	var names []string
	for _, f := range findings[:min(most, len(findings))] {
		names = append(names, cmp.Or(f.Subject(), f.Message))
	}
	also := "; also " + strings.Join(names, ", ")
	if len(findings) <= most {
		return warning.Text("others", also)
	}
	also += fmt.Sprintf(" and %d more", len(findings)-most)
	return warning.Term("others", also+`, which "ingest check" lists, on the same data and study`, also)
}

// Caution counts the open findings that are not serious, where some checks have only such findings.
func Caution(r *study.Result, minorKinds int) []warning.Warning {
	if minorKinds == 0 {
		return nil
	}
	minor := slices.DeleteFunc(r.OpenFindings(), isSerious)
	return []warning.Warning{warning.New(warning.SlightFindings, warning.Count("findings", len(minor)))}
}
