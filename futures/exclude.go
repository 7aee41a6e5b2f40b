package futures

import (
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/market"
)

// Covered returns a test of whether an exclusion covers a trade. Its code is the trade's own, so that of a firm
// leaves an index alone. Its period is of the trades' dates. Its ex-date names a dividend, and covers the
// trades that price it: those made before that day, which expire on it or later.
func Covered(x dropoff.Exclusion, dividends []dropoff.Event) func(Trade) bool {
	m := NewMatcher(nil, dividends)
	return func(t Trade) bool { return m.covers(x, t) }
}

// Matcher finds the trades that an exclusion covers, as [Covered] defines that. Make one for many exclusions.
type Matcher struct {
	trades []Trade
	byCode map[string][]int                // positions in trades; "" has them all
	payers map[market.Date]map[string]bool // the codes that go ex on each date
}

// NewMatcher indexes the trades and the dividends.
func NewMatcher(trades []Trade, dividends []dropoff.Event) *Matcher {
	m := &Matcher{trades: trades, byCode: map[string][]int{}, payers: map[market.Date]map[string]bool{}}
	for i, t := range trades {
		m.byCode[""] = append(m.byCode[""], i)
		if t.Code != "" {
			m.byCode[t.Code] = append(m.byCode[t.Code], i)
		}
	}
	for i := range dividends {
		d := &dividends[i]
		if m.payers[d.ExDate] == nil {
			m.payers[d.ExDate] = map[string]bool{}
		}
		m.payers[d.ExDate][d.Code] = true
	}
	return m
}

func (m *Matcher) covers(x dropoff.Exclusion, t Trade) bool {
	if x.ExDate == 0 {
		return x.Covers(t.Code, t.Date)
	}
	if !t.spans(x.ExDate) || !x.Covers(t.Code, x.ExDate) {
		return false
	}
	payers := m.payers[x.ExDate]
	return payers[t.Code] || t.Underlying == Index && len(payers) > 0
}

// Covered returns the positions of the trades that the exclusion covers.
func (m *Matcher) Covered(x dropoff.Exclusion) (positions []int) {
	for _, i := range m.byCode[x.Code] {
		if m.covers(x, m.trades[i]) {
			positions = append(positions, i)
		}
	}
	return positions
}

// CoversAny reports whether the exclusion covers some trade.
func (m *Matcher) CoversAny(x dropoff.Exclusion) bool {
	return slices.ContainsFunc(m.byCode[x.Code], func(i int) bool { return m.covers(x, m.trades[i]) })
}

// spans reports whether a dividend of that ex-date goes to the holder of the share, and not of the contract.
func (t Trade) spans(exDate market.Date) bool { return exDate > t.Date && exDate <= t.Expiry }

// Exclude returns a copy of the ledger in which each kept trade that an exclusion covers has [StatusExcluded],
// with the reason of the first. A covered trade that was already out keeps its status, but
// does not count in [CheckCarry] or [CheckRates].
func Exclude(ledger []Entry, exclusions []dropoff.Exclusion, dividends []dropoff.Event) []Entry {
	entries := slices.Clone(ledger)
	if len(exclusions) == 0 {
		return entries
	}
	trades := make([]Trade, len(entries))
	for i := range entries {
		trades[i] = entries[i].Trade
	}
	matcher := NewMatcher(trades, dividends)
	for _, x := range exclusions {
		for _, i := range matcher.Covered(x) {
			e := &entries[i]
			e.isCovered = true
			if e.Status == StatusKept {
				e.Status = StatusExcluded
				e.Reason = x.Reason
			}
		}
	}
	return entries
}

// KeepTypes returns a copy of the ledger in which a kept trade on a share has [StatusSecurityType] if it prices a
// dividend on any other type of security. An index holds every type, so its trades stay. With no types, all stay.
func KeepTypes(ledger []Entry, types []string, dividends []dropoff.Event) []Entry {
	entries := slices.Clone(ledger)
	if len(types) == 0 {
		return entries
	}
	unwanted := map[string][]market.Date{}
	for _, d := range dividends {
		if !slices.Contains(types, d.SecurityType) {
			unwanted[d.Code] = append(unwanted[d.Code], d.ExDate)
		}
	}
	for i := range entries {
		e := &entries[i]
		if e.Underlying != Share || !slices.ContainsFunc(unwanted[e.Code], e.spans) {
			continue
		}
		e.isCovered = true
		if e.Status == StatusKept {
			e.Status = StatusSecurityType
		}
	}
	return entries
}
