package source

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/layout"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
)

var (
	indexSchema = schema{
		series:   layout.Series{Name: "close", Meanings: slices.Concat(barMeanings, means(vocabulary.Level))},
		bars:     true,
		mostRows: mostLevels,
		fields: []field{
			codeField,
			dateField,
			{name: "close", sort: numbers, required: true, meanings: means(vocabulary.Close, vocabulary.Level)},
			{name: "accumulation", sort: numbers, meanings: means(vocabulary.Accumulation)},
		},
	}
	capSchema = schema{
		series:   layout.Series{Name: "market_cap", Meanings: slices.Concat(barMeanings, means(vocabulary.Cap))},
		mostRows: mostCaps,
		fields: []field{
			codeField,
			dateField,
			currencyField,
			{name: "market_cap", sort: money, subject: ofTotals, required: true, meanings: means(vocabulary.Cap)},
		},
	}
	capitalChangeSchema = schema{
		mostRows: mostNotices,
		fields: []field{codeField, {
			name:     "date",
			sort:     dates,
			required: true,
			meanings: means(vocabulary.ChangeDate),
		}},
	}
	announcementSchema = schema{
		mostRows: mostNotices,
		fields: []field{
			codeField,
			{name: "date", sort: dates, required: true, meanings: means(vocabulary.AnnouncementDate)},
			{name: "price_sensitive", meanings: means(vocabulary.Sensitive)},
		},
	}
)

// index reads one index. --code picks it from a file of several.
func (s *scan) index() error {
	if err := s.open(indexSchema); err != nil {
		return err
	}
	s.fixedCode = vocabulary.IndexName(s.options.Code)
	code := s.column("code")
	date := s.column("date")
	closing := s.column("close")
	accumulated := s.column("accumulation")
	only := s.fixedCode
	other := ""
	order := orderCheck{last: map[string]bar{}}
	err := s.each(func() bool {
		if s.hasVendorError(closing) {
			return false
		}
		level := market.Cap{
			Code:  cmp.Or(vocabulary.IndexName(s.text(code)), only),
			Date:  s.date(date),
			Value: s.notNegative(closing, s.number(closing)),
		}
		accumulation := s.notNegative(accumulated, s.number(accumulated))
		if accumulation == 0 {
			accumulation = math.NaN()
		}
		if !s.ok() {
			return false
		}
		only = cmp.Or(only, level.Code)
		if level.Code != only {
			other = level.Code
			return false
		}
		if !s.hasValue(level.Value) || !s.isNew(closing, level.Code, level.Date, level.Value, accumulation) {
			return false
		}
		if s.assumedOrder {
			before := func(columns int) float64 { return eitherMark(s.row.Cell(closing.index - columns)).Times10(0) }
			order.add(only, bar{date: level.Date, open: before(3), high: before(2), low: before(1), close: level.Value})
		}
		s.out.Index = append(s.out.Index, evidence.Level{
			Origin:       s.origin(),
			Code:         level.Code,
			Level:        market.Level{Date: level.Date, Close: level.Value},
			Accumulation: accumulation,
		})
		return true
	})
	if err != nil {
		return err
	}
	if other != "" && s.fixedCode == "" {
		return fmt.Errorf(
			"%s holds more than one series, %s and %s among them; choose the index with --code",
			s.where(),
			only,
			other,
		)
	}
	if err := order.verdict(); err != nil {
		return s.refuse("%v", err)
	}
	return nil
}

func (s *scan) caps() error {
	if err := s.openWithCode(capSchema); err != nil {
		return err
	}
	code := s.column("code")
	date := s.column("date")
	value := s.column("market_cap")
	return s.each(func() bool {
		if s.hasVendorError(value) {
			return false
		}
		c := market.Cap{Code: s.code(code), Date: s.date(date), Value: s.notNegative(value, s.dollars(value))}
		if !s.hasValue(c.Value) || !s.isNew(value, c.Code, c.Date, c.Value) {
			return false
		}
		s.out.Caps = append(s.out.Caps, evidence.Value{Origin: s.origin(), Cap: c})
		return true
	})
}

// notices keeps every row, since a firm can have several in a day.
func (s *scan) notices(kind schema, into *[]evidence.Notice) error {
	if err := s.openWithCode(kind); err != nil {
		return err
	}
	code := s.column("code")
	date := s.column("date")
	sensitive := s.column("price_sensitive")
	if sensitive.name != "" && !sensitive.present() {
		s.warn("there is no price_sensitive column, so every announcement is taken as price-sensitive")
	}
	return s.each(func() bool {
		n := evidence.Notice{
			Origin:  s.origin(),
			Notice:  market.Notice{Code: s.code(code), Date: s.date(date)},
			Matters: !sensitive.present() || s.flag(sensitive),
		}
		if s.ok() {
			*into = append(*into, n)
		}
		return s.ok()
	})
}
