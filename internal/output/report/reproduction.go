package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/answer"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/run/verify"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sample"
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
	// EarlierMethod is set where the run was not computed by the current method.
	EarlierMethod *verify.EarlierMethod `json:"earlier_method,omitempty"`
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
		var ids []string
		for _, erratum := range r.Errata {
			if erratum.ChangesEstimates {
				ids = append(ids, erratum.ID)
			}
		}
		return fmt.Sprintf("%s is NOT reproduced as recorded: an erratum changes its estimates (%s)", r.Run, words.Listed(ids))
	case len(r.Errata) > 0:
		return fmt.Sprintf("%s is reproduced: every estimate, γ and dollar figure agrees to %g, "+
			"and errata change only counts or words", r.Run, compare.Tolerance)
	case r.Identical:
		return r.Run + " is reproduced: results.json and events.csv are the same, byte for byte"
	}
	return fmt.Sprintf("%s is reproduced: every event and number agrees to %g", r.Run, compare.Tolerance)
}

// headline gives the recomputed γ, as a further sentence, or is "" where there is none.
func (r Reproduction) headline() string {
	switch {
	case r.GammaDecision != nil:
		return " The recomputed decision is a γ of " + doc.Ratio.Format(*r.GammaDecision) + "."
	case r.Gamma != nil:
		return " Over all lines of evidence, the recomputed γ is " + words.Span(r.Gamma) + "."
	}
	return ""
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
		prose.Sentence(r.verdict())+r.headline(),
		fmt.Sprintf("It was recorded by version %s, and recomputed by %s.", r.RecordedVersion, r.Version),
	)
	o.say(methodSentences(r.EarlierMethod)...)
	o.show(newFindingsTable(r.EarlierMethod))
	o.Document.Sections[0].Fold("The recomputed figures", answer.SummaryTable(r.Summary))
	o.show(differenceTable("differences", "Differences", "Recomputed", r.Differences))
	for _, erratum := range r.Errata {
		t := differenceTable("erratum", "Erratum "+erratum.ID, "Corrected", erratum.Differences)
		o.show(t.Note("%s It was in %s.", erratum.Fault, words.Listed(erratum.Releases)))
	}
	if r.Folder != "" {
		o.say("The report of the recomputed result is in " + r.Folder + ".")
	}
	reworded := rewordings(r.Unconfirmed)
	for _, item := range slices.Concat(reworded, r.NotConfirmed) {
		o.Warnings = append(o.Warnings, warning.New(warning.NotConfirmed, warning.Text("item", item)))
	}
	const mostQuoted = 5 // more would bury the verdict
	if len(reworded) > mostQuoted {
		reworded = []string{fmt.Sprintf("the wording of %s, such as warnings and labels, which differs from this version's; "+
			"--table unconfirmed shows each beside today's", words.Counted(len(r.Unconfirmed), "recorded text"))}
	}
	unconfirmed := doc.NewTable("not-confirmed", "Not confirmed")
	for _, item := range slices.Concat(reworded, r.NotConfirmed) {
		unconfirmed.Note("%s", item)
	}
	o.Document.Sections[0].Attach(differenceTable("unconfirmed", "Values that are not confirmed", "Now", r.Unconfirmed))
	o.show(unconfirmed)
	return o
}

// methodSentences say that a run is of an earlier method, and what it lacks as a result.
func methodSentences(m *verify.EarlierMethod) []string {
	if m == nil {
		return nil
	}
	sentences := []string{fmt.Sprintf("It was computed by method %d, that of release %s. The current method is %d.",
		m.Method, m.Release, m.CurrentMethod)}
	var sections, lacks []string
	for _, section := range m.LacksSections {
		sections = append(sections, string(section))
	}
	if sections != nil {
		lacks = append(lacks, plural(len(sections), "the section")+" "+words.Listed(sections))
	}
	if len(m.LacksLines) > 0 {
		lacks = append(lacks, plural(len(m.LacksLines), "the line")+" of evidence "+words.Listed(m.LacksLines))
	}
	if lacks != nil {
		sentences = append(sentences, fmt.Sprintf("Method %d lacks %s.", m.Method, strings.Join(lacks, ", and ")))
	}
	var checks []string
	for _, alike := range lists.GroupBy(m.NewFindings, func(f sample.Finding) string { return string(f.Check) }) {
		checks = append(checks, string(alike[0].Check))
	}
	switch {
	case m.ChecksError != "":
		return append(sentences, prose.Sentence("today's data checks cannot be run on its settings: "+m.ChecksError))
	case checks == nil:
		return append(sentences, "Today's data checks find nothing more.")
	}
	return append(sentences, fmt.Sprintf("Today's data checks find %s that it missed or took to be harmless (%s).",
		words.Counted(len(m.NewFindings), "suspected fault"), words.Listed(checks)))
}

func plural(n int, noun string) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

func newFindingsTable(m *verify.EarlierMethod) *doc.Table {
	t := doc.NewTable("new-findings", "What today's data checks find")
	if m == nil {
		return t
	}
	for _, f := range m.NewFindings {
		row := t.NewRow()
		row.Put("Check", doc.Text(string(f.Check)))
		row.Put("Subject", doc.Text(f.Subject()))
		row.Put("Reaches the result", doc.YesNo(f.Reaches))
		row.Put("Finding", doc.Text(f.Message))
	}
	return t.First(20, allInJSON)
}

var digits = regexp.MustCompile(`\d+([.,]\d+)*`)

// rewordings lists each change of wording once, at its first place. None is left out: any could be the one that misleads.
// Texts that differ only in their numbers are one change, provided that the recorded numbers are all still given,
// or they are reasons in the ledger, whose numbers are also in columns that have been compared.
func rewordings(differences []verify.Difference) []string {
	pattern := func(d verify.Difference) [2]string {
		now := digits.FindAllString(d.To, -1)
		isLost := func(number string) bool { return !slices.Contains(now, number) }
		if d.File != verify.LedgerFile && slices.ContainsFunc(digits.FindAllString(d.From, -1), isLost) {
			return [2]string{d.From, d.To}
		}
		return [2]string{digits.ReplaceAllString(d.From, "#"), digits.ReplaceAllString(d.To, "#")}
	}
	var items []string
	for _, alike := range lists.GroupBy(differences, pattern) {
		d := alike[0]
		where := d.File + ", " + d.Key
		if len(alike) > 1 {
			where += " and " + words.Counted(len(alike)-1, "other place")
		}
		items = append(items, fmt.Sprintf("%s: recorded %s; now %s", where, orAbsent(d.From), orAbsent(d.To)))
	}
	return items
}
