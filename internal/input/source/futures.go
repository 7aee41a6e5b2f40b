package source

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"example.com/gamma/futures"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
)

var (
	futuresSchema = schema{
		mostRows: mostLevels,
		fields: []field{
			codeField,
			dateField,
			currencyField,
			{name: "expiry", sort: dates, required: true, meanings: means(vocabulary.Expiry)},
			{
				name:     "price",
				sort:     money,
				subject:  ofPrices,
				required: true,
				meanings: means(vocabulary.Settlement, vocabulary.Close),
			},
			{name: "strike", sort: money, subject: ofPrices, meanings: means(vocabulary.Strike)},
			{name: "spot", sort: money, subject: ofPrices, meanings: means(vocabulary.Spot)},
			{name: "underlying", meanings: means(vocabulary.Underlying)},
		},
	}
	rateSchema = schema{
		mostRows: mostStatistics,
		fields: []field{dateField, {
			name:     "rate",
			sort:     numbers,
			required: true,
			meanings: means(vocabulary.InterestRate),
		}},
	}
)

func (s *scan) futures() error {
	if err := s.openWithCode(futuresSchema); err != nil {
		return err
	}
	price := s.column("price")
	return s.each(func() bool {
		if s.hasVendorError(price) {
			return false
		}
		t := futures.Trade{
			Code:       s.code(s.column("code")),
			Underlying: s.underlying(),
			Date:       s.date(s.column("date")),
			Expiry:     s.date(s.column("expiry")),
			Price:      s.price("price"),
			Spot:       cmp.Or(s.price("spot"), math.NaN()),
		}
		if strike := s.price("strike"); strike > 0 {
			t.Strike = strike
		}
		if t.Expiry < t.Date {
			s.fail(s.column("expiry"), "the contract expired on %s, before the trade on %s", t.Expiry, t.Date)
		}
		if t.Underlying == futures.Index && math.IsNaN(t.Spot) {
			s.failAt("spot", "a contract on an index needs the index's level as its spot")
		}
		if t.Strike > t.Price/2 && t.Price > 0 {
			s.fail(
				s.column("strike"),
				"a strike of $%g is not low beside a price of $%g; if it is in cents, put that in its heading",
				t.Strike,
				t.Price,
			)
		}
		contract := fmt.Sprintf("%s (expiry %s, strike %g)", t.Code, t.Expiry, t.Strike)
		if !s.hasValue(t.Price) || !s.isNew(price, contract, t.Date, t.Price, t.Spot) {
			return false
		}
		s.out.Futures = append(s.out.Futures, evidence.Trade{Origin: s.origin(), Trade: t})
		return true
	})
}

func (s *scan) underlying() futures.Underlying {
	c := s.column("underlying")
	switch strings.ToLower(s.text(c)) {
	case "", "share", "shares", "stock", "equity":
		return futures.Share
	case "index":
		return futures.Index
	}
	s.fail(c, "%q is neither share nor index; if the column holds something else, give --ignore", s.text(c))
	return ""
}

func (s *scan) rates() error {
	if err := s.open(rateSchema); err != nil {
		return err
	}
	date := s.column("date")
	rate := s.column("rate")
	unit, err := s.rateUnit(date, rate)
	if err != nil {
		return s.refuseColumn(rate, err)
	}
	for i, m := range s.report.Columns {
		if m.Field == "rate" {
			s.report.Columns[i].Reading = unit
		}
	}
	return s.each(func() bool {
		r := futures.Rate{Date: s.date(date)}
		n, given := s.parse(rate)
		if !given {
			if s.ok() {
				s.remark("with no rate: skipped")
			}
			return false
		}
		r.Value = n.Times10(rateUnits[unit] - 2)
		if n.Unit == table.Percent {
			r.Value = n.Times10(-2)
		}
		if r.Value < -0.05 || r.Value > 0.3 {
			s.fail(rate, "the rate is %g%%; it must be -5%% to 30%%", 100*r.Value)
		}
		if !s.isNew(rate, "the rate", r.Date, r.Value) {
			return false
		}
		s.out.Rates = append(s.out.Rates, evidence.Rate{Origin: s.origin(), Rate: r})
		return true
	})
}

// Australian bill rates were below 0.3% only from March 2020 to April 2022, and have been below 9% since 1992.
var (
	lowRatesFrom = market.NewDate(2020, time.March, 1)
	lowRatesTo   = market.NewDate(2022, time.April, 30)
	highRatesTo  = market.NewDate(1992, time.January, 1)
)

// rateUnit tells percentages from fractions, for the whole column.
func (s *scan) rateUnit(date, rate *column) (string, error) {
	if unit := cmp.Or(s.options.RateUnit, rate.vendorUnit); unit != "" {
		return unit, nil
	}
	var percentages, fractions, either int
	for row, err := range s.rows() {
		if err != nil {
			return "", err
		}
		day, notDate := date.dates.Parse(row.Cell(date.index))
		n, notNumber := table.ParseNumber(row.Cell(rate.index), rate.mark)
		value := math.Abs(n.Times10(0))
		switch {
		case notDate != nil || notNumber != nil || n.Unit != table.Bare || value == 0:
		case value >= 0.3:
			percentages++
		case (day < lowRatesFrom || day > lowRatesTo) && (value < 0.09 || day < highRatesTo):
			fractions++
		default:
			either++
		}
	}
	headedPercent := saysPercent(rate.header)
	switch {
	case fractions == 0 && (percentages > 0 || headedPercent || either == 0):
		return "percent", nil
	case fractions > 0 && percentages == 0 && !headedPercent:
		return "fraction", nil
	}
	return "", errors.New("its values could be percentages or fractions, or some " +
		"of each; give --rate-unit percent or fraction")
}
