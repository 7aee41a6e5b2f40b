package source

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/layout"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/warning"
)

// dataTable is the table that was found in a file, with its columns matched to the fields of a schema.
type dataTable struct {
	*sourceFile
	match
	unread          unreadColumns
	titleStatements []statement
	fixedCode       string // of a file with no code column

	currencySources *currencySources // nil where every amount is taken to be in Australian dollars
}

// open finds the table and decides how to read it.
func (t *dataTable) open(kind schema) error {
	m, err := t.locate(kind)
	if err != nil {
		return err
	}
	t.warnings = slices.Concat(t.warnings, m.shape.Warnings, m.headerWarnings)
	return t.useMatch(m)
}

// useMatch matches the table's columns to the fields, and decides how to read each one.
func (t *dataTable) useMatch(m match) error {
	m.findTimes()
	t.match = m
	t.sheet = m.foundIn
	t.report.Sheet = m.foundIn
	t.report.Layout = m.shape.Description
	if m.schema.needsCode {
		if err := t.findCode(); err != nil {
			return err
		}
	}
	t.reportDay()
	if t.column("franking_pct").name != "" {
		if err := identifyFrankingColumns(t); err != nil {
			return err
		}
	}
	t.unread = newUnreadColumns(t.match)
	return t.survey()
}

// needsAUD reports whether an amount that names another currency is refused.
func (t *dataTable) needsAUD() bool { return t.options.Currency == "" && t.schema.foreignField == "" }

// hasOwnCurrency reports whether a column's currency is settled by --currency, its heading, or a column of
// currencies, any of which outranks a title.
func (t *dataTable) hasOwnCurrency(c *column) bool {
	return t.options.Currency != "" || table.NamesAUD(c.header) || t.column("currency").present() ||
		t.unread.hasCurrencies()
}

// findCode finds the code of a file that has no column for it.
func (t *dataTable) findCode() error {
	if t.column("code").present() {
		if t.options.Code != "" {
			return fmt.Errorf("%s has its own column of codes, so %s cannot be used",
				t.where(), t.options.Advice.Name(advice.Code))
		}
		return nil
	}
	codeInName, isDoubtful := vocabulary.CodeInName(t.book.Name)
	codeInTitle, err := t.codeInTitles()
	if err != nil {
		return err
	}
	if t.options.Code == "" && (codeInName == "" || isDoubtful) && codeInTitle != "" {
		codeInName = codeInTitle
		isDoubtful = false
	}
	if t.options.Code == "" && codeInName == "" {
		return t.refuse("there is no code column. The columns are %s. If the file is for one security, "+
			"name it after the code, such as CBA.csv, or %s. If a column holds the codes, %s", quoteAll(t.shape.Header.Cells),
			t.options.use(advice.Code.To("CODE")), t.options.Advice.Lines(advice.Column("code", advice.AnyColumn)))
	}
	if t.options.Code == "" && isDoubtful {
		t.warn(warning.CodeFromName, warning.Text("code", codeInName), t.options.remedy(advice.Code.To("CODE")))
	}
	code, err := evidence.ParseCode(cmp.Or(t.options.Code, codeInName))
	if err == nil && codeInTitle != "" && codeInTitle != code {
		t.warn(warning.CodeInTitle, warning.Text("named", codeInTitle), warning.Text("code", code),
			t.options.remedy(advice.Code.To(codeInTitle)))
	}
	t.fixedCode = code
	t.report.Columns = append(t.report.Columns, Mapping{Field: "code", Reading: code + " for every row"})
	return err
}

// rows returns the table's rows in long format. It fails if a kind that is held in memory exceeds its limits.
func (t *dataTable) rows() iter.Seq2[layout.Row, error] {
	return func(yield func(layout.Row, error) bool) {
		var size table.Held
		count := 0
		for row, err := range t.shape.Rows(t.where(), t.book.Rows(t.sheet)) {
			count++
			switch {
			case err != nil || t.maxRows == 0:
			case count > t.maxRows:
				err = t.tooManyRows(t.maxRows)
			case t.maxRows <= maxEvents:
				if sizeErr := size.Add(row.Row); sizeErr != nil {
					err = fmt.Errorf("%s: %w", t.where(), sizeErr)
				}
			}
			if !yield(row, err) || err != nil {
				return
			}
		}
	}
}
