package source

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
)

var eventSchema = schema{
	fields: slices.Concat([]field{
		codeField.needed(),
		exField,
		{name: "dividend", sort: money, subject: ofDividends, required: true, meanings: means(vocabulary.Dividend)},
	}, frankingFields, []field{
		typeField,
		dividendTypeField,
		currencyField,
		{name: "cum_price", sort: prices, subject: ofPrices, required: true, meanings: means(vocabulary.CumPrice)},
		{name: "ex_price", sort: prices, subject: ofPrices, required: true, meanings: means(vocabulary.ExPrice)},
		{name: "ex_open", sort: prices, subject: ofPrices, meanings: means(vocabulary.ExOpen)},
		{name: "market_return", sort: numbers, meanings: means(vocabulary.MarketReturn)},
		{name: "volatility", sort: numbers, meanings: means(vocabulary.Volatility)},
		{name: "cap_share", sort: numbers, meanings: means(vocabulary.CapShare)},
		{name: "peer_return", sort: numbers},
		{name: "peer_overnight_return", sort: numbers},
		{name: "accumulation_return", sort: numbers},
		{name: "near_capital_change"},
		{name: "price_sensitive_news"},
		{name: "status"},
		{name: "reason"},
	}),
	oneOf:    frankingNames,
	mostRows: mostEvents,
}

// ReadEvents reads a ready-made event table. Where it has no status column, every event is kept.
func ReadEvents(file table.File, o Options) ([]dropoff.Event, Report, error) {
	s, err := newScan(file, o)
	if err != nil {
		return nil, Report{}, err
	}
	defer s.book.Close()
	if err := s.open(eventSchema); err != nil {
		return nil, Report{}, err
	}
	var events []dropoff.Event
	err = s.each(func() bool {
		if !s.isCashDividend() {
			return false
		}
		e := s.event()
		if !s.ok() || e.Status == dropoff.StatusKept && !s.isNewEvent(e) {
			return false
		}
		events = append(events, e)
		return true
	})
	s.warnOfIdleOptions()
	err = cmp.Or(err, s.finish())
	return events, s.report, err
}

func (s *scan) isNewEvent(e dropoff.Event) bool {
	return s.isNew(
		s.column("dividend"),
		e.Code,
		e.ExDate,
		e.Dividend,
		e.Credit,
		e.CumPrice,
		e.ExPrice,
		e.MarketReturn,
		e.Volatility,
		e.CapShare,
	)
}

func (s *scan) event() dropoff.Event {
	d := market.Dividend{
		Code:   s.code(s.column("code")),
		ExDate: s.date(s.column("ex_date")),
		Cash:   s.given(s.column("dividend"), s.price("dividend")),
	}
	credit := s.readFranking(&d)
	const mostRounding = 0.025
	if !credit.known() {
		credit.dollars = d.Credit()
	} else if s.ok() && math.Abs(credit.dollars-d.Credit()) > mostRounding*credit.dollars {
		s.remark("with a credit that rounding has moved by over 2.5%: worked out from the franking instead")
		credit.dollars = d.Credit()
	}
	e := dropoff.Event{
		Code:                d.Code,
		ExDate:              d.ExDate,
		Dividend:            d.Cash,
		FrankingPct:         d.FrankingPct,
		Credit:              credit.dollars,
		SecurityType:        s.securityType(),
		CumPrice:            s.price("cum_price"),
		ExPrice:             s.price("ex_price"),
		ExOpen:              s.price("ex_open"),
		MarketReturn:        s.fraction("market_return", -0.5, 1),
		Volatility:          s.fraction("volatility", 0, math.Inf(1)),
		CapShare:            s.fraction("cap_share", 0, 1),
		PeerReturn:          s.fraction("peer_return", -0.5, 1),
		PeerOvernightReturn: s.fraction("peer_overnight_return", -0.5, 1),
		AccumulationReturn:  s.fraction("accumulation_return", -0.5, 1),
		NearCapitalChange:   s.flag(s.column("near_capital_change")),
		Announced:           s.flag(s.column("price_sensitive_news")),
		Status:              dropoff.StatusKept,
		Reason:              strings.Clone(s.text(s.column("reason"))),
	}
	if status := s.column("status"); status.present() {
		e.Status = dropoff.Status(strings.ReplaceAll(strings.ToLower(s.text(status)), " ", "_"))
		if !slices.Contains(dropoff.Statuses(), e.Status) {
			e.Status = dropoff.StatusExcluded
			e.Reason = cmp.Or(e.Reason, s.text(status))
			s.remark("with a status that is blank or unknown: excluded")
		}
	}
	if e.Status == dropoff.StatusKept {
		s.checkKept(e)
	}
	return e
}

func (s *scan) price(name string) float64 {
	c := s.column(name)
	return s.notNegative(c, s.dollars(c))
}

func (s *scan) fraction(name string, lowest, highest float64) float64 {
	c := s.column(name)
	v := s.number(c)
	if v < lowest || v > highest {
		s.fail(c, "%s is %g; it must be a fraction from %g to 1, or have a %% sign", name, v, lowest)
	}
	return v
}

func (s *scan) checkKept(e dropoff.Event) {
	needPositive := func(name string, v float64) {
		if !(v > 0) {
			s.fail(s.column(name), "a kept event needs a %s above zero", name)
		}
	}
	needPositive("dividend", e.Dividend)
	needPositive("cum_price", e.CumPrice)
	needPositive("ex_price", e.ExPrice)
	if e.Dividend >= e.CumPrice {
		s.fail(
			s.column("dividend"),
			"a dividend of $%g is not less than the cum price of $%g; if it is in cents, give --unit cents",
			e.Dividend,
			e.CumPrice,
		)
	}
}
