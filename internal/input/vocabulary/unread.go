package vocabulary

import (
	"regexp"
	"slices"
	"strings"
)

// Phrase is a heading's words in lower case, without its units: "franked dividends" for "Franked dividends ($m)".
func Phrase(heading string) string {
	words := Words(perShare.ReplaceAllString(splitScale(heading), " "))
	return strings.Join(slices.DeleteFunc(words, func(w string) bool {
		return w != "in" && slices.Contains(unitWords, w)
	}), " ")
}

// wholePhrase compiles alternatives that must each match the whole of a [Phrase].
func wholePhrase(alternatives ...string) *regexp.Regexp {
	return regexp.MustCompile(`^(` + strings.Join(alternatives, "|") + `)( in)?$`)
}

// Headings of columns whose numbers cannot change what a row means. A heading that is missing from these lists
// only causes a warning, so each must match as a whole.
var (
	// HarmlessAnywhere is identifiers, row numbers and parts of dates.
	HarmlessAnywhere = wholePhrase(
		`(row|line|record|batch|serial|seq|sequence|item|ref|reference|doc|document|page)( (no|num|number))?`,
		`no|num|rank|index|x|unnamed 0|(\w+ ){0,2}(id|identifier)`,
		`permno|permco|gvkey|iid|acn|abn|arbn|sedol|cusip|(gics|sic|anzsic|sector|industry)( \w+)? code|gics`,
		`((financial|fiscal|income|calendar|tax) )?(year|yr)( end(ed|ing)?)?|fy|half|quarter|month|week|day|period`,
		`footnotes?|notes? (no|number|ref)`,
	)
	// HarmlessBesideDividends is figures about the share, or ratios that are worked out from the dividend.
	HarmlessBesideDividends = wholePhrase(
		`(\w+ ){0,2}(yield|yld)`,
		`((share|last|closing|current|cum|ex|drp|reinvestment) )?price|close|last|open|high|low|volume`,
		`(market|mkt) cap\w*|eps|earnings|p ?e( ratio)?|payout( ratio)?|(dividend )?cover|times covered|nta`,
		`(drp|reinvestment)( discount)?|(dividend )?frequency|(dividend|div) (no|number)`,
	)
	// HarmlessBesideEvents adds the columns in which Gamma's own ledger gives the results of its fit.
	HarmlessBesideEvents = wholePhrase(HarmlessBesideDividends.String(), `fitted|residual|robust weight|start price`)
	// HarmlessBesideCapitalChanges is the terms of the change, of which only the date is used.
	HarmlessBesideCapitalChanges = wholePhrase(
		`(\w+ ){0,2}(ratio|factor|splits?|terms|numerator|denominator)( (from|to))?`,
		`(old|new)( shares)?|shares( (before|after|issued))?|from|to|for`,
		`((issue|offer|subscription) )?price|(adj )?close|open|high|low|volume`,
	)
	// HarmlessBesideAnnouncements is facts about the document.
	HarmlessBesideAnnouncements = wholePhrase(
		`((number|no|num) (of )?)?pages|page count|(file ?)?size( [km]b)?|(announcement|report) (no|number|type|code)`,
	)
	// HarmlessBesideFutures is the rest of a day's trading.
	HarmlessBesideFutures = wholePhrase(
		`(open|opening|high|low|last|close|bid|ask|offer|previous|prev)( (price|close|settle|settlement))?`,
		`volume|vol|trades|turnover|open int(erest)?|oi|(net )?(change|chg)|days to (expiry|maturity)`,
	)
	// HarmlessBesideExchangeRates is other quotes of the same rate, and the Reserve Bank's series that are not currencies.
	HarmlessBesideExchangeRates = wholePhrase(
		`open|high|low|(adj )?close|bid|ask|volume|vol|change|(\w+ )?(sdr|xdr|twi)|(\w+ )*trade weighted index.*`,
	)
)

var (
	scaleWord = regexp.MustCompile(`\b(cents?|cps|cpu|cts?|auc|pence|thous(ands?)?|ths|[mb]illions?|` +
		`mm|mn|mill?|mio|[mb]ln|bn|bill?|000s?)\b|¢|^[x×*] ?1[0,]+$|` +
		`(\$|\b(aud|usd|nzd|gbp|eur)) ?[ckmb]\b`)
	plainUnit   = regexp.MustCompile(`^(\$|%|dollars?|per ?cent(age)?|pct|fraction|bps|basis points|per \w+( \w+)?)$`)
	unitHeading = regexp.MustCompile(`\b(units?|scale|multiplier|magnitude|denomination|uom|in)\b`)
)

// NamesScale reports whether a short cell names cents, thousands, millions or billions.
func NamesScale(cell string) bool {
	const maxWords = 4
	return len(Words(cell)) <= maxWords && scaleWord.MatchString(splitScale(cell))
}

// IsUnit reports whether a cell holds a unit, such as $m, cents or "per 100 shares". A lone capital letter more often
// means something else, so it counts only under a heading such as Units.
func IsUnit(cell, heading string) bool {
	if len(cell) == 1 && strings.ContainsAny(cell, "ckmbCKMB") {
		return cell[0] >= 'a' || unitHeading.MatchString(Lower(heading))
	}
	return NamesScale(cell) || plainUnit.MatchString(Lower(cell))
}

var holding = regexp.MustCompile(`\b(quantity|qty|holdings?|held|shares|units|securities|balance|position|parcel)\b`)

// NamesHolding reports whether a heading could be that of the number of shares that someone holds.
func NamesHolding(heading string) bool { return holding.MatchString(Phrase(heading)) }
