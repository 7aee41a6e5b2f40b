package warning

// Outcomes that several warnings about rows share.
const (
	skipped       = "and {rows|was|were} skipped"
	loadedAsGiven = "and {rows|was|were} loaded as given"
)

// Warnings about a file's layout, and about what its columns were taken to be.
var (
	FilesNotNamed = ofFile("files_not_named",
		"these files were not {done}, because they are not named after a kind of data: {files}", "")
	UnusedFlag = file.define("unused_flag", wording{
		says:   "the option “{flag}” for reading the file had no effect",
		logged: "{flag} has no effect: {cause}",
	})
	BadRowSkipped = file.define("bad_row_skipped", wording{
		says:   "line {line} could not be read, and was skipped",
		logged: "line {line} was skipped: {cause}",
	})
	DataAboveHeader = ofFile("data_above_header",
		"line {line} looks like data, but was skipped because it is above the header", "")
	ColumnChosen   = ofFile("column_chosen", "{cause}; the first was used", "; to read the second instead, {remedy}")
	ColumnLacking  = ofFile("column_lacking", "{code} was not read, because it has no column {column} as the others do", "")
	ColumnOfErrors = ofFile("column_of_errors",
		"column {number} ({column}) was not read, because it holds only the error {text}", "")
	ColumnUnheaded = ofFile("column_unheaded",
		"column {number} ({column}) holds numbers, but was not read because it is not headed by an ASX code", "")
	UnreadFigures = ofFile("unread_figures",
		"numbers, percentages or units in {columns} were not read, and may change what the rows mean",
		"; if they do, map the column to a field or correct the file, and if they do not, {remedy}")
	CodesMayBeNames = ofFile("codes_may_be_names", "these headings were read as ASX codes, though they may be names: {codes}",
		"; to remove the doubt, write each code with its exchange, such as CBA.AX")
	CodeFromName = ofFile("code_from_name", "the file's name is taken as the code {code}", "; for another code, {remedy}")
	CodeInTitle  = ofFile("code_in_title", "a title names {named}, but the rows were loaded as those of {code}",
		"; if the title is right, {remedy}")
	ShortYears = ofFile("short_years", "the dates have two-digit years, which were taken to come last",
		"; if the year comes first, {remedy}")
	ScaledTwice = ofFile("scaled_twice",
		"column {column} is in {unit}, and its number format scales it too, so {cell} was read as ${dollars}",
		"; if that is wrong, {remedy}")
	HiddenColumns = ofFile("hidden_columns", "hidden columns were read ({columns})", "; delete any that should not be loaded")
	HiddenRows    = ofRows("hidden_rows",
		"{rows|is|are} hidden in the workbook, by hand or by a filter",
		"but {rows|was|were} read like the rest",
		"; delete any that should not be loaded")
	NoteRows = ofRows("note_rows",
		"{rows|has|have} words but no data",
		"and {rows|was|were} skipped as {rows|a note|notes}", "")
	RepeatedRows = ofRows("repeated_rows",
		"{rows|is|are} the same as an earlier row",
		"and {rows|was|were} counted once", "")
	EmptyRows = ofRows("empty_rows",
		"{rows|has|have} {lack}",
		skipped, "")
	VendorErrors = ofRows("vendor_errors",
		"{rows|has|have} a vendor's error message in place of a value",
		skipped, "")
)

// Warnings about a file of prices or of market caps.
var (
	AdjustedPrices = ofFile("adjusted_prices",
		"line {line} ({text}) says that prices are adjusted; adjusting erases or rescales the drop",
		", so get unadjusted prices")
	MayBeConverted = ofFile("may_be_converted",
		"column {other} is in {currency}, so {column} may be too, but it was read as Australian dollars",
		"; export it unconverted, or if it is in AUD after all, {remedy}")
	NoVolumes = ofFile("no_volumes", "there is no volume column, so every day with a price counts as a day with a trade",
		"; if one of the unread columns ({columns}) is the volume, {remedy}")
	SomeWithoutVolumes = ofRows("some_without_volumes",
		"{rows|is|are} for a security that has no volume column",
		"so each day with a price counts as a trade", "")
	BlankVolume = ofRows("blank_volume",
		"{rows|has|have} a blank volume",
		"and {rows|was|were} taken as {rows|a day|days} with no trade", "")
	NotTrading = ofRows("not_trading",
		"{rows|is|are} for a security that was not trading",
		skipped, "")
	CloseOutside = ofRows("close_outside",
		"{rows|has|have} a close outside the high and low",
		loadedAsGiven, "")
	ErrorBesideClose = ofRows("error_beside_close",
		"{rows|has|have} a vendor's error message in a cell other than the close",
		"and that cell was taken as blank", "")
	SmallCaps = ofFile("small_caps", "the largest market cap is only ${dollars}",
		"; if column {column} is in millions, {remedy} (or likewise for thousands)")
	HugeCaps = ofFile("huge_caps", "column {column} was read as {unit}, which makes a market cap of ${cap} trillion",
		"; if it is in dollars, {remedy}")
)

// Warnings about announcements, capital changes and futures.
var (
	AllSensitive = ofFile("all_sensitive",
		"there is no price_sensitive column, so every announcement is taken as price-sensitive", "")
	NoneSensitive = ofFile("none_sensitive",
		"column {column} is blank in every row, or has only dashes, so no announcement counts as price-sensitive",
		"; fill it in, or to count every announcement, {remedy}")
	UnreadTime = ofRows("unread_time",
		"{rows|has|have} a time that could not be read",
		"and {rows|was|were} counted on the day of the announcement, even if it came after the close",
		"; write times as 16:30 or 4:30 PM")
	NoCapitalChange = ofRows("no_capital_change",
		"{rows|has|have} no split or other capital change",
		skipped, "")
	ContractCodes = ofRows("contract_codes",
		"{rows|has|have} what looks like the code of a contract rather than of its share",
		"so no dividends will be found under that code",
		"; if another column has the share's code, {remedy}")
	ExpiryOnFirst = ofFile("expiry_on_first",
		"every expiry is the first of a month, so column {column} may give only the month; it was read as the day of expiry",
		"; if so, write the last trading day of each contract")
)

// Warnings about national statistics, company accounts, firms and exchange rates.
var (
	BlankIndustries = ofFile("blank_industries",
		"{label} is blank for {count} {count|industry|industries}, so its total is too low", "")
	BlankAmount = ofRows("blank_amount",
		"{rows|has|have} no amount",
		"so the figure is treated as missing", "")
	YearAsEnding = ofRows("year_as_ending",
		"{rows|has|have} a single year",
		"which was taken as the income year that ends then, so that 2024 is 2023-24", "")
	WrongCheckDigit = ofRows("wrong_check_digit",
		"{rows|has|have} an ISIN whose check digit is wrong",
		loadedAsGiven, "")
	NotForeign = ofRows("not_foreign",
		"{rows|has|have} no foreign currency",
		skipped, "")
	RatesTurned = ofFile("rates_turned",
		"column {column} gives Australian dollars for one {currency}, so each rate was inverted", "")
	RatesUpright = ofFile("rates_upright",
		"{currency}/AUD was read as what A$1 buys, because its values are plausible only that way up", "")
	ImpossibleRates = ofRows("impossible_rates",
		"{rows|has|have} a rate outside the historical range, such as {currency} {rate}",
		loadedAsGiven,
		"; check the unit, and whether the rate is inverted")

	AccountsUnconverted = utilisation.define("accounts_unconverted", wording{
		says: "accounts in {currency} are excluded where no exchange rate is available: {years}",
		hint: " (a balance needs a rate on or within 7 days before its 30 June, and credits need rates during the year)",
	})
	AccountsPartlyRated = utilisation.warns("accounts_partly_rated",
		"credits in {currency} are converted at the mean of exchange rates that cover only part of the year: {years}")
)

// Warnings about a model's tables.
var (
	UnitUnnamed = ofFile("unit_unnamed", "column {column} names no unit, though {other} does, so it was read as dollars", "")
	NoTaxBase   = ofRows("no_tax_base",
		"{rows|has|have} a tax_remaining_life but no tax_opening",
		"so the tax base is taken as zero", "")
	TotalRow    = ofFile("total_row", "line {line} ({name}) is a total of other rows, and was left out", "")
	TotalAsYear = ofFile("total_as_year", "line {line} ({name}) is a total, not a year, and was left out", "")
	TotalSpent  = ofFile("total_spent",
		"line {line} ({name}) has a total of the classes' spending in year {year}, which was left out", "")
	TotalExpensed = ofFile("total_expensed",
		"line {line} has a total of what the classes expense in year {year}, which was left out", "")
	MayBeTotal = ofFile("may_be_total", "line {line} ({name}) opens at the sum of all the other rows, but has a "+
		"life, so it was read as an asset class", "; delete it if it is a total")
)
