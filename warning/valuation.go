package warning

const valuation part = "valuation"

// Warnings of a valuation model.
var (
	NotDepreciated = valuation.define("not_depreciated", wording{
		says: "asset classes that do not appear to be land are not depreciated, because they have no lives, so revenue " +
			"and tax may be wrong: {classes}",
		hint: `; a life of "n/a" often means year-by-year tracking, so give opening_depreciation and ` +
			"tax_opening_depreciation, with life and tax_life for new spending",
	})
	RepeatedNetwork = valuation.define("repeated_network", wording{
		says: "this network is listed more than once, and is counted once in total revenue",
		hint: "; remove the repeat, or give each network its own name",
	})
)
