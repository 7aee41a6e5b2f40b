package evidence

import (
	"cmp"
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// Set is some batches with their records: all that a study runs on, wherever it came from.
type Set struct {
	Batches []Batch
	Records
	// Events is a ready-made event table, in place of a market. Its file is then the one batch.
	Events []dropoff.Event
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

// latest keeps, for each key, the rows of the last batch that has it.
func latest[T interface{ batch() int }, K comparable](rows []T, key func(T) K) (kept []T) {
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

// Inputs settles the overlaps. The result does not depend on the order of the records.
func (s *Set) Inputs() Inputs {
	in := Inputs{Batches: s.Batches, Simulation: Simulation(s.Batches), Events: s.Events}
	in.Market = market.Data{Prices: s.prices(), CapitalChanges: notices(s.CapitalChanges), Announcements: notices(s.Announcements)}
	in.Market.Dividends, in.Revised = s.dividends()
	for _, v := range latest(s.Index, func(v Value) market.Date { return v.Date }) {
		in.Market.Index = append(in.Market.Index, market.Level{Date: v.Date, Close: v.Value})
	}
	for _, v := range latest(s.Caps, func(v Value) market.Notice { return market.Notice{Code: v.Code, Date: v.Date} }) {
		in.Market.Caps = append(in.Market.Caps, v.Cap)
	}
	for _, a := range latest(s.Accounts, func(a Account) market.Notice { return market.Notice{Code: a.Code, Date: a.Year.Start()} }) {
		in.Accounts = append(in.Accounts, a.Account)
	}
	in.Tax, in.Holdings = s.figures(), s.holdings()
	return in
}

func (s *Set) dividends() (dividends []market.Dividend, revised []market.Notice) {
	key := func(d Dividend) market.Notice { return market.Notice{Code: d.Code, Date: d.ExDate} }
	type version struct {
		market.Notice
		batch int
	}
	type amounts struct{ cash, credit float64 }
	totals, used := map[version]amounts{}, map[market.Notice]int{}
	for _, d := range s.Dividends {
		sum := totals[version{key(d), d.Batch}]
		totals[version{key(d), d.Batch}] = amounts{sum.cash + d.Cash, sum.credit + d.Credit()}
	}
	for _, d := range latest(s.Dividends, key) {
		dividends, used[key(d)] = append(dividends, d.Dividend), d.Batch
	}
	for v, was := range totals {
		if now := totals[version{v.Notice, used[v.Notice]}]; math.Abs(now.cash-was.cash)+math.Abs(now.credit-was.credit) > 1e-9 {
			revised = append(revised, v.Notice)
		}
	}
	slices.SortFunc(revised, func(a, b market.Notice) int { return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(a.Code, b.Code)) })
	return dividends, slices.Compact(revised)
}

// prices does what latest does, by sorting each code's rows, since a map of every bar would be slow.
// Each code's bars come out in order of date.
func (s *Set) prices() map[string][]market.Bar {
	rowsOf := map[string][]int32{}
	for i := range s.Prices {
		rowsOf[s.Prices[i].Code] = append(rowsOf[s.Prices[i].Code], int32(i))
	}
	prices := make(map[string][]market.Bar, len(rowsOf))
	for code, rows := range rowsOf {
		slices.SortFunc(rows, func(a, b int32) int {
			return cmp.Or(int(s.Prices[a].Date-s.Prices[b].Date), s.Prices[b].Batch-s.Prices[a].Batch)
		})
		bars := make([]market.Bar, len(rows))
		for i, row := range rows {
			bars[i] = s.Prices[row].Bar
		}
		prices[code] = slices.CompactFunc(bars, func(a, b market.Bar) bool { return a.Date == b.Date })
	}
	return prices
}

// notices returns nil only where there are no rows at all, which market.Data takes as "never loaded".
func notices(rows []Notice) (kept []market.Notice) {
	if len(rows) > 0 {
		kept = []market.Notice{}
	}
	for _, n := range latest(rows, func(n Notice) market.Notice { return n.Notice }) {
		if n.Matters {
			kept = append(kept, n.Notice)
		}
	}
	return kept
}

// figures keeps every rival figure, in load order: utilisation.NewStatistics chooses among them.
func (s *Set) figures() (figures []utilisation.Figure) {
	names := map[int]string{}
	for _, b := range s.Batches {
		names[b.ID] = b.Name
	}
	for _, f := range slices.SortedFunc(slices.Values(s.Tax), func(a, b Figure) int { return cmp.Or(a.Batch-b.Batch, a.Line-b.Line) }) {
		figures = append(figures, utilisation.Figure{Series: f.Series, Year: f.Year, Amount: f.Amount, Edition: f.Edition, Source: names[f.Batch]})
	}
	return figures
}

// holdings takes each market's quarter whole from one batch, since sectors are renamed between
// releases: the latest release, and of equals the last loaded.
func (s *Set) holdings() (holdings []utilisation.Holding) {
	type quarter struct {
		end    market.Date
		listed bool
	}
	key := func(h Holding) quarter { return quarter{h.QuarterEnd, h.Listed} }
	newest := map[quarter]market.Date{}
	for _, h := range s.Ownership {
		newest[key(h)] = max(newest[key(h)], h.Edition)
	}
	current := slices.DeleteFunc(slices.Clone(s.Ownership), func(h Holding) bool { return h.Edition < newest[key(h)] })
	for _, h := range latest(current, key) {
		holdings = append(holdings, utilisation.Holding{Quarter: h.QuarterEnd.Quarter(), Listed: h.Listed, Holder: h.Holder, Amount: h.Amount, Blanks: h.Blanks})
	}
	return holdings
}
