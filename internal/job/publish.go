package job

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/docx"
	"example.com/gamma/internal/output/html"
	"example.com/gamma/internal/output/png"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/output/rows"
	"example.com/gamma/internal/output/rscript"
	"example.com/gamma/internal/output/svg"
	"example.com/gamma/internal/output/xlsx"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/warning"
)

// Record returns results.json and events.csv.
func Record(r *study.Result) (records.Record, error) {
	var events bytes.Buffer
	if err := rows.WriteCSV(&events, r.LedgerFrame(r.Simulation)); err != nil {
		return records.Record{}, err
	}
	result, err := rows.JSON(r)
	return records.Record{Result: result, Events: events.Bytes()}, err
}

// rendered returns a file whose content is written by calling write on a document or a table.
func rendered[T any](name string, content T, write func(io.Writer, T) error) atomicfs.File {
	return atomicfs.File{Name: name, Write: func(w io.Writer) error { return write(w, content) }}
}

// replicationScript is the script that refits the main specification from events.csv.
func replicationScript(r *study.Result, d *document.Document) atomicfs.File {
	script := rscript.Script{
		Heading:    []string{d.Title, "Study: " + r.Study},
		WhyNoFit:   warning.Paragraph(r.Gaps(plan.Fit), warning.Warning.ForReader),
		KnownScale: r.Settings.Inference(r.Settings.Fit.Cov).KnownScale,
	}
	if d.Banner != "" {
		script.Heading = append(script.Heading, d.Banner)
	}
	if r.Dropoff != nil {
		script.Fit = &r.Dropoff.Result
		script.Heading = append(script.Heading, "Specification: "+r.Dropoff.Spec.String())
	}
	return withUnixLineEnds(rendered("replicate.R", script, rscript.Write))
}

// dataFiles maps each table that is not in results.json to the report's file that holds it.
var dataFiles = map[string]string{"ledger": "events.csv", "trade-ledger": "futures.csv"}

// reportFiles returns every file of a report's folder except runFile.
func reportFiles(
	ctx context.Context,
	r *study.Result,
	record records.Record,
	d, brief *document.Document,
) ([]atomicfs.File, error) {
	figures := d.Figures()
	pictures := make([][]byte, len(figures))
	err := parallel.For(ctx, len(figures), func(i int) { pictures[i] = png.Of(figures[i].Stamped(d.Stamp())) })
	if err != nil {
		return nil, err
	}
	files := []atomicfs.File{
		rendered("report.xlsx", d, xlsx.Write),
		rendered("report.html", d, html.Write),
		{Name: "report.docx", Write: func(w io.Writer) error { return docx.Write(w, d, pictures) }},
		rendered("brief.docx", brief, writeWord),
		atomicfs.Bytes("results.json", record.Result),
		atomicfs.Bytes("events.csv", record.Events),
		replicationScript(r, d),
	}
	if r.Ledger != nil {
		files = append(files, rendered("events.parquet", r.LedgerFrame(r.Simulation), rows.WriteParquet))
	}
	if r.Grid != nil {
		files = append(files, rendered("grid.parquet", report.GridRows(r), rows.WriteParquet))
	}
	if r.Futures != nil {
		trades := sections.FuturesFrame(&r.Futures.Ledger, r.Simulation)
		files = append(files, rendered("futures.csv", trades, rows.WriteCSV))
	}
	for i, f := range figures {
		name := fmt.Sprintf("figures/%02d-%s", i+1, strings.ReplaceAll(document.Key(f.Title), "_", "-"))
		files = append(files,
			atomicfs.Bytes(name+".svg", []byte(svg.Of(f.Stamped(d.Stamp())))),
			atomicfs.Bytes(name+".png", pictures[i]),
			rendered(name+".csv", f.Table().Frame(r.Simulation), rows.WriteCSV),
		)
	}
	return files, nil
}

func writeWord(w io.Writer, d *document.Document) error {
	var pictures [][]byte
	for _, f := range d.Figures() {
		pictures = append(pictures, png.Of(f.Stamped(d.Stamp())))
	}
	return docx.Write(w, d, pictures)
}

// Publisher returns a function that writes a document to path, in the format of the path's extension.
func Publisher(path string) (func(*document.Document) error, error) {
	var write func(io.Writer, *document.Document) error
	switch strings.ToLower(filepath.Ext(path)) {
	case ".html", ".htm":
		write = html.Write
	case ".xlsx":
		write = xlsx.Write
	case ".docx":
		write = writeWord
	default:
		return nil, fmt.Errorf("%s must end in .html, .docx or .xlsx", path)
	}
	return func(d *document.Document) error { return atomicfs.Write("", rendered(path, d, write)) }, nil
}
