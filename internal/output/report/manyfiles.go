package report

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/input/outcome"
	"example.com/gamma/internal/input/source"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/warning"
)

const (
	mostFilesListed = 30 // beyond that, a load's files are grouped
	mostNotesListed = 15
)

// Loaded says what became of each file, and after a dry run how it would be read. For many files, text gives each
// kind one row, and each warning once. CSV and JSON always have every file.
func Loaded(files []outcome.File, dataset string) Output {
	current, withdrawn := splitWithdrawn(files)
	var out Output
	if len(current) <= mostFilesListed {
		out = eachFile(files, current, dataset)
	} else {
		out = eachKind(files, current, dataset)
	}
	out.show(retractedTables(withdrawn)...)
	out.say(LoadSummary(files, dataset))
	out.Rows = fileTable(files, dataset).Frame(out.simulation)
	return out
}

// LoadedInOneLine is Loaded for a terminal: the summary, and any batches that were retracted.
// The caller logs [GroupedWarnings].
func LoadedInOneLine(files []outcome.File, dataset string) Output {
	_, withdrawn := splitWithdrawn(files)
	out := newOutput(files, "", retractedTables(withdrawn)...)
	summary := LoadSummary(files, dataset)
	if simulationOf(files) != "" {
		summary += " The data is simulated."
	}
	out.say(summary)
	return out
}

func splitWithdrawn(files []outcome.File) (current, withdrawn []outcome.File) {
	for _, f := range files {
		if f.Status.IsWithdrawn() {
			withdrawn = append(withdrawn, f)
		} else {
			current = append(current, f)
		}
	}
	return current, withdrawn
}

// LoadSummary counts the files by what became of them, in one sentence. place is the dataset, or the folder that was read.
func LoadSummary(files []outcome.File, place string) string {
	count := map[outcome.Status]int{}
	rows := map[outcome.Status]int{}
	for _, f := range files {
		count[f.Status]++
		rows[f.Status] += f.Rows
	}
	size := func(s outcome.Status) string {
		return fmt.Sprintf("%s (%s)", countOfLoad(count[s], "file", "files"), countOfLoad(rows[s], "row", "rows"))
	}
	var parts []string
	switch {
	case count[outcome.Read] > 0:
		return fmt.Sprintf("Read %s from %s.", size(outcome.Read), place)
	case count[outcome.WouldLoad] > 0:
		parts = append(parts, "Dry run: would load "+size(outcome.WouldLoad))
	case count[outcome.Loaded] > 0:
		parts = append(parts, fmt.Sprintf("Loaded %s into dataset %q", size(outcome.Loaded), place))
	default:
		parts = append(parts, fmt.Sprintf("No new file for dataset %q", place))
	}
	for _, other := range []struct {
		status    outcome.Status
		one, many string
	}{
		{status: outcome.Unchanged, one: "file is unchanged", many: "files are unchanged"},
		{status: outcome.Reloaded, one: "was reloaded to keep its precedence", many: "were reloaded to keep their precedence"},
		{status: outcome.WouldReload, one: "would be reloaded", many: "would be reloaded"},
		{status: outcome.Retracted, one: "batch was retracted", many: "batches were retracted"},
		{status: outcome.WouldRetract, one: "batch would be retracted", many: "batches would be retracted"},
	} {
		if n := count[other.status]; n > 0 {
			parts = append(parts, countOfLoad(n, other.one, other.many))
		}
	}
	return strings.Join(parts, "; ") + "."
}

func countOfLoad(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return doc.Whole(n).String() + " " + many
}

// eachKind describes the current files, a kind to a row. all is the output's value.
func eachKind(all, current []outcome.File, dataset string) Output {
	t := doc.NewTable("kinds", "Dataset "+dataset)
	var examples []*doc.Table
	for _, alike := range lists.GroupBy(current, func(f outcome.File) string { return string(f.Kind) + " " + string(f.Status) }) {
		var rows, rejected int
		for _, f := range alike {
			rows += f.Rows
			rejected += f.Rejected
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
	warnings := GroupedWarnings(current)
	for _, w := range warnings {
		t.Note("%s", endedNote(w.String()))
	}
	t.Note("--format json lists every file, with its batch and its warnings.")
	readings := groupedReadings(current)
	out := newOutput(all, simulationOf(current), slices.Concat([]*doc.Table{t, readings}, examples)...)
	out.Warnings = warnings
	out.Remarks = readings.Notes
	return out
}

// endedNote adds a full stop, unless the note ends with lines of reading.toml that are to be copied.
func endedNote(note string) string {
	if strings.Contains(note, "\n") {
		return note
	}
	return note + "."
}

// GroupedWarnings gives each warning once, for all the files of a kind that have it. Those about rows that were not
// loaded come first, and then the rarer ones, which are the less routine.
func GroupedWarnings(files []outcome.File) (grouped []warning.Warning) {
	type ofFile struct {
		warning.Warning
		file *outcome.File
	}
	var all []ofFile
	for i := range files {
		for _, w := range files[i].AllWarnings() {
			all = append(all, ofFile{Warning: w, file: &files[i]})
		}
	}
	groups := lists.GroupBy(all, func(w ofFile) string { return string(w.file.Kind) + w.Gist() })
	rank := func(alike []ofFile) int {
		switch alike[0].Code {
		case warning.BatchReplaced, warning.RowsRejected, warning.RowsSkipped, warning.BatchSuperseded:
			return len(alike)
		}
		return len(all) + len(alike)
	}
	slices.SortStableFunc(groups, func(a, b []ofFile) int { return rank(a) - rank(b) })
	for _, alike := range groups[:min(len(groups), mostNotesListed)] {
		grouped = append(grouped, alike[0].In(someFiles(len(alike), alike[0].file.Name)))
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

func groupedReadings(files []outcome.File) *doc.Table {
	read := slices.DeleteFunc(slices.Clone(files), func(f outcome.File) bool { return f.Reading == nil })
	// Units and date orders must tell readings apart, so only the file's own code is disregarded.
	isOwnCode := func(m source.Mapping) bool { return m.Field == "code" && m.Column == "" }
	groups := lists.GroupBy(read, func(f outcome.File) string {
		reading := *f.Reading
		reading.Columns = slices.DeleteFunc(slices.Clone(reading.Columns), isOwnCode)
		return string(f.Kind) + reading.Brief()
	})
	t := doc.NewTable("readings", "How the files were read")
	for _, alike := range groups[:min(len(groups), mostNotesListed)] {
		t.Note("%s: %s.", someFiles(len(alike), alike[0].Name), alike[0].Reading.Brief())
	}
	if rest := len(groups) - mostNotesListed; rest > 0 {
		t.Note("And %d more, which --format json lists.", rest)
	}
	return t
}
