package source

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
)

// statement is what one clause of a title or footnote says of the money in its table.
type statement struct {
	line     int
	text     string    // of the whole cell
	column   int       // that it stands over, or −1 if it refers to the whole table
	subjects []subject // in no order
	unit     string
	currency string // other than AUD
}

var (
	clauseEnd = regexp.MustCompile(`[;,] |\. `)
	// amountInTitle is an amount in a title, as in "over $100 million", which says nothing of the table's unit.
	amountInTitle = regexp.MustCompile(
		`[1-9][\d.,]* ?(cents|c|cps|m|mn|millions?|bn|billions?|thousands?|dollars)\b|\$ ?[1-9]`,
	)
	converted    = regexp.MustCompile(`\b(convert|translat)\w*\b|\bequivalent\b`)
	subjectWords = map[subject]*regexp.Regexp{
		ofDividends: regexp.MustCompile(`\b(dividends?|distributions?|dps|credits?)\b`),
		ofPrices:    regexp.MustCompile(`\b(prices?|close|closing)\b`),
		ofTotals: regexp.MustCompile(`\b(caps?|capitali[sz]ations?|market values?|` +
			`balances?|tax|franked dividends)\b`),
		ofVolumes: regexp.MustCompile(`\b(volumes?|turnover)\b`),
	}
	andSubject = regexp.MustCompile(`\b(cents|dollars|millions|thousands|usd|aud|nzd) and\b`)
)

// statementsIn reads a line of words above or below a table. Cells spread over a line each refer to
// their own column, unless they are a label and its value, as "Currency:, USD".
func statementsIn(row table.Row, ownCode string) []statement {
	filled := row.Filled()
	overColumns := len(filled) > 3 || (len(filled) > 2 && row.Cell(0) == "")
	if !overColumns {
		return readClauses(statement{line: row.Line, text: strings.Join(filled, " "), column: -1}, ownCode)
	}
	var all []statement
	for i, cell := range row.Cells {
		const longestHeading = 20
		cellSays := statement{line: row.Line, text: cell, column: i}
		if len(cell) > longestHeading || i == 0 {
			cellSays.column = -1
		}
		all = append(all, readClauses(cellSays, ownCode)...)
	}
	return all
}

func readClauses(base statement, ownCode string) []statement {
	text := vocabulary.Lower(base.text)
	text = strings.ReplaceAll(text, "u.s. ", "us ")
	inAUD := isConvertedToAUD(text)
	var all []statement
	for _, clause := range clauseEnd.Split(andSubject.ReplaceAllString(text, "$1;"), -1) {
		s := base
		for about, words := range subjectWords {
			if words.MatchString(clause) {
				s.subjects = append(s.subjects, about)
			}
		}
		s.unit = vocabulary.UnitInTitle(amountInTitle.ReplaceAllString(clause, ""))
		if currency := table.ForeignCurrency(clause); !inAUD && currency != ownCode {
			s.currency = currency
		}
		if s.unit != "" || s.currency != "" {
			all = append(all, s)
		}
	}
	return all
}

// isConvertedToAUD reports whether text says that the amounts have been converted to Australian dollars.
func isConvertedToAUD(text string) bool {
	at := converted.FindStringIndex(text)
	if at == nil || strings.Contains(text, "not ") {
		return false
	}
	rest := text[at[0]:]
	_, target, hasTarget := strings.Cut(rest, "to ")
	if hasTarget {
		target, _, _ = strings.Cut(target, " at ")
		target, _, _ = strings.Cut(target, " from ")
		return table.ForeignCurrency(target) == ""
	}
	if table.NamesAUD(text) {
		return true
	}
	return table.ForeignCurrency(rest) == "" && !strings.Contains(text, "equivalent")
}

func (s statement) concerns(c *column) bool {
	if s.column >= 0 {
		return s.column == c.index
	}
	if s.subjects == nil || slices.Contains(s.subjects, c.subject) {
		return true
	}
	// A column of totals also takes a statement on another subject, unless that is about volumes or cents.
	return c.subject == ofTotals && !slices.Contains(s.subjects, ofVolumes) && s.unit != "cents"
}

// givesUnit reports whether the statement gives a unit that suits the column.
func (s statement) givesUnit(c *column) bool {
	if s.unit == "" || !s.concerns(c) {
		return false
	}
	if c.subject == ofTotals {
		return s.unit != "cents"
	}
	return s.unit == "dollars" || s.unit == "cents"
}

// checkStatedCurrency refuses a column that a title or footnote puts in another currency.
func (t *dataTable) checkStatedCurrency(c *column, statements []statement) error {
	for _, stated := range statements {
		if stated.currency != "" && stated.concerns(c) && !t.hasOwnCurrency(c) {
			return fmt.Errorf("the title or note on line %d (%.100q) names the currency %s, so it is not in "+
				"Australian dollars; convert it first, or %s",
				stated.line, stated.text, stated.currency, t.options.adviseCurrency())
		}
	}
	return nil
}

// statedUnit returns the unit that the titles give a column, or "".
func (t *dataTable) statedUnit(c *column) (statement, error) {
	var found statement
	for _, stated := range t.titleStatements {
		if !stated.givesUnit(c) {
			continue
		}
		if found.unit != "" && found.unit != stated.unit {
			return found, fmt.Errorf("line %d (%.100q) mentions both %s and %s; %s",
				stated.line, stated.text, found.unit, stated.unit, t.options.adviseUnit(found.unit, stated.unit))
		}
		found = stated
	}
	return found, nil
}

// checkFootnotes refuses a table if a footnote, which is seen only after the rows, contradicts the unit or currency in
// which they were read.
func (t *dataTable) checkFootnotes(footnotes []statement) error {
	for _, c := range t.columns {
		if !c.present() || !c.cellType.isMoney() {
			continue
		}
		if err := t.checkStatedCurrency(c, footnotes); err != nil {
			return t.refuseColumn(c, err)
		}
		for _, stated := range footnotes {
			if stated.givesUnit(c) && c.unit == "" && c.exampleWithNoUnit != "" && stated.unit != "dollars" {
				remedy := t.options.adviseUnit(stated.unit, "dollars")
				return t.refuseColumn(c, fmt.Errorf("the note on line %d (%.100q) mentions %s; %s",
					stated.line, stated.text, stated.unit, remedy))
			}
		}
	}
	return nil
}
