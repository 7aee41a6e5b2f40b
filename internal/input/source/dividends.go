package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

var (
	exField           = datesField("ex_date", vocabulary.ExDate, vocabulary.BareDate).asRequired()
	amountField       = moneyField("amount", ofDividends, vocabulary.Dividend).asRequired()
	dividendTypeField = field{name: "dividend_type", meanings: means(vocabulary.DividendType)}

	dividendSchema = schema{
		needsCode:    true,
		foreignField: "amount",
		harmless:     vocabulary.HarmlessBesideDividends,
		fields: slices.Concat(
			[]field{codeField, exField, amountField},
			frankingFields,
			[]field{typeField, dividendTypeField, currencyField},
		),
		oneOf: frankingNames,
	}
)

// readDividends gathers a file's dividends, and counts once any that is listed twice.
func readDividends(s *scan) error {
	s.holdsRecords = true
	if !s.column("security_type").present() {
		s.warn(warning.NoSecurityTypes)
	}
	if exDate := s.column("ex_date"); vocabulary.Key(exDate.header) == "date" && !exDate.mapped {
		s.warn(warning.DateAsExDate, warning.Column(exDate.header))
	}
	if err := s.findCurrencies(); err != nil {
		return err
	}
	listed := dividendRows{byDay: map[market.Notice][]*dividendRow{}, remarks: &s.cursor.remarks}
	if err := s.readFranked(listed.readDividend); err != nil {
		return err
	}
	s.out.Dividends = listed.toLoad()
	if slices.ContainsFunc(s.out.Dividends, func(d evidence.Dividend) bool { return d.SecurityType != market.Ordinary }) {
		s.warnings = warning.Without(s.warnings, warning.NoSecurityTypes) // another column has given the types
	}
	s.report.Rows = len(s.out.Dividends)
	s.report.Rejected = append(s.report.Rejected, listed.rejected...)
	var currencies []string
	for _, d := range s.out.Dividends {
		currencies = append(currencies, d.Currency)
	}
	dropAgreeingCurrencies(s.footnotes, currencies)
	return checkDividendUnit(s, s.column("amount"))
}

func (all *dividendRows) readDividend(r frankingReader) bool {
	r.currency = r.rowCurrency()
	currency := r.currency.foreignCode()
	if !isCashDividend(r.cursor, currency) {
		return false
	}
	amount := r.column("amount")
	cash := r.amount(amount)
	if cash.dollars == 0 {
		r.remark(warning.EmptyRows, "", warning.Text("lack", "no cash dividend"))
		return false
	}
	d := market.Dividend{
		Code:         r.code(r.column("code")),
		ExDate:       r.date(r.column("ex_date")),
		Cash:         r.notNegative(amount, r.required(amount, cash.dollars)),
		SecurityType: readSecurityType(r.cursor),
		Currency:     currency,
	}
	r.readFranking(&d)
	if !r.ok() {
		return false
	}
	own := &dividendRow{
		Dividend:    evidence.Dividend{Origin: r.origin(), Dividend: d},
		description: describe(r.cursor),
		cash:        cash,
	}
	if own.isTotal || own.isWholeYear || own.isIncluded {
		own.cells = slices.Clone(r.row.Cells)
	}
	if all.isRepeat(own) {
		return false
	}
	const maxParts = 100
	if len(all.byDay[own.key()]) == maxParts {
		r.fail(amount, "%s has over %d dividends on %s", d.Code, maxParts, d.ExDate)
		return false
	}
	if d.SecurityType == evidence.UnknownType {
		r.remark(warning.BlankSecurityType, "")
	}
	all.add(own)
	return true
}

// readSecurityType falls back on any other column that names a preference share or a hybrid.
func readSecurityType(r *cursor) string {
	if c := r.column("security_type"); c.present() {
		return evidence.SecurityTypeOf(r.text(c))
	}
	securityType := vocabulary.OtherSecurityIn(r.text(r.column(dividendTypeField.name)))
	for _, u := range r.unread.columns {
		if cell := r.row.Cell(u.index); cell != "" {
			securityType = cmp.Or(securityType, u.classify(cell).security)
		}
	}
	return cmp.Or(securityType, market.Ordinary)
}

// isCashDividend looks in every column of words for a sign that the row is something else.
// currency is that of the row, if it is foreign.
func isCashDividend(r *cursor, currency string) bool {
	named := r.text(r.column(dividendTypeField.name))
	code := r.text(r.column("code"))
	if vocabulary.IsNotCash(named) {
		r.remark(warning.NotCash, code+" "+named)
		return false
	}
	isKnown := vocabulary.IsCash(named) || vocabulary.SaysEstimate(named) || vocabulary.LabelsTotal(named) ||
		vocabulary.LabelsWholeYear(named) || vocabulary.OtherSecurityIn(named) != ""
	if !table.Missing(named) && !table.Dash(named) && !isKnown {
		r.remark(warning.UnknownPayment, named)
	}
	for _, u := range r.unread.columns {
		cell := r.row.Cell(u.index)
		if cell == "" || u.isAboutFirmOrPlan {
			continue
		}
		class := u.classify(cell)
		namesOtherCurrency := class.mentions != "" && class.mentions != currency &&
			class.currency == "" && !class.number
		const fewWords = 4
		switch {
		case u.isNotCashFlag && isYes(cell):
			r.remark(warning.NotCash, code+" "+u.header)
			return false
		case class.notCash && (u.isPaymentType || len(strings.Fields(cell)) <= fewWords):
			r.remark(warning.NotCash, code+" "+cell)
			return false
		case class.notCash || class.addsCash || (namesOtherCurrency && !r.unread.isHeadedAUD):
			loadedAs := warning.Text("currency", cmp.Or(currency, "Australian dollars"))
			r.remark(warning.DoubtfulNote, code+" "+cell, warning.Column(u.name()), loadedAs)
		}
	}
	return true
}

// checkDividendUnit questions a typical dividend that is larger than almost any ASX company pays. The amounts may
// be in cents, or for a whole holding.
func checkDividendUnit(s *scan, c *column) error {
	if len(s.out.Dividends) == 0 {
		return nil
	}
	var amounts []float64
	for _, d := range s.out.Dividends {
		amounts = append(amounts, d.Cash)
	}
	slices.Sort(amounts)
	const (
		largeDividend     = 1 // dollars a share
		veryLargeDividend = 3
	)
	typical := amounts[len(amounts)/2]
	holding := slices.IndexFunc(s.figureCounts, func(other *figureCount) bool {
		return other.holdsFigures() && vocabulary.NamesHolding(other.header)
	})
	switch {
	case typical >= veryLargeDividend && holding >= 0:
		other := warning.Quoted("other", s.figureCounts[holding].header)
		s.warn(warning.AmountsForHolding, warning.Digits("median", typical, -1), other)
	case c.unit != "" || c.exampleWithNoUnit == "":
	case typical >= largeDividend && c.mapped:
		return s.refuseColumn(c, fmt.Errorf("the median dividend is %g, which could be cents or dollars; %s",
			typical, s.options.adviseUnit("cents", "dollars")))
	case typical >= veryLargeDividend:
		s.warn(warning.LargeDividends, warning.Digits("median", typical, -1), warning.Column(c.header),
			s.options.remedy(advice.Unit.To("cents")))
	}
	return nil
}
