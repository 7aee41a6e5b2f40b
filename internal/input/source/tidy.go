package source

import (
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/internal/support/suggest"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

var (
	yearField  = field{name: "year", required: true, meanings: means(vocabulary.Year)}
	totalField = field{
		name:     "amount",
		sort:     money,
		subject:  ofTotals,
		required: true,
		meanings: means(vocabulary.Total),
	}

	taxSchema = schema{
		mostRows: mostStatistics,
		fields: []field{yearField, {
			name:     "series",
			required: true,
			meanings: means(vocabulary.Series),
		}, totalField, {name: "edition"}},
	}
	ownerSchema = schema{
		mostRows: mostStatistics,
		fields: []field{
			{name: "quarter", sort: dates, required: true, meanings: means(vocabulary.Quarter)},
			{name: "market", required: true},
			{name: "holder", required: true, meanings: means(vocabulary.Holder)},
			totalField,
		},
	}
	accountSchema = schema{
		mostRows: mostStatistics,
		fields: []field{
			codeField,
			yearField,
			currencyField,
			{
				name:     "closing",
				sort:     money,
				subject:  ofTotals,
				required: true,
				meanings: means(vocabulary.ClosingBalance),
			},
			{name: "opening", sort: money, subject: ofTotals, meanings: means(vocabulary.OpeningBalance)},
			{name: "distributed", sort: money, subject: ofTotals, meanings: means(vocabulary.Distributed)},
			{name: "franked_dividends", sort: money, subject: ofTotals, meanings: means(vocabulary.FrankedDividends)},
		},
	}
)

func (s *scan) tidyTax() error {
	if err := s.open(taxSchema); err != nil {
		return err
	}
	year := s.column("year")
	series := s.column("series")
	amount := s.column("amount")
	edition := s.column("edition")
	var names []string
	for _, name := range utilisation.AllSeries() {
		names = append(names, string(name))
	}
	return s.each(func() bool {
		name := strings.Join(vocabulary.Words(s.text(series)), "_")
		f := evidence.Figure{
			Origin: s.origin(),
			Series: utilisation.Series(name),
			Year:   s.year(year),
			Amount: s.notNegative(amount, s.dollars(amount)),
		}
		if !slices.Contains(names, name) {
			s.fail(
				series,
				"there is no series %q; did you mean %q?",
				s.text(series),
				suggest.Nearest(name, names, 1)[0],
			)
		}
		if s.text(edition) != "" {
			f.Edition = s.year(edition)
		}
		if s.ok() && math.IsNaN(f.Amount) {
			s.remark("with no amount: left missing")
			return false
		}
		if !s.isNew(amount, name+" "+f.Edition.String(), f.Year.End(), f.Amount) {
			return false
		}
		s.out.Tax = append(s.out.Tax, f)
		return true
	})
}

func (s *scan) tidyOwnership() error {
	if err := s.open(ownerSchema); err != nil {
		return err
	}
	quarter := s.column("quarter")
	kind := s.column("market")
	holder := s.column("holder")
	amount := s.column("amount")
	return s.each(func() bool {
		day, err := quarter.dates.ParseMonth(s.text(quarter))
		if err != nil || day.Time().Month()%3 != 0 {
			s.fail(quarter, "%q is not a quarter; give its last month, as 2025-09", s.text(quarter))
		}
		end := day.Quarter().End()
		listing := strings.ToLower(s.text(kind))
		h := evidence.Holding{
			Origin:     s.origin(),
			QuarterEnd: end,
			Edition:    end,
			Listed:     listing == "listed",
			Holder:     sectorName(s.text(holder)),
			Amount:     s.notNegative(amount, s.dollars(amount)),
		}
		if math.IsNaN(h.Amount) {
			h.Amount = 0
			h.Blanks = 1
		}
		if !h.Listed && listing != "unlisted" {
			s.fail(kind, "%q is neither listed nor unlisted", s.text(kind))
		}
		if h.Holder == "" || strings.HasPrefix(h.Holder, "total") {
			s.fail(holder, "it must name one sector; a total would count twice")
		}
		if !s.isNew(amount, listing+" equity of "+h.Holder, end, h.Amount) {
			return false
		}
		s.out.Ownership = append(s.out.Ownership, h)
		return true
	})
}

func sectorName(name string) string {
	return strings.Replace(
		strings.ToLower(strings.Join(strings.Fields(name), " ")),
		"rest of the world",
		utilisation.RestOfWorld,
		1,
	)
}

func (s *scan) accounts() error {
	if err := s.openWithCode(accountSchema); err != nil {
		return err
	}
	code := s.column("code")
	year := s.column("year")
	distributed := s.column("distributed")
	dividends := s.column("franked_dividends")
	opening := s.column("opening")
	closing := s.column("closing")
	if !distributed.present() && !dividends.present() {
		return s.refuse("there is no distributed or franked_dividends column (name it with --map distributed=COLUMN)")
	}
	return s.each(func() bool {
		a := utilisation.Account{
			Code:        s.code(code),
			Year:        s.accountYear(year),
			Opening:     s.dollars(opening),
			Closing:     s.given(closing, s.dollars(closing)),
			Distributed: s.notNegative(distributed, s.dollars(distributed)),
		}
		if math.IsNaN(a.Distributed) {
			a.Distributed = s.notNegative(dividends, s.dollars(dividends)) * market.CreditPerDollar(a.Year.TaxRate())
		}
		if !s.isNew(closing, a.Code, a.Year.End(), a.Opening, a.Closing, a.Distributed) {
			return false
		}
		s.out.Accounts = append(s.out.Accounts, evidence.Account{Origin: s.origin(), Account: a})
		return true
	})
}

// accountYear also takes 2024 for the year that ends in 2024, as annual reports do.
func (s *scan) accountYear(c *column) market.IncomeYear {
	if year, ok := incomeYear("FY"+s.text(c), false); ok && len(s.text(c)) == 4 {
		s.remark("with a year such as 2024: taken as 2023-24")
		return year
	}
	return s.year(c)
}
