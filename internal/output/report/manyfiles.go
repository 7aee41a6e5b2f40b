package report

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job/load"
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
	t := newTable("kinds", "Dataset "+dataset, "Kind", "Status", "Files", "Rows", "Rejected", "First file")
	var examples []*table
	for _, alike := range groupsOf(outcomes, func(o load.Outcome) string { return string(o.Kind) + " " + o.Status }) {
		var rows, rejected int
		for _, o := range alike {
			rows += o.Rows
			rejected += o.Rejected
		}
		first := alike[0]
		t.Add(text(first.Kind), text(first.Status), whole(len(alike)), whole(rows), whole(rejected), text(first.Name))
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
	out := newOutput(outcomes, full.simulation, slices.Concat([]*table{t, readings}, examples)...)
	out.Rows = full.Rows
	out.Warnings = warnings
	out.Remarks = readings.Notes
	return out
}

// groupsOf keeps the order in which the groups, and the items of each, first appear.
func groupsOf[T any](items []T, key func(T) string) (groups [][]T) {
	positions := map[string]int{}
	for _, item := range items {
		i, isKnown := positions[key(item)]
		if !isKnown {
			i = len(groups)
			positions[key(item)] = i
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], item)
	}
	return groups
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

func groupedReadings(outcomes []load.Outcome) *table {
	var notes []fileNote
	for _, o := range outcomes {
		if o.Reading != nil {
			notes = append(notes, fileNote{file: o.Name, said: o.Reading.Brief(), kind: o.Kind})
		}
	}
	// Units and date orders must tell readings apart, so only the file's own code is disregarded.
	ownCode := regexp.MustCompile(`\(\w+ for every row\)`)
	groups := groupsOf(notes, func(n fileNote) string { return string(n.kind) + ownCode.ReplaceAllString(n.said, "") })
	t := newTable("readings", "How the files were read")
	for _, line := range wordNotes(groups) {
		t.Note("%s.", line)
	}
	return t
}

func groupNotes(notes []fileNote) [][]fileNote {
	return groupsOf(notes, func(n fileNote) string { return string(n.kind) + particulars.ReplaceAllString(n.said, "") })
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
