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

// about is all that is said of one kind.
type about struct {
	kind    Kind
	words   string // its name for people
	meaning string // for the reader of a report
	advice  string // for whoever can mend the data
}

var kinds = []about{
	{
		kind:    AdjustedPrices,
		words:   "adjusted prices",
		meaning: "Prices that are adjusted for dividends no longer show the drop.",
		advice:  "Retract those prices, and load unadjusted ones.",
	},
	{
		kind:    MisdatedPrices,
		words:   "misdated prices",
		meaning: "Prices that are a day out put the drop on the wrong day.",
		advice:  "Check the time zone of the export, and load the dates as they were in Sydney.",
	},
	{
		kind:    CentsForDollars,
		words:   "cents for dollars",
		meaning: "An amount in the wrong unit is a hundred times out.",
		advice:  "Check the unit; loading the file again with --unit replaces it.",
	},
	{
		kind:    LargeFall,
		words:   "large fall",
		meaning: "News or a return of capital that day may explain the fall.",
		advice:  "Look for news or a capital return that day, and exclude the event in the study file if there was one.",
	},
	{
		kind:    RepeatedListing,
		words:   "repeated dividend",
		meaning: "One dividend may be listed under two dates.",
		advice:  "Exclude the wrong date in the study file.",
	},
	{
		kind:    WeekendBars,
		words:   "weekend prices",
		meaning: "The dates may be shifted by a time zone, or have day and month swapped.",
		advice:  "The dates may be shifted by a time zone, or have day and month swapped.",
	},
	{
		kind:    ThinDay,
		words:   "thin day",
		meaning: "Dividends that went ex on or just after such a day are lost for want of a trade.",
		advice:  "Dividends that went ex on or just after such a day are lost as no_trade; load the missing prices.",
	},
	{
		kind:    IndexGap,
		words:   "gap in the index",
		meaning: "The index is the trading calendar, so a drop across that day spans two.",
		advice:  "The index is the trading calendar, so a drop across that day spans two; load the missing levels.",
	},
	{
		kind:    LikelySplit,
		words:   "likely split",
		meaning: "An unlisted split inflates volatility.",
		advice:  `An unlisted split inflates volatility; list real ones with "ingest capital-changes".`,
	},
	{
		kind:    Revised,
		words:   "revised dividend",
		meaning: "The later figure is used.",
		advice:  "The later batch is used. Parts of one dividend add up only within one file.",
	},
	{
		kind:    RejectedRows,
		words:   "rejected rows",
		meaning: "Those rows are not among the inputs.",
		advice: `In a database, "ingest batches --rejected BATCH" lists them. ` +
			"A folder's are shown if it is read without --skip-bad-rows.",
	},
	{
		kind:    RestatedPrices,
		words:   "restated prices",
		meaning: "Prices that are restated for later splits or dividends no longer match the dividends.",
		advice:  "Load that firm's prices as they were traded, with no adjustment for dividends or splits.",
	},
	{
		kind:    PaddedPrices,
		words:   "padded prices",
		meaning: "A price that is carried over a day with no trade hides the drop.",
		advice:  "Load prices with their volumes, or leave days with no trade blank.",
	},
	{
		kind:    NotDaily,
		words:   "not daily",
		meaning: "A drop is measured from one index date to the next.",
		advice:  "A drop is measured from one index date to the next; load daily prices and a daily index.",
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

func (k Kind) about() about { return kinds[slices.Index(Kinds(), k)] }

// Words names the kind for people.
func (k Kind) Words() string { return k.about().words }

// Meaning says what a finding of this kind does to a study.
func (k Kind) Meaning() string { return k.about().meaning }

// Advice says what to do about a finding of this kind.
func (k Kind) Advice() string { return k.about().advice }

// IsOfAccounts reports whether the fault is in company accounts, and not in market data.
func (k Kind) IsOfAccounts() bool { return k == AccountBreak || k == AccountOutlier }
