package warning

// Warnings about firms and their codes, and about dividends that cannot be priced.
var (
	NoFirmList = gap.define("no_firm_list", wording{
		says: "{use} needs a list of firms, and the study has none",
		hint: "; add firms data, which an event table cannot have",
	})
	UnmatchedTrait = sample.define("unmatched_trait", wording{
		says: "the exclusion of {subject} matches nothing in the data",
		hint: `; "estimate dropoff --by sector,country" shows the names`,
	})
	UnknownTrait = sample.warns("unknown_trait",
		"the list of firms gives no {trait} for {firms} of the remaining firms ({codes}), so an exclusion by {trait} "+
			"may have missed some of {firms|its|their} {what} ({rows} in all)")
	SharedCode = sample.warns("shared_code",
		"more than one firm has had the code {code}; the code is taken to mean the firm that the ledger lists as "+
			"{firm}, and not {others}")
	CodesWithoutPrices = sample.define("codes_without_prices", wording{
		says: "{dividends} {dividends|dividend is|dividends are} excluded because there are no prices under " +
			"{dividends|its code|their codes} ({codes})",
		hint: "; if a code has changed, add code-changes data",
	})
	CodesOutOfDate = sample.define("codes_out_of_date", wording{
		says: "{dividends} {dividends|dividend is|dividends are} excluded because {dividends|it is|they are} listed under " +
			"a firm's former code, which has had no prices since the change ({codes})",
		hint: "; unless {dividends|it is a duplicate, list it|they are duplicates, list them} under the new code",
	})
	NoExchangeRate = sample.define("no_exchange_rate", wording{
		says: "{dividends} foreign {dividends|dividend is|dividends are} excluded because there is no exchange rate in " +
			"the 7 days before {dividends|its ex-date|their ex-dates} ({codes})",
		hint: "; add exchange-rates data",
	})
	NegativeTheta = fit.define("negative_theta", wording{
		says: "θ is significantly below zero, but a credit cannot have a negative value; the dividend amounts may " +
			"include their credits",
		hint: ", as grossed-up amounts do: each amount must be the cash alone",
	})
)
