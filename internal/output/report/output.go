package report

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/output/rows"
)

// Output is what one command prints, ready for any format.
type Output struct {
	// Rows is the command's main table, for CSV and for export.
	Rows frame.Frame
	// Warnings are those that CSV has no room for.
	Warnings []string
	// Remarks are what CSV has no room for either, but is no warning.
	Remarks []string

	simulation string
	lead       []string
	tables     []*Table
	json       func() ([]byte, error)
}

// newOutput takes its rows from the first table.
func newOutput[T any](document T, simulation string, tables ...*Table) Output {
	o := Output{simulation: simulation, tables: tables, json: func() ([]byte, error) { return JSON(document) }}
	if len(tables) > 0 {
		o.Rows = tables[0].Frame(simulation)
	}
	return o
}

// JSON is the one way that documents are written: indented, with nothing rounded.
func JSON[T any](document T) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(document)
	return out.Bytes(), err
}

// jsonRows writes a frame of text, dates and numbers as a list of objects. An unknown number is null.
type jsonRows frame.Frame

func (f jsonRows) MarshalJSON() ([]byte, error) {
	rows := make([]string, f.Len())
	for row := range rows {
		f.Seek(row)
		members := make([]string, len(f.Columns))
		for i, c := range f.Columns {
			value := []byte(cmp.Or(c.String(), "null"))
			if c.Number == nil {
				value, _ = json.Marshal(c.String()) // a string always can be
			}
			members[i] = fmt.Sprintf("%q:%s", c.Name, value)
		}
		rows[row] = "{" + strings.Join(members, ",") + "}"
	}
	return []byte("[" + strings.Join(rows, ",") + "]"), nil
}

// Write prints the output as text, json or csv.
func (o Output) Write(w io.Writer, format string) error {
	if format == "csv" {
		return WriteCSV(w, o.Rows)
	}
	if format == "text" {
		_, err := io.WriteString(w, o.text())
		return err
	}
	content, err := o.json()
	if err == nil {
		_, err = w.Write(content)
	}
	return err
}

func simulationNotice(mark string) string {
	if mark == evidence.Simulated {
		return "SIMULATED MARKET: the dividends and prices are made up"
	}
	return "SIMULATED MARKET (" + mark + "): the dividends and prices are made up"
}

func (o Output) text() string {
	var parts []string
	if o.simulation != "" {
		parts = append(parts, printable(simulationNotice(o.simulation))+".\n")
	}
	if len(o.lead) > 0 {
		lines := make([]string, len(o.lead))
		for i, line := range o.lead {
			lines[i] = printable(line) + "\n"
		}
		parts = append(parts, strings.Join(lines, ""))
	}
	for _, t := range o.tables {
		if shown := t.text(); shown != "" {
			parts = append(parts, shown)
		}
	}
	return strings.Join(parts, "\n")
}

// printable keeps a user's text from steering the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

func (t *Table) text() string {
	if len(t.rows)+len(t.Notes) == 0 {
		return ""
	}
	lines := [][]string{t.Columns}
	for _, row := range t.rows {
		line := make([]string, len(row))
		for i, c := range row {
			line[i] = printable(c.String())
		}
		lines = append(lines, line)
	}
	widths, right := make([]int, len(t.Columns)), make([]bool, len(t.Columns))
	for i := range widths {
		for _, line := range lines {
			widths[i] = max(widths[i], utf8.RuneCountInString(line[i]))
		}
		right[i] = t.numeric(i)
	}
	var out strings.Builder
	out.WriteString(printable(t.Title) + "\n")
	for _, line := range lines[:min(len(lines), 2*len(t.rows))] { // no headings over no rows
		var padded string
		for i, s := range line {
			if right[i] {
				padded += fmt.Sprintf("  %*s", widths[i], s)
			} else {
				padded += fmt.Sprintf("  %-*s", widths[i], s)
			}
		}
		out.WriteString(strings.TrimRight(padded, " ") + "\n")
	}
	for _, note := range t.Notes {
		out.WriteString("  " + printable(note) + "\n")
	}
	return out.String()
}

// WriteCSV writes a frame. Text that a spreadsheet would run as a formula gets a leading apostrophe.
func WriteCSV(w io.Writer, f frame.Frame) error {
	out := csv.NewWriter(w)
	_ = out.Write(f.Names()) // Error reports any failure
	for row := range f.Len() {
		f.Seek(row)
		cells := f.Strings()
		for i, s := range cells {
			if start := strings.TrimLeft(s, " "); start != "" && strings.ContainsAny(start[:1], "=+-@\t\r\n") {
				if _, err := strconv.ParseFloat(s, 64); err != nil {
					cells[i] = "'" + s
				}
			}
		}
		_ = out.Write(cells)
	}
	out.Flush()
	return out.Error()
}

// Exporter returns the writer for a file's extension.
func Exporter(path string) (func(io.Writer, frame.Frame) error, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv":
		return WriteCSV, nil
	case ".parquet":
		return rows.WriteParquet, nil
	case ".arrow", ".feather":
		return rows.WriteArrow, nil
	}
	return nil, fmt.Errorf("%s must end in .csv, .parquet or .arrow", path)
}
