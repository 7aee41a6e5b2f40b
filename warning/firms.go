package warning

// Warnings of who is who, and of dividends that cannot be priced.
var (
	NoFirmList = gap.define("no_firm_list", wording{
		says: "{use} needs a list of firms, and the study has none",
		hint: " (ingest firms; an event table cannot have one)",
	})
	UnmatchedTrait = sample.define("unmatched_trait", wording{
		says: "the exclusion of {subject} takes nothing out",
		hint: `; "estimate dropoff --by sector,country" shows the names`,
	})
	UnknownTrait = sample.warns("unknown_trait",
		"the list of firms gives no {trait} for {firms} of those still in ({codes}), so an exclusion by {trait} "+
			"may have missed some of their {what}, which number {rows}")
	SharedCode = sample.warns("shared_code",
		"more than one firm has had the code {code}; it is taken to mean the one that the ledger lists as "+
			"{firm}, and not {others}")
	CodesWithoutPrices = sample.define("codes_without_prices", wording{
		says: "some codes have dividends and no prices at all ({codes}), which leaves out {dividends} of the dividends",
		hint: "; if a code has changed, load the changes (ingest code-changes)",
	})
	CodesOutOfDate = sample.define("codes_out_of_date", wording{
		says: "some dividends are listed under a code that their firm had given up, and that has had no prices " +
			"since ({codes}), which leaves out {dividends} of the dividends",
		hint: "; unless they are repeats, list them under the new code",
	})
	NoExchangeRate = sample.define("no_exchange_rate", wording{
		says: "some foreign dividends have no exchange rate in the 7 days before their ex-dates ({codes}), which " +
			"leaves out {dividends} of the dividends",
		hint: " (ingest exchange-rates)",
	})
	NegativeTheta = fit.define("negative_theta", wording{
		says: "θ is below zero by more than its error explains, which no credit can be worth; the dividends may " +
			"include their credits",
		hint: ", as grossed-up amounts do: each must be the cash alone",
	})
)
