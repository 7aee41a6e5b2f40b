package source

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/input/table"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// roundedAmount is an amount with half the value of its last digit, by which it may have been rounded.
type roundedAmount struct{ dollars, rounding float64 }

func (a roundedAmount) known() bool { return !math.IsNaN(a.dollars) }

// agrees reports whether the amount matches an expected value, to within its own rounding. That rounding is capped at
// half a cent or 2%, whichever is larger, because a spreadsheet writes 0.30 as 0.3.
func (a roundedAmount) agrees(expected float64) bool {
	const halfACent = 0.005
	const maxShare = 0.02
	return a.isWithin(min(a.rounding, max(halfACent, maxShare*a.dollars)), expected)
}

// agreesCoarsely allows for rounding to ten cents too, of an amount that is not zero.
func (a roundedAmount) agreesCoarsely(expected float64) bool {
	const fiveCents = 0.05
	return a.agrees(expected) || (a.dollars > 0 && a.isWithin(min(a.rounding, fiveCents), expected))
}

func (a roundedAmount) isWithin(rounding, expected float64) bool {
	const (
		floatError    = 1e-12
		otherRounding = 0.005 // as a share, for rounding in the columns that the expected value comes from
	)
	return math.Abs(expected-a.dollars) <= rounding+otherRounding*a.dollars+floatError
}

// smallCompanyRates are the lower rates at which dividends have been franked since 2016-17.
var smallCompanyRates = []float64{0.275, 0.26, 0.25}

const firstOfSmallCompanyRates market.IncomeYear = 2016

// The general rate fell from 39% in 1993-94, but credits already earned kept their rate until the
// company converted them to 36%, from 1995-96. The year after that allows for late converters.
const (
	firstOfMixedRates market.IncomeYear = 1993
	lastOfMixedRates  market.IncomeYear = 1996
)

// frankingReader reads the cells of a row that say how a dividend is franked.
type frankingReader struct {
	*cursor
	tally    *frankingTally
	currency currencyMark // of the row
}

// amount reads a cell in whole units of the row's currency.
func (r frankingReader) amount(c *column) roundedAmount { return r.amountIn(r.currency, c) }

// readFranking sets the franked share and tax rate from every column that gives them. It returns the
// credit as the row gives it, if it does.
func (r frankingReader) readFranking(d *market.Dividend) roundedAmount {
	d.TaxRate = r.taxRate()
	rateIsGiven := d.TaxRate > 0
	if !rateIsGiven {
		d.TaxRate = r.rateWhenPaid(d.ExDate)
	}
	d.FrankingPct = r.percent(r.column("franking_pct"))
	r.readFrankedParts(d)
	rateIsNoted := r.applyNotedRate(d, rateIsGiven)
	rateIsGiven = rateIsGiven || rateIsNoted
	hasShare := !math.IsNaN(d.FrankingPct)
	column := r.column("credit")
	credit := r.amount(column)
	r.notNegative(column, credit.dollars)
	switch {
	case credit.known() && r.ok():
		r.readCredit(d, credit, rateIsGiven)
	case !hasShare:
		r.failBlankFranking()
	}
	if !r.ok() {
		return credit
	}
	r.remarkOnDates(*d)
	isConfirmed := hasShare && credit.known() // the credit then confirms the amount and the rate
	r.tally.add(*d, isConfirmed)
	if d.FrankingPct > 0 && !isConfirmed {
		r.remarkOnGross(*d)
		if !rateIsGiven {
			r.remarkOnEarlierRate(*d)
		}
	}
	return credit
}

// readCredit takes the franking from the credit, or checks that the two agree.
func (r frankingReader) readCredit(d *market.Dividend, credit roundedAmount, rateIsGiven bool) {
	column := r.column("credit")
	rates := []float64{d.TaxRate}
	if !rateIsGiven {
		rates = append(rates, r.otherRates(d.ExDate)...)
	}
	if math.IsNaN(d.FrankingPct) {
		d.FrankingPct = 100
		if credit.dollars <= d.Credit() {
			r.setFrankingFromCredit(d, credit)
			return
		}
		isFullAtAnotherRate := inferTaxRate(d, rates, credit)
		if !isFullAtAnotherRate {
			r.fail(column, "the credit is more than the full credit on a dividend of $%g", d.Cash)
		}
		return
	}
	isAccepted := inferTaxRate(d, rates, credit)
	r.tally.addCredit(*d, credit, isAccepted, r.row.Line)
	if !isAccepted {
		r.fail(column, "a credit of $%g does not agree with a dividend of $%g franked %g%%, whose credit should be $%s; "+
			"correct or remove one of them, check the units, or add a tax_rate column",
			credit.dollars, d.Cash, d.FrankingPct, formatDollars(d.Credit()))
	} else if d.TaxRate != rates[0] {
		r.remark(warning.RateFromCredit, fmt.Sprintf("%.3g%%", 100*d.TaxRate))
	}
}

// setFrankingFromCredit works out the franked percentage from the credit, as a share of the full credit. It warns if a small
// credit could be the full credit rounded down.
func (r frankingReader) setFrankingFromCredit(d *market.Dividend, credit roundedAmount) {
	full := d.Credit()
	if d.FrankingRate() > flatRate && credit.agrees(creditAtRate(*d, flatRate)) && !credit.agrees(full) {
		r.remark(warning.CreditAtFlatRate, "")
	}
	d.FrankingPct *= credit.dollars / cmp.Or(full, 1)
	if credit.dollars > 0 && d.FrankingPct < 99 && credit.agrees(full) {
		r.remark(warning.CreditRoundedDown, "")
	}
}

// cents writes an amount to six places at most, and to two at least.
func formatDollars(dollars float64) string {
	text := fmt.Sprintf("%.6f", dollars)
	return text[:len(text)-4] + strings.TrimRight(text[len(text)-4:], "0")
}

// inferTaxRate sets the dividend's tax rate to one that would produce the credit, if there is one. It prefers the first
// rate, which is the expected one, and then the closest match.
func inferTaxRate(d *market.Dividend, rates []float64, credit roundedAmount) bool {
	creditAt := func(rate float64) float64 { return creditAtRate(*d, rate) }
	nearest := slices.MinFunc(rates, func(a, b float64) int {
		return cmp.Compare(math.Abs(creditAt(a)-credit.dollars), math.Abs(creditAt(b)-credit.dollars))
	})
	for _, agrees := range []func(float64) bool{credit.agrees, credit.agreesCoarsely} {
		for _, rate := range []float64{rates[0], nearest} {
			if agrees(creditAt(rate)) {
				d.TaxRate = rate
				return true
			}
		}
	}
	return false
}

// otherRates are those at which a dividend of that ex-date may have been franked: the next year's,
// if it could have been paid then, an earlier year's, and a small company's.
func (r frankingReader) otherRates(exDate market.Date) []float64 {
	var rates []float64
	if later := rateIfPaidLate(exDate); later != exDate.IncomeYear().TaxRate() && !r.column("payment_date").present() {
		rates = append(rates, later)
	}
	if year := exDate.IncomeYear(); year >= firstOfMixedRates && year <= lastOfMixedRates {
		rates = append(rates, 0.39, 0.33)
	}
	if (exDate + longestToPay).IncomeYear() >= firstOfSmallCompanyRates {
		rates = append(rates, smallCompanyRates...)
	}
	return rates
}

// longestToPay is the most days that are usual from an ex-date to the payment.
const longestToPay = 120

func rateIfPaidLate(exDate market.Date) float64 {
	return (exDate + longestToPay).IncomeYear().TaxRate()
}

// taxRate returns zero where the row gives none.
func (r frankingReader) taxRate() float64 {
	c := r.column("tax_rate")
	rate := r.notNegative(c, r.number(c))
	if !(rate > 0) {
		return 0
	}
	if rate > 1 { // no tax rate is 1% or 100%, so the size tells the unit
		rate /= 100
	}
	if rate < 0.1 || rate > 0.6 {
		r.fail(c, "the tax rate is %s; it must be 10%% to 60%%", r.text(c))
	}
	return rate
}

// rateWhenPaid returns the general company tax rate on the payment date, which is the rate that a dividend is franked
// at. It returns zero if that is also the rate on the ex-date, or if the payment date is unknown.
func (r frankingReader) rateWhenPaid(exDate market.Date) float64 {
	c := r.column("payment_date")
	cell := r.text(c)
	if table.Missing(cell) || table.Dash(cell) || !r.ok() {
		return 0
	}
	general := exDate.IncomeYear().TaxRate()
	paid, err := c.dates.Parse(cell)
	const (
		maxDaysBefore = 30
		maxDaysAfter  = 2 * 365
	)
	if err == nil && (paid < exDate-maxDaysBefore || paid > exDate+maxDaysAfter) {
		err = fmt.Errorf("a dividend that went ex on %s cannot have been paid on %s", exDate, paid)
	}
	switch {
	case err != nil && rateIfPaidLate(exDate) != general:
		r.fail(c, "%v; the company tax rate changed about then, so the payment date decides the credit", err)
	case err != nil:
		r.remark(warning.BadPaymentDate, cell)
	case paid.IncomeYear().TaxRate() != general:
		return paid.IncomeYear().TaxRate()
	}
	return 0
}

// readFrankedParts takes the franking from the franked amount, and checks it against the unfranked.
func (r frankingReader) readFrankedParts(d *market.Dividend) {
	column := r.column("franked_amount")
	franked := r.amount(column)
	r.notNegative(column, franked.dollars)
	switch {
	case !franked.known():
	case franked.dollars > d.Cash && !franked.agrees(d.Cash):
		r.fail(column, "the franked part, $%g, is more than the dividend of $%g", franked.dollars, d.Cash)
	case math.IsNaN(d.FrankingPct):
		d.FrankingPct = min(100, 100*(franked.dollars/d.Cash))
	case !franked.agreesCoarsely(d.Cash * d.FrankingPct / 100):
		r.fail(column, "a franked part of $%g does not agree with a dividend of $%g franked %g%%",
			franked.dollars, d.Cash, d.FrankingPct)
	}
	column = r.column("unfranked_amount")
	unfranked := r.amount(column)
	// The unfranked amount may be less than the remainder, since foreign income can be shown separately.
	// It may be more only by rounding: its own, and 0.5% of the dividend.
	if unfranked.dollars > d.Cash*(1.005-d.FrankingPct/100)+unfranked.rounding {
		r.fail(column, "an unfranked part of $%g does not agree with a dividend of $%g franked %g%%",
			unfranked.dollars, d.Cash, d.FrankingPct)
	}
}

func (r frankingReader) failBlankFranking() {
	for _, name := range frankingNames {
		if c := r.column(name); c.present() {
			r.fail(c, "franking is blank, and a blank is never taken as unfranked; fill it in")
		}
	}
}
