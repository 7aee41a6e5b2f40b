package formulas

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

const (
	firstYearInTaxPaid market.IncomeYear = 2002 // earlier balances were published in frankable dividends
	firstCredibleYear  market.IncomeYear = 1995 // of redemption by individuals
)

// taxSheets writes the tax statistics as utilisation.Statistics.Window reads them.
type taxSheets struct {
	*derivation
	result      *sections.TaxResult
	years       *dataSheet
	first, last string // the cells of the window
	isClean     string // the condition that the window and the inputs can be used
}

// The sheet of tax statistics has the year and the tax rate, each series, and then two columns that are worked out.
var (
	balanceColumn = columnLetters(2 + len(utilisation.AllSeries()))
	creditsColumn = columnLetters(3 + len(utilisation.AllSeries()))
)

func seriesColumn(series utilisation.Series) string {
	return columnLetters(2 + slices.Index(utilisation.AllSeries(), series))
}

func seriesHeading(series utilisation.Series) string {
	return prose.Capitalised(strings.TrimPrefix(series.Words(), "the "))
}

func (d *derivation) tax(t *sections.TaxResult) {
	if len(t.Annual) == 0 {
		return
	}
	columns := []column{narrow("Year to 30 June"), narrow("Company tax rate, t")}
	for _, series := range utilisation.AllSeries() {
		columns = append(columns, wide(seriesHeading(series)))
	}
	columns = append(columns, wide("Closing balance, in tax paid"), wide("Credits on franked dividends"))
	s := taxSheets{derivation: d, result: t, years: d.newDataSheet(taxName, "National tax statistics, as published", columns...)}
	last := t.Annual[len(t.Annual)-1].To
	for y := max(market.FirstImputationYear, t.Annual[0].From-1); y <= last; y++ {
		s.year(y, y == last)
	}

	d.title("F and θ from the tax statistics")
	s.first, s.last = d.yearWindow(t.From, t.To)
	hasNoText := d.textCount(s.first, s.last, s.years.columns("B", columnLetters(1+len(utilisation.AllSeries()))))
	s.isClean = fmt.Sprintf("AND(%s,%s<=%s)", hasNoText, s.first, s.last)
	s.rates()
	d.say(fmt.Sprintf("The data are on the sheet “%s”. A sum needs every year, except that charities and life offices count "+
		"in the years that are loaded. Redemption by individuals is not credible before %s. Balances published before %s "+
		"were in frankable dividends, and are multiplied by t/(1 − t).", taxName, firstCredibleYear, firstYearInTaxPaid))
}

func (s taxSheets) year(y market.IncomeYear, isLast bool) {
	statistics := s.result.Statistics
	cells := []cell{identifier.Of(yearToJune(y)), input(percent, y.TaxRate())}
	for _, series := range utilisation.AllSeries() {
		cells = append(cells, maybeInput(dollars, ifKnown(statistics.Amount(series, y))))
	}
	row := s.years.row() + 1
	inTaxPaid := func(series utilisation.Series, yearsLater int) (address, formula string) {
		address = fmt.Sprint(seriesColumn(series), row+yearsLater)
		if y+market.IncomeYear(yearsLater) < firstYearInTaxPaid {
			return address, fmt.Sprintf("%s*B%d/(1-B%[2]d)", address, row+yearsLater)
		}
		return address, address
	}
	balance := ifNumber(inTaxPaid(utilisation.ClosingBalance, 0))
	if !isLast {
		closing, converted := inTaxPaid(utilisation.ClosingBalance, 0)
		balance = fmt.Sprintf("IF(ISNUMBER(%s),%s,%s)", closing, converted, ifNumber(inTaxPaid(utilisation.OpeningBalance, 1)))
	}
	dividends := seriesColumn(utilisation.FrankedDividends) + "#"
	s.years.add(append(
		cells,
		optional(dollars, balance, ifKnown(statistics.Balance(y))),
		optional(dollars, ifNumber(dividends, dividends+"*B#/(1-B#)"), ifKnown(s.credits(y))),
	)...)
}

func ifKnown(amount float64, isKnown bool) *float64 {
	if !isKnown {
		return nil
	}
	return &amount
}

// credits returns those on a year's franked dividends.
func (s taxSheets) credits(y market.IncomeYear) (float64, bool) {
	dividends, isKnown := s.result.Statistics.Amount(utilisation.FrankedDividends, y)
	return dividends * market.CreditPerDollar(y.TaxRate()), isKnown
}

func (s taxSheets) amountOf(series utilisation.Series) func(market.IncomeYear) (float64, bool) {
	return func(y market.IncomeYear) (float64, bool) { return s.result.Statistics.Amount(series, y) }
}

// overWindow adds up the years of the study's window that have an amount, and says whether all do.
func (s taxSheets) overWindow(amountIn func(market.IncomeYear) (float64, bool)) (total float64, isComplete bool) {
	isComplete = true
	for y := s.result.From; y <= s.result.To; y++ {
		amount, isKnown := amountIn(y)
		total += amount
		isComplete = isComplete && isKnown
	}
	return total, isComplete
}

// sum is the formula that adds up a column from a first year to the window's last.
func (s taxSheets) sum(letters, first string) string {
	return fmt.Sprintf(`SUMIFS(%s,%s,">="&%s,%[2]s,"<="&%[4]s)`, s.years.column(letters), s.years.column("A"), first, s.last)
}

// completeSum is sum, or a dash if any year is missing.
func (s taxSheets) completeSum(letters, first string) string {
	const hasEachYear = "SUMPRODUCT((%[1]s>=%[2]s)*(%[1]s<=%[3]s)*ISNUMBER(%[4]s))=%[3]s-%[2]s+1"
	isComplete := fmt.Sprintf(hasEachYear, s.years.column("A"), first, s.last, s.years.column(letters))
	return onlyIf(s.isClean, onlyIf(isComplete, s.sum(letters, first)))
}

// balanceAt is the formula of the balance at 30 June of a year. There was none before imputation.
func (s taxSheets) balanceAt(year string) string {
	listed := fmt.Sprintf("INDEX(%s,MATCH(%s,%s,0))", s.years.column(balanceColumn), year, s.years.column("A"))
	balance := fmt.Sprintf("IF(%s<%v,0,%s)", year, yearToJune(market.FirstImputationYear), ifNumber(listed, listed))
	return onlyIf(s.isClean, balance)
}

func (s taxSheets) amount(label, formula string, value *float64) string {
	return s.labelled(label, optional(dollars, formula, value))
}

func (s taxSheets) rate(id, label, top, bottom string, value *float64) {
	s.provide(id, s.labelled(label, optional(ratio, quotient(top, bottom), value)))
}

func (s taxSheets) rates() {
	t := s.result
	netTaxColumn := seriesColumn(utilisation.NetTax)
	netTax := s.amount("Net tax, T", s.completeSum(netTaxColumn, s.first), t.NetTax)
	opening := s.amount("Franking balance at the start", s.balanceAt(s.first+"-1"), ifKnown(t.Statistics.Balance(t.From-1)))
	closing := s.amount("Franking balance at the end", s.balanceAt(s.last), ifKnown(t.Statistics.Balance(t.To)))
	byBalance := s.amount("Distributed, balance measure: T less the rise in the balance",
		onlyIf(allNumbers(netTax, opening, closing), netTax+"-("+closing+"-"+opening+")"), t.Balance.Distributed)

	paid := s.amount("Credits on franked dividends", s.completeSum(creditsColumn, s.first), ifKnown(s.overWindow(s.credits)))
	received := s.amount("Credits received by companies", s.completeSum(seriesColumn(utilisation.CreditsReceived), s.first),
		ifKnown(s.overWindow(s.amountOf(utilisation.CreditsReceived))))
	byDividend := s.amount("Distributed, dividend measure: the first less the second",
		onlyIf(allNumbers(paid, received), paid+"-"+received), t.Dividend.Distributed)

	redeemed := s.redemptions()
	s.rate("balance", "F, balance measure: distributed/T", byBalance, netTax, t.Balance.DistributionRate)
	s.rate("dividend", "F, dividend measure: distributed/T", byDividend, netTax, t.Dividend.DistributionRate)
	s.rate(lines.RedemptionID("balance"), "θ, balance measure: R/distributed", redeemed, byBalance, t.Balance.RedemptionRate)
	s.rate(lines.RedemptionID("dividend"), "θ, dividend measure: R/distributed", redeemed, byDividend, t.Dividend.RedemptionRate)

	whole := t.Statistics.Window(market.FirstImputationYear, t.To)
	since := " since " + market.FirstImputationYear.String()
	firstYear := fmt.Sprint(yearToJune(market.FirstImputationYear))
	allTax := s.amount("Net tax"+since, s.completeSum(netTaxColumn, firstYear), whole.NetTax)
	allDistributed := s.amount("Distributed"+since+": that less the balance at the end",
		onlyIf(allNumbers(allTax, closing), allTax+"-"+closing), whole.Balance.Distributed)
	s.rate(lines.Cumulative, "F, balance measure"+since, allDistributed, allTax, whole.Balance.DistributionRate)
}

// redemptions writes the credits that each class redeemed, and returns the cell of their total.
func (s taxSheets) redemptions() string {
	var classes []string
	for _, c := range s.result.Classes {
		letters := seriesColumn(c.Class)
		formula := s.completeSum(letters, s.first)
		value := c.Amount
		if c.Class == utilisation.RedeemedIndividuals {
			formula = onlyIf(fmt.Sprint(s.first, ">=", yearToJune(firstCredibleYear)), formula)
		}
		if c.Class == utilisation.RedeemedCharities || c.Class == utilisation.RedeemedLifeOffices {
			formula = s.sum(letters, s.first)
			loaded, _ := s.overWindow(s.amountOf(c.Class))
			value = &loaded
		}
		classes = append(classes, s.amount(seriesHeading(c.Class), formula, value))
	}
	total := onlyIf(allNumbers(classes...), "SUM("+strings.Join(classes, ",")+")")
	return s.amount("Credits redeemed, R", total, s.result.Redeemed)
}
