package warning

// Warnings about a file of dividends or of events.
var (
	NoSecurityTypes = ofFile("no_security_types",
		"there is no security_type column, so every security is taken as an ordinary share", "")
	DateAsExDate   = ofFile("date_as_ex_date", "column {column} is taken as the ex-date", "")
	LargeDividends = ofFile("large_dividends", "the median dividend was read as ${median} a share, which is unusually large",
		"; if column {column} is in cents, {remedy}")
	AmountsForHolding = ofFile("amounts_for_holding", "the median dividend was read as ${median} a share, but the amounts "+
		"may be for a whole holding, since column {other} looks like a number of shares",
		"; if they are, divide each amount by that number")
	CurrencyInTitle = ofFile("currency_in_title", "the title on line {line} ({text}) names the currency {currency}, "+
		"so amounts with no currency of their own were taken to be in {currency}", "")
	BlankSecurityType = ofRows("blank_security_type",
		"{rows|has|have} no security type",
		"so {rows|it is|they are} left out of a sample of ordinary shares, "+
			"unless added to a larger ordinary dividend of the same day", "")
	OtherSecurity = ofRows("other_security",
		"{rows|has|have} the code and ex-date of a dividend on another type of security",
		"and {rows|was|were} neither added to that dividend nor used, because a code has only one price",
		"; give each security its own code")
	UnknownStatus = ofRows("unknown_status",
		"{rows|has|have} a status that is blank or unknown",
		"and {rows|was|were} excluded", "")
	NotCash = ofRows("not_cash",
		"{rows|has|have} something other than a cash dividend",
		"and {rows|was|were} left out",
		"; load splits and issues as capital-changes")
	UnknownPayment = ofRows("unknown_payment",
		"{rows|has|have} a dividend type that is not known",
		"and {rows|was|were} taken as cash", "")
	DoubtfulNote = ofRows("doubtful_note",
		"{rows|has|have} a note in column {column} that may change the meaning",
		"but {rows|was|were} loaded as cash in {currency}", "")
	DatesDisagree = ofRows("dates_disagree",
		"{rows|has|have} a {fault} the ex-date",
		"and {rows|was|were} loaded as given; one of the two dates is wrong, and a wrong ex-date misses the fall in price", "")
	RoundedRepeat = ofRows("rounded_repeat",
		"{rows|is|are} the same as an earlier row apart from rounding",
		"and {rows|was|were} counted once, with the more precise amount", "")
	EqualParts = ofRows("equal_parts",
		"{rows|has|have} the code, date and amount of an earlier row but another value elsewhere",
		"so the rows were added up as parts of one dividend", "")
	DividendTotal = ofRows("dividend_total",
		"{rows|has|have} the total of the other rows of the same code and ex-date",
		"and {rows|was|were} left out so that the dividend is counted once", "")
	MayBeDividendTotal = ofRows("may_be_dividend_total",
		"{rows|is|are} equal to the total of the other rows of the same code and ex-date",
		"but {rows|was|were} added to them, because the label names a dividend of its own",
		"; delete it if it is a total")
	EstimateReplaced = ofRows("estimate_replaced",
		"{rows|has|have} an estimate of a dividend that another row confirms",
		"and {rows|was|were} left out", "")
	EstimateLoaded = ofRows("estimate_loaded",
		"{rows|has|have} an estimate that no row of its date confirms",
		"and the dividend was loaded as if it had been paid", "")
	Restated = ofRows("restated",
		"{rows|has|have} what may be the same dividend again, at another amount or franking",
		"and the two were added up",
		"; delete one unless both were paid")
)

const (
	saysGross     = "suggests that the amounts include the franking credit"
	loadedAsCash  = "they were loaded as cash, so each credit would be counted twice"
	loadCash      = "; load the cash amounts instead"
	partlyFranked = "but the credit was taken as written, which makes the dividend partly franked"
)

// Warnings about franking.
var (
	GrossHeading = ofFile("gross_heading", "the heading {column} "+saysGross+", but "+loadedAsCash, loadCash)
	GrossTitle   = ofFile("gross_title", "line {line} ({text}) "+saysGross+", but "+loadedAsCash, loadCash)
	GrossNote    = ofRows("gross_note",
		"{rows|has|have} a note that "+saysGross,
		"but "+loadedAsCash,
		loadCash)
	OneAsFull = ofFile("one_as_full", "column {column} holds nothing above 1, so 1 was read as 100%",
		"; if 1 means 1%, {remedy}")
	OnlyTaxRates = ofFile("only_tax_rates",
		"column {column} holds only company tax rates, but was read as the franked percentage", "; check that this is right")
	StatedRateUnused = ofFile("stated_rate_unused",
		"line {line} ({text}) names a tax rate of {rate}%, but that rate was not used for any dividend",
		"; if it applies, add a tax_rate column")
	NotedRateTaken = ofRows("noted_rate_taken",
		"{rows|has|have} a tax rate in a note",
		"and {rows|was|were} franked at that rate", "")
	NotedRateOther = ofRows("noted_rate_other",
		"{rows|has|have} a tax rate in a note that differs from the tax_rate column",
		"and the rate in the note was not used", "")
	NotedRates = ofRows("noted_rates",
		"{rows|has|have} several tax rates in a note",
		"so none of those rates was used",
		"; give each part of the dividend its own row, with its tax_rate")
	MixedRateYears = ofRows("mixed_rate_years",
		"{rows|has|have} a franked dividend of July 1993 to June 1997 and no tax_rate",
		"and {rows|was|were} franked at the general rate of the date, "+
			"though a company could then still frank at the earlier 39%",
		"; add a tax_rate column to be sure")
	BadPaymentDate = ofRows("bad_payment_date",
		"{rows|has|have} a payment date that cannot be used",
		"and {rows|was|were} franked at the tax rate of the ex-date", "")
	RateFromCredit = ofRows("rate_from_credit",
		"{rows|has|have} a credit that agrees with the franking only at another company tax rate",
		"so that rate was used", "")
	FlatRateCredits = ofFile("flat_rate_credits", "column {column}: the credit is worked out at a tax rate of 30% "+
		"whatever the rate of the time, so it is wrong in "+countedRows,
		"; to work the credit out from the franking instead, {remedy}")
	CreditAtFlatRate = ofRows("credit_at_flat_rate",
		"{rows|has|have} the credit of a dividend fully franked at 30%, though the tax rate was then higher",
		partlyFranked,
		"; if every credit was worked out at 30%, give a franking_pct column instead")
	CreditRoundedDown = ofRows("credit_rounded_down",
		"{rows|has|have} a credit that may be a full credit rounded down",
		partlyFranked,
		"; add a franking_pct column to be sure")
	CreditReworked = ofRows("credit_reworked",
		"{rows|has|have} a credit that rounding has moved by over 2.5%",
		"so the credit was worked out from the franking instead", "")
)
