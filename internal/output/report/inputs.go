package report

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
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
		t.Note("The dataset is empty. \"ingest dir DIR\" loads a folder of data into it.")
	}
	return newOutput(append([]evidence.Batch{}, batches...), evidence.Simulation(batches), t)
}

// Retracted says which batches have just been retracted, and lists them.
func Retracted(batches []evidence.Batch, dataset string) Output {
	o := Batches(batches, dataset)
	for _, b := range batches {
		o.say(fmt.Sprintf("Retracted batch %d (%s).", b.ID, b.Name))
	}
	return o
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

func fileTable(files []outcome.File, dataset string) *doc.Table {
	t := doc.NewTable("loaded", "Dataset "+dataset, "Batch", "Kind", "Status", "Rows", "Rejected", "Name")
	for _, f := range files {
		t.Add(fileRow(f, doc.Text(f.Name))...)
	}
	return t
}

func fileRow(f outcome.File, name doc.Cell) []doc.Cell {
	id := batchID(f.Batch)
	if f.Status == outcome.WouldLoad {
		id = doc.Identifier.Maybe(nil)
	}
	return []doc.Cell{id, doc.Text(f.Kind), doc.Text(f.Status), doc.Whole(f.Rows), doc.Whole(f.Rejected), name}
}

// eachFile describes the current files one by one. all is the output's value.
func eachFile(all, current []outcome.File, dataset string) Output {
	t := fileTable(nil, dataset)
	tables := []*doc.Table{t}
	var warnings []warning.Warning
	for _, f := range current {
		if f.Sample != nil {
			tables = append(tables, dryRunTables(f)...)
		}
		own := f.AllWarnings()
		t.Add(fileRow(f, t.CiteWarnings(doc.Text(f.Name), own, ""))...)
		for _, w := range own {
			warnings = append(warnings, w.In(f.Name))
		}
	}
	readings := readingTable(current)
	out := newOutput(all, simulationOf(current), append(tables, readings)...)
	out.Remarks = readings.Notes
	out.Warnings = warnings
	return out
}

func simulationOf(files []outcome.File) string {
	var batches []evidence.Batch
	for _, f := range files {
		if !f.Status.IsWithdrawn() {
			batches = append(batches, f.Batch)
		}
	}
	return evidence.Simulation(batches)
}

// retractedTables lists the batches that a sync retracts, if there are any.
func retractedTables(withdrawn []outcome.File) []*doc.Table {
	if len(withdrawn) == 0 {
		return nil
	}
	title := "Batches retracted"
	if withdrawn[0].Status == outcome.WouldRetract {
		title = "Batches that would be retracted"
	}
	return []*doc.Table{doc.Tabulate("retracted", title, withdrawn, func(row doc.Row, f outcome.File) {
		row.Put("Batch", batchID(f.Batch))
		row.Put("Name", doc.Text(f.Name))
		row.Put("Rows", doc.Whole(f.Rows))
		row.Put("Reason", doc.Text(f.Retraction))
	})}
}

// readingTable says which column became which field, once for all the files that were read alike.
func readingTable(files []outcome.File) *doc.Table {
	read := slices.DeleteFunc(slices.Clone(files), func(f outcome.File) bool { return f.Reading == nil || f.Sample != nil })
	t := doc.NewTable("readings", "How the files were read")
	for _, alike := range lists.GroupBy(read, func(f outcome.File) string { return f.Reading.Brief() }) {
		names := alike[0].Name
		if len(alike) > 1 {
			names += fmt.Sprintf(" and %d more", len(alike)-1)
		}
		t.Note("%s: %s.", names, alike[0].Reading.Brief())
	}
	return t
}

func dryRunTables(f outcome.File) []*doc.Table {
	r := f.Reading
	columns := doc.NewTable(
		"columns",
		fmt.Sprintf("%s: %s; %s", strings.TrimSpace(f.Name+" "+r.Sheet), r.Format, r.Layout),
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
	first := doc.NewTable("records", "First records", f.Sample[0]...)
	for _, record := range f.Sample[1:] {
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
