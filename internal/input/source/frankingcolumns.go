package source

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// frankingFields are the ways to say how far a dividend is franked. Where a file has several, they must agree.
var frankingFields = []field{
	{name: "franking_pct", cellType: percents, meanings: means(vocabulary.Franking), accepts: couldBePercentage},
	moneyField("franked_amount", ofDividends, vocabulary.Franked).onlyIf(couldBeAmount),
	moneyField("unfranked_amount", ofDividends, vocabulary.Unfranked).onlyIf(couldBeAmount),
	moneyField("credit", ofDividends, vocabulary.Credit).onlyIf(notNewZealand),
	numberField("tax_rate", vocabulary.TaxRate).onlyIf(notNewZealand),
	datesField("payment_date", vocabulary.PaymentDate),
	datesField("record_date", vocabulary.RecordDate),
}

var frankingNames = []string{"franking_pct", "credit", "franked_amount"}

func couldBePercentage(heading string) bool {
	return notNewZealand(heading) && (saysPercent(heading) || vocabulary.Unit(heading) == "")
}

// couldBeAmount rejects a bare "Franked" or "Unfranked", which more often heads a percentage than an amount.
func couldBeAmount(heading string) bool {
	key := vocabulary.Key(heading)
	isBare := slices.Contains([]string{"franked", "unfranked", "frankedportion", "unfrankedportion"}, key)
	return notNewZealand(heading) && (!isBare || vocabulary.Unit(heading) != "")
}

var frankingWords = regexp.MustCompile(`frank|imput|credit`)

// addMissingFranking says why no column gave the franking.
func (m *match) addMissingFranking(o Options) {
	const missing = "there is no franking_pct or credit column, and missing franking is never taken as unfranked"
	for _, heading := range m.shape.Header.Cells {
		lower := vocabulary.Lower(heading)
		switch {
		case !frankingWords.MatchString(lower):
		case !notNewZealand(heading):
			m.addProblem("%s; %q is New Zealand's, and the Australian franking is needed", missing, heading)
			m.needColumn("franking_pct")
			return
		case vocabulary.Unit(heading) != "" || strings.Contains(lower, "amount"):
			either := o.Advice.UseOneOf(advice.Column("credit", heading), advice.Column("franked_amount", heading))
			m.addProblem("%s; %q could be the credit or the franked part, so %s", missing, heading, either)
			return
		}
	}
	m.addProblem("%s", missing)
	m.needColumn("franking_pct")
}

// frankingEvidence counts the positive cells of a column of franking or credits, by what each could mean.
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
	isNearRatio := func(ratio float64) bool { return math.Abs(value/cash-ratio) < 0.015*ratio }
	count := func(into *int, isTrue bool) {
		if isTrue {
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
	count(&e.likeCredit, isNearRatio(market.CreditPerDollar(0.30)) && percent != 100)
	count(&e.likeNZ, isNearRatio(market.CreditPerDollar(0.28)))
}

// parseWithEitherMark reads a number before its column's decimal mark is known.
func parseWithEitherMark(cell string) table.Number {
	n, err := table.ParseNumber(cell, '.')
	if err != nil {
		n, _ = table.ParseNumber(cell, ',') // anything else counts as zero
	}
	return n
}

func cashColumn(t *dataTable) *column {
	if amount := t.column("amount"); amount.name != "" {
		return amount
	}
	return t.column("dividend")
}

// identifyFrankingColumns looks at what the columns hold, since their names alone can mislead.
func identifyFrankingColumns(t *dataTable) error {
	percent := t.column("franking_pct")
	credit := t.column("credit")
	cash := cashColumn(t)
	var ofPercent, ofCredit frankingEvidence
	for row, err := range t.rows() {
		if err != nil {
			return err
		}
		dividend := parseWithEitherMark(row.Cell(cash.index)).Times10(0)
		if cell, _ := splitTaxRate(row.Cell(percent.index)); slices.Contains(fullyFranked, plainWords(cell)) {
			ofPercent.add(parseWithEitherMark("100%"), dividend)
		} else if cell != "" {
			ofPercent.add(parseWithEitherMark(cell), dividend)
		}
		if cell := row.Cell(credit.index); cell != "" {
			ofCredit.add(parseWithEitherMark(cell), dividend)
		}
	}
	if err := identifyPercentage(t, percent, ofPercent); err != nil {
		return t.refuseColumn(percent, err)
	}
	isOnlyFranking := !percent.present() && !t.column("franked_amount").present() && !t.column("tax_rate").present()
	hasNewZealandRate := ofCredit.likeCredit == 0 && 2*ofCredit.likeNZ > ofCredit.count
	saysImputation := strings.Contains(vocabulary.Lower(credit.header), "imput")
	if isOnlyFranking && !credit.mapped && hasNewZealandRate && saysImputation {
		return t.refuseColumn(credit, fmt.Errorf("its credits are 28/72 of the dividend, as New Zealand's "+
			"are, so the Australian franking is missing; add a franking_pct column, or if these credits are Australian, %s",
			t.options.use(advice.Column("credit", credit.header))))
	}
	return nil
}

// identifyPercentage reassigns the column to the field that its values indicate, or returns an error if they are
// ambiguous.
func identifyPercentage(t *dataTable, percent *column, e frankingEvidence) error {
	if percent.mapped || e.count == 0 {
		return nil
	}
	key := vocabulary.Key(percent.header)
	franked := t.column("franked_amount")
	rate := t.column("tax_rate")
	hasOther := franked.present() || t.column("credit").present()
	mayBeRate := strings.Contains(key, "rate") && e.aboveRates == 0
	looksLikeAmounts := e.aboveCash == 0 && 3*(e.likeCash+e.likeCredit) >= e.count // a third or more
	mapToOneOf := func(fields ...string) string {
		var choices []advice.Setting
		for _, name := range fields {
			choices = append(choices, advice.Column(name, percent.header))
		}
		return t.options.Advice.UseOneOf(choices...)
	}
	switch {
	case e.withMoney > 0 && e.withPercent == 0 && key == "franked" && !franked.present():
		percent.moveTo(franked)
	case mayBeRate && hasOther && e.taxRates == e.count && !rate.present():
		percent.moveTo(rate)
	case mayBeRate && !hasOther:
		return fmt.Errorf("none of its values is above a company tax rate, so it may "+
			"hold the tax rate rather than the franked percentage; to say which, %s", mapToOneOf("franking_pct", "tax_rate"))
	case e.withPercent > 0 || t.options.FrankingUnit != "" || hasOther:
	case looksLikeAmounts && !saysPercent(percent.header):
		return fmt.Errorf("its values are proportional to the dividend, so they may be amounts rather than "+
			"the franked percentage; to say which, %s", mapToOneOf("franked_amount", "credit", "franking_pct"))
	case e.taxRates == e.count && e.count >= 3:
		t.warn(warning.OnlyTaxRates, warning.Column(percent.header))
	}
	return nil
}

func (c *column) moveTo(other *column) {
	other.index = c.index
	other.header = c.header
	c.index = -1
}

// withTaxRate is a franking cell that goes on to give the tax rate, such as "Fully franked @ 26%" or "100% (30% tax)".
var withTaxRate = regexp.MustCompile(`(?i)^(.+?)[ ,]*(?:@|\bat\b|\()(?: ?(?:at|a|the|company|corporate|tax|rate|of)\b)*` +
	` ?(\d\d(?:[.,]\d)?)0* ?(?:%|pc|per ?cent)(?: (?:company|corporate|tax|rate))*\)?$`)

// splitTaxRate returns a franking cell's franked share, and a note of any company tax rate that follows it.
// "Partly franked (30%)" is left whole, since its figure may be the share.
func splitTaxRate(cell string) (share, note string) {
	if !strings.ContainsAny(cell, "@( ") {
		return cell, ""
	}
	parts := withTaxRate.FindStringSubmatch(cell)
	if parts == nil {
		return cell, ""
	}
	share = parts[1]
	note = "tax rate " + parts[2] + "%"
	isShare := slices.Contains(fullyFranked, plainWords(share)) || table.IsNumber(frankedWord.ReplaceAllString(share, ""))
	if !isShare || companyRatesIn(note, 0) == nil {
		return cell, ""
	}
	return share, note
}
