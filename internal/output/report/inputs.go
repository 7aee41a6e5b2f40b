package report

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job/load"
	"example.com/gamma/internal/output/document"
)

func batchID(b evidence.Batch) cell { return identifier.Of(float64(b.ID)) }

func readWith(b evidence.Batch) string {
	flags := b.Options
	if b.Sheet != "" {
		flags += fmt.Sprintf(" --sheet %q", b.Sheet)
	}
	if b.Code != "" {
		flags += " --code " + b.Code
	}
	return strings.TrimSpace(flags)
}

func timeCell(t time.Time) cell { return text(t.UTC().Format(time.RFC3339)) }

// Batches lists a dataset's batches.
func Batches(batches []evidence.Batch, dataset string) Output {
	t := document.Tabulate("batches", "Batches of dataset "+dataset, batches, func(row document.Row, b evidence.Batch) {
		status := text("active")
		if b.RetractedAt != nil {
			status = row.Cite(text("retracted"), b.Retraction)
		}
		row.Put("ID", batchID(b))
		row.Put("Kind", text(b.Kind))
		row.Put("Rows", whole(b.Rows))
		row.Put("Rejected", whole(b.Rejected))
		row.Put("Loaded", timeCell(b.LoadedAt))
		row.Put("Status", status)
		row.Put("Name", text(b.Name))
		row.Put("Options", text(readWith(b)))
		row.Put("SHA-256", text(b.SHA256))
	})
	if len(batches) == 0 {
		t.Note("None. \"ingest dir DIR\" loads some.")
	}
	return newOutput(append([]evidence.Batch{}, batches...), evidence.Simulation(batches), t)
}

// Rejected lists the rows that were left out of a batch.
func Rejected(b evidence.Batch, rows []evidence.Rejected) Output {
	t := newTable("rejected", fmt.Sprintf("Rows rejected from %s (batch %d)", b.Name, b.ID), "Line", "Reason", "Cells")
	for _, r := range rows {
		t.Add(identifier.Of(float64(r.Line)), text(r.Reason), text(strings.Join(r.Cells, " | ")))
	}
	if len(rows) == 0 {
		t.Note("None.")
	}
	return newOutput(append([]evidence.Rejected{}, rows...), b.Simulation, t)
}

// Loaded says what became of each file, and after a dry run how it would be read.
func Loaded(outcomes []load.Outcome, dataset string) Output {
	t := newTable("loaded", "Dataset "+dataset, "Batch", "Kind", "Status", "Rows", "Rejected", "Name")
	tables := []*table{t}
	var batches []evidence.Batch
	var warnings []string
	for _, o := range outcomes {
		var notes []string
		id := batchID(o.Batch)
		if o.Reading != nil {
			notes = slices.Clone(o.Warnings)
		}
		switch {
		case o.Sample != nil:
			id = identifier.Maybe(nil)
			tables = append(tables, dryRunTables(o)...)
		case o.Replaces != 0:
			notes = append(
				notes,
				fmt.Sprintf("batch %d, the same content read with other flags, is retracted", o.Replaces),
			)
		}
		if o.Rejected > 0 && o.Sample == nil {
			notes = append(notes, fmt.Sprintf("\"ingest batches --rejected %d\" lists the rejected rows", o.ID))
		}
		if len(o.SupersededBy) > 0 {
			later := strings.Trim(fmt.Sprint(o.SupersededBy), "[]")
			notes = append(
				notes,
				fmt.Sprintf("this file is already loaded, but a later batch (%s) supersedes some of its rows, "+
					"and stays in force; \"ingest retract %s\" undoes that", later, later),
			)
		}
		t.Add(id, text(o.Kind), text(o.Status), whole(o.Rows), whole(o.Rejected), t.Cite(text(o.Name), notes...))
		for _, note := range notes {
			warnings = append(warnings, o.Name+": "+note)
		}
		batches = append(batches, o.Batch)
	}
	readings := readingTable(outcomes)
	out := newOutput(outcomes, evidence.Simulation(batches), append(tables, readings)...)
	out.Remarks = readings.Notes
	out.Warnings = warnings
	return out
}

// readingTable says which column became which field, once for all the files that were read alike.
func readingTable(outcomes []load.Outcome) *table {
	var briefs []string
	files := map[string][]string{}
	for _, o := range outcomes {
		if o.Reading == nil || o.Sample != nil {
			continue
		}
		brief := o.Reading.Brief()
		if files[brief] == nil {
			briefs = append(briefs, brief)
		}
		files[brief] = append(files[brief], o.Name)
	}
	t := newTable("readings", "How the files were read")
	for _, brief := range briefs {
		names := files[brief][0]
		if others := len(files[brief]) - 1; others > 0 {
			names += fmt.Sprintf(" and %d more", others)
		}
		t.Note("%s: %s.", names, brief)
	}
	return t
}

func dryRunTables(o load.Outcome) []*table {
	r := o.Reading
	columns := newTable(
		"columns",
		fmt.Sprintf("%s: %s; %s", strings.TrimSpace(o.Name+" "+r.Sheet), r.Format, r.Layout),
		"Field",
		"Column",
		"Read as",
	)
	for _, m := range r.Columns {
		columns.Add(text(m.Field), text(m.Column), text(m.Reading))
	}
	for _, name := range r.Unread {
		columns.Add(text(""), text(name), text("not read"))
	}
	first := newTable("records", "First records", o.Sample[0]...)
	for _, record := range o.Sample[1:] {
		var row []cell
		for _, s := range record {
			row = append(row, text(s))
		}
		first.Add(row...)
	}
	for _, bad := range r.Rejected[:min(20, len(r.Rejected))] {
		first.Note("Line %d would be rejected: %s", bad.Line, bad.Reason)
	}
	return []*table{columns, first}
}
