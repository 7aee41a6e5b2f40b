package source

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"example.com/gamma/futures"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
)

var rateSchema = schema{
	allowsUnread: true,
	fields:       []field{dateField, numberField("rate", vocabulary.InterestRate).asRequired()},
}

func readRates(s *scan) error {
	date := s.column("date")
	rate := s.column("rate")
	unit, err := decideRateUnit(s.dataTable, date, rate)
	if err != nil {
		return s.refuseColumn(rate, err)
	}
	s.report.mappingOf(rate).Reading = unit
	return collect(s, &s.out.Rates, func(r *cursor) (evidence.Rate, bool) {
		day := futures.Rate{Date: r.date(date)}
		n, isGiven := r.parse(rate)
		if !isGiven {
			r.skipEmpty("no rate", "")
			return evidence.Rate{}, false
		}
		day.Value = n.Times10(rateUnits[unit] - 2)
		if n.Unit == table.Percent {
			day.Value = n.Times10(-2)
		}
		if day.Value < -0.05 || day.Value > 0.3 {
			r.fail(rate, "the rate is %g%%; it must be -5%% to 30%%", 100*day.Value)
		}
		return evidence.Rate{Origin: r.origin(), Rate: day}, r.recordIfNew(rate, "the rate", day.Date, day.Value)
	})
}

// Australian bill rates were below 0.3% only from March 2020 to April 2022, and have been below 9% since 1992.
var (
	lowRatesFrom = market.NewDate(2020, time.March, 1)
	lowRatesTo   = market.NewDate(2022, time.April, 30)
	highRatesTo  = market.NewDate(1992, time.January, 1)
)

// decideRateUnit tells percentages from fractions, for the whole column.
func decideRateUnit(t *dataTable, date, rate *column) (string, error) {
	if unit := cmp.Or(t.options.RateUnit, rate.vendorUnit); unit != "" {
		return unit, nil
	}
	var percentages, fractions, ambiguousRates int
	for row, err := range t.rows() {
		if err != nil {
			return "", err
		}
		day, dateErr := date.dates.Parse(row.Cell(date.index))
		n, numberErr := table.ParseNumber(row.Cell(rate.index), rate.decimalMark)
		value := math.Abs(n.Times10(0))
		isTooLowForPercent := day < lowRatesFrom || day > lowRatesTo
		isPlausibleFraction := value < 0.09 || day < highRatesTo
		switch {
		case dateErr != nil || numberErr != nil || n.Unit != table.Bare || value == 0:
		case value >= 0.3: // as a fraction, it would be 30% or more
			percentages++
		case isTooLowForPercent && isPlausibleFraction:
			fractions++
		default:
			ambiguousRates++
		}
	}
	headedPercent := saysPercent(rate.header)
	switch {
	case fractions == 0 && (percentages > 0 || headedPercent || ambiguousRates == 0):
		return "percent", nil
	case fractions > 0 && percentages == 0 && !headedPercent:
		return "fraction", nil
	}
	return "", fmt.Errorf("its values could be percentages or fractions, or some of each; %s",
		t.options.useOneOf(advice.RateUnit, "percent", "fraction"))
}
