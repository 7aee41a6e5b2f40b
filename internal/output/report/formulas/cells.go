// Package formulas writes valuations as sheets of formulas, for a format that can calculate. Each cell also
// carries the value that package wacc gives, which tests hold the formula to.
package formulas

import "example.com/gamma/internal/output/document"

type cell = document.Cell

const (
	ratio      = document.Ratio
	percent    = document.Percent
	dollars    = document.Dollars
	identifier = document.Identifier
	exact      = document.Exact
)

func text(s string) cell { return cell{Text: s} }

func whole(n int) cell { return document.Count.Of(float64(n)) }
