package datacheck

import "slices"

// Kind is a kind of fault.
type Kind string

// The kinds.
const (
	AdjustedPrices  Kind = "adjusted_prices"
	MisdatedPrices  Kind = "misdated_prices"
	CentsForDollars Kind = "cents_for_dollars"
	LargeFall       Kind = "large_fall"
	RepeatedListing Kind = "repeated_dividend"
	WeekendBars     Kind = "weekend_bars"
	ThinDay         Kind = "thin_day"
	IndexGap        Kind = "index_gap"
	LikelySplit     Kind = "likely_split"
	Revised         Kind = "revised_dividend"
	RejectedRows    Kind = "rejected_rows"
	RestatedPrices  Kind = "restated_prices"
	PaddedPrices    Kind = "padded_prices"
	NotDaily        Kind = "not_daily"
	AccountBreak    Kind = "account_break"
	AccountOutlier  Kind = "account_outlier"
)

// description is everything that is known about one kind of fault.
type description struct {
	kind    Kind
	scope   faultScope // the default for its findings
	words   string     // its name for people
	meaning string     // for the reader of a report
	advice  string     // for whoever can correct the data
}

var kinds = []description{
	{
		kind:    AdjustedPrices,
		scope:   inPrices | inWindows,
		words:   "adjusted prices",
		meaning: "Prices that have been adjusted for dividends no longer show the fall on the ex-date.",
		advice:  "Replace those prices with unadjusted ones.",
	},
	{
		kind:    MisdatedPrices,
		scope:   inPrices | inReturns,
		words:   "misdated prices",
		meaning: "If prices are dated a day early or late, the fall is measured on the wrong day.",
		advice:  "Check the time zone of the export, and load the dates as they were in Sydney.",
	},
	{
		kind:    CentsForDollars,
		scope:   inDividends | inPrices,
		words:   "cents for dollars",
		meaning: "An amount in the wrong unit is a hundred times too large or too small.",
		advice:  "Check the unit. To correct a whole file, give its unit in reading.toml, or load it again with --unit.",
	},
	{
		kind:    LargeFall,
		scope:   inDividends | inReturns,
		words:   "large fall",
		meaning: "The fall is too large for the dividend to explain. News or a return of capital that day may have caused it.",
		advice:  "Look for news or a capital return that day, and exclude the event in the study file if there was one.",
	},
	{
		kind:    RepeatedListing,
		scope:   inDividends | inWindows | inPeers,
		words:   "repeated dividend",
		meaning: "One dividend may be listed under two dates, and so be counted twice.",
		advice:  "Remove the row with the wrong date, or exclude it in the study file from the sample and from any futures.",
	},
	{
		kind:    WeekendBars,
		scope:   inPrices | inReturns,
		words:   "weekend prices",
		meaning: "The dates may be shifted by a time zone, or have day and month swapped.",
		advice:  "Check whether the dates are shifted by a time zone, or have day and month swapped.",
	},
	{
		kind:    ThinDay,
		scope:   inPrices | inReturns,
		words:   "day with few prices",
		meaning: "A dividend or a daily return that needs one of the missing prices is lost.",
		advice:  "Load the missing prices. Without them, dividends that went ex on or just after that day are lost as no_trade.",
	},
	{
		kind:    IndexGap,
		scope:   inReturns,
		words:   "gap in the index",
		meaning: "The index serves as the trading calendar, so a fall across the missing day is measured over two days.",
		advice:  "Load the missing levels. The index serves as the trading calendar, so a fall across that day spans two days.",
	},
	{
		kind:    LikelySplit,
		scope:   inWindows | inPeers,
		words:   "likely split",
		meaning: "A share split that is not recorded looks like a large return, and inflates the firm's volatility.",
		advice:  "If it was a split, add it to the capital-changes data. Otherwise it looks like a large return.",
	},
	{
		kind:    Revised,
		scope:   inDividends,
		words:   "revised dividend",
		meaning: "Two files disagree about this dividend, and the later one is used.",
		advice:  "The later file is used. Parts of one dividend are added up only within one file.",
	},
	{
		kind:    RejectedRows,
		words:   "rejected rows",
		meaning: "The study does not include those rows.",
		advice:  "Read the file without --skip-bad-rows, or skip_bad_rows in reading.toml, to see what is wrong with those rows.",
	},
	{
		kind:    RestatedPrices,
		scope:   inDividends | inPrices | inReturns,
		words:   "restated prices",
		meaning: "Prices that have been restated for later splits or dividends no longer match the dividends as paid.",
		advice:  "Load that firm's prices as they were traded, with no adjustment for dividends or splits.",
	},
	{
		kind:    PaddedPrices,
		scope:   inPrices | inReturns,
		words:   "padded prices",
		meaning: "A price that is carried forward over a day with no trade hides the fall on that day.",
		advice:  "Load prices with their volumes, or leave days with no trade blank.",
	},
	{
		kind:    NotDaily,
		scope:   inReturns,
		words:   "prices not daily",
		meaning: "A fall is measured from one date of the index to the next, so it can span several days.",
		advice:  "Load daily prices and a daily index. A fall is measured from one date of the index to the next.",
	},
	{
		kind:    AccountBreak,
		words:   "break in a franking account",
		meaning: "An opening balance should equal the previous closing balance. If either is wrong, so is F.",
		advice:  "Check both balances against the annual reports. Accept the finding if a takeover or a restatement explains it.",
	},
	{
		kind:    AccountOutlier,
		words:   "outlier in a franking account",
		meaning: "A figure far out of line with the firm's other years may have been mistyped, which would change F.",
		advice:  "Check the figure and its unit against the annual report. Accept the finding if the figure is right.",
	},
}

// Kinds returns every kind, in the order in which findings are listed.
func Kinds() []Kind {
	var all []Kind
	for _, k := range kinds {
		all = append(all, k.kind)
	}
	return all
}

func (k Kind) describe() description {
	return kinds[slices.IndexFunc(kinds, func(d description) bool { return d.kind == k })]
}

// Words names the kind for people.
func (k Kind) Words() string { return k.describe().words }

// Meaning says what a finding of this kind does to a study.
func (k Kind) Meaning() string { return k.describe().meaning }

// Advice says what to do about a finding of this kind.
func (k Kind) Advice() string { return k.describe().advice }

// IsOfAccounts reports whether the fault is in company accounts, and not in market data.
func (k Kind) IsOfAccounts() bool { return k == AccountBreak || k == AccountOutlier }
