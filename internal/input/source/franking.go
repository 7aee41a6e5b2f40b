package source

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
)

// frankingFields are the ways to say how far a dividend is franked. Where a file has several, they must agree.
var frankingFields = []field{
	{name: "franking_pct", sort: percents, meanings: means(vocabulary.Franking), accepts: couldBePercentage},
	{
		name:     "franked_amount",
		sort:     money,
		subject:  ofDividends,
		meanings: means(vocabulary.Franked),
		accepts:  couldBeAmount,
	},
	{
		name:     "unfranked_amount",
		sort:     money,
		subject:  ofDividends,
		meanings: means(vocabulary.Unfranked),
		accepts:  couldBeAmount,
	},
	{name: "credit", sort: money, subject: ofDividends, meanings: means(vocabulary.Credit), accepts: notNewZealand},
	{name: "tax_rate", sort: numbers, meanings: means(vocabulary.TaxRate), accepts: notNewZealand},
	{name: "payment_date", sort: dates, meanings: means(vocabulary.PaymentDate)},
}

var frankingNames = []string{"franking_pct", "credit", "franked_amount"}

func couldBePercentage(heading string) bool {
	return notNewZealand(heading) && (saysPercent(heading) || vocabulary.Unit(heading) == "")
}

// couldBeAmount turns down a bare "Franked" or "Unfranked", which is more often a share than a sum.
func couldBeAmount(heading string) bool {
	bare := slices.Contains(
		[]string{"franked", "unfranked", "frankedportion", "unfrankedportion"},
		vocabulary.Key(heading),
	)
	return notNewZealand(heading) && (!bare || vocabulary.Unit(heading) != "")
}

// missingFranking says why no column gave the franking.
func missingFranking(headings []string) string {
	const missing = "there is no franking_pct or credit column, and missing franking is never taken as unfranked"
	for _, heading := range headings {
		lower := vocabulary.Lower(heading)
		switch {
		case !strings.Contains(lower, "frank") && !strings.Contains(lower, "imput") && !strings.Contains(lower, "credit"):
		case !notNewZealand(heading):
			return fmt.Sprintf("%s; %q is New Zealand's, and the Australian franking is "+
				"needed (name it with --map franking_pct=COLUMN)", missing, heading)
		case vocabulary.Unit(heading) != "" || strings.Contains(lower, "amount"):
			return fmt.Sprintf("%s; %q could be the credit or the franked part, so give "+
				"--map credit=COLUMN or --map franked_amount=COLUMN", missing, heading)
		}
	}
	return missing + " (name it with --map franking_pct=COLUMN)"
}

// frankingEvidence counts what the cells above zero of a column of franking, or of credits, could be.
type frankingEvidence struct {
	count       int
	withMoney   int // marked with $ or c
	withPercent int
	aboveRates  int // more than any company tax rate
	taxRates    int // exactly a company tax rate
	aboveCash   int
	likeCash    int // the whole dividend, as a franked amount would be
	likeCredit  int // 30/70 of it
	likeNZ      int // 28/72 of it
}

// companyRates are those of Australia since 1987, and New Zealand's, in per cent.
var companyRates = []float64{25, 26, 27.5, 28, 28.5, 30, 33, 34, 36, 39, 49}

func (e *frankingEvidence) add(n table.Number, cash float64) {
	value := n.Times10(0)
	if value <= 0 {
		return
	}
	percent := value
	if n.Unit != table.Percent && value <= 1 {
		percent = n.Times10(2)
	}
	near := func(ratio float64) bool { return math.Abs(value/cash-ratio) < 0.015*ratio }
	count := func(into *int, holds bool) {
		if holds {
			*into++
		}
	}
	e.count++
	count(&e.withMoney, n.Unit == table.Dollars || n.Unit == table.Cents)
	count(&e.withPercent, n.Unit == table.Percent)
	count(&e.aboveRates, percent > slices.Max(companyRates))
	count(&e.taxRates, slices.Contains(companyRates, percent))
	count(&e.aboveCash, value > cash)
	count(&e.likeCash, value == cash && percent != 100)
	count(&e.likeCredit, near(market.CreditPerDollar(0.30)) && percent != 100)
	count(&e.likeNZ, near(market.CreditPerDollar(0.28)))
}

// eitherMark reads a number before its column's decimal mark is known.
func eitherMark(cell string) table.Number {
	n, err := table.ParseNumber(cell, '.')
	if err != nil {
		n, _ = table.ParseNumber(cell, ',') // anything else counts as zero
	}
	return n
}

func (s *scan) cashColumn() *column {
	if amount := s.column("amount"); amount.name != "" {
		return amount
	}
	return s.column("dividend")
}

// settleFrankingColumns looks at what the columns hold, since their names alone can mislead.
func (s *scan) settleFrankingColumns() error {
	percent := s.column("franking_pct")
	credit := s.column("credit")
	cash := s.cashColumn()
	var ofPercent, ofCredit frankingEvidence
	for row, err := range s.rows() {
		if err != nil {
			return err
		}
		dividend := eitherMark(row.Cell(cash.index)).Times10(0)
		if cell := row.Cell(percent.index); slices.Contains(fullyFranked, plainWords(cell)) {
			ofPercent.add(eitherMark("100%"), dividend)
		} else if cell != "" {
			ofPercent.add(eitherMark(cell), dividend)
		}
		if cell := row.Cell(credit.index); cell != "" {
			ofCredit.add(eitherMark(cell), dividend)
		}
	}
	if err := s.settlePercentage(percent, ofPercent); err != nil {
		return s.refuseColumn(percent, err)
	}
	isOnlyWord := !percent.present() && !s.column("franked_amount").present() && !s.column("tax_rate").present()
	if isOnlyWord && !credit.mapped && ofCredit.likeCredit == 0 && 2*ofCredit.likeNZ > ofCredit.count &&
		strings.Contains(vocabulary.Lower(credit.header), "imput") {
		return s.refuseColumn(credit, errors.New("its credits are 28/72 of the dividend, as New Zealand's "+
			"are, so the Australian franking is missing; "+
			"add a franking_pct column, or if these are Australian give --map credit=COLUMN"))
	}
	return nil
}

// settlePercentage moves the column to the field that its cells show it to be, or refuses where they leave doubt.
func (s *scan) settlePercentage(percent *column, e frankingEvidence) error {
	if percent.mapped || e.count == 0 {
		return nil
	}
	key := vocabulary.Key(percent.header)
	franked := s.column("franked_amount")
	rate := s.column("tax_rate")
	hasOther := franked.present() || s.column("credit").present()
	mayBeRate := strings.Contains(key, "rate") && e.aboveRates == 0
	switch {
	case e.withMoney > 0 && e.withPercent == 0 && key == "franked" && !franked.present():
		percent.moveTo(franked)
	case mayBeRate && hasOther && e.taxRates == e.count && !rate.present():
		percent.moveTo(rate)
	case mayBeRate && !hasOther:
		return errors.New("none of its values is above a company tax rate, so it may " +
			"hold the tax rate and not the franked percentage; " +
			"give --map franking_pct=COLUMN for the percentage, and --map tax_rate=COLUMN for the rate")
	case e.withPercent > 0 || s.options.FrankingUnit != "" || hasOther:
	case e.aboveCash == 0 && 3*(e.likeCash+e.likeCredit) >= e.count && !saysPercent(percent.header):
		return errors.New("its values go with the dividend, so they may be amounts and not the franked percentage; " +
			"give --map franked_amount=COLUMN, --map credit=COLUMN or --map franking_pct=COLUMN")
	case e.taxRates == e.count && e.count >= 3:
		s.warn(
			"column %q holds only company tax rates, but was read as the franked percentage; check that it is",
			percent.header,
		)
	}
	return nil
}

func (c *column) moveTo(other *column) {
	other.index = c.index
	other.header = c.header
	c.index = -1
}

// written is an amount with half the value of its last digit, by which it may have been rounded.
type written struct{ dollars, rounding float64 }

func (w written) known() bool { return !math.IsNaN(w.dollars) }

// agrees allows for the amount's own rounding, up to half a cent or 2%, and 0.5% more for that of
// the other columns. The bound is there because a spreadsheet writes 0.30 as 0.3.
func (w written) agrees(expected float64) bool {
	const halfACent = 0.005
	return w.isWithin(min(w.rounding, max(halfACent, 0.02*w.dollars)), expected)
}

// agreesCoarsely allows for rounding to ten cents too, of an amount that is not zero.
func (w written) agreesCoarsely(expected float64) bool {
	const fiveCents = 0.05
	return w.agrees(expected) || w.dollars > 0 && w.isWithin(min(w.rounding, fiveCents), expected)
}

func (w written) isWithin(rounding, expected float64) bool {
	const floatError = 1e-12
	return math.Abs(expected-w.dollars) <= rounding+0.005*w.dollars+floatError
}

// smallCompanyRates are the lower rates at which dividends have been franked since 2016-17.
var smallCompanyRates = []float64{0.275, 0.26, 0.25}

// readFranking sets the franked share and tax rate from every column that gives them. It returns the
// credit as the row gives it, if it does.
func (s *scan) readFranking(d *market.Dividend) written {
	d.TaxRate = s.taxRate()
	rateIsGiven := d.TaxRate > 0
	if !rateIsGiven {
		d.TaxRate = s.rateWhenPaid(d.ExDate)
	}
	d.FrankingPct = s.percent(s.column("franking_pct"))
	s.readFrankedParts(d)
	column := s.column("credit")
	credit := s.amount(column)
	s.notNegative(column, credit.dollars)
	if !credit.known() || !s.ok() {
		if math.IsNaN(d.FrankingPct) {
			s.failBlankFranking()
		}
		return credit
	}
	rates := []float64{d.TaxRate}
	if !rateIsGiven {
		rates = append(rates, s.otherRates(d.ExDate)...)
	}
	if math.IsNaN(d.FrankingPct) {
		d.FrankingPct = 100
		if credit.dollars <= d.Credit() {
			s.takeShareOfCredit(d, credit)
		} else if !takeRate(d, rates, credit) {
			s.fail(column, "the credit is more than a fully franked dividend of $%g carries", d.Cash)
		}
		return credit
	}
	if !takeRate(d, rates, credit) {
		s.fail(column, "a credit of $%g does not go with a dividend of $%g franked %g%%, whose credit should be $%s; "+
			"mend or drop one of them, check the units, or add a tax_rate column", credit.dollars, d.Cash, d.FrankingPct, cents(d.Credit()))
	} else if d.TaxRate != rates[0] {
		s.remark(
			"with a credit that goes with the franking only at another company tax rate: that rate was taken",
			fmt.Sprintf("%.3g%%", 100*d.TaxRate),
		)
	}
	return credit
}

// takeShareOfCredit scales a fully franked dividend's franking down to its credit. Rounding can hide
// much of a small credit, and one that is the full credit rounded down is remarked on.
func (s *scan) takeShareOfCredit(d *market.Dividend, credit written) {
	full := d.Credit()
	d.FrankingPct *= credit.dollars / cmp.Or(full, 1)
	if credit.dollars > 0 && d.FrankingPct < 99 && credit.agrees(full) {
		s.remark("with a credit that may be a fully franked dividend's, rounded down: " +
			"taken as written, so as partly franked; a franking_pct column would settle it")
	}
}

// cents writes an amount to six places at most, and to two at least.
func cents(dollars float64) string {
	text := fmt.Sprintf("%.6f", dollars)
	return text[:len(text)-4] + strings.TrimRight(text[len(text)-4:], "0")
}

// takeRate gives the dividend a rate at which it carries the credit, if there is one: the first, which
// is the one expected, or else the nearest.
func takeRate(d *market.Dividend, rates []float64, credit written) bool {
	creditAt := func(rate float64) float64 {
		tried := *d
		tried.TaxRate = rate
		return tried.Credit()
	}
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
// if it could have been paid then, and a small company's.
func (s *scan) otherRates(exDate market.Date) []float64 {
	var rates []float64
	if later := rateIfPaidLate(exDate); later != exDate.IncomeYear().TaxRate() && !s.column("payment_date").present() {
		rates = append(rates, later)
	}
	if (exDate + longestToPay).IncomeYear() >= 2016 {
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
func (s *scan) taxRate() float64 {
	c := s.column("tax_rate")
	rate := s.notNegative(c, s.number(c))
	if !(rate > 0) {
		return 0
	}
	if rate > 1 { // no tax rate is 1% or 100%, so the size tells the unit
		rate /= 100
	}
	if rate < 0.1 || rate > 0.6 {
		s.fail(c, "the tax rate is %s; it must be 10%% to 60%%", s.text(c))
	}
	return rate
}

// rateWhenPaid returns the general rate of the payment date, which is what a dividend is franked at,
// or zero where that is the rate of the ex-date too.
func (s *scan) rateWhenPaid(exDate market.Date) float64 {
	c := s.column("payment_date")
	cell := s.text(c)
	if table.Missing(cell) || table.Dash(cell) || !s.ok() {
		return 0
	}
	general := exDate.IncomeYear().TaxRate()
	paid, err := c.dates.Parse(cell)
	if err == nil && (paid < exDate-30 || paid > exDate+2*365) {
		err = fmt.Errorf("a dividend that went ex on %s cannot have been paid on %s", exDate, paid)
	}
	switch {
	case err != nil && rateIfPaidLate(exDate) != general:
		s.fail(c, "%v; the company tax rate changed about then, so the payment date decides the credit", err)
	case err != nil:
		s.remark("with a payment date that cannot be used: franked at the rate of the ex-date", cell)
	case paid.IncomeYear().TaxRate() != general:
		return paid.IncomeYear().TaxRate()
	}
	return 0
}

// readFrankedParts takes the franking from the franked amount, and checks it against the unfranked.
func (s *scan) readFrankedParts(d *market.Dividend) {
	column := s.column("franked_amount")
	franked := s.amount(column)
	s.notNegative(column, franked.dollars)
	switch {
	case !franked.known():
	case franked.dollars > d.Cash && !franked.agrees(d.Cash):
		s.fail(column, "the franked part, $%g, is more than the dividend of $%g", franked.dollars, d.Cash)
	case math.IsNaN(d.FrankingPct):
		d.FrankingPct = min(100, 100*(franked.dollars/d.Cash))
	case !franked.agreesCoarsely(d.Cash * d.FrankingPct / 100):
		s.fail(
			column,
			"a franked part of $%g does not go with a dividend of $%g franked %g%%",
			franked.dollars,
			d.Cash,
			d.FrankingPct,
		)
	}
	column = s.column("unfranked_amount")
	unfranked := s.amount(column)
	// It may be less than the rest, which can also hold foreign income that is shown apart.
	if unfranked.dollars > d.Cash*(1.005-d.FrankingPct/100)+unfranked.rounding {
		s.fail(
			column,
			"an unfranked part of $%g does not go with a dividend of $%g franked %g%%",
			unfranked.dollars,
			d.Cash,
			d.FrankingPct,
		)
	}
}

func (s *scan) failBlankFranking() {
	for _, name := range frankingNames {
		if c := s.column(name); c.present() {
			s.fail(c, "franking is blank, which is unknown and not zero; fill it in")
		}
	}
}
