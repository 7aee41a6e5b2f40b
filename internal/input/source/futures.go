package source

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"

	"example.com/gamma/futures"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

var futuresSchema = schema{
	needsCode: true,
	harmless:  vocabulary.HarmlessBesideFutures,
	fields: []field{
		codeField,
		dateField,
		currencyField,
		datesField("expiry", vocabulary.Expiry).asRequired(),
		moneyField("price", ofPrices, vocabulary.Settlement, vocabulary.Close).asRequired(),
		moneyField("strike", ofPrices, vocabulary.Strike),
		moneyField("spot", ofPrices, vocabulary.Spot),
		{name: "underlying", meanings: means(vocabulary.Underlying)},
	},
}

func readFutures(s *scan) error {
	if err := checkUnderlying(s.dataTable); err != nil {
		return err
	}
	trades := 0
	onFirst := 0
	err := collect(s, &s.out.Futures, func(r *cursor) (evidence.Trade, bool) {
		t, isKept := readTrade(r)
		if isKept {
			trades++
			if t.Expiry.Time().Day() == 1 {
				onFirst++
			}
		}
		return t, isKept
	})
	if trades > 0 && onFirst == trades { // as a spreadsheet reads "Jun-21"
		s.warn(warning.ExpiryOnFirst, warning.Column(s.column("expiry").header))
	}
	return err
}

// checkUnderlying refuses a column headed Underlying that gives the share's code, and not the type of contract.
func checkUnderlying(t *dataTable) error {
	c := t.column("underlying")
	if !c.present() || len(t.shape.Sample) == 0 {
		return nil
	}
	cell := t.shape.Sample[0].Cell(c.index)
	if _, isType := underlyingTypes[strings.ToLower(cell)]; isType || !vocabulary.LooksLikeCode(cell) {
		return nil
	}
	return t.refuseColumn(c, fmt.Errorf("it holds codes, such as %q, rather than the words share or index; "+
		"to read it as the code of each contract's share, %s", cell, t.options.Advice.Lines(advice.Column("code", c.header))))
}

var monthOnly = regexp.MustCompile(`^(\pL{3,9}[-/. ']*(\d\d|\d{4})|\d{4}[-/. ]?\d\d?|\d\d?[-/. ]\d{4})$`)

// readExpiry explains an expiry such as Jun-21, which as a date would seem to lack its year.
func readExpiry(r *cursor) market.Date {
	c := r.column("expiry")
	cell := r.text(c)
	if _, isDate := c.parsed[cell]; !isDate && monthOnly.MatchString(cell) {
		if _, err := c.dates.Parse(cell); err != nil {
			r.fail(c, "the expiry %q is only a month, and needs its day; write the last trading day, such as 2021-06-17", cell)
		}
	}
	return r.date(c)
}

func readTrade(r *cursor) (evidence.Trade, bool) {
	price := r.column("price")
	if r.hasVendorError(price) {
		return evidence.Trade{}, false
	}
	refusePuts(r)
	t := futures.Trade{
		Code:       r.code(r.column("code")),
		Underlying: readUnderlying(r),
		Date:       r.date(r.column("date")),
		Expiry:     readExpiry(r),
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
	if r.ok() && t.Underlying == futures.Share && len(t.Code) > len("CBAP") {
		r.remark(warning.ContractCodes, t.Code, r.options.remedy(advice.Column("code", advice.AnyColumn)))
	}
	contract := fmt.Sprintf("%s (expiry %s, strike %g)", t.Code, t.Expiry, t.Strike)
	isKept := r.hasValue(t.Price) && r.recordIfNew(price, contract, t.Date, t.Price, t.Spot)
	return evidence.Trade{Origin: r.origin(), Trade: t}, isKept
}

var optionTypeHeading = regexp.MustCompile(`(?i)put|call|option|right|type|\b(c ?/? ?p|p ?/? ?c)(\b|_)`)

// refusePuts marks the row bad if it is a put option. Only a call with a low strike is priced like a future.
func refusePuts(r *cursor) {
	for _, u := range r.unread.columns {
		cell := r.row.Cell(u.index)
		isAbbreviatedPut := strings.EqualFold(cell, "p") && optionTypeHeading.MatchString(u.header)
		if strings.EqualFold(cell, "put") || isAbbreviatedPut {
			r.failAt(u.name(), "it is a put option, which is not priced like a future; delete the row")
		}
	}
}

var underlyingTypes = map[string]futures.Underlying{
	"":       futures.Share,
	"share":  futures.Share,
	"shares": futures.Share,
	"stock":  futures.Share,
	"equity": futures.Share,
	"index":  futures.Index,
}

func readUnderlying(r *cursor) futures.Underlying {
	c := r.column("underlying")
	if underlying, isKnown := underlyingTypes[strings.ToLower(r.text(c))]; isKnown {
		return underlying
	}
	r.fail(c, "%q is neither share nor index; if the column holds something else, %s",
		r.text(c), r.options.adviseIgnoring(c.header))
	return ""
}
