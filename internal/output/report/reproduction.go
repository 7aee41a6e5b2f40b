package report

import (
	"fmt"
	"strings"

	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/verify"
	"example.com/gamma/internal/support/prose"
)

// Reproduction is the outcome of recomputing a run.
type Reproduction struct {
	Run             string `json:"run"`
	Same            bool   `json:"same"`
	Identical       bool   `json:"identical_bytes"`
	RecordedVersion string `json:"recorded_version"`
	Version         string `json:"version"`
	verify.Outcome
	study.Summary
}

const allInJSON = "--format json gives them all"

func (r Reproduction) verdict() string {
	switch {
	case len(r.Differences) == 1:
		return r.Run + " is NOT reproduced: 1 value differs"
	case len(r.Differences) > 1:
		return fmt.Sprintf("%s is NOT reproduced: %s differ", r.Run, counted(len(r.Differences), "value"))
	case !r.Same:
		return r.Run + " is NOT reproduced as recorded: an erratum changes its estimates"
	case len(r.Errata) > 0:
		return fmt.Sprintf("%s is reproduced: every estimate, γ and dollar figure agrees to %g, "+
			"and errata change only counts or words", r.Run, study.Tolerance)
	case r.Identical:
		return r.Run + " is reproduced: results.json and events.csv are the same, byte for byte"
	}
	return fmt.Sprintf("%s is reproduced: every event and number agrees to %g", r.Run, study.Tolerance)
}

func differenceTable(name, title, again string, differences []verify.Difference) *table {
	t := newTable(name, title, "Value", "From", "To", "File").Retitle("From", "Recorded").Retitle("To", again)
	t.Added = 1
	for _, d := range differences {
		t.Add(text(d.Key), text(orAbsent(d.From)), text(orAbsent(d.To)), text(d.File))
	}
	return t.First(20, allInJSON)
}

// Reproduced says whether a run came out the same, and what an erratum changes in it.
func Reproduced(r Reproduction, simulation string) Output {
	o := Message(
		r,
		simulation,
		prose.Sentence(r.verdict()),
		fmt.Sprintf("It was recorded by version %s, and recomputed by %s.", r.RecordedVersion, r.Version),
	)
	o.show(summaryTable(r.Summary), differenceTable("differences", "Differences", "Recomputed", r.Differences))
	for _, erratum := range r.Errata {
		t := differenceTable("erratum", "Erratum "+erratum.ID, "Corrected", erratum.Differences)
		o.show(t.Note("%s It was in %s.", erratum.Fault, strings.Join(erratum.Releases, " and ")))
	}
	o.show(differenceTable("unconfirmed", "Recorded words that are not confirmed", "Now", r.Unconfirmed))
	return o
}
