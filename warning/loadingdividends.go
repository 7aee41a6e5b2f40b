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
	BlankSecurityType = ofRows("blank_security_type", "with no security type",
		"left out of a sample of ordinary shares, unless added to a larger ordinary dividend of the same day", "")
	OtherSecurity = ofRows("other_security", "with the code and ex-date of a dividend on another type of security",
		"not added to that dividend, and not used, because a code has only one price", "; give each security its own code")
	UnknownStatus = ofRows("unknown_status", "with a status that is blank or unknown", "excluded", "")
	NotCash       = ofRows("not_cash", "with something other than a cash dividend", "left out",
		"; load splits and issues as capital-changes")
	UnknownPayment = ofRows("unknown_payment", "with a dividend type that is not known", "taken as cash", "")
	DoubtfulNote   = ofRows("doubtful_note", "with a note in column {column} that may change the meaning",
		"loaded as cash in {currency}", "")
	DatesDisagree = ofRows("dates_disagree", "with a {fault} the ex-date",
		"loaded as given, but one of the two dates is wrong, and a wrong ex-date misses the fall in price", "")
	RoundedRepeat = ofRows("rounded_repeat", "the same as an earlier one apart from rounding",
		"counted once, with the more precise amount", "")
	EqualParts = ofRows("equal_parts", "with the code, date and amount of an earlier one, but differing in another column",
		"added up as parts of one dividend", "")
	DividendTotal = ofRows("dividend_total", "with the total of the other rows of the same code and ex-date",
		"left out, so that the dividend is counted once", "")
	MayBeDividendTotal = ofRows("may_be_dividend_total", "equal to the total of the other rows of the same code and ex-date",
		"added to them, because the row is labelled as a dividend of its own", "; delete it if it is a total")
	EstimateReplaced = ofRows("estimate_replaced", "with an estimate of a dividend that another row confirms", "left out", "")
	EstimateLoaded   = ofRows("estimate_loaded", "with an estimate that no row of its date confirms",
		"loaded as if it had been paid", "")
	Restated = ofRows("restated", "with what may be the same dividend again, at another amount or franking",
		"the two were added up", "; delete one unless both were paid")
)

const (
	saysGross     = "suggests that the amounts include the franking credit"
	loadedAsCash  = "they were loaded as cash, so each credit would be counted twice"
	loadCash      = "; load the cash amounts instead"
	partlyFranked = "taken as written, which makes the dividend partly franked"
)

// Warnings about franking.
var (
	GrossHeading = ofFile("gross_heading", "the heading {column} "+saysGross+": "+loadedAsCash, loadCash)
	GrossTitle   = ofFile("gross_title", "line {line} ({text}) "+saysGross+": "+loadedAsCash, loadCash)
	GrossNote    = ofRows("gross_note", "with a note that "+saysGross, loadedAsCash, loadCash)
	OneAsFull    = ofFile("one_as_full", "column {column} holds nothing above 1, so 1 was read as 100%",
		"; if 1 means 1%, {remedy}")
	OnlyTaxRates = ofFile("only_tax_rates",
		"column {column} holds only company tax rates, but was read as the franked percentage", "; check that this is right")
	StatedRateUnused = ofFile("stated_rate_unused",
		"line {line} ({text}) names a tax rate of {rate}%, but that rate was not used for any dividend",
		"; if it applies, add a tax_rate column")
	NotedRateTaken = ofRows("noted_rate_taken", "with a tax rate in a note", "franked at that rate", "")
	NotedRateOther = ofRows("noted_rate_other", "with a tax rate in a note that differs from its tax_rate",
		"the rate in the note was not used", "")
	NotedRates = ofRows("noted_rates", "with several tax rates in a note", "none of them was used",
		"; give each part of the dividend its own row, with its tax_rate")
	MixedRateYears = ofRows("mixed_rate_years", "with a franked dividend of July 1993 to June 1997 and no tax_rate",
		"franked at the general rate of its date, though a company could then still frank at the earlier 39%",
		"; add a tax_rate column to be sure")
	BadPaymentDate = ofRows("bad_payment_date", "with a payment date that cannot be used",
		"franked at the tax rate of the ex-date", "")
	RateFromCredit = ofRows("rate_from_credit", "with a credit that agrees with the franking only at another company tax rate",
		"that rate was used", "")
	FlatRateCredits = ofFile("flat_rate_credits", "column {column}: the credit is worked out at a tax rate of 30% "+
		"whatever the rate of the time, so it is wrong in "+countedRows,
		"; to work the credit out from the franking instead, {remedy}")
	CreditAtFlatRate = ofRows("credit_at_flat_rate",
		"with the credit of a dividend fully franked at 30%, though the tax rate was then higher", partlyFranked,
		"; if every credit was worked out at 30%, give a franking_pct column instead")
	CreditRoundedDown = ofRows("credit_rounded_down", "with a credit that may be a full credit rounded down", partlyFranked,
		"; add a franking_pct column to be sure")
	CreditReworked = ofRows("credit_reworked", "with a credit that rounding has moved by over 2.5%",
		"worked out from the franking instead", "")
)
