// Package report turns results into documents: what is said, and in what order. It knows no file format.
package report

import (
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/output/document"
)

// Output is what one command prints, ready for any format.
type Output struct {
	Document *document.Document
	// Rows is the command's main table, for CSV and for export.
	Rows frame.Frame
	// Value is the result itself, for JSON.
	Value any
	// Warnings are those that CSV has no room for.
	Warnings []string
	// Remarks are what CSV has no room for either, but is no warning.
	Remarks []string

	simulation string
}

// newOutput takes its rows from the first table.
func newOutput[T any](value T, simulation string, tables ...*table) Output {
	d := &document.Document{Banner: simulationNotice(simulation), Sections: []*section{{}}}
	o := Output{Document: d, Value: value, simulation: simulation}
	o.show(tables...)
	if len(tables) > 0 {
		o.Rows = tables[0].Frame(simulation)
	}
	return o
}

func (o Output) show(tables ...*table) { o.Document.Sections[0].Show(tables...) }

func (o Output) say(lines ...string) { o.Document.Answer = append(o.Document.Answer, lines...) }

func simulationNotice(mark string) string {
	if mark == "" {
		return ""
	}
	if mark == evidence.Simulated {
		return "SIMULATED MARKET: the dividends and prices are made up"
	}
	return "SIMULATED MARKET (" + mark + "): the dividends and prices are made up"
}
