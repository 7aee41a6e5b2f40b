package prices

import (
	"cmp"

	"example.com/gamma/dropoff"
	doc "example.com/gamma/internal/output/document"
)

// ValueCell is the value of an estimate, which may be nil.
func ValueCell(e *dropoff.Estimate) doc.Cell {
	if e == nil {
		return doc.Ratio.Maybe(nil)
	}
	return doc.Ratio.Of(e.Value)
}

// putEstimate writes a value with its error and interval.
func putEstimate(row doc.Row, heading string, e *dropoff.Estimate) {
	known := cmp.Or(e, new(dropoff.Estimate))
	row.Put(heading, ValueCell(e))
	row.Put("SE", doc.Ratio.Maybe(known.SE))
	row.Put("95% low", doc.Ratio.Maybe(known.Low))
	row.Put("95% high", doc.Ratio.Maybe(known.High))
}

// putNamed is putEstimate for a row that has several, so that each heading says whose it is.
func putNamed(row doc.Row, name string, e *dropoff.Estimate) {
	known := cmp.Or(e, new(dropoff.Estimate))
	row.Put(name, ValueCell(e))
	row.Put(name+" SE", doc.Ratio.Maybe(known.SE))
	row.Put(name+" low", doc.Ratio.Maybe(known.Low))
	row.Put(name+" high", doc.Ratio.Maybe(known.High))
}

// putTheta writes θ with its interval alone.
func putTheta(row doc.Row, e *dropoff.Estimate) {
	known := cmp.Or(e, new(dropoff.Estimate))
	row.Put("θ", ValueCell(e))
	row.Put("θ low", doc.Ratio.Maybe(known.Low))
	row.Put("θ high", doc.Ratio.Maybe(known.High))
}

func errorCell(e *dropoff.Estimate) doc.Cell {
	return doc.Ratio.Maybe(cmp.Or(e, new(dropoff.Estimate)).SE)
}

// quantityWords are a reader's names for what a regression estimates.
var quantityWords = map[string]string{
	"a":        "A dollar of cash (a)",
	"θ":        "A dollar of credit (θ)",
	"θ/a":      "Credit relative to cash (θ/a)",
	"package":  "A fully franked dollar (the package)",
	"constant": "The constant",

	"θ given a = 1": "θ, if cash is worth its face value (a = 1)",
}

func quantityCell(name string) doc.Cell { return doc.Cell{Text: name, Words: quantityWords[name]} }
