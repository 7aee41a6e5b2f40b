package load

import (
	"slices"

	"example.com/gamma/internal/evidence"
)

// loadingOrder has exchange rates first, since a foreign dividend is read only where it can be converted.
func loadingOrder() []evidence.Kind {
	rest := slices.DeleteFunc(evidence.Kinds(), func(k evidence.Kind) bool { return k == evidence.ExchangeRates })
	return append([]evidence.Kind{evidence.ExchangeRates}, rest...)
}

// withCurrencies adds the currencies of some rates to a list, which it leaves as it was.
func withCurrencies(known []string, rates []evidence.ExchangeRate) []string {
	known = slices.Clip(known)
	for _, r := range rates {
		if !slices.Contains(known, r.Currency) {
			known = append(known, r.Currency)
		}
	}
	return known
}
