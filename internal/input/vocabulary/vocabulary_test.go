package vocabulary_test

import (
	"fmt"
	"strings"
	"testing"

	"example.com/gamma/internal/input/vocabulary"
	. "example.com/gamma/internal/support/testkit"
)

func TestAHeadingIsKnownWhateverItsCaseAndUnit(t *testing.T) {
	for _, c := range []struct {
		heading string
		meaning vocabulary.Meaning
		unit    string
	}{
		{heading: "EX_DIVIDEND_DATE", meaning: vocabulary.ExDate},
		{heading: "Amount (cents per share)", meaning: vocabulary.Dividend, unit: "cents"},
		{heading: "Franking per cent", meaning: vocabulary.Franking},
		{heading: "Market Cap (A$m)", meaning: vocabulary.Cap, unit: "millions"},
		{heading: "Close ($)", meaning: vocabulary.Close, unit: "dollars"},
		{heading: "P", meaning: vocabulary.Adjusted}, // Datastream's plain price is adjusted
	} {
		Equal(t, c.heading+" is known", vocabulary.Means(c.heading, c.meaning), true)
		Equal(t, "the unit of "+c.heading, vocabulary.Unit(c.heading), c.unit)
	}
	Equal(t, "an adjusted close is a close", vocabulary.Means("Adj Close", vocabulary.Close), false)
	Equal(t, "the unit of a lone C", vocabulary.Unit("C"), "")
}

func TestACommonNameOutranksAVendorsWhichMayCarryAUnit(t *testing.T) {
	common, _ := vocabulary.Lookup(vocabulary.Key("Market cap"), vocabulary.Cap)
	own, isKnown := vocabulary.Lookup(vocabulary.Key("CUR_MKT_CAP"), vocabulary.Cap)
	if !isKnown || common.Fallback || common.Unit != "" || !own.Fallback || own.Unit != "millions" ||
		own.Rank <= common.Rank {
		t.Errorf("the common name is %+v, and Bloomberg's %+v", common, own)
	}
	premium, _ := vocabulary.Lookup("premium", vocabulary.Settlement, vocabulary.Close)
	closing, _ := vocabulary.Lookup("close", vocabulary.Settlement, vocabulary.Close)
	Equal(t, "an earlier meaning ranks first", premium.Rank < closing.Rank, true)
}

func TestCodesAreToldFromWords(t *testing.T) {
	for word, want := range map[string]bool{
		"CBA": true, "ALL": true, "CBAPD": true, "cba.ax": true, "CBA AU Equity": true,
		"DATE": false, "CLOSE": false, "Price index": false, "2012": false,
	} {
		Equal(t, word+" looks like a code", vocabulary.LooksLikeCode(word), want)
	}
	for name, want := range map[string]string{
		"eod/CBA.AX.csv.gz": "CBA false",
		"ALL.csv":           "ALL false",
		"all.csv":           "ALL true",
		"prices.csv":        " false",
	} {
		code, isDoubtful := vocabulary.CodeInName(name)
		Equal(t, "the code and doubt of "+name, fmt.Sprint(code, " ", isDoubtful), want)
	}
	Equal(t, "a title's codes", strings.Join(vocabulary.CodesInText("Alpha Ltd (ASX:AAA), 2012"), ","), "AAA")
	Equal(t, "a foreign listing", vocabulary.OtherListing("Prices of BHP US Equity"), "BHP US Equity")
	Equal(t, "the ASX's own", vocabulary.OtherListing("BHP AU Equity"), "")
}

func TestOnlyWhatIsNoCashDividendIsSaidNotToBe(t *testing.T) {
	for description, want := range map[string]bool{
		"Stock Split":                    true,
		"Return of capital":              true,
		"Bonus":                          true,
		"Dividend and DRP cancelled":     true,
		"Bonus dividend":                 false,
		"DRP suspended":                  false,
		"Rights shares are not entitled": false,
		"Final":                          false,
	} {
		Equal(t, description, vocabulary.IsNotCash(description), want)
	}
}

func TestAmountsAreGrossOnlyWhereThatIsSaidOfThem(t *testing.T) {
	for text, want := range map[string]bool{
		"Amounts include franking credits":        true,
		"Dividend + imputation credit":            true,
		"Not adjusted. Dividends are grossed up":  true,
		"Amounts do not include franking credits": false,
		"Grossed-up yield":                        false,
	} {
		Equal(t, text, vocabulary.SaysGross(text), want)
	}
}

func TestATaxRateIsToldFromANotesOtherPercentages(t *testing.T) {
	for _, c := range []struct {
		note        string
		frankingPct float64
		want        string
	}{
		{note: "Company tax rate 27.5%", frankingPct: 100, want: "[27.5]"},
		{note: "Franked at 25%", frankingPct: 100, want: "[25]"},
		{note: "Franked at 25%", frankingPct: 25, want: "[]"},
		{note: "30% withholding tax", frankingPct: 100, want: "[]"},
		{note: "Fully franked, DRP at 25% discount", frankingPct: 100, want: "[]"},
	} {
		Equal(t, c.note, fmt.Sprint(vocabulary.TaxRatesIn(c.note, c.frankingPct)), c.want)
	}
}
