package source

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"example.com/gamma/futures"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/vocabulary"
)

var futuresSchema = schema{
	needsCode: true,
	fields: []field{
		codeField,
		dateField,
		currencyField,
		datesField("expiry", vocabulary.Expiry).needed(),
		moneyField("price", ofPrices, vocabulary.Settlement, vocabulary.Close).needed(),
		moneyField("strike", ofPrices, vocabulary.Strike),
		moneyField("spot", ofPrices, vocabulary.Spot),
		{name: "underlying", meanings: means(vocabulary.Underlying)},
	},
}

func readFutures(s *scan) error { return collect(s, &s.out.Futures, readTrade) }

func readTrade(r *cursor) (evidence.Trade, bool) {
	price := r.column("price")
	if r.hasVendorError(price) {
		return evidence.Trade{}, false
	}
	t := futures.Trade{
		Code:       r.code(r.column("code")),
		Underlying: readUnderlying(r),
		Date:       r.date(r.column("date")),
		Expiry:     r.date(r.column("expiry")),
		Price:      r.price("price"),
		Spot:       cmp.Or(r.price("spot"), math.NaN()),
	}
	if strike := r.price("strike"); strike > 0 {
		t.Strike = strike
	}
	if t.Expiry < t.Date {
		r.fail(r.column("expiry"), "the contract expired on %s, before the trade on %s", t.Expiry, t.Date)
	}
	if t.Underlying == futures.Index && math.IsNaN(t.Spot) {
		r.failAt("spot", "a contract on an index needs the index's level as its spot")
	}
	if t.Strike > t.Price/2 && t.Price > 0 {
		r.fail(r.column("strike"),
			"a strike of $%g is too high for a price of $%g; if it is in cents, put that in its heading",
			t.Strike, t.Price)
	}
	contract := fmt.Sprintf("%s (expiry %s, strike %g)", t.Code, t.Expiry, t.Strike)
	isKept := r.hasValue(t.Price) && r.isNew(price, contract, t.Date, t.Price, t.Spot)
	return evidence.Trade{Origin: r.origin(), Trade: t}, isKept
}

func readUnderlying(r *cursor) futures.Underlying {
	c := r.column("underlying")
	switch strings.ToLower(r.text(c)) {
	case "", "share", "shares", "stock", "equity":
		return futures.Share
	case "index":
		return futures.Index
	}
	r.fail(c, "%q is neither share nor index; if the column holds something else, %s",
		r.text(c), r.options.adviseIgnoring(c.header))
	return ""
}
