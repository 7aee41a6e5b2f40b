package vocabulary

// The meanings of the columns of exchange rates, changes of code and lists of firms.
const (
	QuotedCurrency Meaning = "currency of an exchange rate"
	BaseCurrency   Meaning = "currency of which one unit is priced"
	ExchangeRate   Meaning = "exchange rate"
	OldCode        Meaning = "old code"
	NewCode        Meaning = "new code"
	RenamingDate   Meaning = "date of a change of code"
	FirmName       Meaning = "name of a firm"
	Sector         Meaning = "sector"
	Country        Meaning = "country"
	ISIN           Meaning = "ISIN"
)

// listTerms name the columns of exchange rates, changes of code and lists of firms.
var listTerms = []term{
	{
		source:  common,
		meaning: QuotedCurrency,
		headings: "currency, ccy, crncy, curr, currency code, quote currency, quote, counter currency, " +
			"target currency, to currency, to, currency pair, pair, symbol, ticker, RIC, code",
	},
	{source: common, meaning: BaseCurrency, headings: "base, base ccy, from currency, source currency, from"},
	{
		source:  common,
		meaning: ExchangeRate,
		headings: "exchange rate, FX rate, FX, spot rate, mid rate, mid, spot, close, PX_LAST, last, price, " +
			"value, OBS_VALUE",
	},
	{
		source:  common,
		meaning: OldCode,
		headings: "old ASX code, old ticker, old symbol, previous code, previous ASX code, previous ticker, " +
			"previous symbol, former code, former ASX code, former ticker, prior code, from code, code from, old, from",
	},
	{
		source:  common,
		meaning: NewCode,
		headings: "new ASX code, new ticker, new symbol, current code, current ASX code, current ticker, " +
			"to code, code to, new, to",
	},
	{
		source:   common,
		meaning:  RenamingDate,
		headings: "effective date, change date, date of change, date changed, effective, as of, as at",
	},
	// The ASX merges each of these headings over a code and a name.
	{source: "ASX", meaning: OldCode, headings: "old details code, old details ASX code, old details"},
	{source: "ASX", meaning: NewCode, headings: "new details code, new details ASX code, new details"},
	{
		source:  common,
		meaning: FirmName,
		headings: "company name, company, firm name, firm, issuer name, issuer, entity name, security name, " +
			"company common name, long name",
	},
	{source: common, meaning: Sector, headings: "GICS sector, GICS sector name, sector name"},
	{
		source:  "classifications",
		meaning: Sector,
		headings: "TRBC economic sector name, GICS industry group, GICS industry group name, industry group, " +
			"industry sector, GICS industry, industry",
	},
	{
		source:  common,
		meaning: Country,
		headings: "country of incorporation, CNTRY_OF_INCORPORATION, incorporated in, country of domicile, " +
			"CNTRY_OF_DOMICILE, domicile, country code, country ISO, country name, home country",
	},
	{source: common, meaning: ISIN, headings: "ISIN code, ID_ISIN, ISIN number, TR.ISIN"},
}
