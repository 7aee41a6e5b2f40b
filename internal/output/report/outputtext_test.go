package report

import (
	"strings"
	"testing"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/text"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/warning"
)

func at100(d *doc.Document) string { return text.Page{Width: 100}.Render(d) }

func TestAHiddenTableIsNamedAndKeepsItsWarnings(t *testing.T) {
	table := func(name string) *doc.Table {
		t := doc.NewTable(name, "The "+name+" table", "n")
		t.Add(doc.Whole(1))
		t.Add(doc.Whole(2))
		return t
	}
	warn := func(cause string) warning.Warning { return warning.New(warning.Failed, warning.Text("cause", cause)) }
	lesser := table("lesser").Warn(warn("shared trouble"), warn("own trouble")).Note("A plain note.")
	lesser.Rows[0][0] = lesser.CiteWarnings(lesser.Rows[0][0], []warning.Warning{warn("cited trouble")}, "")
	o := newOutput(0, "", table("first").Warn(warn("shared trouble")), lesser, table("lesser").First(1, "more")).withMainTables("first")
	o.Warnings = []warning.Warning{warn("cited trouble")}

	Equal(t, "the text", o.Text(TextOptions{Render: at100}), `The first table
  n
  1
  2
  Warning: shared trouble.

Warnings from the other tables
  Own trouble.
  Cited trouble.

Other tables (--table NAME shows one, and --full all): lesser, lesser-2.
`)
	full := o.Text(TextOptions{Full: true, Render: at100})
	Contains(t, full, "A plain note.", "(--table lesser-2)\n  n\n  1\n  2\n")
	Equal(t, "other tables are named in full", strings.Contains(full, "Other tables"), false)
}

func TestNumberedTablesAreNamedByTheirEnds(t *testing.T) {
	names := []string{"blocks", "tax-base", "blocks-2", "tax-base-2", "blocks-3", "curve"}
	Equal(t, "the list", listOfTables(names), "blocks to blocks-3, tax-base, tax-base-2, curve")
}
