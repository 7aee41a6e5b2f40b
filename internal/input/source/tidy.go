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
	totalField = moneyField("amount", ofTotals, vocabulary.Total).needed()

	taxSchema = schema{
		fields: []field{
			yearField,
			{name: "series", required: true, meanings: means(vocabulary.Series)},
			totalField,
			{name: "edition"},
		},
	}
	ownerSchema = schema{
		fields: []field{
			datesField("quarter", vocabulary.Quarter).needed(),
			{name: "market", required: true},
			{name: "holder", required: true, meanings: means(vocabulary.Holder)},
			totalField,
		},
	}
	accountSchema = schema{
		needsCode: true,
		fields: []field{
			codeField,
			yearField,
			currencyField,
			moneyField("closing", ofTotals, vocabulary.ClosingBalance).needed(),
			moneyField("opening", ofTotals, vocabulary.OpeningBalance),
			moneyField("distributed", ofTotals, vocabulary.Distributed),
			moneyField("franked_dividends", ofTotals, vocabulary.FrankedDividends),
		},
	}
)

func readTidyTax(s *scan) error {
	if err := s.table.open(taxSchema); err != nil {
		return err
	}
	year := s.table.column("year")
	series := s.table.column("series")
	amount := s.table.column("amount")
	edition := s.table.column("edition")
	var names []string
	for _, name := range utilisation.AllSeries() {
		names = append(names, string(name))
	}
	return s.each(func(r *cursor) bool {
		name := strings.Join(vocabulary.Words(r.text(series)), "_")
		f := evidence.Figure{
			Origin: r.origin(),
			Series: utilisation.Series(name),
			Year:   r.year(year),
			Amount: r.notNegative(amount, r.dollars(amount)),
		}
		if !slices.Contains(names, name) {
			r.fail(series, "there is no series %q; did you mean %q?",
				r.text(series), suggest.Nearest(name, names, 1)[0])
		}
		if r.text(edition) != "" {
			f.Edition = r.year(edition)
		}
		if r.ok() && math.IsNaN(f.Amount) {
			r.remark("with no amount: left missing")
			return false
		}
		if !r.isNew(amount, name+" "+f.Edition.String(), f.Year.End(), f.Amount) {
			return false
		}
		s.out.Tax = append(s.out.Tax, f)
		return true
	})
}

func readTidyOwnership(s *scan) error {
	if err := s.table.open(ownerSchema); err != nil {
		return err
	}
	quarter := s.table.column("quarter")
	kind := s.table.column("market")
	holder := s.table.column("holder")
	amount := s.table.column("amount")
	return s.each(func(r *cursor) bool {
		day, err := quarter.dates.ParseMonth(r.text(quarter))
		if err != nil || day.Time().Month()%3 != 0 {
			r.fail(quarter, "%q is not a quarter; give its last month, as 2025-09", r.text(quarter))
		}
		end := day.Quarter().End()
		listing := strings.ToLower(r.text(kind))
		h := evidence.Holding{
			Origin:     r.origin(),
			QuarterEnd: end,
			Edition:    end,
			Listed:     listing == "listed",
			Holder:     sectorName(r.text(holder)),
			Amount:     r.notNegative(amount, r.dollars(amount)),
		}
		if math.IsNaN(h.Amount) {
			h.Amount = 0
			h.Blanks = 1
		}
		if !h.Listed && listing != "unlisted" {
			r.fail(kind, "%q is neither listed nor unlisted", r.text(kind))
		}
		if h.Holder == "" || strings.HasPrefix(h.Holder, "total") {
			r.fail(holder, "it must name one sector; a total would count twice")
		}
		if !r.isNew(amount, listing+" equity of "+h.Holder, end, h.Amount) {
			return false
		}
		s.out.Ownership = append(s.out.Ownership, h)
		return true
	})
}

func sectorName(name string) string {
	name = strings.ToLower(strings.Join(strings.Fields(name), " "))
	return strings.Replace(name, "rest of the world", utilisation.RestOfWorld, 1)
}

func readAccounts(s *scan) error {
	if err := s.table.open(accountSchema); err != nil {
		return err
	}
	code := s.table.column("code")
	year := s.table.column("year")
	distributed := s.table.column("distributed")
	dividends := s.table.column("franked_dividends")
	opening := s.table.column("opening")
	closing := s.table.column("closing")
	if !distributed.present() && !dividends.present() {
		return s.refuse("there is no distributed or franked_dividends column (name it with --map distributed=COLUMN)")
	}
	return s.each(func(r *cursor) bool {
		a := utilisation.Account{
			Code:        r.code(code),
			Year:        readAccountYear(r, year),
			Opening:     r.dollars(opening),
			Closing:     r.given(closing, r.dollars(closing)),
			Distributed: r.notNegative(distributed, r.dollars(distributed)),
		}
		if math.IsNaN(a.Distributed) {
			a.Distributed = r.notNegative(dividends, r.dollars(dividends)) * market.CreditPerDollar(a.Year.TaxRate())
		}
		if !r.isNew(closing, a.Code, a.Year.End(), a.Opening, a.Closing, a.Distributed) {
			return false
		}
		s.out.Accounts = append(s.out.Accounts, evidence.Account{Origin: r.origin(), Account: a})
		return true
	})
}

// readAccountYear also takes 2024 for the year that ends in 2024, as annual reports do.
func readAccountYear(r *cursor, c *column) market.IncomeYear {
	if year, ok := incomeYear("FY"+r.text(c), false); ok && len(r.text(c)) == 4 {
		r.remark("with a year such as 2024: taken as 2023-24")
		return year
	}
	return r.year(c)
}
