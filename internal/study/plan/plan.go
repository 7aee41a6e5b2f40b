// Package plan has the words that every part of a study shares: its sections, its method and its progress.
package plan

import "slices"

// Method is an edition of the way in which a study is computed. A change that would alter what an
// earlier run recorded goes under a new one.
type Method int

const (
	// FirstMethod is that of runs which do not name theirs.
	FirstMethod Method = 1
	// WithWindows adds the windows, futures and their lines of evidence; carries staggered caps; gives
	// each dropped dividend a reason; has more data checks; and lets a full ledger's filters be loosened.
	WithWindows Method = 2
	// WithDecisions values a γ that comes from a line with that line's own θ and F; adds the decision, the
	// positions, every F against every θ and the joint test; asks who is compared; and takes MM's scale as known in
	// a sandwich.
	WithDecisions Method = 3

	// CurrentMethod is that of a new run.
	CurrentMethod = WithDecisions
)

// Progress is told how a run is going.
type Progress interface {
	// Announce says, before work that will take minutes, how much there is.
	Announce(workload string)
	// Start starts a stage of so many steps, and returns what to call, from any goroutine, after each.
	Start(stage string, steps int) (step func())
}

// Section is a part of a result.
type Section string

// The sections.
const (
	Sample    Section = "sample"
	Checks    Section = "checks"
	Fit       Section = "dropoff"
	Periods   Section = "periods"
	Grid      Section = "grid"
	Influence Section = "influence"
	Placebo   Section = "placebo"
	Windows   Section = "windows"
	Compared  Section = "compared"
	Futures   Section = "futures"
	Tax       Section = "tax"
	Ownership Section = "ownership"
	Accounts  Section = "accounts"
	Gamma     Section = "gamma"
	Valuation Section = "valuation"
)

// Skippable returns the sections that a report may skip.
func Skippable() []Section { return []Section{Grid, Influence, Placebo, Windows, Compared} }

// Running is the sections that one command computes.
type Running []Section

// Has reports whether any of the sections is among them.
func (r Running) Has(sections ...Section) bool {
	return slices.ContainsFunc(sections, func(s Section) bool { return slices.Contains(r, s) })
}
