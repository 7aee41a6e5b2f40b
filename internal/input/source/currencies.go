package source

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/warning"
)

// mark is a cell, heading or title that names the currency of an amount.
type currencyMark struct {
	currency     string // its code, or "" if none is named
	isHundredths bool   // it names cents or pence
	column       string // the heading of the column that it is in
	text         string
}

func currencyMarkOf(text, currency, column string) currencyMark {
	if currency == "" && table.NamesAUD(text) {
		currency = table.AUD
	}
	isForeign := currency != "" && currency != table.AUD
	return currencyMark{currency: currency, isHundredths: isForeign && table.NamesHundredths(text), column: column, text: text}
}

// currencySources find the currency of each row in a table of dividends or accounts, the kinds that may be foreign.
type currencySources struct {
	title    currencyMark
	headings map[*column]currencyMark
}

// qualifiedTitle matches a title whose currency may apply to only some rows, or only to the amount as declared.
var qualifiedTitle = regexp.MustCompile(`\*|\b(unless|except|some|marked|where|if|other\w*|declares?|reports?|pays?|or)\b`)

// findCurrencies reads what the headings and titles say of the table's currency.
func (t *dataTable) findCurrencies() error {
	if t.options.Currency != "" {
		return nil
	}
	t.currencySources = &currencySources{headings: map[*column]currencyMark{}}
	for _, c := range t.columns {
		if c.present() && c.cellType.isMoney() {
			t.currencySources.headings[c] = currencyMarkOf(c.header, foreignHeading(c.header), c.header)
		}
	}
	amount := t.column(t.schema.foreignField)
	heading := t.currencySources.headings[amount].currency
	if heading != "" && !t.options.canConvert(heading) {
		return t.refuseColumn(amount, fmt.Errorf("it is in %s", t.options.describeMissingRates(heading)))
	}
	if heading != "" || t.column("currency").present() || t.unread.hasCurrencies() {
		return nil
	}
	return t.currencySources.readTitles(t, amount)
}

func (o Options) canConvert(currency string) bool {
	return currency == table.AUD || slices.Contains(o.Convertible, currency)
}

func (o Options) describeMissingRates(currency string) string {
	addRates := "load them first with `ingest exchange-rates`"
	if o.Advice.IsFolder() {
		addRates = "add them to the folder as exchange-rates.csv"
	}
	return fmt.Sprintf("%s, not in Australian dollars, and no exchange rates for it are loaded; %s, or %s",
		currency, addRates, o.adviseCurrency())
}

// readTitles takes a currency that the titles give to every amount.
func (d *currencySources) readTitles(t *dataTable, amount *column) error {
	for _, stated := range t.titleStatements {
		if stated.currency == "" || !stated.concerns(amount) {
			continue
		}
		names := fmt.Sprintf("the title on line %d (%.100q) names the currency", stated.line, stated.text)
		namesOthers := table.NamesAUD(stated.text) || table.NamesSeveralCurrencies(stated.text)
		contradictsEarlier := d.title.currency != "" && d.title.currency != stated.currency
		isUnclear := namesOthers || contradictsEarlier || qualifiedTitle.MatchString(vocabulary.Lower(stated.text))
		switch {
		case !t.options.canConvert(stated.currency):
			why := t.options.describeMissingRates(stated.currency)
			return t.refuseColumn(amount, fmt.Errorf("%s %s, so it is in %s", names, stated.currency, why))
		case isUnclear:
			return t.refuseColumn(amount, fmt.Errorf("%s %s, but perhaps not for every row; "+
				"add a currency column, or %s", names, stated.currency, t.options.adviseCurrency()))
		case d.title.currency == "":
			t.warn(warning.CurrencyInTitle, warning.Line(stated.line), warning.Excerpt(stated.text, 100),
				warning.Text("currency", stated.currency))
		}
		d.title = currencyMarkOf(stated.text, stated.currency, amount.header)
	}
	return nil
}

// rowCurrency returns the currency of the row's amounts, which is empty where nothing names one.
func (r *cursor) rowCurrency() currencyMark {
	if r.currencySources == nil {
		return currencyMark{}
	}
	return r.currencySources.ofRow(r)
}

// amountIn reads a cell in whole units of the row's currency.
func (r *cursor) amountIn(currency currencyMark, c *column) roundedAmount {
	if r.currencySources == nil {
		return r.amount(c)
	}
	return r.currencySources.amount(r, c, currency)
}

// foreignCode is the currency as a record holds it, which is empty for Australian dollars.
func (m currencyMark) foreignCode() string {
	if m.currency == table.AUD {
		return ""
	}
	return m.currency
}

// ofRow returns the currency of the row's main amount. Its cell, its heading and any column of currencies
// must agree, and all outrank a title.
func (d *currencySources) ofRow(r *cursor) currencyMark {
	amount := r.column(r.schema.foreignField)
	marks := []currencyMark{amountCellMark(r, amount), d.headings[amount]}
	for i := range marks {
		marks[i].isHundredths = false // their unit is that of the one column
	}
	named := r.column("currency")
	if named.present() {
		marks = append(marks, currencyCellMark(r.text(named), named.header))
	}
	for _, u := range r.unread.columns {
		if cell := r.row.Cell(u.index); u.isCurrency && !r.unread.isHeadedAUD {
			marks = append(marks, currencyMarkOf(cell, u.currencyOf(cell), u.name()))
		}
	}
	var found currencyMark
	for _, m := range marks {
		switch {
		case m.currency == "":
		case found.currency == "":
			found = m
		case m.currency != found.currency:
			r.failAt(m.column, fmt.Sprintf("%q says %s, but %q in column %q says %s; correct one of them, "+
				"or if a column is the currency of something else, %s",
				m.text, m.currency, found.text, found.column, found.currency, r.options.adviseIgnoring(m.column)))
		default:
			found.isHundredths = found.isHundredths || m.isHundredths
		}
	}
	cell := r.text(named)
	isUnknown := named.present() && cell != "$" && currencyCellMark(cell, "").currency == ""
	if isUnknown && (found.currency == "" || !table.Missing(cell)) {
		r.fail(named, "the currency is %q; write its code, such as AUD or USD, or %s", cell, r.options.adviseCurrency())
	}
	if found.currency == "" {
		found = d.title
	}
	if found.currency != "" && !r.options.canConvert(found.currency) {
		r.failAt(found.column, "the amount is in "+r.options.describeMissingRates(found.currency))
	}
	return found
}

// currencyCellMark reads a cell of the column that is known to hold currencies.
func currencyCellMark(cell, column string) currencyMark {
	currency := table.CurrencyOf(cell)
	if currency == "" && isThreeLetters(strings.ToUpper(cell)) && !table.Missing(cell) {
		currency = strings.ToUpper(cell)
	}
	return currencyMarkOf(cell, currency, column)
}

// amountCellMark returns the currency that an amount's own cell names.
func amountCellMark(r *cursor, c *column) currencyMark {
	cell := r.text(c)
	if strings.Trim(cell, "0123456789.,$") == "" {
		return currencyMark{}
	}
	_, err := table.ParseNumber(cell, c.decimalMark)
	if foreign, isForeign := errors.AsType[*table.ForeignError](err); isForeign {
		own := currencyMarkOf(cell, foreign.Currency, c.header)
		own.isHundredths = foreign.Amount.Unit == table.Cents || table.NamesHundredths(withoutDigits(cell))
		return own
	}
	return currencyMarkOf(withoutDigits(cell), "", c.header)
}

func withoutDigits(cell string) string { return strings.Trim(cell, "0123456789.,() -") }

// amount reads a cell in whole units of the row's currency, which it must not contradict.
func (d *currencySources) amount(r *cursor, c *column, row currencyMark) roundedAmount {
	cell := r.text(c)
	if table.Missing(cell) || table.Dash(cell) {
		return r.amount(c)
	}
	own := amountCellMark(r, c)
	heading := d.headings[c]
	currency := cmp.Or(row.currency, table.AUD)
	named := cmp.Or(own.currency, heading.currency, currency)
	if named != currency {
		r.fail(c, "it is in %s, but %q is in %s; give both in one currency, or %s",
			named, r.column(r.schema.foreignField).header, currency, r.options.adviseIgnoring(c.header))
	}
	if currency == table.AUD {
		return r.amount(c)
	}
	n, isKnown := r.parse(c)
	inHundredths := heading.isHundredths || (heading.currency == "" && row.isHundredths)
	power := -2
	switch {
	case !isKnown:
		return roundedAmount{dollars: math.NaN()}
	case own.isHundredths:
	case c.subject == ofTotals: // whose heading gives the scale, even of a cell that names its currency
		return r.amount(c)
	case own.currency != "":
		power = 0
	case !inHundredths || n.Unit != table.Bare || c.unit == "cents":
		return r.amount(c)
	case c.unit != "" && !heading.isHundredths:
		r.fail(c, "the column is in %s, but %q names cents or pence; correct one of them", c.unit, row.text)
	}
	return roundedAmount{dollars: n.Times10(power), rounding: n.Step(power) / 2}
}

// dropAgreeingCurrencies clears the currency of each footnote that agrees with every row, so that only a contradicting
// footnote causes an error.
func dropAgreeingCurrencies(footnotes []statement, currencies []string) {
	for i, stated := range footnotes {
		isInAnother := func(currency string) bool { return currency != stated.currency }
		if !slices.ContainsFunc(currencies, isInAnother) {
			footnotes[i].currency = ""
		}
	}
}
