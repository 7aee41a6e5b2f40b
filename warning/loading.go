package warning

import (
	"fmt"
	"strconv"
	"strings"
)

const file part = "file"

// ofFile defines a warning of how a file was read. To the reader, a column's name such as tax_rate is plain words.
func ofFile(code Code, says, hint string) Code {
	return file.define(code, wording{says: strings.ReplaceAll(says, "_", " "), logged: says + hint})
}

// ofRows defines a warning that counts the rows of a file to which it applies. [Rows] gives its figures.
func ofRows(code Code, says, hint string) Code {
	says = "{rows} (first on line {line}) " + says
	words := wording{says: strings.ReplaceAll(says, "_", " ") + "{examples}", logged: says + hint + "{examples}"}
	return file.define(code, words)
}

// Rows is how many rows a warning applies to, the line of the first, and any examples.
func Rows(count, first int, examples ...string) []Figure {
	rows := NumberAs("rows", float64(count), fmt.Sprint(count, " rows"))
	if count == 1 {
		rows = NumberAs("rows", 1, "1 row")
	}
	listed := Text("examples", "")
	if examples != nil {
		listed = textAs("examples", " (%s)", strings.Join(examples, "; "))
	}
	return []Figure{rows, Line(first), listed}
}

// NumberAs is a number that is shown in a way of its own.
func NumberAs(name string, v float64, shown string) Figure {
	return Figure{Name: name, Value: &v, forOperator: shown, forReader: shown}
}

// Digits is a number that is shown to so many significant digits, or with −1 to all.
func Digits(name string, v float64, digits int) Figure {
	return NumberAs(name, v, strconv.FormatFloat(v, 'g', digits, 64))
}

// Line is the figure "line", of a file.
func Line(line int) Figure { return Count("line", line) }

// Column is the figure "column": a heading.
func Column(heading string) Figure { return Quoted("column", heading) }

// Quoted is a file's own text, which is shown in quotes.
func Quoted(name, text string) Figure { return textAs(name, "%q", text) }

// Excerpt is the figure "text": so many characters from the start of a title, a note or a cell.
func Excerpt(text string, most int) Figure { return Quoted("text", fmt.Sprintf("%.*s", most, text)) }

func textAs(name, format, text string) Figure {
	shown := fmt.Sprintf(format, text)
	return Figure{Name: name, Text: text, forOperator: shown, forReader: shown}
}

// NotNamed is the warning of a folder's files that were not "read", or not "loaded".
func NotNamed(done string, files []string) Warning {
	return New(FilesNotNamed, Text("done", done), Text("files", strings.Join(files, ", ")))
}

// Warnings of a file's layout, and of what its columns were taken to be.
var (
	FilesNotNamed = ofFile("files_not_named", "not {done}, since not named after a kind of data: {files}", "")
	UnusedFlag    = file.define("unused_flag", wording{
		says:   "the option “{flag}” for reading the file had no effect",
		logged: "--{flag} has no effect: {cause}",
	})
	BadRowSkipped = file.define("bad_row_skipped", wording{
		says:   "line {line} could not be read, and was skipped",
		logged: "line {line} was skipped: {cause}",
	})
	DataAboveHeader = ofFile("data_above_header", "line {line} looks like data, but is above the header: skipped", "")
	ColumnChosen    = ofFile("column_chosen", "{cause}; the first was used", " ({remedy} changes that)")
	ColumnLacking   = ofFile("column_lacking", "{code} has no column {column}, as the others have: not read", "")
	ColumnOfErrors  = ofFile("column_of_errors", "column {number} ({column}) holds only the error {text}: not read", "")
	ColumnUnheaded  = ofFile("column_unheaded",
		"column {number} ({column}) holds numbers, but is not headed by an ASX code: not read", "")
	CodesMayBeNames = ofFile("codes_may_be_names", "read as ASX codes, though they may be names: {codes}",
		"; write a code as CBA.AX to settle that")
	CodeFromName = ofFile("code_from_name", "the file's name is taken as the code {code}", " (--code gives another)")
	CodeInTitle  = ofFile("code_in_title", "a title names {named}, but the rows were loaded as those of {code}",
		" (--code gives another)")
	ShortYears = ofFile("short_years", "the dates have two-digit years, which were taken to come last",
		" (--date-order ymd if they come first)")
	ScaledTwice = ofFile("scaled_twice",
		"column {column} is in {unit}, and its format scales it too, so {cell} was read as ${dollars}",
		"; if that is wrong, {remedy}")
	HiddenColumns = ofFile("hidden_columns", "hidden columns were read ({columns})",
		", so delete any that are not meant")
	HiddenRows = ofRows("hidden_rows", "hidden in the workbook, by hand or by a filter: hidden rows were read",
		", so delete any that are not meant")
	NoteRows     = ofRows("note_rows", "with words but no data: skipped as notes", "")
	RepeatedRows = ofRows("repeated_rows", "the same as an earlier one: counted once", "")
	EmptyRows    = ofRows("empty_rows", "with {lack}: skipped", "")
	VendorErrors = ofRows("vendor_errors", "with a vendor's error in place of a value: skipped", "")
)

// Warnings of a file of dividends or of events.
var (
	NoSecurityTypes = ofFile("no_security_types",
		"there is no security_type column, so every security is taken as an ordinary share", "")
	DateAsExDate   = ofFile("date_as_ex_date", "column {column} is taken as the ex-date", "")
	LargeDividends = ofFile("large_dividends", "the median dividend was read as ${median}",
		"; if column {column} is in cents, load the file again with --unit cents")
	CurrencyInTitle = ofFile("currency_in_title", "the title on line {line} ({text}) names the currency {currency}, "+
		"so amounts with no currency of their own were taken to be in that", "")
	BlankSecurityType = ofRows("blank_security_type",
		"with no security type: left out of a sample of ordinary shares", "")
	UnknownStatus = ofRows("unknown_status", "with a status that is blank or unknown: excluded", "")
	NotCash       = ofRows("not_cash", "with something other than a cash dividend: left out",
		", though a split or issue belongs in capital-changes")
	UnknownPayment = ofRows("unknown_payment", "with a dividend type that is not known: taken as cash", "")
	DoubtfulNote   = ofRows("doubtful_note",
		"with a note in column {column} that may change the meaning: loaded as cash in {currency}", "")
	DatesDisagree = ofRows("dates_disagree", "with a {fault} the ex-date: loaded as it is, but one of the two is "+
		"wrong, and a wrong ex-date misses the fall in price", "")
	RoundedRepeat = ofRows("rounded_repeat",
		"the same as an earlier one but for rounding: counted once, with the finer amount", "")
	EqualParts = ofRows("equal_parts", "with the code, date and amount of an earlier one, but differing in another "+
		"column: added up as parts of one dividend", "")
	EstimateReplaced = ofRows("estimate_replaced",
		"with an estimate of a dividend that another row confirms: left out", "")
	EstimateLoaded = ofRows("estimate_loaded",
		"with an estimate that no row of its date confirms: loaded as if it had been paid", "")
	Restated = ofRows("restated", "with what may be the same dividend again, at another amount or franking: "+
		"the two were added up", ", so delete one unless both were paid")
)

const (
	saysGross = "suggests that the amounts include the franking credit: they were loaded as cash, so each credit " +
		"would be counted twice"
	loadCash = "; load the cash amounts instead"
)

// Warnings of franking.
var (
	GrossHeading = ofFile("gross_heading", "the heading {column} "+saysGross, loadCash)
	GrossTitle   = ofFile("gross_title", "line {line} ({text}) "+saysGross, loadCash)
	GrossNote    = ofRows("gross_note", "with a note which "+saysGross, loadCash)
	OneAsFull    = ofFile("one_as_full", "column {column} holds nothing above 1, so 1 was read as 100%",
		" (--franking-unit percent changes that)")
	OnlyTaxRates = ofFile("only_tax_rates",
		"column {column} holds only company tax rates, but was read as the franked percentage", "; check that it is")
	StatedRateUnused = ofFile("stated_rate_unused",
		"line {line} ({text}) names a tax rate of {rate}%, at which no dividend was taken to be franked",
		"; if any was, add a tax_rate column")
	NotedRateTaken = ofRows("noted_rate_taken", "with a tax rate in a note: franked at that rate", "")
	NotedRateOther = ofRows("noted_rate_other",
		"with a tax rate in a note that differs from its tax_rate: the note's was not taken", "")
	NotedRates = ofRows("noted_rates", "with several tax rates in a note: none was taken",
		"; give each part a row, with its tax_rate")
	MixedRateYears = ofRows("mixed_rate_years", "with a franked dividend of July 1993 to June 1997 and no tax_rate: "+
		"franked at the general rate of its date, though a company could then still frank at the earlier 39%",
		"; a tax_rate column settles it")
	BadPaymentDate = ofRows("bad_payment_date",
		"with a payment date that cannot be used: franked at the rate of the ex-date", "")
	RateFromCredit = ofRows("rate_from_credit",
		"with a credit that goes with the franking only at another company tax rate: that rate was taken", "")
	FlatRateCredits = ofFile("flat_rate_credits", "column {column}: the credit is worked out at a tax rate of 30% "+
		"whatever the rate of the time, so it is wrong in {rows} (first on line {line})",
		"; give --ignore {column}, and the credit is worked out from the franking")
	CreditAtFlatRate = ofRows("credit_at_flat_rate", "with a credit that is a fully franked dividend's at 30%, "+
		"though the tax rate was then higher: taken as written, so as partly franked",
		"; if every credit was worked out at 30%, give franking_pct instead")
	CreditRoundedDown = ofRows("credit_rounded_down", "with a credit that may be a fully franked dividend's, "+
		"rounded down: taken as written, so as partly franked", "; a franking_pct column would settle it")
	CreditReworked = ofRows("credit_reworked",
		"with a credit that rounding has moved by over 2.5%: worked out from the franking instead", "")
)

// Warnings of a file of prices or of market caps.
var (
	AdjustedPrices = ofFile("adjusted_prices",
		"line {line} ({text}) says that prices are adjusted; adjusting erases or rescales the drop",
		", so get unadjusted prices")
	MayBeConverted = ofFile("may_be_converted",
		"column {other} is in {currency}, so {column} may be too, but it was read as Australian dollars",
		"; export it unconverted, or if it is in AUD after all give --currency AUD")
	NoVolumes = ofFile("no_volumes", "there is no volume column, so every bar counts as a trade",
		"; if one of the unread columns ({columns}) is the volume, name it with --map volume=COLUMN")
	SomeWithoutVolumes = ofRows("some_without_volumes",
		"of a security that has no volume column: each counts as a trade", "")
	BlankVolume      = ofRows("blank_volume", "with a blank volume: taken as days with no trade", "")
	NotTrading       = ofRows("not_trading", "of a security that was not trading: skipped", "")
	CloseOutside     = ofRows("close_outside", "with a close outside the high and low: loaded as given", "")
	ErrorBesideClose = ofRows("error_beside_close",
		"with a vendor's error beside the close: that cell is taken as blank", "")
	SmallCaps = ofFile("small_caps", "the largest market cap is only ${dollars}",
		"; if column {column} is in millions or thousands, say so with --unit")
	HugeCaps = ofFile("huge_caps", "column {column} was read as {unit}, which makes a market cap of ${cap} trillion",
		"; --unit gives another unit")
)

// Warnings of the other kinds of file.
var (
	AllSensitive = ofFile("all_sensitive",
		"there is no price_sensitive column, so every announcement is taken as price-sensitive", "")
	BlankIndustries = ofFile("blank_industries", "{label} is blank for {count} industries, so its total is too low", "")
	BlankAmount     = ofRows("blank_amount", "with no amount: left missing", "")
	YearAsEnding    = ofRows("year_as_ending", "with a year such as 2024: taken as 2023-24", "")
	WrongCheckDigit = ofRows("wrong_check_digit", "with an ISIN whose check digit is wrong: loaded as it is", "")
	NotForeign      = ofRows("not_foreign", "of no foreign currency: skipped", "")
	RatesTurned     = ofFile("rates_turned",
		"column {column} gives Australian dollars for one {currency}, so each rate was turned the other way up", "")
	RatesUpright = ofFile("rates_upright",
		"{currency}/AUD was read as what A$1 buys, since its values are possible only that way up", "")
	ImpossibleRates = ofRows("impossible_rates", "with a rate that A$1 did not have then, as {currency} {rate}: loaded",
		", but check its unit and which way up it is")
)

// Warnings of a model's tables.
var (
	UnitUnnamed = ofFile("unit_unnamed",
		"column {column} names no unit, though {other} does, so it was read as dollars", "")
	NoTaxBase = ofRows("no_tax_base",
		"with a tax_remaining_life but no tax_opening: its tax base is taken as zero", "")
	TotalRow    = ofFile("total_row", "line {line} ({name}) is a total of other rows: left out", "")
	TotalAsYear = ofFile("total_as_year", "line {line} ({name}) is a total, and not a year: left out", "")
	TotalSpent  = ofFile("total_spent",
		"line {line} ({name}) has a total of the classes' spending in year {year}: left out", "")
	TotalExpensed = ofFile("total_expensed",
		"line {line} has a total of what the classes expense in year {year}: left out", "")
	MayBeTotal = ofFile("may_be_total", "line {line} ({name}) opens at the sum of all the other rows, but has a "+
		"life, so was read as a class", ": delete it if it is a total")
)
