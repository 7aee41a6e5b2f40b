package source

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
)

var (
	exField           = datesField("ex_date", vocabulary.ExDate, vocabulary.BareDate).needed()
	amountField       = moneyField("amount", ofDividends, vocabulary.Dividend).needed()
	dividendTypeField = field{name: "dividend_type", meanings: means(vocabulary.DividendType)}

	dividendSchema = schema{
		needsCode: true,
		fields: slices.Concat(
			[]field{codeField, exField, amountField},
			frankingFields,
			[]field{typeField, dividendTypeField, currencyField},
		),
		oneOf: frankingNames,
	}
)

// listing is a dividend as one row gives it.
type listing struct {
	record  int // its place among the records
	cash    written
	payment string // what the row says of its kind, as "final" or "special"
	others  string // its cells that are not read
}

// dividendReader gathers a file's dividends, and counts once any that is listed twice.
type dividendReader struct {
	*cursor
	listed    map[market.Notice][]listing
	dividends []evidence.Dividend
}

func readDividends(s *scan) error {
	if err := s.table.open(dividendSchema); err != nil {
		return err
	}
	s.whole = true
	if !s.table.column("security_type").present() {
		s.warn("there is no security_type column, so every security is taken as an ordinary share")
	}
	if exDate := s.table.column("ex_date"); vocabulary.Key(exDate.header) == "date" && !exDate.mapped {
		s.warn("column %q is taken as the ex-date", exDate.header)
	}
	reader := dividendReader{cursor: &s.cursor, listed: map[market.Notice][]listing{}}
	if err := s.each(func(*cursor) bool { return reader.readDividend() }); err != nil {
		return err
	}
	s.out.Dividends = reader.dividends
	return checkDividendUnit(s, s.table.column("amount"))
}

func (r *dividendReader) readDividend() bool {
	if !isCashDividend(r.cursor) {
		return false
	}
	amount := r.column("amount")
	cash := r.amount(amount)
	if cash.dollars == 0 {
		r.remark("with no cash dividend: skipped")
		return false
	}
	d := market.Dividend{
		Code:         r.code(r.column("code")),
		ExDate:       r.date(r.column("ex_date")),
		Cash:         r.notNegative(amount, r.given(amount, cash.dollars)),
		SecurityType: readSecurityType(r.cursor),
	}
	frankingReader{cursor: r.cursor}.readFranking(&d)
	if !r.ok() {
		return false
	}
	key := market.Notice{Code: d.Code, Date: d.ExDate}
	own := listing{record: len(r.dividends), cash: cash, payment: r.paymentWords(), others: r.otherCells()}
	if r.isRepeat(d, own, r.listed[key]) {
		return false
	}
	const mostParts = 100
	if len(r.listed[key]) == mostParts {
		r.fail(amount, "%s has over %d dividends on %s", d.Code, mostParts, d.ExDate)
		return false
	}
	if d.SecurityType == evidence.UnknownType {
		r.remark("with no security type: left out of a sample of ordinary shares")
	}
	r.listed[key] = append(r.listed[key], own)
	r.dividends = append(r.dividends, evidence.Dividend{Origin: r.origin(), Dividend: d})
	return true
}

func readSecurityType(r *cursor) string {
	if c := r.column("security_type"); c.present() {
		return evidence.SecurityTypeOf(r.text(c))
	}
	return market.Ordinary
}

// isCashDividend looks in every column of words for a sign that the row is something else.
func isCashDividend(r *cursor) bool {
	const leftOut = "with something other than a cash dividend: left out, " +
		"though a split or issue belongs in capital-changes"
	named := r.text(r.column(dividendTypeField.name))
	code := r.text(r.column("code"))
	if vocabulary.NotCash(named) != "" {
		r.remark(leftOut, code+" "+named)
		return false
	}
	if !table.Missing(named) && !table.Dash(named) && !vocabulary.IsCash(named) {
		r.remark("with a dividend type that is not known: taken as cash", named)
	}
	for _, u := range r.watch.columns {
		cell := r.row.Cell(u.index)
		if cell == "" || u.isAboutOthers {
			continue
		}
		class := u.classify(cell)
		const fewWords = 4
		switch {
		case u.flagsNotCash && slices.Contains([]string{"y", "yes", "true", "t", "1", "x"}, strings.ToLower(cell)):
			r.remark(leftOut, code+" "+u.header)
			return false
		case class.notCash != "" && (u.isPaymentType || len(strings.Fields(cell)) <= fewWords):
			r.remark(leftOut, code+" "+cell)
			return false
		case class.notCash != "" || class.mentions != "" && class.currency == "" && !class.number && !r.watch.headedAUD:
			const noted = "with a note in column %q that may change the meaning: loaded as cash in Australian dollars"
			r.remark(fmt.Sprintf(noted, u.name()), code+" "+cell)
		}
	}
	return true
}

// paymentWords joins the cells that say what kind of dividend the row is.
func (r *dividendReader) paymentWords() string {
	cells := []string{r.text(r.column(dividendTypeField.name))}
	for _, u := range r.watch.columns {
		if u.isPaymentType {
			cells = append(cells, r.row.Cell(u.index))
		}
	}
	return strings.ToLower(strings.Join(cells, "\x00"))
}

// otherCells joins the cells of the named columns that give no part of the record. They tell two
// equal parts of a dividend, such as a final and a special, from one part listed twice.
func (r *dividendReader) otherCells() string {
	cells := []string{r.text(r.column("payment_date"))}
	for _, u := range r.watch.columns {
		if u.header != "" {
			cells = append(cells, r.row.Cell(u.index))
		}
	}
	return strings.ToLower(strings.Join(cells, "\x00"))
}

// isRepeat reports whether an earlier row of that code and date is the same dividend. Of two
// roundings, the finer stands.
func (r *dividendReader) isRepeat(d market.Dividend, own listing, earlier []listing) bool {
	isEqualPart := false
	for i, other := range earlier {
		record := &r.dividends[other.record]
		switch {
		case record.Dividend == d && other.payment == own.payment && other.others == own.others:
			r.remark(repeatedRow)
			return true
		case record.Dividend == d:
			isEqualPart = true
		case other.payment == own.payment && sameButForRounding(record.Dividend, d, max(own.cash.rounding, other.cash.rounding)):
			r.remark("the same as an earlier one but for rounding: counted once, with the finer amount",
				d.Code+" "+d.ExDate.String())
			if own.cash.rounding < other.cash.rounding {
				*record = evidence.Dividend{Origin: r.origin(), Dividend: d}
				earlier[i].cash = own.cash
			}
			return true
		}
	}
	if isEqualPart {
		r.remark("with the code, date and amount of an earlier one, but differing " +
			"in another column: added up as parts of one dividend")
	}
	return false
}

// sameButForRounding allows for rounding or cutting to the coarser's last digit, if that moves it by
// under 5%: 0.1 and 0.125 are two dividends.
func sameButForRounding(a, b market.Dividend, rounding float64) bool {
	gap := math.Abs(a.Cash - b.Cash)
	const withinDigit = 2 - 1e-6
	return gap < withinDigit*rounding && gap < 0.05*max(a.Cash, b.Cash) &&
		math.Abs(a.FrankingPct-b.FrankingPct) <= 0.5 && a.SecurityType == b.SecurityType && a.TaxRate == b.TaxRate
}

// checkDividendUnit doubts dollars where the typical dividend is larger than almost any ASX company pays.
func checkDividendUnit(s *scan, c *column) error {
	if c.unit != "" || c.bare == "" || len(s.out.Dividends) == 0 {
		return nil
	}
	var amounts []float64
	for _, d := range s.out.Dividends {
		amounts = append(amounts, d.Cash)
	}
	slices.Sort(amounts)
	typical := amounts[len(amounts)/2]
	switch {
	case typical >= 1 && c.mapped:
		return s.refuseColumn(c, fmt.Errorf("the median dividend is %g, which could be cents or dollars; "+
			"give --unit cents or --unit dollars", typical))
	case typical >= 3:
		s.warn("the median dividend was read as $%g; if column %q is in "+
			"cents, load the file again with --unit cents", typical, c.header)
	}
	return nil
}
