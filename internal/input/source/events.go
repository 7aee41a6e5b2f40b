package source

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/market"
)

var eventLayout = layout{
	fields: []field{codeField.needed(), exField, {name: "dividend", sort: money, required: true, aliases: "amount " + amountField.aliases},
		frankingField, creditField, typeField, currencyField,
		{name: "cum_price", sort: prices, required: true, aliases: "pcum cum cumdividendprice cumclose"},
		{name: "ex_price", sort: prices, required: true, aliases: "pex exdividendprice exclose"},
		{name: "ex_open", sort: prices, aliases: "exopenprice"},
		{name: "market_return", sort: numbers, aliases: "indexreturn mktreturn rm"},
		{name: "volatility", sort: numbers, aliases: "sigma"},
		{name: "cap_share", sort: numbers, aliases: "marketcapshare"},
		{name: "status"}, {name: "reason"}},
	oneOf: []string{"franking_pct", "credit"},
}

// ReadEvents reads a ready-made event table. Where it has no status column, every event is kept.
func ReadEvents(file table.File, o Options) ([]dropoff.Event, Report, error) {
	s, err := newScan(file, o)
	if err != nil {
		return nil, Report{}, err
	}
	defer s.book.Close()
	if err := s.open(eventLayout); err != nil {
		return nil, Report{}, err
	}
	var events []dropoff.Event
	err = s.each(func() bool {
		e := s.event()
		if !s.ok() || e.Status == dropoff.StatusKept &&
			!s.isNew(s.column("dividend"), e.Code, e.ExDate, e.Dividend, e.Credit, e.CumPrice, e.ExPrice, e.MarketReturn, e.Volatility, e.CapShare) {
			return false
		}
		events = append(events, e)
		return true
	})
	err = cmp.Or(err, s.finish())
	return events, s.report, err
}

func (s *scan) event() dropoff.Event {
	amount := func(name string) float64 { return s.notNegative(s.column(name), s.dollars(s.column(name))) }
	fraction := func(name string, lowest float64) float64 {
		v := s.number(s.column(name))
		if v < lowest || v > 1 && name != "volatility" {
			s.fail(s.column(name), "%s is %g; it must be a fraction from %g to 1, or have a %% sign", name, v, lowest)
		}
		return v
	}
	e := dropoff.Event{
		Code: s.code(s.column("code")), ExDate: s.date(s.column("ex_date")), Dividend: s.given(s.column("dividend"), amount("dividend")),
		FrankingPct: s.percent(s.column("franking_pct")), Credit: amount("credit"), SecurityType: market.Ordinary,
		CumPrice: amount("cum_price"), ExPrice: amount("ex_price"), ExOpen: amount("ex_open"),
		MarketReturn: fraction("market_return", -0.5), Volatility: fraction("volatility", 0), CapShare: fraction("cap_share", 0),
		Status: dropoff.StatusKept, Reason: s.text(s.column("reason")),
	}
	if kind := s.column("security_type"); kind.present() {
		e.SecurityType = SecurityType(s.text(kind))
	}
	if status := s.column("status"); status.present() {
		if e.Status = dropoff.Status(strings.ReplaceAll(strings.ToLower(s.text(status)), " ", "_")); !slices.Contains(dropoff.Statuses(), e.Status) {
			e.Status, e.Reason = dropoff.StatusExcluded, cmp.Or(e.Reason, s.text(status))
			s.remark("with a status that is blank or unknown: excluded")
		}
	}
	s.completeEvent(&e)
	return e
}

// completeEvent derives the credit from the franking or the franking from the credit, and checks a kept event.
func (s *scan) completeEvent(e *dropoff.Event) {
	full := market.Dividend{ExDate: e.ExDate, Cash: e.Dividend, FrankingPct: 100}
	switch {
	case math.IsNaN(e.Credit) && math.IsNaN(e.FrankingPct):
		s.failBlankFranking()
	case math.IsNaN(e.Credit):
		full.FrankingPct = e.FrankingPct
		e.Credit = full.Credit()
	case math.IsNaN(e.FrankingPct):
		if e.FrankingPct = 0; e.Credit > 0 {
			e.FrankingPct = min(100, 100*e.Credit/full.Credit())
		}
	}
	if e.Status != dropoff.StatusKept {
		return
	}
	for i, v := range []float64{e.Dividend, e.CumPrice, e.ExPrice} {
		if c := s.column([...]string{"dividend", "cum_price", "ex_price"}[i]); !(v > 0) {
			s.fail(c, "a kept event needs a %s above zero", c.name)
		}
	}
	if e.Dividend >= e.CumPrice {
		s.fail(s.column("dividend"), "a dividend of $%g is not less than the cum price of $%g; if it is in cents, give --unit cents", e.Dividend, e.CumPrice)
	}
	if e.Credit > e.Dividend || (e.Credit > 0) != (e.FrankingPct > 0) {
		s.fail(s.column("credit"), "a credit of $%g cannot go with a dividend of $%g franked %g%%", e.Credit, e.Dividend, e.FrankingPct)
	}
}
