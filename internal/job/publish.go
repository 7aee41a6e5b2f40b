package job

import (
	"bytes"
	"io"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/html"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/output/rows"
	"example.com/gamma/internal/output/xlsx"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/support/atomicfs"
)

// runFile is the file by which a folder is known to be a report.
const runFile = "run.json"

// fileNames returns every name that a report's folder can have, runFile first.
func fileNames() []string {
	return []string{runFile, "results.json", "report.html", "report.xlsx", "events.csv", "events.parquet", "grid.parquet"}
}

// Record returns results.json and events.csv.
func Record(r *study.Result) (study.Record, error) {
	var events bytes.Buffer
	if err := rows.WriteCSV(&events, study.LedgerFrame(&r.Ledger, r.Simulation)); err != nil {
		return study.Record{}, err
	}
	result, err := rows.JSON(r)
	return study.Record{Result: result, Events: events.Bytes()}, err
}

func rendered(name string, d *document.Document, write func(io.Writer, *document.Document) error) atomicfs.File {
	return atomicfs.File{Name: name, Write: func(w io.Writer) error { return write(w, d) }}
}

func parquet(name string, f frame.Frame) atomicfs.File {
	return atomicfs.File{Name: name, Write: func(w io.Writer) error { return rows.WriteParquet(w, f) }}
}

// reportFiles returns the contents of a report's folder.
func reportFiles(r *study.Result, record study.Record, run report.Run) ([]atomicfs.File, error) {
	about, err := rows.JSON(run)
	if err != nil {
		return nil, err
	}
	d := report.Whole(r, run)
	files := []atomicfs.File{
		atomicfs.Bytes(runFile, about),
		atomicfs.Bytes("results.json", record.Result),
		atomicfs.Bytes("events.csv", record.Events),
		rendered("report.html", d, html.Write),
		rendered("report.xlsx", d, xlsx.Write),
	}
	if r.Ledger != nil {
		files = append(files, parquet("events.parquet", study.LedgerFrame(&r.Ledger, r.Simulation)))
	}
	if r.Grid != nil {
		files = append(files, parquet("grid.parquet", report.GridRows(r)))
	}
	return files, nil
}
