package report

import "example.com/gamma/internal/output/document"

// Short names for what nearly every line of this package uses.
type (
	section = document.Section
	table   = document.Table
	cell    = document.Cell
	figure  = document.Figure
)

const (
	ratio       = document.Ratio
	percent     = document.Percent
	share       = document.Share
	dollars     = document.Dollars
	cents       = document.Cents
	billions    = document.Billions
	count       = document.Count
	identifier  = document.Identifier
	exact       = document.Exact
	probability = document.Probability
)

func newTable(name, title string, columns ...string) *table {
	return document.NewTable(name, title, columns...)
}

func text[T ~string](s T) cell { return cell{Text: string(s)} }

func whole(n int) cell { return count.Of(float64(n)) }

func yesNo(b bool) cell {
	if b {
		return text("yes")
	}
	return text("no")
}
