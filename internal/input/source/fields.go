package source

import (
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/input/table"
)

// cellSort is what a column holds, which decides what its survey looks for.
type cellSort int

const (
	words cellSort = iota
	dates
	numbers
	money    // dollars, unless the header, the cells or --unit say otherwise
	prices   // the same, beside other money that --unit is meant for
	percents // percentages or fractions, one or the other for the whole column
)

// field is something that a file may have a column for. aliases are header keys, best first.
type field struct {
	name     string
	sort     cellSort
	required bool
	aliases  string
}

func (f field) needed() field { f.required = true; return f }

// rank returns how good a name the header is for the field, lowest best, or −1.
func (f field) rank(header string) int {
	if (f.sort == money || f.sort == prices) && strings.Contains(header, "%") {
		return -1 // a yield or a change, whatever it is called
	}
	return slices.Index(append([]string{headerKey(f.name)}, strings.Fields(f.aliases)...), headerKey(header))
}

// layout is the fields of one kind of table.
type layout struct {
	fields []field
	oneOf  []string // fields of which at least one is needed
	series string   // the field that a wide sheet holds, where the kind can be wide
	bars   bool     // it can be a headerless end-of-day file
}

var (
	codeField = field{name: "code", aliases: "asxcode ticker symbol asxticker tickersymbol securitycode stockcode companycode issuercode ric asx stock security"}
	dateField = field{name: "date", sort: dates, required: true, aliases: "tradedate tradingdate pricedate marketdate dtyyyymmdd dates day asat datetime timestamp"}
	exField   = field{name: "ex_date", sort: dates, required: true,
		aliases: "exdividenddate exdivdate exdividend exdiv exdt exday dvdexdt exeffdate exdistributiondate date"}
	amountField = field{name: "amount", sort: money, required: true,
		aliases: "dividend dividendamount divamount cashdividend dividendpershare amountpershare dps cashamount divamt div dividends netdividend distribution cps cpu"}
	frankingField = field{name: "franking_pct", sort: percents, aliases: "franking franked frank frankinglevel frankingrate frankingfraction frankedproportion"}
	creditField   = field{name: "credit", sort: money, aliases: "frankingcredit frankingcredits imputationcredit frankingcreditpershare creditamount fc"}
	typeField     = field{name: "security_type", aliases: "securitydescription instrumenttype sharetype shareclass assettype"}
	closeField    = field{name: "close", sort: money, required: true,
		aliases: "closeprice closingprice unadjustedclose closelast pxlast last lastprice lastsale closing price"}
	currencyField  = field{name: "currency", aliases: "ccy crncy curr currencycode dividendcurrency"}
	simulatedField = field{name: "simulated"}
)

var (
	headerWord = regexp.MustCompile(`[\pL\d]+`)
	unitWords  = strings.Fields("a au aud usd nzd gbp eur us nz in c cents cent cps m mn million millions bn billion billions 000 000s thousands dollars " +
		"pct percent percentage dd mm yy yyyy")
	headerUnits = []struct {
		form *regexp.Regexp
		unit string
	}{
		{regexp.MustCompile(`\b(cents?|cps|cpu|c)\b|¢`), "cents"},
		{regexp.MustCompile(`\b(a?m|mn|millions?)\b`), "millions"},
		{regexp.MustCompile(`\b(bn|billions?)\b`), "billions"},
		{regexp.MustCompile(`\b(000s?|thousands)\b`), "thousands"},
		{regexp.MustCompile(`\$|\b(aud|dollars)\b`), "dollars"},
	}
)

func lowerWords(header string) string { return strings.ReplaceAll(strings.ToLower(header), "_", " ") }

// headerKey is a header without its case, punctuation and units.
func headerKey(header string) string {
	all := headerWord.FindAllString(lowerWords(header), -1)
	if named := slices.DeleteFunc(slices.Clone(all), func(w string) bool { return slices.Contains(unitWords, w) }); len(named) > 0 {
		all = named
	}
	return strings.Join(all, "")
}

// headerUnit returns the unit that a header names, or "".
func headerUnit(header string) string {
	for _, h := range headerUnits {
		if h.form.MatchString(lowerWords(header)) {
			return h.unit
		}
	}
	return ""
}

func headerIsForeign(header string) bool {
	return len(header) > 1 && table.Foreign.MatchString(lowerWords(header))
}
