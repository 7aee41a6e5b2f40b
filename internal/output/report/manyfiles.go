package report

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job/load"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/support/group"
)

const (
	mostFilesListed = 30 // beyond that, a load's files are grouped
	mostNotesListed = 15
)

// LoadedBriefly is Loaded, but for many files it gives each kind one row, and each remark once.
// CSV and JSON still have every file.
func LoadedBriefly(outcomes []load.Outcome, dataset string) Output {
	full := Loaded(outcomes, dataset)
	if len(outcomes) <= mostFilesListed {
		return full
	}
	t := doc.NewTable("kinds", "Dataset "+dataset, "Kind", "Status", "Files", "Rows", "Rejected", "First file")
	var examples []*doc.Table
	for _, alike := range group.By(outcomes, func(o load.Outcome) string { return string(o.Kind) + " " + o.Status }) {
		var rows, rejected int
		for _, o := range alike {
			rows += o.Rows
			rejected += o.Rejected
		}
		first := alike[0]
		t.Add(doc.Text(first.Kind), doc.Text(first.Status), doc.Whole(len(alike)), doc.Whole(rows), doc.Whole(rejected), doc.Text(first.Name))
		if first.Sample != nil {
			examples = append(examples, dryRunTables(first)...)
		}
	}
	warnings := groupedNotes(outcomes)
	for _, warning := range warnings {
		t.Note("%s.", warning)
	}
	t.Note("--format json has every file, with its batch and all that was said of it.")
	readings := groupedReadings(outcomes)
	out := newOutput(outcomes, full.simulation, slices.Concat([]*doc.Table{t, readings}, examples)...)
	out.Rows = full.Rows
	out.Warnings = warnings
	out.Remarks = readings.Notes
	return out
}

// fileNote is one thing that is said of one file.
type fileNote struct {
	file, said string
	kind       evidence.Kind
	isUrgent   bool // some of the file's rows are not in force
}

// particulars are the figures, codes and examples by which one remark differs from file to file.
var particulars = regexp.MustCompile(`\([^()]*\)|\b(rows?|[A-Z\d]+)\b`)

// groupedNotes leads with files that lost rows, and then with the rarer remarks, which are the less routine.
func groupedNotes(outcomes []load.Outcome) []string {
	var notes []fileNote
	for _, o := range outcomes {
		for _, warning := range Loaded([]load.Outcome{o}, "").Warnings {
			said := strings.TrimPrefix(warning, o.Name+": ")
			isUrgent := !slices.Contains(o.Warnings, said)
			notes = append(notes, fileNote{file: o.Name, said: said, kind: o.Kind, isUrgent: isUrgent})
		}
	}
	groups := groupNotes(notes)
	slices.SortStableFunc(groups, func(a, b []fileNote) int {
		switch {
		case a[0].isUrgent == b[0].isUrgent:
			return cmp.Compare(len(a), len(b))
		case a[0].isUrgent:
			return -1
		}
		return 1
	})
	return wordNotes(groups)
}

func groupedReadings(outcomes []load.Outcome) *doc.Table {
	var notes []fileNote
	for _, o := range outcomes {
		if o.Reading != nil {
			notes = append(notes, fileNote{file: o.Name, said: o.Reading.Brief(), kind: o.Kind})
		}
	}
	// Units and date orders must tell readings apart, so only the file's own code is disregarded.
	ownCode := regexp.MustCompile(`\(\w+ for every row\)`)
	groups := group.By(notes, func(n fileNote) string { return string(n.kind) + ownCode.ReplaceAllString(n.said, "") })
	t := doc.NewTable("readings", "How the files were read")
	for _, line := range wordNotes(groups) {
		t.Note("%s.", line)
	}
	return t
}

func groupNotes(notes []fileNote) [][]fileNote {
	return group.By(notes, func(n fileNote) string { return string(n.kind) + particulars.ReplaceAllString(n.said, "") })
}

func wordNotes(groups [][]fileNote) (lines []string) {
	for _, alike := range groups[:min(len(groups), mostNotesListed)] {
		files := alike[0].file
		if len(alike) > 1 {
			files = fmt.Sprintf("%d files, such as %s", len(alike), files)
		}
		lines = append(lines, files+": "+alike[0].said)
	}
	if rest := len(groups) - mostNotesListed; rest > 0 {
		lines = append(lines, fmt.Sprintf("And %d more, which --format json has", rest))
	}
	return lines
}
