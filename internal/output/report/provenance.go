package report

import (
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/records"
)

func (run Run) reproduceSection(s *section, r *study.Result) {
	if run.Standing != "" {
		s.Say("%s", run.Standing)
	}
	s.Say("Another party can verify this report. Its author can supply a bundle: one file that holds the data, "+
		"the settings and the results. From that alone, the Gamma program computes every figure again, and names "+
		"any that differs. The data, the settings and the program's version have the fingerprint %s.", run.Fingerprint)
	if r.Dropoff != nil {
		s.Say("The main regression can also be checked without Gamma. Beside the ledger of dividends is a short script " +
			"that fits it again with R's own packages, and fails if the figures differ.")
	}
	settings := newTable("settings", "Settings", "Group", "Values")
	for _, group := range records.Describe(r.Settings) {
		settings.Add(text(group.Name), text(group.Values))
	}
	s.Say("The report's workbook has every setting, and every table in full.")
	s.Show(inputKindTable(r.Inputs))
	s.Fold("Each input file, with its own fingerprint", inputTable(r.Inputs))
	s.Attach(settings, readingOptionTable(r.Inputs))
}

// inputKindTable counts the inputs of each kind.
func inputKindTable(batches []evidence.Batch) *table {
	var kinds []evidence.Kind
	files := map[evidence.Kind]int{}
	rows := map[evidence.Kind]int{}
	for _, b := range batches {
		if files[b.Kind] == 0 {
			kinds = append(kinds, b.Kind)
		}
		files[b.Kind]++
		rows[b.Kind] += b.Rows
	}
	t := newTable("input-kinds", "The data", "Kind", "Files", "Rows")
	t.Sheet = "Inputs"
	for _, kind := range kinds {
		t.Add(term(kind), whole(files[kind]), whole(rows[kind]))
	}
	return t
}

func inputTable(batches []evidence.Batch) *table {
	t := newTable("inputs", "Input files", "Batch", "Kind", "File", "Rows", "SHA-256").Retitle("Batch", "Number")
	t.Sheet = "Inputs"
	for _, b := range batches {
		notes := slices.Clone(b.Warnings)
		if b.Simulation != "" {
			notes = append(notes, "simulated")
		}
		t.Add(batchID(b), term(b.Kind), t.Cite(text(b.Name), notes...), whole(b.Rows), text(b.SHA256))
	}
	if len(batches) > 0 {
		t.Note("The names and fingerprints are as first recorded. Only the files themselves can confirm them.")
	}
	return t
}

// readingOptionTable lists the files that were not read in the usual way.
func readingOptionTable(batches []evidence.Batch) *table {
	t := newTable("input-options", "Options with which files were read", "Batch", "File", "Read with")
	t.Sheet = "Inputs"
	for _, b := range batches {
		if flags := readWith(b); flags != "" {
			t.Add(batchID(b), text(b.Name), text(strings.ReplaceAll(flags, `\"`, `"`)))
		}
	}
	return t
}
