package dropoff

import (
	"math"
	"slices"
)

// Earlier is a firm's close some trading days before the cum day, with each benchmark's return from then to
// the cum day's close.
type Earlier struct {
	Days                                         int
	Close                                        float64 // NaN where the drop cannot start there
	MarketReturn, AccumulationReturn, PeerReturn float64
}

// StartEarlier returns the events with their drop starting that many trading days before the cum day. An event has
// no close then if its firm did not trade that day, or has since gone ex or changed its capital. For zero days it
// returns its argument.
func (p *Panel) StartEarlier(events []Event, days int) []Event {
	if days == 0 {
		return events
	}
	started := slices.Clone(events)
	p.startEarlier(started, days)
	return started
}

func (p *Panel) startEarlier(events []Event, days int) {
	for i := range events {
		earlier := &Earlier{Days: days, Close: math.NaN()}
		events[i].Earlier = earlier
		exDay, isTradingDay := p.dayOf[events[i].ExDate]
		cumDay := exDay - 1
		first := cumDay - days
		s := p.firms[events[i].Code]
		if !isTradingDay || s == nil || first < 0 {
			continue
		}
		if s.between(first+1, cumDay, wentEx|changedCapital) {
			continue
		}
		earlier.Close = p.pricesOn(s, first).close
		for day := first + 1; day <= cumDay; day++ {
			earlier.MarketReturn = compound(earlier.MarketReturn, p.indexReturn[day])
			earlier.AccumulationReturn = compound(earlier.AccumulationReturn, p.accumulationReturn[day])
			earlier.PeerReturn = compound(earlier.PeerReturn, p.peerReturn(s, day))
		}
		if p.capList[first] < 0 && p.capList[cumDay] >= 0 {
			earlier.PeerReturn = math.NaN() // peers would be weighted equally on some days, and by cap on others
		}
	}
}

// StartPrice returns the price from which the specification measures an event's drop: Pcum, or an earlier close
// grown to the cum day by the benchmark. It is NaN where the event lacks it.
func (s Spec) StartPrice(e Event) float64 { return s.startPrice(&e) }

func (s *Spec) startPrice(e *Event) float64 {
	switch {
	case s.DaysBefore == 0:
		return e.CumPrice
	case e.daysBefore() != s.DaysBefore:
		return math.NaN()
	case !s.MarketAdjust:
		return e.Earlier.Close
	case s.Benchmark == Accumulation:
		return e.Earlier.Close * (1 + e.Earlier.AccumulationReturn)
	case s.Benchmark == Peers:
		return e.Earlier.Close * (1 + e.Earlier.PeerReturn)
	}
	return e.Earlier.Close * (1 + e.Earlier.MarketReturn)
}

func (e *Event) daysBefore() int {
	if e.Earlier == nil {
		return 0
	}
	return e.Earlier.Days
}
