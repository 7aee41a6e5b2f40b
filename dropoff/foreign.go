package dropoff

import (
	"cmp"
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
	// Others are the dividend's parts in other currencies, Australian dollars among them, by the alphabet.
	Others []Declared
}

// Parts returns what was declared in each currency.
func (d Declared) Parts() []Declared {
	others := d.Others
	d.Others = nil
	return append([]Declared{d}, others...)
}

const australianDollars = "AUD"

// inDollars converts each foreign dividend. One with no rate has no amount: NaN. It also returns what was declared
// for each event that has a foreign part.
func inDollars(data market.Data) ([]market.Dividend, map[market.Notice]*Declared) {
	parts := map[market.Notice][]Declared{}
	for _, d := range data.Dividends {
		if d.Currency != "" {
			parts[market.Notice{Code: d.Code, Date: d.ExDate}] = nil
		}
	}
	if len(parts) == 0 {
		return data.Dividends, nil
	}
	rates := market.NewExchangeRates(data.ExchangeRates)
	converted := slices.Clone(data.Dividends)
	for i, d := range converted {
		event := market.Notice{Code: d.Code, Date: d.ExDate}
		if _, isForeign := parts[event]; !isForeign {
			continue
		}
		part := Declared{Amount: d.Cash, Currency: australianDollars, Rate: 1}
		if d.Currency != "" {
			part.Currency = d.Currency
			part.Rate = math.NaN()
		}
		if rate, isKnown := rates.Before(d.Currency, d.ExDate); isKnown {
			part.Rate = rate.Rate
			part.RateDate = rate.Date
		}
		converted[i].Cash = d.Cash / part.Rate
		converted[i].Currency = ""
		parts[event] = append(parts[event], part)
	}
	declared := map[market.Notice]*Declared{}
	for event, own := range parts {
		declared[event] = byCurrency(own)
	}
	return converted, declared
}

// byCurrency adds up the parts in each currency, and leads with the first foreign one.
func byCurrency(parts []Declared) *Declared {
	slices.SortFunc(parts, func(a, b Declared) int {
		return cmp.Or(cmp.Compare(a.Currency, b.Currency), cmp.Compare(a.Amount, b.Amount))
	})
	var sums []Declared
	for _, part := range parts {
		if last := len(sums) - 1; last >= 0 && sums[last].Currency == part.Currency {
			sums[last].Amount += part.Amount
			continue
		}
		sums = append(sums, part)
	}
	at := slices.IndexFunc(sums, func(d Declared) bool { return d.Currency != australianDollars })
	lead := sums[at]
	lead.Others = slices.Delete(sums, at, at+1)
	return &lead
}

// eventsOf returns an event for each code and ex-date, in Australian dollars, and as yet with no prices.
func eventsOf(data market.Data) []Event {
	data.Dividends = onPricedSecurities(data.Dividends)
	dividends, declared := inDollars(data)
	events := mergeParts(dividends)
	for i := range events {
		e := &events[i]
		e.Declared = declared[market.Notice{Code: e.Code, Date: e.ExDate}]
	}
	return events
}

func (e *Event) lacksExchangeRate() bool { return e.Declared != nil && math.IsNaN(e.Dividend) }
