// Package outcome describes what a load did with each file. Loading produces these values, and reports show them.
package outcome

import (
	"fmt"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/warning"
)

// Status is what was done with a file or a batch.
type Status string

// The statuses.
const (
	Loaded       Status = "loaded"
	Unchanged    Status = "unchanged" // the dataset already holds it
	Reloaded     Status = "reloaded"  // unchanged, but given a later batch so that it keeps its precedence
	Retracted    Status = "retracted" // a batch that --sync withdrew
	Read         Status = "read"      // into memory, with no database
	WouldLoad    Status = "dry run"
	WouldReload  Status = "would be reloaded"
	WouldRetract Status = "would be retracted"
)

// IsWithdrawn reports whether the status is that of a batch which leaves the dataset, or would.
func (s Status) IsWithdrawn() bool { return s == Retracted || s == WouldRetract }

// File is what became of one file, or of a batch that no longer has one.
type File struct {
	evidence.Batch

	Status   Status `json:"status"`
	Replaces int    `json:"replaces,omitempty"` // the batch of the same content that was retracted in its favour
	// SupersededBy lists the later batches that supersede some rows of an unchanged file.
	SupersededBy []int `json:"superseded_by,omitempty"`

	Reading *source.Report `json:"reading,omitempty"`
	Sample  [][]string     `json:"first_records,omitempty"` // of a dry run: column names, then rows
}

// AllWarnings returns the warnings from reading the file, and then those about its skipped and superseded rows.
func (f File) AllWarnings() []warning.Warning {
	var warnings []warning.Warning
	if f.Reading != nil {
		warnings = f.CodedWarnings()
	}
	if f.Replaces != 0 && f.Status == Loaded {
		warnings = append(warnings, warning.New(warning.BatchReplaced, warning.Count("batch", f.Replaces)))
	}
	switch {
	case f.Rejected == 0 || f.Status == WouldLoad || f.Status.IsWithdrawn():
	case f.Status == Read: // so no database keeps them
		warnings = append(warnings, warning.New(warning.RowsSkipped, warning.Rows(f.Rejected, f.Reading.Rejected[0].Line)...))
	default:
		warnings = append(warnings, warning.New(warning.RowsRejected, warning.Count("batch", f.ID)))
	}
	if len(f.SupersededBy) > 0 {
		later := strings.Trim(fmt.Sprint(f.SupersededBy), "[]")
		warnings = append(warnings, warning.New(warning.BatchSuperseded, warning.Text("batches", later)))
	}
	return warnings
}

// Load is what became of all the files of one load.
type Load struct {
	Files []File
	// Warnings are those that concern several files, or none that was read.
	Warnings []warning.Warning
}
