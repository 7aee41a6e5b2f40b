package sample

import (
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/warning"
)

// lacksAllPrices reports whether a dividend is out because its code has no price on any day.
func (s *Sample) lacksAllPrices(e dropoff.Event) bool {
	return s.hasPrices != nil && e.Status == dropoff.StatusNoTrade && !s.hasPrices(e.Code)
}

// addReasons gives a reason to each dividend that is out of the sample and has none yet.
func (s *Sample) addReasons(events []dropoff.Event) {
	for i, e := range events {
		if e.Status == dropoff.StatusKept || e.Reason != "" {
			continue
		}
		events[i].Reason = "the event table gives it this status"
		if t := filterTest(e.Status, e, s.Rules); !t.Passed && t.Value != "" {
			events[i].Reason = t.Reason()
		}
		if s.lacksAllPrices(e) {
			events[i].Reason = e.Code + " has no prices at all; they may be under another code"
		}
		if change := s.firms.describeCodeChange(e.Code, e.ExDate); change != "" && s.lacksAllPrices(e) {
			events[i].Reason = change + ", and has had no prices since; list this dividend under the new code"
		}
	}
}

// lossWarnings names the firms whose dividends are lost because they have no prices at all, or no exchange rate.
func (s *Sample) lossWarnings() (warnings []warning.Warning) {
	name := func(code warning.Code, isLost func(dropoff.Event) bool) {
		var firms []string
		for _, e := range s.Ledger.Events {
			if isLost(e) {
				firms = append(firms, e.Code)
			}
		}
		if firms == nil {
			return
		}
		dividends := warning.Count("dividends", len(firms))
		slices.Sort(firms)
		warnings = append(warnings, warning.New(code, dividends, warning.Text("codes", FirstFew(slices.Compact(firms)))))
	}
	isLate := func(e dropoff.Event) bool { return s.firms.describeCodeChange(e.Code, e.ExDate) != "" }
	name(warning.CodesWithoutPrices, func(e dropoff.Event) bool { return s.lacksAllPrices(e) && !isLate(e) })
	name(warning.CodesOutOfDate, func(e dropoff.Event) bool { return s.lacksAllPrices(e) && isLate(e) })
	name(warning.NoExchangeRate, func(e dropoff.Event) bool { return e.Status == dropoff.StatusNoExchangeRate })
	return warnings
}
