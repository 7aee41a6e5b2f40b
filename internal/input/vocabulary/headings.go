// Package vocabulary holds what people and vendors call things: columns, securities and dividends.
//
// To teach Gamma a vendor's names, add it to the sources in this file.
package vocabulary

// Meaning is what a column holds.
type Meaning int

// common has each meaning's names in general use. They outrank a source's own, which are only fallbacks.
var common = headings{}

// headings are the names for each meaning, best first, with commas between. Case, punctuation and units do not count.
type headings map[Meaning]string

func meaning(names string) Meaning {
	next := Meaning(len(common))
	common[next] = names
	return next
}

// The meanings.
var (
	Code = meaning("ASX code, ticker, symbol, ASX ticker, ticker symbol, security code, stock code, company code, " +
		"issuer code, RIC, ASX, stock, security")
	Date = meaning("date, trade date, trading date, price date, market date, DTYYYYMMDD, dates, day, as at, " +
		"datetime, timestamp")
	BareDate = meaning("date") // of any kind
	ExDate   = meaning("ex-dividend date, ex-div date, ex-dividend, ex-div, ex dt, ex day, DVD_EX_DT, ex/eff date, " +
		"ex-distribution date")
	PaymentDate = meaning("pay date, payable date, date payable, payable, date paid, paid date, paid on, " +
		"dividend payment date, dividend pay date, div pay date, date of payment, pay day, pay dt, payment dt, " +
		"pmt date")
	RecordDate       = meaning("record date")
	ChangeDate       = meaning("ex date, effective date, split date, change date") // of a capital change
	AnnouncementDate = meaning("announcement date, release date, announced, released, datetime, timestamp, " +
		"date and time, date UTC, datetime UTC, timestamp UTC")
	TimeOfDay = meaning("announcement time, release time, time released, time announced, time of day, " +
		"time AEST, time AEDT, time Sydney, time UTC, time GMT")
	Sensitive    = meaning("price sens, market sensitive, sensitive, is price sensitive")
	Currency     = meaning("ccy, crncy, curr, currency code, dividend currency")
	SecurityType = meaning("security description, instrument type, share type, share class, asset type")
	DividendType = meaning("div type, distribution type, payment type, event type, action type, corporate action, " +
		"corporate action type")

	Dividend = meaning("amount, dividend, dividend amount, div amount, cash dividend, dividend per share, " +
		"amount per share, DPS, cash amount, div amt, div, dividends, net dividend, distribution, CPS, CPU")
	Franking = meaning("franking, franked, frank, franking level, franking rate, franking fraction, " +
		"franked proportion")
	Franked = meaning("franked amt, franked dividend, franked div, franked DPS, franked part, amount franked, " +
		"franked amount per share, franked amount per security, franked dividend per share, franked per share, " +
		"franked, franked portion")
	Unfranked = meaning("unfranked amt, unfranked dividend, unfranked div, unfranked DPS, unfranked part, " +
		"unfranked amount per share, unfranked amount per security, unfranked, unfranked portion")
	Credit = meaning("franking credit, franking credits, imputation credit, franking credit per share, " +
		"credit amount, FC")
	TaxRate = meaning("company tax rate, corporate tax rate, franking tax rate")

	Open  = meaning("open, open price, opening price, PX_OPEN")
	High  = meaning("high, high price, PX_HIGH")
	Low   = meaning("low, low price, PX_LOW")
	Close = meaning("close, close price, closing price, unadjusted close, close/last, PX_LAST, last, last price, " +
		"last sale, closing, price")
	Adjusted = meaning("adj close, adjusted close, adjusted, adj, adj price, adjusted price, close adjusted, " +
		"adj open, adj high, adj low")
	Volume = meaning("volume, vol, PX_VOLUME, volume traded, shares traded, total volume")
	Level  = meaning("level, index level, index value, value, index")
	Cap    = meaning("market cap, market capitalisation, market capitalization, mkt cap, mcap, market value, " +
		"capitalisation, cap")
	// Aside is a number that comes with prices, and does not bear on them.
	Aside = meaning("change, chg, net change, return, VWAP, bid price, ask price, dividends, stock splits, " +
		"capital gains, previous close, prev close, year, month, week, weekday, total, rank, batch, line, row, id, " +
		"unnamed 0")

	// Exchange is where a security trades, and Founding the date of something in a firm's past.
	Exchange = meaning("exchange, exchange code, exchange name, exch, exch code, primary exchange, market, MIC, " +
		"venue")
	Founding = meaning("listing date, list date, listed, date listed, listed on, first listed, " +
		"official listing date, IPO date, float date, admission date, incorporation date, founded, delisting date, " +
		"balance date")

	Accumulation = meaning("accumulation index, accumulation, accum, total return index, total return, TRI, RI, " +
		"TOT_RETURN_INDEX_GROSS_DVDS, tot return ind, return index")
	Expiry = meaning("expiry date, expiration, expiration date, expires, maturity, maturity date, " +
		"last trading day")
	Settlement   = meaning("futures price, settlement price, settlement, settle, PX_SETTLE, premium")
	Strike       = meaning("strike price, exercise price, exercise")
	Spot         = meaning("spot price, underlying price, share price, stock price, index level")
	Underlying   = meaning("underlying type, underlying kind")
	InterestRate = meaning("interest rate, yield, bank bill rate, BBSW, risk-free rate, value")

	CumPrice     = meaning("Pcum, cum, cum-dividend price, cum close")
	ExPrice      = meaning("Pex, ex-dividend price, ex close")
	ExOpen       = meaning("ex open price")
	MarketReturn = meaning("index return, mkt return, rm")
	Volatility   = meaning("sigma")
	CapShare     = meaning("market cap share")

	AssetClass     = meaning("asset class, asset, class, asset name")
	Year           = meaning("income year, financial year, FY")
	Quarter        = meaning("period, date")
	Series         = meaning("item")
	Holder         = meaning("sector")
	Total          = meaning("value, total")
	ClosingBalance = meaning("closing balance, franking balance, closing franking account balance, " +
		"franking account balance, balance")
	OpeningBalance   = meaning("opening balance, opening franking balance, opening franking account balance")
	Distributed      = meaning("credits distributed, franking credits distributed, credits paid, credits")
	FrankedDividends = meaning("franked dividends paid")

	QuotedCurrency = meaning("currency, ccy, crncy, curr, currency code, quote currency, quote, counter currency, " +
		"target currency, to currency, to, currency pair, pair, symbol, ticker, RIC, code")
	BaseCurrency = meaning("base, base ccy, from currency, source currency, from")
	ExchangeRate = meaning("exchange rate, FX rate, FX, spot rate, mid rate, mid, spot, close, PX_LAST, last, " +
		"price, value, OBS_VALUE")

	OldCode = meaning("old ASX code, old ticker, old symbol, previous code, previous ASX code, previous ticker, " +
		"previous symbol, former code, former ASX code, former ticker, prior code, from code, code from, old, from")
	NewCode = meaning("new ASX code, new ticker, new symbol, current code, current ASX code, current ticker, " +
		"to code, code to, new, to")
	RenamingDate = meaning("effective date, change date, date of change, date changed, effective, as of, as at")

	FirmName = meaning("company name, company, firm name, firm, issuer name, issuer, entity name, security name, " +
		"company common name, long name")
	Sector  = meaning("GICS sector, GICS sector name, sector name")
	Country = meaning("country of incorporation, CNTRY_OF_INCORPORATION, incorporated in, country of domicile, " +
		"CNTRY_OF_DOMICILE, domicile, country code, country ISO, country name, home country")
	ISIN = meaning("ISIN code, ID_ISIN, ISIN number, TR.ISIN")
)

// source is a vendor or a publisher, with the names that are its own.
type source struct {
	name     string
	units    map[Meaning]string // that it uses without saying so
	headings headings
}

// sources are in order of rank.
var sources = []source{
	{name: "registries", headings: headings{
		Franking: "franking proportion, franked level, franked rate, frank rate, franking ratio, " +
			"dividend franking, div franking",
		TaxRate: "corporate tax rate for imputation purposes, corp tax rate, company tax, company rate",
		RecordDate: "books close, books close date, books closing date, books closing, books closed, book close, " +
			"book close date, book closure, book closure date, book closing date, date of record, record, " +
			"rec date, record dt, rec dt, record day, dividend record date, div record date, " +
			"holder of record date",
	}},
	{name: "brokers, for volumes", headings: headings{
		Volume: "trade volume, traded volume, trading volume, daily volume, share volume, volumes, volume shares, " +
			"vol traded, tot volume, quantity, qty, units traded, turnover, value traded, trades, " +
			"number of trades",
	}},
	{name: "Bloomberg", units: map[Meaning]string{Cap: "millions"}, headings: headings{
		PaymentDate:  "DVD_PAY_DT",
		DividendType: "DVD_TYP, DVD_TYP_LAST",
		Close:        "last px, PX_OFFICIAL_CLOSE",
		Open:         "open px",
		Volume:       "PX_VOLUME_1D, VOLUME_TOTAL",
		Cap:          "CUR_MKT_CAP, current market cap, cur mkt cap, HISTORICAL_MARKET_CAP, CRNCY_ADJ_MKT_CAP",
		Aside:        "PX_BID, PX_ASK, PX_MID, EQY_WEIGHTED_AVG_PX",
		RecordDate:   "DVD_RECORD_DT",
	}},
	{name: "Datastream", units: map[Meaning]string{Cap: "millions"}, headings: headings{
		Close:    "UP, UP#S, UP#T, unadjusted price",
		Adjusted: "P, P#S, P#T, PO, PH, PL",
		Open:     "UPO",
		Volume:   "UVO, VO, VO#T, turnover by volume, VA",
		Level:    "PI, price index",
		Cap:      "MV",
	}},
	{name: "Refinitiv", headings: headings{
		Code:        "instrument",
		Date:        "exchange date, TR.PriceClose.date, TR.PriceCloseDate, price close date",
		ExDate:      "dividend ex date, TR.DivExDate",
		PaymentDate: "TR.DivPayDate",
		Close:       "price close, TR.PriceClose, TR.ClosePrice, TRDPRC_1, trade close",
		Open:        "price open, TR.PriceOpen, TR.OpenPrice, OPEN_PRC, trade open",
		High:        "price high, TR.PriceHigh, TR.HighPrice, HIGH_1, trade high",
		Low:         "price low, TR.PriceLow, TR.LowPrice, LOW_1, trade low",
		Volume:      "ACVOL_UNS, ACVOL_1, TR.Volume, accumulated volume, TR.AccumulatedVolume, TRNOVR_UNS, NUM_MOVES",
		Cap:         "company market cap, TR.CompanyMarketCap, company market capitalization",
		RecordDate:  "TR.DivRecordDate",
	}},
	{name: "Compustat", headings: headings{
		Code:     "tic",
		Date:     "datadate",
		Currency: "curcdd",
		Close:    "prccd",
		Open:     "prcod",
		High:     "prchd",
		Low:      "prcld",
		Volume:   "cshtrd",
		Aside:    "gvkey, iid, ajexdi, prcstd, cshoc, trfd, qunit, exchg",
	}},
	{name: "CRSP", headings: headings{
		Date:   "DlyCalDt",
		Close:  "DlyClose, PRC, DlyPrc",
		Open:   "OPENPRC, DlyOpen",
		Volume: "DlyVol",
		Aside:  "PERMNO, PERMCO, SHROUT, RET, RETX, BIDLO, ASKHI, CFACPR, CFACSHR",
	}},
	{name: "SIRCA", headings: headings{
		Code:   "securityticker",
		Date:   "dateymd",
		Volume: "volumeonmkt, on market volume, volume on market, market volume",
		Aside:  "seniorsecurity, dayssince, factor",
	}},
	{name: "brokers", headings: headings{
		Code: "ticker code, ASX symbol, stock symbol, stock ticker, security symbol, trading symbol, share code, " +
			"instrument code, company ticker, sec code",
		Close: "CLS",
		Open:  "OPN",
		Aside: "bid, ask, mid",
	}},
	{name: "Stooq", headings: headings{
		Aside: "OPENINT, time, per",
	}},
	{name: "Reserve Bank", units: map[Meaning]string{InterestRate: "percent"}, headings: headings{
		Date:         "Series ID",
		InterestRate: "FIRMMBAB90D, FIRMMBAB90",
	}},
	// The ASX merges each of these headings over a code and a name.
	{name: "ASX", headings: headings{
		OldCode: "old details code, old details ASX code, old details",
		NewCode: "new details code, new details ASX code, new details",
	}},
	{name: "classifications", headings: headings{
		Sector: "TRBC economic sector name, GICS industry group, GICS industry group name, industry group, " +
			"industry sector, GICS industry, industry",
	}},
}
