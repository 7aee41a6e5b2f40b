package report

import (
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/support/lists"
)

func (run Run) reproduceSection(s *doc.Section, r *study.Result) {
	if r.Simulated {
		s.Say("%s", simulationSentences(r))
	}
	if run.Origin != "" {
		s.Say("%s", run.Origin)
	}
	s.Say("Another party can verify this report from a bundle, which its author can supply. A bundle is one file that "+
		"holds the data, the settings and the results. The Gamma program recomputes every figure from it, and reports "+
		"any that differs. This fingerprint identifies the data, the settings and the program's version: %s.", run.Fingerprint)
	if r.Dropoff != nil {
		s.Say("The main regression can also be checked without Gamma. The report's files include the list of " +
			"dividends and a short R script, which refits the regression with standard packages and fails if the figures differ.")
	}
	settings := doc.NewTable("settings", "Settings", "Group", "Values")
	for _, group := range records.Describe(r.Settings) {
		settings.Add(doc.Text(group.Name), doc.Text(group.Values))
	}
	s.Say("The report's workbook has every setting, and every table in full.")
	s.Show(inputKindTable(r.Inputs))
	s.Fold("Each input file, with its own fingerprint", inputTable(r.Inputs))
	s.Attach(settings, readingOptionTable(r.Inputs), readingWarningTable(r.Inputs))
}

// inputKindTable counts the inputs of each kind. The Word file lists no files, so it learns of their warnings here.
func inputKindTable(batches []evidence.Batch) *doc.Table {
	t := doc.NewTable("input-kinds", "The data", "Kind", "Files", "Rows")
	t.Sheet = "Inputs"
	for _, files := range lists.GroupBy(batches, func(b evidence.Batch) evidence.Kind { return b.Kind }) {
		rows := 0
		for _, b := range files {
			rows += b.Rows
		}
		kind := words.Term(files[0].Kind)
		if slices.ContainsFunc(files, func(b evidence.Batch) bool { return len(b.Warnings) > 0 }) {
			kind = t.Cite(kind, "the workbook lists the warnings from reading these data")
		}
		t.Add(kind, doc.Whole(len(files)), doc.Whole(rows))
	}
	return t
}

func inputTable(batches []evidence.Batch) *doc.Table {
	t := doc.NewTable("inputs", "Input files", "Batch", "Kind", "File", "Rows", "SHA-256").Retitle("Batch", "Number")
	t.Sheet = "Inputs"
	for _, b := range batches {
		name := doc.Text(b.Name)
		if b.LacksWarningCodes() { // which may hold advice for the operator
			name = t.Cite(name, "the workbook lists the warnings from reading this file")
		} else {
			name = t.CiteWarnings(name, b.CodedWarnings(), "")
		}
		if b.Simulation != "" {
			name = t.Cite(name, "simulated")
		}
		t.Add(batchID(b), words.Term(b.Kind), name, doc.Whole(b.Rows), doc.Text(b.SHA256))
	}
	if len(batches) > 0 {
		t.Note("The names and fingerprints were recorded when the files were loaded. Confirming them needs the original files.")
	}
	return t
}

// readingOptionTable lists the files that were not read in the usual way.
func readingOptionTable(batches []evidence.Batch) *doc.Table {
	t := doc.NewTable("input-options", "Options with which files were read", "Batch", "File", "Read with")
	t.Sheet = "Inputs"
	for _, b := range batches {
		if flags := readWith(b); flags != "" {
			t.Add(batchID(b), doc.Text(b.Name), doc.Text(strings.ReplaceAll(flags, `\"`, `"`)))
		}
	}
	return t
}

// readingWarningTable has the warnings that an earlier release stored as they were given to whoever loaded the files.
func readingWarningTable(batches []evidence.Batch) *doc.Table {
	t := doc.NewTable("input-warnings", "Warnings that were given as files were read", "Batch", "File", "Warning")
	t.Sheet = "Inputs"
	for _, b := range batches {
		if !b.LacksWarningCodes() {
			continue
		}
		for _, said := range b.Warnings {
			t.Add(batchID(b), doc.Text(b.Name), doc.Text(said))
		}
	}
	return t
}
