package dropoff

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/gamma/market"
)

// Benchmark is the return r that the ex price is adjusted by: ΔP = Pcum − Pex/(1 + r).
type Benchmark string

// The benchmarks.
const (
	// Index is the price index, close to close. It falls by the very dividends being measured, so a and
	// θ come out low. The empty Benchmark means this one.
	Index Benchmark = "index"
	// Accumulation is the index with its dividends reinvested, close to close.
	Accumulation Benchmark = "accumulation"
	// Peers is the other firms that did not go ex, weighted by cap, over the same hours as the price.
	Peers Benchmark = "peers"
)

// Window is the hour at which the drop ends, with its benchmark.
type Window string

// The windows.
const (
	OpenAlone         Window = "open-none"
	OpenPeers         Window = "open-peers"
	CloseAlone        Window = "close-none"
	CloseIndex        Window = "close-index"
	CloseAccumulation Window = "close-accumulation"
	ClosePeers        Window = "close-peers"
)

// Windows returns the windows whose benchmark, if any, spans the same hours as the price.
func Windows() []Window {
	return []Window{OpenAlone, OpenPeers, CloseAlone, CloseIndex, CloseAccumulation, ClosePeers}
}

// Window returns the specification's window.
func (s Spec) Window() Window {
	s = s.resolved()
	if !s.MarketAdjust {
		return Window(s.ExPrice + "-none")
	}
	return Window(string(s.ExPrice) + "-" + string(cmp.Or(s.Benchmark, Index)))
}

// In returns the specification in another window, on the ex-day.
func (s Spec) In(w Window) Spec {
	price, benchmark, _ := strings.Cut(string(w), "-")
	s.ExPrice = ExPrice(price)
	s.MarketAdjust = benchmark != "none"
	s.Benchmark = Benchmark(benchmark)
	s.Horizon = 0
	return s.resolved()
}

// benchmarkReturn is r, or NaN where the event lacks it.
func (s *Spec) benchmarkReturn(e *Event) float64 {
	switch {
	case !s.MarketAdjust:
		return 0
	case s.Benchmark == Accumulation:
		return e.AccumulationReturn
	case s.Benchmark == Peers && s.ExPrice == Open:
		return e.PeerOvernightReturn
	case s.Benchmark == Peers:
		return e.PeerReturn
	}
	return e.MarketReturn
}

// benchmarkInput says what the benchmark's return is, and names its column in an event table, if it may lack one.
func (s Spec) benchmarkInput() (what, column string) {
	switch {
	case s.Benchmark == Accumulation:
		return "an accumulation return, from the index's accumulation column", "accumulation_return"
	case s.Benchmark == Peers && s.ExPrice == Open:
		return "an overnight return of peers, from other firms' opening prices", "peer_overnight_return"
	case s.Benchmark == Peers:
		return "a return of peers, from other firms' prices", "peer_return"
	}
	return "a market return, which market adjustment needs", ""
}

// Drop returns an event's ΔP under the specification.
func (s Spec) Drop(e Event) float64 { return s.drop(&e) }

// Extend returns the events with their drop ending at the close that many trading days after the
// ex-date, and each benchmark's return compounded to then. An event has no ex price if its firm did
// not trade that day, or had gone ex again or changed its capital by then. For zero days it returns its argument.
func (p *Panel) Extend(events []Event, days int) []Event {
	if days == 0 {
		return events
	}
	extended := slices.Clone(events)
	p.extend(extended, p.locate(nil, events), 0, days)
	return extended
}

// extend takes events whose returns already run to a horizon of done days, and carries them on to days.
func (p *Panel) extend(events []Event, locations []location, done, days int) {
	closes := p.closesAfter(locations, days)
	for i := range events {
		e := &events[i]
		e.Horizon = days
		e.ExPrice = math.NaN()
		s := locations[i].firm
		first := locations[i].day
		last := first + days
		if s == nil || last >= len(p.calendar) {
			continue
		}
		if s.between(first+1, last, wentEx|changedCapital) {
			continue
		}
		e.ExPrice = closes[i]
		for day := first + done + 1; day <= last; day++ {
			e.MarketReturn = compound(e.MarketReturn, p.indexReturn[day])
			e.AccumulationReturn = compound(e.AccumulationReturn, p.accumulationReturn[day])
			e.PeerReturn = compound(e.PeerReturn, p.peerReturn(s, day))
		}
	}
}

func compound(first, second float64) float64 { return (1+first)*(1+second) - 1 }

// Day is one firm's trading day, with each benchmark's return since the day before. A number that is
// unknown is NaN.
type Day struct {
	Offset                                       int // in trading days
	Date                                         market.Date
	Open, Close                                  float64
	MarketReturn, AccumulationReturn, PeerReturn float64
}

// Around returns a dividend payer's trading days, up to that many either side of a date.
func (p *Panel) Around(code string, date market.Date, days int) []Day {
	s := p.firms[code]
	centre, inCalendar := p.firstDayOf(date)
	if s == nil || !inCalendar {
		return nil
	}
	var around []Day
	for day := max(1, centre-days); day <= min(centre+days, len(p.calendar)-1); day++ {
		prices := p.pricesOn(s, day)
		around = append(around, Day{
			Offset:             day - centre,
			Date:               p.calendar[day].Date,
			Open:               prices.open,
			Close:              prices.close,
			MarketReturn:       p.calendar.Return(day),
			AccumulationReturn: p.accumulationReturn[day],
			PeerReturn:         p.peerReturn(s, day),
		})
	}
	return around
}
