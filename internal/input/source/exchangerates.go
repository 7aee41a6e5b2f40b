package source

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// quotedField is not named "currency", because a field of that name is checked as the currency of an amount.
var quotedField = field{name: "quoted_currency", meanings: means(vocabulary.QuotedCurrency)}

var exchangeRateSchema = schema{
	harmless: vocabulary.HarmlessBesideExchangeRates,
	fields: []field{
		dateField,
		quotedField,
		{name: "base_currency", meanings: means(vocabulary.BaseCurrency)},
		numberField("rate", vocabulary.ExchangeRate).asRequired(),
	},
}

var (
	noRate     = regexp.MustCompile(`(?i)^(closed|(bank |public )?holiday|nd|\.)$`)
	noCurrency = regexp.MustCompile(`(?i)^(aud|twi|sdr|xdr|index|trade.weighted.*)$`)
)

// rateColumn is a column of exchange rates, with what the file says of all of them.
type rateColumn struct {
	*column
	quote
}

// rateSeries is the rates of one column that are quoted alike, as the file gives them.
type rateSeries struct {
	rateColumn
	rates []evidence.ExchangeRate
}

// readExchangeRates reads a column of rates with one of currencies, or a column for each currency.
func readExchangeRates(s *scan) error {
	rateColumns, err := openExchangeRates(s.dataTable)
	if err != nil {
		return err
	}
	s.holdsRecords = true // the direction of a series depends on all its rates
	date := s.column("date")
	var all []rateSeries
	err = s.each(func(r *cursor) bool {
		day := r.date(date)
		var found []rateSeries
		for _, c := range rateColumns {
			if single, isGiven := r.exchangeRate(c, day); isGiven {
				found = append(found, single)
			}
		}
		found = slices.DeleteFunc(found, func(single rateSeries) bool {
			return !r.recordIfNew(single.column, single.currency, day, single.rates[0].Rate)
		})
		if !r.ok() || len(found) == 0 {
			return false
		}
		for _, single := range found {
			i := slices.IndexFunc(all, func(known rateSeries) bool { return known.rateColumn == single.rateColumn })
			if i < 0 {
				all = append(all, single)
			} else {
				all[i].rates = append(all[i].rates, single.rates...)
			}
		}
		return true
	})
	if err != nil {
		return err
	}
	for _, series := range all {
		if err := series.orientRates(s.sourceFile); err != nil {
			return s.refuseColumn(series.column, err)
		}
		s.out.ExchangeRates = append(s.out.ExchangeRates, series.rates...)
	}
	s.report.Rows = len(s.out.ExchangeRates)
	return nil
}

// exchangeRate reads one cell, as a series of one rate.
func (r *cursor) exchangeRate(c rateColumn, day market.Date) (single rateSeries, isGiven bool) {
	if cell := r.text(c.column); table.Missing(cell) || table.Dash(cell) || noRate.MatchString(cell) {
		if c.name == "rate" { // gaps are normal where each currency has its own column
			r.skipEmpty("no rate", "")
		}
		return single, false
	}
	if named := r.column("quoted_currency"); named.present() {
		pair := r.text(named)
		if base := r.column("base_currency"); base.present() {
			pair = r.text(base) + "=" + pair
		}
		own, isQuote := parseQuote(pair)
		switch {
		case !isQuote && noCurrency.MatchString(r.text(named)):
			r.remark(warning.NotForeign, r.text(named))
			return single, false
		case own.currency == "":
			r.fail(named, "%.60q is neither a currency, such as USD, nor a pair with AUD, such as AUD/USD", pair)
		}
		c.currency = own.currency
		c.direction = cmp.Or(own.direction, c.direction)
	}
	n, isNumber := r.parse(c.column)
	rate := n.Times10(0)
	isOutOfRange := rate < 1e-9 || rate > 1e9
	hasWrongUnit := n.Unit == table.Percent || n.Unit == table.Cents
	if isNumber && (isOutOfRange || hasWrongUnit) {
		r.fail(c.column, "%q is not an exchange rate; give the units that A$1 buys, as 0.6828", r.text(c.column))
	}
	record := evidence.ExchangeRate{
		Origin:       r.origin(),
		ExchangeRate: market.ExchangeRate{Date: day, Currency: c.currency, Rate: rate},
	}
	return rateSeries{rateColumn: c, rates: []evidence.ExchangeRate{record}}, isNumber
}

// orientRates converts the rates to units of the currency for A$1. It refuses a series whose direction is ambiguous.
func (s rateSeries) orientRates(f *sourceFile) error {
	var onlyAsGiven, onlyInverted int // rates that are plausible in only that direction
	for _, r := range s.rates {
		isPlausibleAsGiven := isPlausibleRate(r.Currency, r.Date, r.Rate)
		isPlausibleInverted := isPlausibleRate(r.Currency, r.Date, 1/r.Rate)
		if isPlausibleAsGiven && !isPlausibleInverted {
			onlyAsGiven++
		} else if isPlausibleInverted && !isPlausibleAsGiven {
			onlyInverted++
		}
	}
	remedy := fmt.Sprintf(`say which in the heading, as "%[1]s per AUD" or "AUD per %[1]s"`, s.currency)
	if s.name == "rate" {
		remedy = `say which in the heading, as "units per AUD" or "AUD per unit"`
	}
	currency := warning.Text("currency", s.currency)
	const minInverted = 5 // fewer could be typing errors, and are warned of below
	switch {
	case s.direction == ambiguous && (onlyAsGiven > 0) == (onlyInverted > 0):
		return fmt.Errorf("%s/AUD could mean what A$1 buys or what one unit costs, and the values do not show which; "+
			`write it as "%[1]s per AUD" or "AUD per %[1]s"`, s.currency)
	case s.direction == unstated && onlyInverted >= minInverted && onlyInverted > onlyAsGiven:
		return fmt.Errorf("%d of its rates for %s look upside down: they are far from what A$1 has ever bought, "+
			"but plausible as the cost of one unit; %s",
			onlyInverted, s.currency, remedy)
	case s.direction == inAUD || (s.direction == ambiguous && onlyInverted > 0):
		f.warn(warning.RatesTurned, warning.Column(s.header), currency)
		for i := range s.rates {
			s.rates[i].Rate = 1 / s.rates[i].Rate
		}
	case s.direction == ambiguous:
		f.warn(warning.RatesUpright, currency)
	}
	impossible := slices.DeleteFunc(slices.Clone(s.rates), func(r evidence.ExchangeRate) bool {
		return isPlausibleRate(r.Currency, r.Date, r.Rate)
	})
	if len(impossible) > 0 {
		rows := warning.Rows(len(impossible), impossible[0].Line)
		f.warn(warning.ImpossibleRates, append(rows, currency, warning.Digits("rate", impossible[0].Rate, 4))...)
	}
	return nil
}
