package report

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job/load"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/warning"
)

func batchID(b evidence.Batch) doc.Cell { return doc.Identifier.Of(float64(b.ID)) }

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

func timeCell(t time.Time) doc.Cell { return doc.Text(t.UTC().Format(time.RFC3339)) }

// Batches lists a dataset's batches.
func Batches(batches []evidence.Batch, dataset string) Output {
	t := doc.Tabulate("batches", "Batches of dataset "+dataset, batches, func(row doc.Row, b evidence.Batch) {
		status := doc.Text("active")
		if b.RetractedAt != nil {
			status = row.Cite(doc.Text("retracted"), b.Retraction)
		}
		row.Put("ID", batchID(b))
		row.Put("Kind", doc.Text(b.Kind))
		row.Put("Rows", doc.Whole(b.Rows))
		row.Put("Rejected", doc.Whole(b.Rejected))
		row.Put("Loaded", timeCell(b.LoadedAt))
		row.Put("Status", status)
		row.Put("Name", doc.Text(b.Name))
		row.Put("Options", doc.Text(readWith(b)))
		row.Put("SHA-256", doc.Text(b.SHA256))
	})
	if len(batches) == 0 {
		t.Note("None. \"ingest dir DIR\" loads some.")
	}
	return newOutput(append([]evidence.Batch{}, batches...), evidence.Simulation(batches), t)
}

// Rejected lists the rows that were left out of a batch.
func Rejected(b evidence.Batch, rows []evidence.Rejected) Output {
	t := doc.NewTable("rejected", fmt.Sprintf("Rows rejected from %s (batch %d)", b.Name, b.ID), "Line", "Reason", "Cells")
	for _, r := range rows {
		t.Add(doc.Identifier.Of(float64(r.Line)), doc.Text(r.Reason), doc.Text(strings.Join(r.Cells, " | ")))
	}
	if len(rows) == 0 {
		t.Note("None.")
	}
	return newOutput(append([]evidence.Rejected{}, rows...), b.Simulation, t)
}

// Loaded says what became of each file, and after a dry run how it would be read.
func Loaded(outcomes []load.Outcome, dataset string) Output {
	t := doc.NewTable("loaded", "Dataset "+dataset, "Batch", "Kind", "Status", "Rows", "Rejected", "Name")
	tables := []*doc.Table{t}
	var batches []evidence.Batch
	var warnings []warning.Warning
	for _, o := range outcomes {
		id := batchID(o.Batch)
		if o.Sample != nil {
			id = doc.Identifier.Maybe(nil)
			tables = append(tables, dryRunTables(o)...)
		}
		own := o.AllWarnings()
		name := t.CiteWarnings(doc.Text(o.Name), own, "")
		t.Add(id, doc.Text(o.Kind), doc.Text(o.Status), doc.Whole(o.Rows), doc.Whole(o.Rejected), name)
		for _, w := range own {
			warnings = append(warnings, w.In(o.Name))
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
func readingTable(outcomes []load.Outcome) *doc.Table {
	read := slices.DeleteFunc(slices.Clone(outcomes), func(o load.Outcome) bool { return o.Reading == nil || o.Sample != nil })
	t := doc.NewTable("readings", "How the files were read")
	for _, alike := range lists.GroupBy(read, func(o load.Outcome) string { return o.Reading.Brief() }) {
		names := alike[0].Name
		if len(alike) > 1 {
			names += fmt.Sprintf(" and %d more", len(alike)-1)
		}
		t.Note("%s: %s.", names, alike[0].Reading.Brief())
	}
	return t
}

func dryRunTables(o load.Outcome) []*doc.Table {
	r := o.Reading
	columns := doc.NewTable(
		"columns",
		fmt.Sprintf("%s: %s; %s", strings.TrimSpace(o.Name+" "+r.Sheet), r.Format, r.Layout),
		"Field",
		"Column",
		"Read as",
	)
	for _, m := range r.Columns {
		columns.Add(doc.Text(m.Field), doc.Text(m.Column), doc.Text(m.Reading))
	}
	for _, name := range r.Unread {
		columns.Add(doc.Text(""), doc.Text(name), doc.Text("not read"))
	}
	first := doc.NewTable("records", "First records", o.Sample[0]...)
	for _, record := range o.Sample[1:] {
		var row []doc.Cell
		for _, s := range record {
			row = append(row, doc.Text(s))
		}
		first.Add(row...)
	}
	for _, bad := range r.Rejected[:min(20, len(r.Rejected))] {
		first.Note("Line %d would be rejected: %s", bad.Line, bad.Reason)
	}
	return []*doc.Table{columns, first}
}
