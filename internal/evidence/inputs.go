package evidence

import (
	"cmp"
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// Set is some batches with their records: all that a study runs on, wherever it came from.
type Set struct {
	Batches []Batch
	Records
	// Events is a ready-made event table, in place of a market. Its file is then the one batch.
	Events []dropoff.Event
	// Bars holds the prices in force, by code and in order of date, in place of Records.Prices. It takes
	// less than half the memory, but does not say where each came from.
	Bars map[string][]market.Bar
}

// Inputs is what a Set says once later batches have superseded earlier ones.
type Inputs struct {
	Batches    []Batch
	Simulation string // see [Simulation]
	Market     market.Data
	Events     []dropoff.Event // a ready-made table, or nil
	Tax        []utilisation.Figure
	Holdings   []utilisation.Holding
	Accounts   []utilisation.Account
	Futures    []futures.Trade
	Rates      []futures.Rate
	// Revised lists the dividends that a later batch replaced with another amount or franking.
	Revised []market.Notice
}

// Simulated is the mark of made-up data that does not say how it was made.
const Simulated = "true"

// Simulation returns "" if every batch is real, and otherwise the most telling of their marks.
func Simulation(batches []Batch) (mark string) {
	for _, b := range batches {
		if mark == "" || mark == Simulated {
			mark = cmp.Or(b.Simulation, mark)
		}
	}
	return mark
}

// Inputs settles the overlaps. The result does not depend on the order of the records.
func (s *Set) Inputs() Inputs {
	in := Inputs{Batches: s.Batches, Simulation: Simulation(s.Batches), Events: s.Events, Tax: s.figures()}
	in.Market.Dividends, in.Revised = s.dividends()
	in.Market.Prices = s.Bars
	if s.Bars == nil {
		in.Market.Prices = s.prices()
	}
	in.Market.CapitalChanges = notices(s.InForce(CapitalChanges).CapitalChanges)
	in.Market.Announcements = notices(s.InForce(Announcements).Announcements)
	for _, l := range s.InForce(Index).Index {
		in.Market.Index = append(in.Market.Index, l.Level)
		if l.Accumulation > 0 {
			in.Market.Accumulation = append(in.Market.Accumulation, market.Level{Date: l.Date, Close: l.Accumulation})
		}
	}
	in.Market.Caps = slices.Grow(in.Market.Caps, len(s.Caps))
	for _, v := range s.InForce(MarketCaps).Caps {
		in.Market.Caps = append(in.Market.Caps, v.Cap)
	}
	for _, h := range s.InForce(Ownership).Ownership {
		in.Holdings = append(in.Holdings, utilisation.Holding{
			Quarter: h.QuarterEnd.Quarter(),
			Listed:  h.Listed,
			Holder:  h.Holder,
			Amount:  h.Amount,
			Blanks:  h.Blanks,
		})
	}
	for _, a := range s.InForce(Accounts).Accounts {
		in.Accounts = append(in.Accounts, a.Account)
	}
	for _, t := range s.InForce(Futures).Futures {
		in.Futures = append(in.Futures, t.Trade)
	}
	for _, r := range s.InForce(Rates).Rates {
		in.Rates = append(in.Rates, r.Rate)
	}
	return in
}

// With returns the inputs with one kind of data taken from others.
func (in Inputs) With(kind Kind, other Inputs) Inputs {
	switch kind {
	case Dividends:
		in.Market.Dividends = other.Market.Dividends
	case Prices:
		in.Market.Prices = other.Market.Prices
	case Index:
		in.Market.Index = other.Market.Index
		in.Market.Accumulation = other.Market.Accumulation
	case MarketCaps:
		in.Market.Caps = other.Market.Caps
	case CapitalChanges:
		in.Market.CapitalChanges = other.Market.CapitalChanges
	case Announcements:
		in.Market.Announcements = other.Market.Announcements
	case Tax:
		in.Tax = other.Tax
	case Ownership:
		in.Holdings = other.Holdings
	case Accounts:
		in.Accounts = other.Accounts
	case Futures:
		in.Futures = other.Futures
	case Rates:
		in.Rates = other.Rates
	case EventTable: // which stands for the whole market
		in.Events = other.Events
		in.Market = other.Market
	}
	return in
}

func (s *Set) dividends() (dividends []market.Dividend, revised []market.Notice) {
	key := func(d Dividend) market.Notice { return market.Notice{Code: d.Code, Date: d.ExDate} }
	type version struct {
		market.Notice
		batch int
	}
	type amounts struct{ cash, credit float64 }
	totals := make(map[version]amounts, len(s.Dividends))
	used := make(map[market.Notice]int, len(s.Dividends))
	dividends = slices.Grow(dividends, len(s.Dividends))
	for _, d := range s.Dividends {
		sum := totals[version{Notice: key(d), batch: d.Batch}]
		totals[version{Notice: key(d), batch: d.Batch}] = amounts{
			cash:   sum.cash + d.Cash,
			credit: sum.credit + d.Credit(),
		}
	}
	for _, d := range s.InForce(Dividends).Dividends {
		dividends = append(dividends, d.Dividend)
		used[key(d)] = d.Batch
	}
	for v, was := range totals {
		now := totals[version{Notice: v.Notice, batch: used[v.Notice]}]
		if math.Abs(now.cash-was.cash)+math.Abs(now.credit-was.credit) > 1e-9 {
			revised = append(revised, v.Notice)
		}
	}
	slices.SortFunc(revised, func(a, b market.Notice) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(a.Code, b.Code))
	})
	return dividends, slices.Compact(revised)
}

// prices returns each code's bars in force, in order of date.
func (s *Set) prices() map[string][]market.Bar {
	rows := s.Prices
	byBatch := func(a, b Price) int { return cmp.Compare(a.Batch, b.Batch) }
	if !slices.IsSortedFunc(rows, byBatch) {
		rows = slices.SortedFunc(slices.Values(rows), byBatch)
	}
	prices := map[string][]market.Bar{}
	for _, row := range rows {
		prices[row.Code] = append(prices[row.Code], row.Bar)
	}
	for code, bars := range prices {
		prices[code] = SettleBars(bars)
	}
	return prices
}

// notices returns nil only where there are no rows at all, which market.Data takes as "never loaded".
func notices(rows []Notice) (kept []market.Notice) {
	if len(rows) > 0 {
		kept = []market.Notice{}
	}
	for _, n := range rows {
		if n.Matters {
			kept = append(kept, n.Notice)
		}
	}
	return kept
}

func (s *Set) figures() (figures []utilisation.Figure) {
	names := map[int]string{}
	for _, b := range s.Batches {
		names[b.ID] = b.Name
	}
	for _, f := range s.InForce(Tax).Tax {
		figures = append(figures, utilisation.Figure{
			Series:  f.Series,
			Year:    f.Year,
			Amount:  f.Amount,
			Edition: f.Edition,
			Source:  names[f.Batch],
		})
	}
	return figures
}
