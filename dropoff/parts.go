package dropoff

import (
	"slices"

	"example.com/gamma/internal/support/securities"
	"example.com/gamma/market"
)

// onPricedSecurities leaves out each dividend that shares its code and ex-date with one on another type of security,
// such as a preference dividend listed under the code of the ordinary shares. The code's prices do not fall by that
// dividend, so it is neither a part of the event nor an event of its own.
func onPricedSecurities(dividends []market.Dividend) []market.Dividend {
	keyOf := func(d market.Dividend) market.Notice { return market.Notice{Code: d.Code, Date: d.ExDate} }
	firstType := make(map[market.Notice]string, len(dividends))
	mixed := map[market.Notice][]market.Dividend{}
	for _, d := range dividends {
		first, isSeen := firstType[keyOf(d)]
		if !isSeen {
			firstType[keyOf(d)] = d.SecurityType
		} else if first != d.SecurityType {
			mixed[keyOf(d)] = nil
		}
	}
	if len(mixed) == 0 {
		return dividends
	}
	for _, d := range dividends {
		if sameDay, isMixed := mixed[keyOf(d)]; isMixed {
			mixed[keyOf(d)] = append(sameDay, d)
		}
	}
	return slices.DeleteFunc(slices.Clone(dividends), func(d market.Dividend) bool {
		sameDay, isMixed := mixed[keyOf(d)]
		return isMixed && securities.IsOther(d.SecurityType, securities.PricedType(sameDay))
	})
}
