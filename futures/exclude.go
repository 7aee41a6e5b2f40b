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
	if x.ExDate == 0 {
		return func(t Trade) bool { return x.Covers(t.Code, t.Date) }
	}
	payers := map[string]bool{}
	for _, d := range dividends {
		if d.ExDate == x.ExDate {
			payers[d.Code] = true
		}
	}
	return func(t Trade) bool {
		isPaid := payers[t.Code] || t.Underlying == Index && len(payers) > 0
		return isPaid && t.spans(x.ExDate) && x.Covers(t.Code, x.ExDate)
	}
}

// spans reports whether a dividend of that ex-date goes to the holder of the share, and not of the contract.
func (t Trade) spans(exDate market.Date) bool { return exDate > t.Date && exDate <= t.Expiry }

// Exclude returns a copy of the ledger in which each kept trade that an exclusion covers has [StatusExcluded],
// with the reason of the first. A covered trade that was already out keeps its status, but
// does not count in [CheckCarry] or [CheckRates].
func Exclude(ledger []Entry, exclusions []dropoff.Exclusion, dividends []dropoff.Event) []Entry {
	entries := slices.Clone(ledger)
	for _, x := range exclusions {
		covers := Covered(x, dividends)
		for i := range entries {
			e := &entries[i]
			if !covers(e.Trade) {
				continue
			}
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
