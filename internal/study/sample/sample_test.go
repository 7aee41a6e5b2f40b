package sample

import (
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/notation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

func build(change func(*settings.SampleSettings)) *Sample {
	event := func(code string, day int, dividend float64) dropoff.Event {
		e := dropoff.Event{CumPrice: 10, ExPrice: 9.5, Volatility: 0.01, CapShare: 0.01}
		e.Code = code
		e.ExDate = market.NewDate(2012, 8, day)
		e.Dividend = dividend
		e.SecurityType = "ordinary"
		return e
	}
	table := []dropoff.Event{event("AAA", 20, 0.5), event("BBB", 21, 2), event("CCC", 22, 0.5)}
	s := settings.Default()
	change(&s.Sample)
	s.Complete(table)
	return Must(Build(evidence.Inputs{Events: table}, nil, s))
}

func TestEachDividendLeftOutHasItsReason(t *testing.T) {
	s := build(func(s *settings.SampleSettings) {
		s.MaxYield = new(notation.Rate(0.1))
		s.Exclusions = []settings.Exclusion{{Code: "CCC", Reason: "a takeover"}}
	})
	var reasons []string
	for _, e := range s.Ledger.Events {
		reasons = append(reasons, e.Reason)
	}
	want := []string{"", "the dividend is 20% of the price; the study needs at most 10%", "a takeover"}
	Equal(t, "the reasons", reasons, want)
	Equal(t, "those kept", s.Summary().Kept, 1)
	OK(t, s.CheckNotEmpty())
}

func TestAnEmptySampleSaysWhy(t *testing.T) {
	s := build(func(s *settings.SampleSettings) { s.MaxYield = new(notation.Rate(0.01)) })
	Refused(t, s.CheckNotEmpty(), "every dividend was left out", "3 as")
	s = build(func(s *settings.SampleSettings) { s.From = market.NewDate(2013, 1, 1) })
	Refused(t, s.CheckNotEmpty(), "no dividend went ex in the period")
	Equal(t, "a dividend before the period", s.Dividends("AAA")[0].Status, outsidePeriod)
	_, err := Build(evidence.Inputs{}, nil, settings.Default())
	Refused(t, err, "dividends, prices, index")
}
