package gamma

import "slices"

// Role says whether a line of evidence counts towards the main ranges.
type Role string

// The roles.
const (
	Main       Role = "main"
	CrossCheck Role = "cross-check" // shown beside the main lines, but left out of their ranges
)

// Ranges are the ranges of some lines: one for each view of θ, and one for all. A range with no line is nil.
type Ranges struct {
	MarketValue *Range `json:"market_value"`
	Utilisation *Range `json:"utilisation"`
	Overall     *Range `json:"overall"`
}

// SetCrossChecks makes a cross-check of each line whose θ has one of the ids, and recomputes the main ranges.
// If that would leave no main line, every line is main.
func (r *Result) SetCrossChecks(thetaIDs []string) {
	hasMain := slices.ContainsFunc(r.Lines, func(l Estimate) bool { return !slices.Contains(thetaIDs, l.Theta.ID) })
	for i, l := range r.Lines {
		r.Lines[i].Role = Main
		if hasMain && slices.Contains(thetaIDs, l.Theta.ID) {
			r.Lines[i].Role = CrossCheck
		}
	}
	r.Main = mainRanges(r.Lines)
}

func mainRanges(lines []Estimate) Ranges {
	main := slices.DeleteFunc(slices.Clone(lines), func(l Estimate) bool { return l.Role == CrossCheck })
	return Ranges{MarketValue: span(main, MarketValue), Utilisation: span(main, Utilisation), Overall: span(main, "")}
}

// Evidence is the estimates in the form in which a decision is compared with them.
type Evidence struct {
	// Distribution is the decision's F, at which every θ but a redemption rate is valued. It is nil where there is
	// no such F, and each row then has the F of its own line.
	Distribution *float64      `json:"distribution"`
	Rows         []EvidenceRow `json:"rows"`
	Main         Ranges        `json:"main"` // of the main rows
}

// EvidenceRow is one θ, with the γ that it gives.
type EvidenceRow struct {
	Estimate
	// Share is its share of the decision's weight on θ, and is zero if the decision does not use it.
	Share float64 `json:"share"`

	Label  string `json:"-"` // a short, plain name for a chart
	Reason string `json:"-"` // why it is a cross-check, if it is one
}

// NewEvidence computes the γ and the interval of each row's line, and the ranges of the main rows.
func NewEvidence(distribution *float64, rows []EvidenceRow) Evidence {
	e := Evidence{Distribution: distribution, Rows: slices.Clone(rows)}
	for i, row := range rows {
		e.Rows[i].Estimate = row.estimate()
		e.Rows[i].Role = row.Role
	}
	e.Main = mainRanges(e.estimates())
	return e
}

// Holding returns the rows whose interval contains a γ, as [Result.Holding] does for lines.
func (e Evidence) Holding(gamma float64) []Estimate {
	return Result{Lines: e.estimates()}.Holding(gamma)
}

func (e Evidence) estimates() []Estimate {
	var all []Estimate
	for _, row := range e.Rows {
		all = append(all, row.Estimate)
	}
	return all
}
