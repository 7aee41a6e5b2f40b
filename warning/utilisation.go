package warning

// Warnings about the tax statistics.
var (
	BackwardWindow = tax.warns("backward_window",
		"the window must run forward in time, starting in {first_year} or later")
	MissingSeries = tax.define("missing_series", wording{
		says:   "the tax statistics lack {series} for {years}, {consequence}",
		logged: "{series} is missing for {years}, {consequence}",
	})
	MissingRedemption = tax.warns("missing_redemption",
		"{series} is {state} for {years}, so no redemption rate or γ is given: they would be too low without it")
	MissingMinorClasses = tax.warns("missing_minor_classes",
		"there are no figures for {classes}, so the redemption rates, and any γ made from them, are too low by "+
			"what those investors redeemed")
	SmallCompanyRate = tax.warns("small_company_rate",
		"the dividend measure is somewhat too high, because it assumes a tax rate of 30%, and small companies have "+
			"franked their dividends at less since 2016-17")
	RateOutOfRange = tax.define("rate_out_of_range", wording{
		says: "a rate is outside 0 to 1, and is shown as computed",
		hint: "; check the units of the figures",
	})
	ConvertedBalance = tax.warns("converted_balance",
		"the franking balance of {year} was published as frankable dividends, and has been converted "+
			"to tax paid at that year's tax rate")
)

// Warnings about ownership and investor classes.
var (
	BlankCells = utilisation.warns("blank_cells",
		"the ownership tables leave some holdings of {holders} blank, and those are counted as zero; {effect}")
	// EarlierBlankCells is for blanks in the window, where the latest quarter has none.
	EarlierBlankCells = utilisation.warns("earlier_blank_cells",
		"in earlier quarters the ownership tables leave some holdings of {holders} blank, and those are counted as zero; {effect}")
	ShortOwnership = utilisation.warns("short_ownership",
		"the study asks for ownership from {asked}, but the figures run only from {loaded}")
	PartialOwnership = utilisation.define("partial_ownership", wording{
		says: "the domestic share of all equity cannot be measured without both the listed and the unlisted table, " +
			"each with a row for the rest of the world",
		hint: "; add the missing ownership data",
	})
	NegativeFactor = utilisation.warns("negative_factor",
		"the investor class {class} is taxed on more credits than it can use, so its utilisation factor is below zero")
)

// Warnings about company accounts.
var (
	IncompleteAccount = utilisation.warns("incomplete_account",
		"a year that lacks an opening balance or the credits distributed is left out of the accounts: {years}")
	EarlyAccount = utilisation.warns("early_account",
		"years before 2003-04 are excluded for {firm}, because balances before 1 July 2002 were not kept in tax paid")
	OverDistribution = utilisation.warns("over_distribution",
		"{firm} distributed more credits than were created in those years, by drawing on earlier balances; "+
			"F includes such firms, though their own rates are above 1 or undefined")
	AccountsFollowTaxWindow = utilisation.define("accounts_follow_tax_window", wording{
		says: "the company accounts are limited to {window}, although they run from {loaded}, " +
			"because the choice of years for the tax statistics also applies to them",
		hint: "; set accounts_from or accounts_to to give them their own years",
	})
	ShortAccounts = utilisation.warns("short_accounts",
		"the study asks for company accounts from {asked}, but they run only from {loaded}")
	NoAccountsCounted = utilisation.warns("no_accounts_counted",
		"no firm that the study includes has a complete year of accounts from {window}, so the accounts give no F")
	NoCreditsCreated = utilisation.define("no_credits_created", wording{
		says: "the franking balances fell by at least as much as the credits distributed, so the accounts give no F",
		hint: "; check the balances and their units",
	})
	ConflictingAccounts = utilisation.define("conflicting_accounts", wording{
		says: "a firm whose code changed has different figures for one year under two codes ({years}); " +
			"each year is counted once, under the code that the firm had at the end of it",
		hint: "; remove the wrong rows",
	})
	UnmatchedAccountExclusion = utilisation.define("unmatched_account_exclusion", wording{
		says: "the exclusion of {subject} matches no firm in the company accounts",
		hint: "; check its spelling",
	})
	SuspectAccounts = utilisation.define("suspect_accounts", wording{
		says: "the data checks found suspect figures in the accounts of {firms}; {effect}",
		hint: `; "ingest check" lists them`,
	})
)
