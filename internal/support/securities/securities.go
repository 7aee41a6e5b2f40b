// Package securities decides which dividends belong to a code's prices, where one code and ex-date has dividends
// on several types of security. The readers, which warn of the others, and the event ledger share this rule.
package securities

import (
	"cmp"
	"slices"

	"example.com/gamma/market"
)

// UnknownType is the security type of a dividend whose file left it blank.
const UnknownType = "unknown"

// PricedType returns the type of security that the code's prices are taken to be of: ordinary shares if any of
// the dividends is on those, and otherwise the known type with the largest dividend.
func PricedType(sameDay []market.Dividend) string {
	known := slices.DeleteFunc(slices.Clone(sameDay), func(d market.Dividend) bool { return isUnknown(d.SecurityType) })
	if len(known) == 0 {
		return UnknownType
	}
	if slices.ContainsFunc(known, func(d market.Dividend) bool { return d.SecurityType == market.Ordinary }) {
		return market.Ordinary
	}
	return slices.MaxFunc(known, func(a, b market.Dividend) int {
		return cmp.Or(cmp.Compare(a.Cash, b.Cash), cmp.Compare(b.SecurityType, a.SecurityType))
	}).SecurityType
}

// IsOther reports whether a dividend is known to be on another type of security than the priced one.
func IsOther(securityType, priced string) bool {
	return !isUnknown(securityType) && securityType != priced
}

func isUnknown(securityType string) bool { return securityType == "" || securityType == UnknownType }
