package source

import (
	"cmp"
	"fmt"
	"math"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/market"
)

var (
	priceLayout = layout{series: "close", bars: true, fields: []field{codeField, dateField, closeField, currencyField,
		{name: "open", sort: money, aliases: "openprice openingprice pxopen"},
		{name: "high", sort: money, aliases: "highprice pxhigh"},
		{name: "low", sort: money, aliases: "lowprice pxlow"},
		{name: "volume", sort: numbers, aliases: "vol pxvolume volumetraded sharestraded totalvolume"}}}
	indexLayout = layout{series: "close", bars: true, fields: []field{codeField, dateField,
		{name: "close", sort: numbers, required: true, aliases: closeField.aliases + " level indexlevel indexvalue value index"}}}
	capLayout = layout{series: "market_cap", fields: []field{codeField, dateField, currencyField,
		{name: "market_cap", sort: money, required: true, aliases: "marketcapitalisation marketcapitalization mktcap curmktcap mcap marketvalue capitalisation cap"}}}
	capitalChangeLayout = layout{fields: []field{codeField,
		{name: "date", sort: dates, required: true, aliases: "exdate effectivedate splitdate changedate"}}}
	announcementLayout = layout{fields: []field{codeField,
		{name: "date", sort: dates, required: true, aliases: "announcementdate releasedate announced released datetime timestamp"},
		{name: "price_sensitive", aliases: "pricesens marketsensitive sensitive ispricesensitive"}}}
)

func (s *scan) openWithCode(l layout) error {
	if err := s.open(l); err != nil {
		return err
	}
	return s.needCode()
}

func (s *scan) prices() error {
	if err := s.openWithCode(priceLayout); err != nil {
		return err
	}
	code, date, volume := s.column("code"), s.column("date"), s.column("volume")
	open, high, low, closing := s.column("open"), s.column("high"), s.column("low"), s.column("close")
	return s.each(func() bool {
		p := evidence.Price{Origin: s.origin(), Code: s.code(code), Bar: market.Bar{Date: s.date(date), Close: s.notNegative(closing, s.dollars(closing))}}
		if closing.index >= len(s.row.Cells) && s.book.Separator != 0 {
			s.fail(closing, "the row stops short of this column")
		}
		if !s.hasValue(p.Close) {
			return false
		}
		if v := s.notNegative(open, s.dollars(open)); v > 0 {
			p.Open = v
		}
		traded := 0.0
		if shares := s.notNegative(volume, s.number(volume)); shares > 0 || !volume.present() {
			p.Traded, traded = true, 1
		} else if math.IsNaN(shares) && s.ok() {
			s.remark("with a blank volume: taken as days with no trade")
		}
		top, bottom := s.dollars(high), s.dollars(low)
		if !s.isNew(closing, p.Code, p.Date, p.Open, p.Close, traded) {
			return false
		}
		if top > 0 && p.Close > top || p.Close < bottom {
			s.remark("with a close outside the high and low: loaded as given")
		}
		s.out.Prices = append(s.out.Prices, p)
		return true
	})
}

// hasValue reports whether a good row has a price, level or cap. Vendors write none as a blank or 0.
func (s *scan) hasValue(v float64) bool {
	if s.ok() && !(v > 0) {
		s.remark("with a blank or zero value: skipped")
	}
	return s.ok() && v > 0
}

// index reads one index. --code picks it from a file of several.
func (s *scan) index() error {
	if err := s.open(indexLayout); err != nil {
		return err
	}
	s.fixedCode = Name(s.options.Code)
	code, date, closing := s.column("code"), s.column("date"), s.column("close")
	only, other := s.fixedCode, ""
	err := s.each(func() bool {
		v := evidence.Value{Origin: s.origin(), Cap: market.Cap{Code: cmp.Or(Name(s.text(code)), s.fixedCode, only), Date: s.date(date), Value: s.notNegative(closing, s.number(closing))}}
		if !s.ok() {
			return false
		}
		if only = cmp.Or(only, v.Code); v.Code != only {
			other = v.Code
			return false
		}
		if !s.hasValue(v.Value) || !s.isNew(closing, v.Code, v.Date, v.Value) {
			return false
		}
		s.out.Index = append(s.out.Index, v)
		return true
	})
	if err == nil && other != "" && s.fixedCode == "" {
		err = fmt.Errorf("%s holds more than one series, %s and %s among them; choose the index with --code", s.where(), only, other)
	}
	return err
}

func (s *scan) caps() error {
	if err := s.openWithCode(capLayout); err != nil {
		return err
	}
	code, date, value := s.column("code"), s.column("date"), s.column("market_cap")
	return s.each(func() bool {
		v := evidence.Value{Origin: s.origin(), Cap: market.Cap{Code: s.code(code), Date: s.date(date), Value: s.notNegative(value, s.dollars(value))}}
		if !s.hasValue(v.Value) || !s.isNew(value, v.Code, v.Date, v.Value) {
			return false
		}
		s.out.Caps = append(s.out.Caps, v)
		return true
	})
}

// notices keeps every row, since a firm can have several in a day.
func (s *scan) notices(l layout, into *[]evidence.Notice) error {
	if err := s.openWithCode(l); err != nil {
		return err
	}
	code, date, sensitive := s.column("code"), s.column("date"), s.column("price_sensitive")
	if sensitive.name != "" && !sensitive.present() {
		s.warn("there is no price_sensitive column, so every announcement is taken as price-sensitive")
	}
	return s.each(func() bool {
		n := evidence.Notice{Origin: s.origin(), Notice: market.Notice{Code: s.code(code), Date: s.date(date)}, Matters: !sensitive.present() || s.flag(sensitive)}
		if s.ok() {
			*into = append(*into, n)
		}
		return s.ok()
	})
}
