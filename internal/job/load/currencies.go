package load

import (
	"slices"

	"example.com/gamma/internal/evidence"
)

// loadingOrder returns the kinds with exchange rates first, since a foreign dividend is accepted only if its currency
// has rates.
func loadingOrder() []evidence.Kind {
	rest := slices.DeleteFunc(evidence.Kinds(), func(k evidence.Kind) bool { return k == evidence.ExchangeRates })
	return append([]evidence.Kind{evidence.ExchangeRates}, rest...)
}

// withCurrencies returns the known currencies and those of the rates. It does not modify known.
func withCurrencies(known []string, rates []evidence.ExchangeRate) []string {
	known = slices.Clip(known)
	for _, r := range rates {
		if !slices.Contains(known, r.Currency) {
			known = append(known, r.Currency)
		}
	}
	return known
}
