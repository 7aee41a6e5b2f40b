package source

import (
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/internal/support/suggest"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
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

func readTidyTax(s *scan) error { return collect(s, &s.out.Tax, readFigure) }

func readFigure(r *cursor) (evidence.Figure, bool) {
	series := r.column("series")
	name := strings.Join(vocabulary.Words(r.text(series)), "_")
	f := evidence.Figure{
		Origin: r.origin(),
		Series: utilisation.Series(name),
		Year:   r.year(r.column("year")),
		Amount: r.price("amount"),
	}
	var names []string
	for _, known := range utilisation.AllSeries() {
		names = append(names, string(known))
	}
	if !slices.Contains(names, name) {
		r.fail(series, "there is no series %q; did you mean %q?", r.text(series), suggest.Nearest(name, names, 1)[0])
	}
	if edition := r.column("edition"); r.text(edition) != "" {
		f.Edition = r.year(edition)
	}
	if r.ok() && math.IsNaN(f.Amount) {
		r.remark(warning.BlankAmount, "")
		return f, false
	}
	return f, r.isNew(r.column("amount"), name+" "+f.Edition.String(), f.Year.End(), f.Amount)
}

func readTidyOwnership(s *scan) error { return collect(s, &s.out.Ownership, readHolding) }

func readHolding(r *cursor) (evidence.Holding, bool) {
	quarter := r.column("quarter")
	kind := r.column("market")
	holder := r.column("holder")
	day, err := quarter.dates.ParseMonth(r.text(quarter))
	if err != nil || day.Time().Month()%3 != 0 {
		r.fail(quarter, "%q is not a quarter; give its last month, such as 2025-09", r.text(quarter))
	}
	end := day.Quarter().End()
	listing := strings.ToLower(r.text(kind))
	h := evidence.Holding{
		Origin:     r.origin(),
		QuarterEnd: end,
		Edition:    end,
		Listed:     listing == "listed",
		Holder:     sectorName(r.text(holder)),
		Amount:     r.price("amount"),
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
	return h, r.isNew(r.column("amount"), listing+" equity of "+h.Holder, end, h.Amount)
}

func sectorName(name string) string {
	name = strings.ToLower(strings.Join(strings.Fields(name), " "))
	return strings.Replace(name, "rest of the world", utilisation.RestOfWorld, 1)
}

func readAccounts(s *scan) error {
	if !s.column("distributed").present() && !s.column("franked_dividends").present() {
		return s.refuse("there is no distributed or franked_dividends column. The columns are %s. To name one, %s",
			quoteAll(s.shape.Header.Filled()), s.options.Advice.UseOneOf(
				advice.Column("distributed", advice.AnyColumn), advice.Column("franked_dividends", advice.AnyColumn)))
	}
	closing := s.column("closing")
	return collect(s, &s.out.Accounts, func(r *cursor) (evidence.Account, bool) {
		a := utilisation.Account{
			Code:        r.code(r.column("code")),
			Year:        readAccountYear(r, r.column("year")),
			Opening:     r.dollars(r.column("opening")),
			Closing:     r.given(closing, r.dollars(closing)),
			Distributed: r.price("distributed"),
		}
		if math.IsNaN(a.Distributed) {
			a.Distributed = r.price("franked_dividends") * market.CreditPerDollar(a.Year.TaxRate())
		}
		isNew := r.isNew(closing, a.Code, a.Year.End(), a.Opening, a.Closing, a.Distributed)
		return evidence.Account{Origin: r.origin(), Account: a}, isNew
	})
}

// readAccountYear also takes 2024 for the year that ends in 2024, as annual reports do.
func readAccountYear(r *cursor, c *column) market.IncomeYear {
	if year, ok := incomeYear("FY"+r.text(c), false); ok && len(r.text(c)) == 4 {
		r.remark(warning.YearAsEnding, "")
		return year
	}
	return r.year(c)
}
