package source

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/market"
)

var dividendLayout = layout{
	fields: []field{codeField, exField, amountField, frankingField, creditField, typeField, currencyField,
		{name: "tax_rate", sort: numbers, aliases: "companytaxrate corporatetaxrate frankingtaxrate"}},
	oneOf: []string{"franking_pct", "credit"},
}

// smallCompanyRates are the lower rates at which dividends have been franked since 2016-17.
var smallCompanyRates = []float64{0.275, 0.26, 0.25}

func (s *scan) dividends() error {
	if err := s.openWithCode(dividendLayout); err != nil {
		return err
	}
	code, exDate, amount, kind := s.column("code"), s.column("ex_date"), s.column("amount"), s.column("security_type")
	if !kind.present() {
		s.warn("there is no security_type column, so every security is taken as an ordinary share")
	}
	if headerKey(exDate.header) == "date" && !exDate.mapped {
		s.warn("column %q is taken as the ex-date", exDate.header)
	}
	var amounts []float64
	listings := map[market.Dividend][]string{}
	err := s.each(func() bool {
		cash := s.dollars(amount)
		if cash == 0 {
			s.remark("with no cash dividend: skipped")
			return false
		}
		d := market.Dividend{Code: s.code(code), ExDate: s.date(exDate), Cash: s.notNegative(amount, s.given(amount, cash)), SecurityType: market.Ordinary}
		if s.franking(&d); kind.present() {
			d.SecurityType = SecurityType(s.text(kind))
		}
		if !s.ok() {
			return false
		}
		listing := s.namedCells()
		if slices.Contains(listings[d], listing) {
			s.remark(repeatedRow)
			return false
		} else if listings[d] != nil {
			s.remark("with the code, date and amount of an earlier one, but differing in another column: added up as parts of one dividend")
		}
		if d.SecurityType == "unknown" {
			s.remark("with no security type: left out of a sample of ordinary shares")
		}
		listings[d], amounts = append(listings[d], listing), append(amounts, d.Cash)
		s.out.Dividends = append(s.out.Dividends, evidence.Dividend{Origin: s.origin(), Dividend: d})
		return true
	})
	return cmp.Or(err, s.checkUnit(amount, amounts))
}

// namedCells joins the cells of the named columns that are not read. They tell two equal parts of
// a dividend, such as a final and a special, from one part listed twice.
func (s *scan) namedCells() string {
	var cells []string
	for i, header := range s.header.Cells {
		if header != "" && !slices.ContainsFunc(s.columns, func(c *column) bool { return c.index == i }) {
			cells = append(cells, strings.ToLower(s.row.Cell(i)))
		}
	}
	return strings.Join(cells, "\x00")
}

// checkUnit doubts dollars where the typical dividend is larger than almost any ASX company pays.
func (s *scan) checkUnit(c *column, amounts []float64) error {
	if c.unit != "" || c.bare == "" || len(amounts) == 0 {
		return nil
	}
	slices.Sort(amounts)
	switch median := amounts[len(amounts)/2]; {
	case median >= 1 && c.mapped:
		return fmt.Errorf("%s, column %q: the median dividend is %g, which could be cents or dollars; give --unit cents or --unit dollars", s.where(), c.header, median)
	case median >= 3:
		s.warn("the median dividend was read as $%g; if column %q is in cents, load the file again with --unit cents", median, c.header)
	}
	return nil
}

// franking sets the franked share and tax rate, from a percentage, a credit, or both.
func (s *scan) franking(d *market.Dividend) {
	percent, credit, rate := s.column("franking_pct"), s.column("credit"), s.column("tax_rate")
	if t := s.number(rate); t > 0 {
		if d.TaxRate = t; t > 1 { // no tax rate is 1% or 100%, so the size tells the unit
			d.TaxRate /= 100
		}
		if d.TaxRate < 0.1 || d.TaxRate > 0.6 {
			s.fail(rate, "the tax rate is %s; it must be 10%% to 60%%", s.text(rate))
		}
	} else {
		s.notNegative(rate, t)
	}
	d.FrankingPct = s.percent(percent)
	given, n, power := s.amount(credit)
	if math.IsNaN(s.notNegative(credit, given)) || !s.ok() {
		if math.IsNaN(d.FrankingPct) {
			s.failBlankFranking()
		}
		return
	}
	rounding := max(n.Step(power)/2, 1e-6*given)
	if given == 0 {
		rounding = 0
	}
	agrees := func(d market.Dividend) bool {
		return math.Abs(d.Credit()-given) <= min(rounding, 0.02*given)+0.005*given
	}
	if math.IsNaN(d.FrankingPct) {
		if d.FrankingPct = 100; given < d.Credit() {
			d.FrankingPct *= given / d.Credit()
		} else if !agrees(*d) {
			s.fail(credit, "the credit is more than a fully franked dividend of $%g carries", d.Cash)
		}
		return
	}
	rates := []float64{d.TaxRate}
	if d.TaxRate == 0 && d.ExDate.IncomeYear() >= 2016 {
		rates = append(rates, smallCompanyRates...)
	}
	for _, d.TaxRate = range rates {
		if agrees(*d) {
			return
		}
	}
	s.fail(credit, "a credit of $%g does not go with a dividend of $%g franked %g%%; check the units, or add a tax_rate column", given, d.Cash, d.FrankingPct)
}

func (s *scan) failBlankFranking() {
	c := s.column("franking_pct")
	if !c.present() {
		c = s.column("credit")
	}
	s.fail(c, "franking is blank, which is unknown and not zero; fill it in")
}
