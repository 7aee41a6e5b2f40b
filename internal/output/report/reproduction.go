package report

import (
	"fmt"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/answer"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/run/verify"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/warning"
)

// Reproduction is the outcome of recomputing a run.
type Reproduction struct {
	Run             string `json:"run"`
	Same            bool   `json:"same"`
	Identical       bool   `json:"identical_bytes"`
	RecordedVersion string `json:"recorded_version"`
	Version         string `json:"version"`
	verify.Outcome
	// NotConfirmed is what a reader must still take on trust, beside any Unconfirmed values.
	NotConfirmed []string `json:"not_confirmed"`
	Folder       string   `json:"folder,omitempty"` // of the recomputed report
	study.Summary
}

const allInJSON = "--format json gives them all"

func (r Reproduction) verdict() string {
	switch {
	case len(r.Differences) > 0:
		d := r.Differences[0]
		return fmt.Sprintf("%s is NOT reproduced: it has %s. The first is in %s, %s: recorded %s, recomputed %s",
			r.Run, words.Counted(len(r.Differences), "difference"), d.File, d.Key, orAbsent(d.From), orAbsent(d.To))
	case !r.Same:
		return r.Run + " is NOT reproduced as recorded: an erratum changes its estimates"
	case len(r.Errata) > 0:
		return fmt.Sprintf("%s is reproduced: every estimate, γ and dollar figure agrees to %g, "+
			"and errata change only counts or words", r.Run, compare.Tolerance)
	case r.Identical:
		return r.Run + " is reproduced: results.json and events.csv are the same, byte for byte"
	}
	return fmt.Sprintf("%s is reproduced: every event and number agrees to %g", r.Run, compare.Tolerance)
}

func differenceTable(name, title, again string, differences []verify.Difference) *doc.Table {
	t := doc.NewTable(name, title, "Value", "From", "To", "File").Retitle("From", "Recorded").Retitle("To", again)
	t.Added = 1
	for _, d := range differences {
		t.Add(doc.Text(d.Key), doc.Text(orAbsent(d.From)), doc.Text(orAbsent(d.To)), doc.Text(d.File))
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
	o.show(answer.SummaryTable(r.Summary), differenceTable("differences", "Differences", "Recomputed", r.Differences))
	for _, erratum := range r.Errata {
		t := differenceTable("erratum", "Erratum "+erratum.ID, "Corrected", erratum.Differences)
		o.show(t.Note("%s It was in %s.", erratum.Fault, strings.Join(erratum.Releases, " and ")))
	}
	if r.Folder != "" {
		o.say("The report of the recomputed result is in " + r.Folder + ".")
	}
	unconfirmed := doc.NewTable("not-confirmed", "Not confirmed")
	for _, item := range slices.Concat(rewordings(r.Unconfirmed), r.NotConfirmed) {
		unconfirmed.Note("%s", item)
		o.Warnings = append(o.Warnings, warning.New(warning.NotConfirmed, warning.Text("item", item)))
	}
	o.Document.Sections[0].Attach(differenceTable("unconfirmed", "Values that are not confirmed", "Now", r.Unconfirmed))
	o.show(unconfirmed)
	return o
}

// rewordings lists each pair of texts once, at its first place. None is left out: any could be the one that misleads.
func rewordings(differences []verify.Difference) []string {
	var items []string
	for _, alike := range lists.GroupBy(differences, func(d verify.Difference) [2]string { return [2]string{d.From, d.To} }) {
		d := alike[0]
		where := d.File + ", " + d.Key
		if len(alike) > 1 {
			where += " and " + words.Counted(len(alike)-1, "other place")
		}
		items = append(items, fmt.Sprintf("%s: recorded %s; now %s", where, d.From, d.To))
	}
	return items
}
