package lines

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/warning"
)

// crossChecks returns the ids of the θs that are cross-checks: those that the study names, or else the default
// ones, less any that the decision gives weight to.
func (in Inputs) crossChecks(r *gamma.Result) []string {
	s := in.Settings
	var ids []string
	if s.Gamma.CrossChecks != nil {
		ids = slices.Clone(*s.Gamma.CrossChecks)
	} else {
		for _, e := range table {
			if e.whyCrossCheck != nil && !s.Quotes(e.ID) {
				ids = append(ids, e.ID)
			}
		}
	}
	hasWeight := func(id string) bool {
		if s.Decision != nil {
			return s.Decision.Theta.ByID[id] > 0
		}
		return slices.ContainsFunc(r.Lines, func(l gamma.Estimate) bool { return l.Theta.ID == id && l.Weight > 0 })
	}
	return slices.DeleteFunc(ids, hasWeight)
}

// unusedCrossChecks warns of each θ that the study names as a cross-check, and that the run has, but that is in no line.
func (in Inputs) unusedCrossChecks(lines []gamma.Estimate, figures Figures) (warnings []warning.Warning) {
	for _, id := range *cmp.Or(in.Settings.Gamma.CrossChecks, &[]string{}) {
		isInLine := slices.ContainsFunc(lines, func(l gamma.Estimate) bool { return l.Theta.ID == id })
		if figures.has(id) && !isInLine {
			warnings = append(warnings, warning.New(warning.CrossCheckWithoutLine, warning.Text("id", id)))
		}
	}
	return warnings
}

// crossCheckReason says in plain words why a θ is a cross-check.
func (in Inputs) crossCheckReason(id string) string {
	if why := Lookup(in.Settings, id).whyCrossCheck; why != nil {
		return why(in)
	}
	return "The study treats it as a cross-check."
}

// whyOpenIsCrossCheck says that prices were still falling only if the cash value of a dividend shows it.
func whyOpenIsCrossCheck(in Inputs) string {
	const general = "At the open, prices may not have finished adjusting to the dividend"
	atOpen := in.cashValue(dropoff.OpenPeers)
	atClose := in.cashValue(dropoff.ClosePeers)
	if atOpen == nil || atClose == nil {
		return general + "."
	}
	finding := general
	const visibleRise = 0.05
	if atClose.Value-atOpen.Value >= visibleRise {
		finding = "At the open, prices have not finished falling"
	}
	const sentence = "%s: the fall for a dollar of cash dividend (a) is %.2f there, and %.2f by the close."
	return fmt.Sprintf(sentence, finding, atOpen.Value, atClose.Value)
}

func whyFuturesAreCrossCheck(Inputs) string {
	return "A future's price and the share's price are not simultaneous. The 45-day rule also denies credits to a " +
		"hedged holder, which may lower the value that futures put on them."
}

// cashValue returns the main specification's a in a window, or nil if that was not fitted.
func (in Inputs) cashValue(window dropoff.Window) *dropoff.Estimate {
	if fit := in.fitIn(window); fit != nil && fit.Converged {
		return fit.A
	}
	return nil
}

// evidence sets out the estimates for comparison with the decision. Where the decision has an F of its own, each θ
// appears once, at that F. Otherwise each line appears as it is.
func (in Inputs) evidence(r *gamma.Result, figures Figures) gamma.Evidence {
	var distribution *float64
	var rows []gamma.EvidenceRow
	if d := r.Decision; d != nil && d.Distribution != nil && !d.FromLines {
		distribution = d.Distribution
		rows = in.rowsAtDecision(r, figures)
	} else {
		rows = in.rowsOfLines(r)
	}
	for i, row := range rows {
		if row.Role == gamma.CrossCheck {
			rows[i].Reason = in.crossCheckReason(row.Theta.ID)
		}
	}
	return gamma.NewEvidence(distribution, mergeRedemption(rows))
}

func (in Inputs) rowsOfLines(r *gamma.Result) (rows []gamma.EvidenceRow) {
	totalWeight := 0.0
	for _, l := range r.Lines {
		totalWeight += l.Weight
	}
	for _, l := range r.Lines {
		row := gamma.EvidenceRow{Estimate: l, Label: l.Name}
		isOwn := slices.ContainsFunc(in.Settings.Gamma.Lines, func(own settings.LineSettings) bool {
			return own.Label() == l.Name
		})
		if !isOwn {
			row.Label = builtIn(l.Theta.ID).ShortName()
		}
		if r.Decision != nil && r.Decision.FromLines {
			row.Share = l.Weight / totalWeight
		}
		rows = append(rows, row)
	}
	return rows
}

// rowsAtDecision has the θ of every line, and then each other θ that the decision gives weight to.
func (in Inputs) rowsAtDecision(r *gamma.Result, figures Figures) (rows []gamma.EvidenceRow) {
	d := r.Decision
	shares := map[string]float64{}
	for _, w := range d.ThetaWeights {
		shares[w.ID] = w.Share
	}
	add := func(theta gamma.Quantity, role gamma.Role) {
		if slices.ContainsFunc(rows, func(row gamma.EvidenceRow) bool { return row.Theta.ID == theta.ID }) {
			return
		}
		name, label := in.namesOfTheta(theta.ID)
		line := gamma.Line{
			Name:         name,
			Distribution: gamma.Quantity{Source: "the decision", Value: *d.Distribution},
			Theta:        theta,
			Retained:     d.Retained,
		}
		if theta.Redemption && figures.has(theta.Measure) { // only its own F gives credits redeemed over tax paid
			line.Distribution = figures[theta.Measure].Quantity
			line.Retained = 0
		}
		rows = append(rows, gamma.EvidenceRow{
			Estimate: gamma.Estimate{Line: line, Role: role},
			Share:    shares[theta.ID],
			Label:    label,
		})
	}
	crossChecks := in.crossChecks(r)
	hasMain := slices.ContainsFunc(d.ThetaWeights, isWeightedEstimate)
	for _, l := range r.Lines {
		role := l.Role
		if hasMain && slices.Contains(crossChecks, l.Theta.ID) { // even if it is main for lack of any other line
			role = gamma.CrossCheck
		}
		add(l.Theta, role)
	}
	for _, w := range d.ThetaWeights {
		if isWeightedEstimate(w) {
			add(w.Quantity, gamma.Main)
		}
	}
	return rows
}

// isWeightedEstimate reports whether a θ has weight, and is not merely a number that the study states.
func isWeightedEstimate(w gamma.Weighting) bool { return w.Share > 0 && w.ID != statedID }

// namesOfTheta names a θ apart from any F. A quoted one takes the name of its first named line.
func (in Inputs) namesOfTheta(id string) (name, label string) {
	e := Lookup(in.Settings, id)
	for _, l := range in.Settings.Gamma.Lines {
		if e.Family == Quoted && l.Theta == id && l.Name != "" {
			return l.Name, l.Name
		}
	}
	return cmp.Or(e.Label, e.Name()), e.ShortName()
}

// mergeRedemption shows credits redeemed over tax paid once, where both measures of the tax statistics give the
// same figure. It keeps the one that has more weight. Rows that the study has named itself are left alone.
func mergeRedemption(rows []gamma.EvidenceRow) []gamma.EvidenceRow {
	find := func(measure string) int {
		return slices.IndexFunc(rows, func(row gamma.EvidenceRow) bool {
			return row.Theta.ID == RedemptionID(measure) && row.Label == redemptionLabel
		})
	}
	kept := find(balance)
	dropped := find(dividend)
	if kept < 0 || dropped < 0 {
		return rows
	}
	redeemed := func(i int) float64 { return rows[i].Distribution.Value * rows[i].Theta.Value }
	const roundingError = 1e-9
	if math.Abs(redeemed(kept)-redeemed(dropped)) > roundingError || rows[kept].Role != rows[dropped].Role {
		rows[kept].Label = rows[kept].Name
		rows[dropped].Label = rows[dropped].Name
		return rows
	}
	if rows[dropped].Share > rows[kept].Share {
		kept, dropped = dropped, kept
	}
	rows[kept].Share += rows[dropped].Share
	return slices.Delete(rows, dropped, dropped+1)
}
