// Package plan has the words that every part of a study shares: its sections and its progress.
package plan

import "slices"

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

// Running is the sections that one command computes.
type Running []Section

// Has reports whether any of the sections is among them.
func (r Running) Has(sections ...Section) bool {
	return slices.ContainsFunc(sections, func(s Section) bool { return slices.Contains(r, s) })
}
