package warning

// Warnings of the tax statistics.
var (
	BackwardWindow    = tax.warns("backward_window", "the window must run forward, from {first_year} or later")
	MissingSeries     = tax.warns("missing_series", "{series} is missing for {years}, {consequence}")
	MissingRedemption = tax.warns("missing_redemption",
		"{series} is {state} for {years}, so there is no redemption rate or γ: without it they would be too low")
	MissingMinorClasses = tax.warns("missing_minor_classes",
		"there are no figures for {classes}, so the redemption rates, and the γ of the lines that use them, are "+
			"too low by what those investors redeemed")
	SmallCompanyRate = tax.warns("small_company_rate",
		"small companies have franked below 30% since 2016-17, so the dividend measure, at 30%, is somewhat too "+
			"high")
	RateOutOfRange = tax.define("rate_out_of_range", wording{
		says: "a rate is outside 0 to 1, and is shown as computed",
		hint: "; check the units of the figures",
	})
	ConvertedBalance = tax.warns("converted_balance",
		"the balance of {year} was published as frankable dividends, and is converted to tax paid at t/(1 − t)")
)

// Warnings of ownership, company accounts and investor classes.
var (
	BlankCells = utilisation.warns("blank_cells",
		"{quarter} has {cells} blank cells, so the holdings of their sectors are too low")
	ShortOwnership   = utilisation.warns("short_ownership", "ownership is asked for from {asked}, but runs only from {loaded}")
	PartialOwnership = utilisation.define("partial_ownership", wording{
		says: "the shares of all equity need both the listed and the unlisted table, each with the rest of the " +
			"world",
		hint: " (ingest ownership)",
	})
	IncompleteAccount = utilisation.warns("incomplete_account",
		"{firm} {year} is left out: it lacks an opening balance or the credits distributed")
	EarlyAccount = utilisation.warns("early_account",
		"{firm} {year} is left out: balances before 1 July 2002 were not kept in tax paid")
	OverDistribution = utilisation.warns("over_distribution",
		"{firm} distributed no less than the credits it created, so its rate is above 1 or undefined")
	NegativeFactor = utilisation.warns("negative_factor",
		"{class} is taxed on more credits than it can use, so its factor is below zero")
)
