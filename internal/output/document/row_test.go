package document

import (
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

func putFirm(row Row, code string) {
	row.Put("Code", Text(code))
	row.Put("Letters", Whole(len(code)))
}

func TestTheFirstRowGivesTheHeadings(t *testing.T) {
	table := Tabulate("firms", "Firms", []string{"AB", "CDE"}, putFirm)
	Equal(t, "the headings", table.Columns, []string{"Code", "Letters"})
	Equal(t, "the last row", table.Rows[1], []Cell{Text("CDE"), Whole(3)})
}

func TestATableOfNothingStillHasHeadings(t *testing.T) {
	table := Tabulate("firms", "Firms", nil, putFirm)
	Equal(t, "the keys", table.Frame("").Names(), []string{"code", "letters"})
	Equal(t, "its rows", table.Len(), 0)
}

func TestACellCannotFallUnderAnotherHeading(t *testing.T) {
	table := Tabulate("firms", "Firms", []string{"AB"}, putFirm)
	defer func() { Equal(t, "the panic", recover(), any(`table firms: a cell of "Letters" falls under "Code"`)) }()
	table.NewRow().Put("Letters", Whole(2))
}
