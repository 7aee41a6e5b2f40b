package report

import (
	"bytes"
	"io"

	"example.com/gamma/internal/output/rows"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/support/atomicfs"
)

// RunFile is the file by which a folder is known to be a report.
const RunFile = "run.json"

// FileNames returns every name that a report's folder can have, RunFile first.
func FileNames() []string {
	return []string{RunFile, "results.json", "report.html", "report.xlsx", "events.csv", "events.parquet", "grid.parquet"}
}

// Record returns results.json and events.csv.
func Record(r *study.Result) (record study.Record, err error) {
	var events bytes.Buffer
	if err := WriteCSV(&events, study.LedgerFrame(&r.Ledger, r.Simulation)); err != nil {
		return record, err
	}
	record.Events = events.Bytes()
	record.Result, err = JSON(r)
	return record, err
}

// Files returns the contents of a report's folder.
func Files(r *study.Result, record study.Record, run Run) ([]atomicfs.File, error) {
	about, err := JSON(run)
	files := []atomicfs.File{
		atomicfs.Bytes(RunFile, about), atomicfs.Bytes("results.json", record.Result), atomicfs.Bytes("events.csv", record.Events),
		{Name: "report.html", Write: func(w io.Writer) error { return WriteHTML(w, r, run) }},
		{Name: "report.xlsx", Write: func(w io.Writer) error { return WriteWorkbook(w, r, run) }},
	}
	if r.Ledger != nil {
		files = append(files, atomicfs.File{Name: "events.parquet", Write: func(w io.Writer) error { return rows.WriteParquet(w, study.LedgerFrame(&r.Ledger, r.Simulation)) }})
	}
	if r.Grid != nil {
		files = append(files, atomicfs.File{Name: "grid.parquet", Write: func(w io.Writer) error { return rows.WriteParquet(w, gridRows(r.Grid).Frame(r.Simulation)) }})
	}
	return files, err
}
