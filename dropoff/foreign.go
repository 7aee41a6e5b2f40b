package dropoff

import (
	"math"
	"slices"

	"example.com/gamma/market"
)

// StatusNoExchangeRate is that of a dividend in a foreign currency that no rate converts. It applies after
// [StatusNotTradingDay]. [Statuses] lacks it, and a funnel has it only where some dividend does.
const StatusNoExchangeRate Status = "no_exchange_rate"

// Declared is the part of a dividend that was declared in a foreign currency, and the rate that converted it.
type Declared struct {
	Amount   float64 // a share, in that currency
	Currency string
	Rate     float64 // units of it for one Australian dollar; NaN where there is none
	RateDate market.Date
}

// inDollars converts each foreign dividend. One with no rate has no amount: NaN. It also returns what was declared
// for each event that has a foreign part. Of two foreign currencies in one event, that is the first by the alphabet.
func inDollars(data market.Data) ([]market.Dividend, map[market.Notice]*Declared) {
	if !slices.ContainsFunc(data.Dividends, func(d market.Dividend) bool { return d.Currency != "" }) {
		return data.Dividends, nil
	}
	rates := market.NewExchangeRates(data.ExchangeRates)
	converted := slices.Clone(data.Dividends)
	declared := map[market.Notice]*Declared{}
	for i, d := range converted {
		if d.Currency == "" {
			continue
		}
		rate, isKnown := rates.Before(d.Currency, d.ExDate)
		if !isKnown {
			rate.Rate = math.NaN()
		}
		converted[i].Cash = d.Cash / rate.Rate
		converted[i].Currency = ""

		event := market.Notice{Code: d.Code, Date: d.ExDate}
		switch known := declared[event]; {
		case known == nil || d.Currency < known.Currency:
			declared[event] = &Declared{Amount: d.Cash, Currency: d.Currency, Rate: rate.Rate, RateDate: rate.Date}
		case d.Currency == known.Currency:
			known.Amount += d.Cash
		}
	}
	return converted, declared
}

// eventsOf returns an event for each code and ex-date, in Australian dollars, and as yet with no prices.
func eventsOf(data market.Data) []Event {
	dividends, declared := inDollars(data)
	events := mergeParts(dividends)
	for i := range events {
		e := &events[i]
		e.Declared = declared[market.Notice{Code: e.Code, Date: e.ExDate}]
	}
	return events
}

func (e *Event) lacksExchangeRate() bool { return e.Declared != nil && math.IsNaN(e.Dividend) }
