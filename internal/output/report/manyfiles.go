package report

import (
	"fmt"
	"slices"

	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job/load"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/warning"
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
	t := doc.NewTable("kinds", "Dataset "+dataset)
	var examples []*doc.Table
	for _, alike := range lists.GroupBy(outcomes, func(o load.Outcome) string { return string(o.Kind) + " " + o.Status }) {
		var rows, rejected int
		for _, o := range alike {
			rows += o.Rows
			rejected += o.Rejected
		}
		first := alike[0]
		row := t.NewRow()
		row.Put("Kind", doc.Text(first.Kind))
		row.Put("Status", doc.Text(first.Status))
		row.Put("Files", doc.Whole(len(alike)))
		row.Put("Rows", doc.Whole(rows))
		row.Put("Rejected", doc.Whole(rejected))
		row.Put("First file", doc.Text(first.Name))
		if first.Sample != nil {
			examples = append(examples, dryRunTables(first)...)
		}
	}
	warnings := groupedWarnings(outcomes)
	for _, w := range warnings {
		t.Note("%s.", w)
	}
	t.Note("--format json has every file, with its batch and all that was said of it.")
	readings := groupedReadings(outcomes)
	out := newOutput(outcomes, full.simulation, slices.Concat([]*doc.Table{t, readings}, examples)...)
	out.Rows = full.Rows
	out.Warnings = warnings
	out.Remarks = readings.Notes
	return out
}

// groupedWarnings leads with files that lost rows, and then with the rarer warnings, which are the less routine.
func groupedWarnings(outcomes []load.Outcome) (grouped []warning.Warning) {
	type said struct {
		warning.Warning
		of load.Outcome
	}
	var all []said
	for _, o := range outcomes {
		for _, w := range o.AllWarnings() {
			all = append(all, said{Warning: w, of: o})
		}
	}
	groups := lists.GroupBy(all, func(s said) string { return string(s.of.Kind) + s.Gist() })
	rank := func(alike []said) int {
		switch alike[0].Code {
		case warning.BatchReplaced, warning.RowsRejected, warning.RowsSkipped, warning.BatchSuperseded:
			return len(alike)
		}
		return len(all) + len(alike)
	}
	slices.SortStableFunc(groups, func(a, b []said) int { return rank(a) - rank(b) })
	for _, alike := range groups[:min(len(groups), mostNotesListed)] {
		grouped = append(grouped, alike[0].In(someFiles(len(alike), alike[0].of.Name)))
	}
	if rest := len(groups) - mostNotesListed; rest > 0 {
		grouped = append(grouped, warning.New(warning.MoreWarnings, warning.Count("warnings", rest)))
	}
	return grouped
}

func someFiles(n int, first string) string {
	if n == 1 {
		return first
	}
	return fmt.Sprintf("%d files, such as %s", n, first)
}

func groupedReadings(outcomes []load.Outcome) *doc.Table {
	read := slices.DeleteFunc(slices.Clone(outcomes), func(o load.Outcome) bool { return o.Reading == nil })
	// Units and date orders must tell readings apart, so only the file's own code is disregarded.
	isOwnCode := func(m source.Mapping) bool { return m.Field == "code" && m.Column == "" }
	groups := lists.GroupBy(read, func(o load.Outcome) string {
		reading := *o.Reading
		reading.Columns = slices.DeleteFunc(slices.Clone(reading.Columns), isOwnCode)
		return string(o.Kind) + reading.Brief()
	})
	t := doc.NewTable("readings", "How the files were read")
	for _, alike := range groups[:min(len(groups), mostNotesListed)] {
		t.Note("%s: %s.", someFiles(len(alike), alike[0].Name), alike[0].Reading.Brief())
	}
	if rest := len(groups) - mostNotesListed; rest > 0 {
		t.Note("And %d more, which --format json has.", rest)
	}
	return t
}
