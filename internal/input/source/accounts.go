package source

import (
	"math"
	"time"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

var accountSchema = schema{
	needsCode:    true,
	foreignField: "closing",
	fields: []field{
		codeField,
		yearField.orMatching(vocabulary.AccountYearHeading),
		currencyField,
		accountField("closing", vocabulary.ClosingBalance).orMatching(vocabulary.ClosingBalanceHeading).asRequired(),
		accountField("opening", vocabulary.OpeningBalance).orMatching(vocabulary.OpeningBalanceHeading),
		accountField("distributed", vocabulary.Distributed).orMatching(vocabulary.DistributedHeading),
		accountField("franked_dividends", vocabulary.FrankedDividends).orMatching(vocabulary.FrankedDividendsHeading),
	},
}

// accountField is an amount for the whole company, so it rejects a heading that says "per share".
func accountField(name string, meaning vocabulary.Meaning) field {
	return moneyField(name, ofTotals, meaning).onlyIf(func(heading string) bool { return !vocabulary.IsPerShare(heading) })
}

// readAccounts keeps foreign amounts as they are declared. They are converted when a study uses them.
func readAccounts(s *scan) error {
	if !s.column("distributed").present() && !s.column("franked_dividends").present() {
		either := s.options.Advice.UseOneOf(
			advice.Column("distributed", advice.AnyColumn),
			advice.Column("franked_dividends", advice.AnyColumn),
		)
		return s.refuse("there is no distributed or franked_dividends column. The columns are %s. To name one, %s",
			quoteAll(s.shape.Header.Filled()), either)
	}
	if err := s.findCurrencies(); err != nil {
		return err
	}
	s.holdsRecords = true
	if err := collect(s, &s.out.Accounts, readAccount); err != nil {
		return err
	}
	if err := checkAccountTotals(s); err != nil {
		return err
	}
	var currencies []string
	for _, a := range s.out.Accounts {
		currencies = append(currencies, a.Currency)
	}
	dropAgreeingCurrencies(s.footnotes, currencies)
	return nil
}

// checkAccountTotals refuses a row that is the sum of the other firms of its year. Its name cannot decide this, since
// SUM, ALL and TOT are real codes. One firm may equal two others by chance, so with only two others the row must also
// be named like a total.
func checkAccountTotals(s *scan) error {
	const rounding = 0.001
	for _, ofYear := range lists.GroupBy(s.out.Accounts, func(a evidence.Account) market.IncomeYear { return a.Year }) {
		var closing, distributed float64
		for _, a := range ofYear {
			closing += a.Closing
			distributed += zeroIfNaN(a.Distributed)
		}
		isSumOfRest := func(own, all float64) bool { return own > 0 && math.Abs(own-(all-own)) <= rounding*own }
		others := len(ofYear) - 1
		for _, a := range ofYear {
			mayBeTotal := others >= 3 || (others == 2 && isTotalName(a.Code))
			if mayBeTotal && isSumOfRest(a.Closing, closing) && isSumOfRest(a.Distributed, distributed) {
				return s.refuse("line %d (%s) is the sum of the %d other firms in %s, so they would be counted twice; delete it",
					a.Line, a.Code, others, a.Year)
			}
		}
	}
	return nil
}

func readAccount(r *cursor) (evidence.Account, bool) {
	currency := r.rowCurrency()
	amount := func(name string) float64 { return r.amountIn(currency, r.column(name)).dollars }
	paid := func(name string) float64 { return r.notNegative(r.column(name), amount(name)) }
	closing := r.column("closing")
	a := utilisation.Account{
		Code:        r.code(r.column("code")),
		Year:        readAccountYear(r, r.column("year")),
		Opening:     amount("opening"),
		Closing:     r.required(closing, amount("closing")),
		Distributed: paid("distributed"),
	}
	if math.IsNaN(a.Distributed) {
		a.Distributed = paid("franked_dividends") * market.CreditPerDollar(a.Year.TaxRate())
	}
	values := []float64{a.Opening, a.Closing, a.Distributed}
	for _, letter := range currency.foreignCode() { // so that the same figures in two currencies are not a repeat
		values = append(values, float64(letter))
	}
	isNew := r.recordIfNew(closing, a.Code, a.Year.End(), values...)
	return evidence.Account{Origin: r.origin(), Account: a, Currency: currency.foreignCode()}, isNew
}

// readAccountYear also takes 2024, or 30 June 2024, for the year that ends then, as annual reports do.
func readAccountYear(r *cursor, c *column) market.IncomeYear {
	cell := r.text(c)
	if year, ok := incomeYear("FY"+cell, false); ok && len(cell) == len("2024") {
		r.remark(warning.YearAsEnding, "")
		return year
	}
	end, err := table.Dates{Order: table.DayFirst}.Parse(cell)
	if err == nil && end == market.NewDate(end.Time().Year(), time.June, 30) {
		return end.IncomeYear()
	}
	return r.year(c)
}
