package evidence

import (
	"cmp"
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// Set holds some batches with their records. It is the whole input of a study, whether from a database, a folder or a
// bundle.
type Set struct {
	Batches []Batch
	Records
	// Events is a ready-made event table, in place of a market. Its file is then the one batch.
	Events []dropoff.Event
	// Bars holds the prices in force, by code and in order of date, in place of Records.Prices. It takes less than half
	// the memory, but has no batch or line numbers.
	Bars map[string][]market.Bar

	priceRows  *loadedPrices // the rows that UsePrices built Bars from, or nil
	packedCaps *CapList      // replaces Records.Caps if no cap is superseded
}

// Simulated marks simulated data whose settings are not recorded.
const Simulated = "true"

// Simulation returns "" if every batch is real. Otherwise it returns the simulation's settings if any batch has them, or
// else [Simulated].
func Simulation(batches []Batch) (mark string) {
	for _, b := range batches {
		if mark == "" || mark == Simulated {
			mark = cmp.Or(b.Simulation, mark)
		}
	}
	return mark
}

// Inputs returns the records in force, after later batches have replaced earlier ones. The result does not depend on the
// order of the records.
func (s *Set) Inputs() Inputs {
	in := Inputs{
		Batches:    s.Batches,
		Simulation: Simulation(s.Batches),
		Events:     s.Events,
		Revised:    s.revisedDividends(),
	}
	in.Market.Prices = s.Bars
	if s.Bars == nil {
		in.Market.Prices = s.prices()
	}
	for _, d := range definitions {
		d.records.addTo(&in, &s.Records)
	}
	if s.packedCaps != nil {
		in.Market.Caps = s.packedCaps.caps
	}
	in.Accounts, in.AccountWarnings = accountsInDollars(in.DeclaredAccounts, in.Market.ExchangeRates)
	return in
}

// With returns a copy of the inputs, with one kind of data taken from other.
func (in Inputs) With(kind Kind, other Inputs) Inputs {
	if kind == EventTable { // which replaces all market data except the list of firms
		other.Market.Firms = in.Market.Firms
		in.Events = other.Events
		in.Market = other.Market
		return in
	}
	kind.Definition().replaceFrom(&in, &other)
	if kind == Accounts || kind == ExchangeRates {
		in.Accounts, in.AccountWarnings = accountsInDollars(in.DeclaredAccounts, in.Market.ExchangeRates)
	}
	return in
}

// mapRows applies a function to each row. It returns nil if there are no rows.
func mapRows[T, V any](rows []T, part func(T) V) (parts []V) {
	parts = slices.Grow(parts, len(rows))
	for _, row := range rows {
		parts = append(parts, part(row))
	}
	return parts
}

// revisedDividends lists the dividends whose cash, credit or currency differs between the last batch and an earlier
// one.
func (s *Set) revisedDividends() (revised []market.Notice) {
	type version struct {
		market.Notice
		batch int
	}
	type amounts struct{ cash, credit float64 }
	const tolerance = 1e-9 // dollars, for rounding in the sums
	totals := make(map[version]amounts, len(s.Dividends))
	currencies := map[version][]string{} // of the foreign parts
	lastBatch := make(map[market.Notice]int, len(s.Dividends))
	for _, d := range s.Dividends {
		v := version{Notice: market.Notice{Code: d.Code, Date: d.ExDate}, batch: d.Batch}
		totals[v] = amounts{cash: totals[v].cash + d.Cash, credit: totals[v].credit + d.Credit()}
		lastBatch[v.Notice] = max(lastBatch[v.Notice], d.Batch)
		if d.Currency != "" && !slices.Contains(currencies[v], d.Currency) {
			currencies[v] = append(currencies[v], d.Currency)
			slices.Sort(currencies[v])
		}
	}
	for v, total := range totals {
		last := version{Notice: v.Notice, batch: lastBatch[v.Notice]}
		difference := math.Abs(totals[last].cash-total.cash) + math.Abs(totals[last].credit-total.credit)
		if difference > tolerance || !slices.Equal(currencies[v], currencies[last]) {
			revised = append(revised, v.Notice)
		}
	}
	slices.SortFunc(revised, func(a, b market.Notice) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(a.Code, b.Code))
	})
	return slices.Compact(revised)
}

// prices returns each code's bars in force, in order of date.
func (s *Set) prices() map[string][]market.Bar {
	rows := s.Prices
	byBatch := func(a, b Price) int { return cmp.Compare(a.Batch, b.Batch) }
	if !slices.IsSortedFunc(rows, byBatch) {
		rows = slices.SortedFunc(slices.Values(rows), byBatch)
	}
	var list PriceList
	for i := range rows {
		list.Add(&rows[i])
	}
	return BarsInForce(&list)
}

// notices returns the notices that can affect prices. It is nil only if there are no rows at all, which market.Data
// takes to mean that none were loaded.
func notices(rows []Notice) (kept []market.Notice) {
	if len(rows) > 0 {
		kept = []market.Notice{}
	}
	for _, n := range rows {
		if n.AfterClose { // the news reaches prices on the next trading day
			n.Date++
		}
		if n.AffectsPrice {
			kept = append(kept, n.Notice)
		}
	}
	return kept
}

func useLevels(in *Inputs, rows []Level) {
	for _, l := range rows {
		in.Market.Index = append(in.Market.Index, l.Level)
		if l.Accumulation > 0 {
			in.Market.Accumulation = append(in.Market.Accumulation, market.Level{Date: l.Date, Close: l.Accumulation})
		}
	}
}

func useHoldings(in *Inputs, rows []Holding) {
	for _, h := range rows {
		in.Holdings = append(in.Holdings, utilisation.Holding{
			Quarter: h.QuarterEnd.Quarter(),
			Listed:  h.Listed,
			Holder:  h.Holder,
			Amount:  h.Amount,
			Blanks:  h.Blanks,
		})
	}
}

func useFigures(in *Inputs, rows []Figure) {
	names := map[int]string{}
	for _, b := range in.Batches {
		names[b.ID] = b.Name
	}
	for _, f := range rows {
		in.Tax = append(in.Tax, utilisation.Figure{
			Series:  f.Series,
			Year:    f.Year,
			Amount:  f.Amount,
			Edition: f.Edition,
			Source:  names[f.Batch],
		})
	}
}
