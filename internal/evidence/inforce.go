package evidence

import (
	"cmp"
	"math"
	"slices"

	"example.com/gamma/futures"
	"example.com/gamma/market"
)

// latest keeps, for each key, the rows of the last batch that has it. It may return its argument.
func latest[T interface{ batch() int }, K comparable](rows []T, key func(T) K) (kept []T) {
	if !slices.ContainsFunc(rows, func(row T) bool { return row.batch() != rows[0].batch() }) {
		return rows
	}
	last := map[K]int{}
	for _, row := range rows {
		last[key(row)] = max(last[key(row)], row.batch())
	}
	for _, row := range rows {
		if row.batch() == last[key(row)] {
			kept = append(kept, row)
		}
	}
	return kept
}

func on(code string, date market.Date) market.Notice { return market.Notice{Code: code, Date: date} }

// InForce returns the records of one kind that later batches have not superseded. Tax figures all
// stay, in the order of loading: utilisation.NewStatistics chooses among them.
func (r *Records) InForce(kind Kind) *Records {
	kept := &Records{}
	notice := func(n Notice) market.Notice { return n.Notice }
	switch kind {
	case Dividends:
		kept.Dividends = latest(r.Dividends, func(d Dividend) market.Notice { return on(d.Code, d.ExDate) })
	case Prices:
		kept.Prices = latest(r.Prices, func(p Price) market.Notice { return on(p.Code, p.Date) })
	case Index:
		kept.Index = r.levels()
	case MarketCaps:
		kept.Caps = latest(r.Caps, func(v Value) market.Notice { return on(v.Code, v.Date) })
	case CapitalChanges:
		kept.CapitalChanges = latest(r.CapitalChanges, notice)
	case Announcements:
		kept.Announcements = latest(r.Announcements, notice)
	case Tax:
		kept.Tax = slices.SortedFunc(slices.Values(r.Tax), func(a, b Figure) int {
			return cmp.Or(a.Batch-b.Batch, a.Line-b.Line)
		})
	case Ownership:
		kept.Ownership = r.holdings()
	case Accounts:
		kept.Accounts = latest(r.Accounts, func(a Account) market.Notice { return on(a.Code, a.Year.Start()) })
	case Futures:
		kept.Futures = latest(r.Futures, func(t Trade) futures.Trade {
			return futures.Trade{Code: t.Code, Date: t.Date, Expiry: t.Expiry, Strike: t.Strike}
		})
	case Rates:
		kept.Rates = latest(r.Rates, func(r Rate) market.Date { return r.Date })
	}
	return kept
}

// levels keeps a day's accumulation index where a later batch has only its close.
func (r *Records) levels() []Level {
	day := func(l Level) market.Date { return l.Date }
	given := slices.DeleteFunc(slices.Clone(r.Index), func(l Level) bool { return !(l.Accumulation > 0) })
	accumulation := map[market.Date]float64{}
	for _, l := range latest(given, day) {
		accumulation[l.Date] = l.Accumulation
	}
	levels := slices.Clone(latest(r.Index, day))
	for i, l := range levels {
		levels[i].Accumulation = cmp.Or(accumulation[l.Date], math.NaN())
	}
	return levels
}

// holdings takes each market's quarter whole from one batch, since sectors are renamed between
// releases: the latest release, and of equals the last loaded.
func (r *Records) holdings() []Holding {
	type quarter struct {
		end    market.Date
		listed bool
	}
	key := func(h Holding) quarter { return quarter{end: h.QuarterEnd, listed: h.Listed} }
	newest := map[quarter]market.Date{}
	for _, h := range r.Ownership {
		newest[key(h)] = max(newest[key(h)], h.Edition)
	}
	current := slices.DeleteFunc(slices.Clone(r.Ownership), func(h Holding) bool { return h.Edition < newest[key(h)] })
	return latest(current, key)
}

// SettleBars takes one code's bars in the order of their batches, and returns the last for each date,
// in order of date. It reuses the slice.
func SettleBars(bars []market.Bar) []market.Bar {
	byDate := func(a, b market.Bar) int { return int(a.Date - b.Date) }
	if !slices.IsSortedFunc(bars, byDate) {
		slices.SortStableFunc(bars, byDate)
	}
	settled := bars[:0]
	for i, bar := range bars {
		if i+1 == len(bars) || bars[i+1].Date != bar.Date {
			settled = append(settled, bar)
		}
	}
	return settled
}
