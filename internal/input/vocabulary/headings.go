// Package vocabulary holds what people and vendors call things: columns, securities and dividends.
//
// To teach Gamma a vendor's names, add its rows to the table in this file.
package vocabulary

import "slices"

// Meaning is what a column holds.
type Meaning string

// The meanings.
const (
	Code             Meaning = "code"
	Date             Meaning = "date"
	BareDate         Meaning = "date of any kind"
	ExDate           Meaning = "ex-date"
	PaymentDate      Meaning = "payment date"
	ChangeDate       Meaning = "date of a capital change"
	AnnouncementDate Meaning = "date of an announcement"
	Sensitive        Meaning = "price-sensitive"
	Currency         Meaning = "currency"
	SecurityType     Meaning = "security type"
	DividendType     Meaning = "dividend type"

	Dividend  Meaning = "dividend"
	Franking  Meaning = "franked percentage"
	Franked   Meaning = "franked amount"
	Unfranked Meaning = "unfranked amount"
	Credit    Meaning = "credit"
	TaxRate   Meaning = "tax rate"

	Open     Meaning = "open"
	High     Meaning = "high"
	Low      Meaning = "low"
	Close    Meaning = "close"
	Adjusted Meaning = "adjusted price"
	Volume   Meaning = "volume"
	Level    Meaning = "index level"
	Cap      Meaning = "market cap"
	// Exchange is where a security trades, and Founding the date of something in a firm's past.
	Exchange Meaning = "exchange"
	Founding Meaning = "date of listing"
	// Aside is a number that comes with prices, and does not bear on them.
	Aside Meaning = "aside"

	CumPrice     Meaning = "cum price"
	ExPrice      Meaning = "ex price"
	ExOpen       Meaning = "ex open"
	MarketReturn Meaning = "market return"
	Volatility   Meaning = "volatility"
	CapShare     Meaning = "cap share"

	Accumulation Meaning = "accumulation index"
	Expiry       Meaning = "expiry"
	Settlement   Meaning = "price of a contract"
	Strike       Meaning = "strike"
	Spot         Meaning = "spot price"
	Underlying   Meaning = "kind of underlying"
	InterestRate Meaning = "interest rate"

	AssetClass       Meaning = "asset class"
	Year             Meaning = "year"
	Quarter          Meaning = "quarter"
	Series           Meaning = "series"
	Holder           Meaning = "holder"
	Total            Meaning = "total"
	ClosingBalance   Meaning = "closing balance"
	OpeningBalance   Meaning = "opening balance"
	Distributed      Meaning = "credits distributed"
	FrankedDividends Meaning = "franked dividends"
)

// term is the headings that one source gives to one meaning, best first, with commas between.
// Case, punctuation and units do not count.
type term struct {
	source   string
	meaning  Meaning
	headings string
	unit     string // that the source uses without saying so
}

// common is the source of the names in general use. They outrank a vendor's, which are only fallbacks.
const common = "common"

var terms = slices.Concat(commonTerms, dividendTerms, listTerms)

var commonTerms = []term{
	{
		source:  common,
		meaning: Code,
		headings: "ASX code, ticker, symbol, ASX ticker, ticker symbol, security code, stock code, " +
			"company code, issuer code, RIC, ASX, stock, security",
	},
	{
		source:  common,
		meaning: Date,
		headings: "date, trade date, trading date, price date, market date, DTYYYYMMDD, dates, day, " +
			"as at, datetime, timestamp",
	},
	{source: common, meaning: BareDate, headings: "date"},
	{
		source:  common,
		meaning: ExDate,
		headings: "ex-dividend date, ex-div date, ex-dividend, ex-div, ex dt, ex day, DVD_EX_DT, " +
			"ex/eff date, ex-distribution date",
	},
	{
		source:  common,
		meaning: PaymentDate,
		headings: "pay date, payable date, date payable, payable, date paid, paid date, paid on, " +
			"dividend payment date, dividend pay date, div pay date, date " +
			"of payment, pay day, pay dt, payment dt, pmt date",
	},
	{source: common, meaning: ChangeDate, headings: "ex date, effective date, split date, change date"},
	{
		source:   common,
		meaning:  AnnouncementDate,
		headings: "announcement date, release date, announced, released, datetime, timestamp",
	},
	{source: common, meaning: Sensitive, headings: "price sens, market sensitive, sensitive, is price sensitive"},
	{source: common, meaning: Currency, headings: "ccy, crncy, curr, currency code, dividend currency"},
	{
		source:   common,
		meaning:  SecurityType,
		headings: "security description, instrument type, share type, share class, asset type",
	},
	{
		source:  common,
		meaning: DividendType,
		headings: "div type, distribution type, payment type, event type, action type, " +
			"corporate action, corporate action type",
	},

	{
		source:  common,
		meaning: Dividend,
		headings: "amount, dividend, dividend amount, div amount, cash dividend, dividend per share, " +
			"amount per share, DPS, cash amount, div amt, div, dividends, net dividend, distribution, CPS, CPU",
	},
	{
		source:  common,
		meaning: Franking,
		headings: "franking, franked, frank, franking level, franking rate, franking fraction, " +
			"franked proportion",
	},
	{
		source:  "registries",
		meaning: Franking,
		headings: "franking proportion, franked level, franked rate, frank rate, franking ratio, " +
			"dividend franking, div franking",
	},
	{
		source:  common,
		meaning: Franked,
		headings: "franked amt, franked dividend, franked div, franked DPS, franked part, amount franked, " +
			"franked amount per share, franked amount per security, franked " +
			"dividend per share, franked per share, franked, franked portion",
	},
	{
		source:  common,
		meaning: Unfranked,
		headings: "unfranked amt, unfranked dividend, unfranked div, unfranked DPS, unfranked part, " +
			"unfranked amount per share, unfranked amount per security, unfranked, unfranked portion",
	},
	{
		source:  common,
		meaning: Credit,
		headings: "franking credit, franking credits, imputation credit, franking credit per share, " +
			"credit amount, FC",
	},
	{source: common, meaning: TaxRate, headings: "company tax rate, corporate tax rate, franking tax rate"},
	{
		source:   "registries",
		meaning:  TaxRate,
		headings: "corporate tax rate for imputation purposes, corp tax rate, company tax, company rate",
	},

	{source: common, meaning: Open, headings: "open, open price, opening price, PX_OPEN"},
	{source: common, meaning: High, headings: "high, high price, PX_HIGH"},
	{source: common, meaning: Low, headings: "low, low price, PX_LOW"},
	{
		source:  common,
		meaning: Close,
		headings: "close, close price, closing price, unadjusted close, close/last, PX_LAST, last, " +
			"last price, last sale, closing, price",
	},
	{
		source:  common,
		meaning: Adjusted,
		headings: "adj close, adjusted close, adjusted, adj, adj price, adjusted price, close adjusted, " +
			"adj open, adj high, adj low",
	},
	{source: common, meaning: Volume, headings: "volume, vol, PX_VOLUME, volume traded, shares traded, total volume"},
	{
		source:  "brokers",
		meaning: Volume,
		headings: "trade volume, traded volume, trading volume, daily volume, share volume, volumes, " +
			"volume shares, vol traded, tot volume, quantity, qty, units " +
			"traded, turnover, value traded, trades, number of trades",
	},
	{source: common, meaning: Level, headings: "level, index level, index value, value, index"},
	{
		source:  common,
		meaning: Cap,
		headings: "market cap, market capitalisation, market capitalization, mkt cap, mcap, " +
			"market value, capitalisation, cap",
	},
	{
		source:  common,
		meaning: Aside,
		headings: "change, chg, net change, return, VWAP, bid price, ask price, dividends, stock splits, " +
			"capital gains, previous close, prev close, year, month, week, " +
			"weekday, total, rank, batch, line, row, id, unnamed 0",
	},

	{source: "Bloomberg", meaning: PaymentDate, headings: "DVD_PAY_DT"},
	{source: "Bloomberg", meaning: DividendType, headings: "DVD_TYP, DVD_TYP_LAST"},
	{source: "Bloomberg", meaning: Close, headings: "last px, PX_OFFICIAL_CLOSE"},
	{source: "Bloomberg", meaning: Open, headings: "open px"},
	{source: "Bloomberg", meaning: Volume, headings: "PX_VOLUME_1D, VOLUME_TOTAL"},
	{
		source:   "Bloomberg",
		meaning:  Cap,
		headings: "CUR_MKT_CAP, current market cap, cur mkt cap, HISTORICAL_MARKET_CAP, CRNCY_ADJ_MKT_CAP",
		unit:     "millions",
	},
	{source: "Bloomberg", meaning: Aside, headings: "PX_BID, PX_ASK, PX_MID, EQY_WEIGHTED_AVG_PX"},

	{source: "Datastream", meaning: Close, headings: "UP, UP#S, UP#T, unadjusted price"},
	{source: "Datastream", meaning: Adjusted, headings: "P, P#S, P#T, PO, PH, PL"},
	{source: "Datastream", meaning: Open, headings: "UPO"},
	{source: "Datastream", meaning: Volume, headings: "UVO, VO, VO#T, turnover by volume, VA"},
	{source: "Datastream", meaning: Level, headings: "PI, price index"},
	{source: "Datastream", meaning: Cap, headings: "MV", unit: "millions"},

	{source: "Refinitiv", meaning: Code, headings: "instrument"},
	{
		source:   "Refinitiv",
		meaning:  Date,
		headings: "exchange date, TR.PriceClose.date, TR.PriceCloseDate, price close date",
	},
	{source: "Refinitiv", meaning: ExDate, headings: "dividend ex date, TR.DivExDate"},
	{source: "Refinitiv", meaning: PaymentDate, headings: "TR.DivPayDate"},
	{source: "Refinitiv", meaning: Close, headings: "price close, TR.PriceClose, TR.ClosePrice, TRDPRC_1, trade close"},
	{source: "Refinitiv", meaning: Open, headings: "price open, TR.PriceOpen, TR.OpenPrice, OPEN_PRC, trade open"},
	{source: "Refinitiv", meaning: High, headings: "price high, TR.PriceHigh, TR.HighPrice, HIGH_1, trade high"},
	{source: "Refinitiv", meaning: Low, headings: "price low, TR.PriceLow, TR.LowPrice, LOW_1, trade low"},
	{
		source:  "Refinitiv",
		meaning: Volume,
		headings: "ACVOL_UNS, ACVOL_1, TR.Volume, accumulated volume, TR.AccumulatedVolume, " +
			"TRNOVR_UNS, NUM_MOVES",
	},
	{
		source:   "Refinitiv",
		meaning:  Cap,
		headings: "company market cap, TR.CompanyMarketCap, company market capitalization",
	},

	{source: "Compustat", meaning: Code, headings: "tic"},
	{source: "Compustat", meaning: Date, headings: "datadate"},
	{source: "Compustat", meaning: Currency, headings: "curcdd"},
	{source: "Compustat", meaning: Close, headings: "prccd"},
	{source: "Compustat", meaning: Open, headings: "prcod"},
	{source: "Compustat", meaning: High, headings: "prchd"},
	{source: "Compustat", meaning: Low, headings: "prcld"},
	{source: "Compustat", meaning: Volume, headings: "cshtrd"},
	{source: "Compustat", meaning: Aside, headings: "gvkey, iid, ajexdi, prcstd, cshoc, trfd, qunit, exchg"},

	{source: "CRSP", meaning: Date, headings: "DlyCalDt"},
	{source: "CRSP", meaning: Close, headings: "DlyClose, PRC, DlyPrc"},
	{source: "CRSP", meaning: Open, headings: "OPENPRC, DlyOpen"},
	{source: "CRSP", meaning: Volume, headings: "DlyVol"},
	{source: "CRSP", meaning: Aside, headings: "PERMNO, PERMCO, SHROUT, RET, RETX, BIDLO, ASKHI, CFACPR, CFACSHR"},

	{source: "SIRCA", meaning: Code, headings: "securityticker"},
	{source: "SIRCA", meaning: Date, headings: "dateymd"},
	{source: "SIRCA", meaning: Volume, headings: "volumeonmkt, on market volume, volume on market, market volume"},
	{source: "SIRCA", meaning: Aside, headings: "seniorsecurity, dayssince, factor"},

	{
		source:  "brokers",
		meaning: Code,
		headings: "ticker code, ASX symbol, stock symbol, stock ticker, security symbol, trading symbol, " +
			"share code, instrument code, company ticker, sec code",
	},
	{source: "brokers", meaning: Close, headings: "CLS"},
	{source: "brokers", meaning: Open, headings: "OPN"},
	{source: "brokers", meaning: Aside, headings: "bid, ask, mid"},
	{
		source:   common,
		meaning:  Exchange,
		headings: "exchange, exchange code, exchange name, exch, exch code, primary exchange, market, MIC, venue",
	},
	{
		source:  common,
		meaning: Founding,
		headings: "listing date, list date, listed, date listed, listed on, first listed, official listing date, " +
			"IPO date, float date, admission date, incorporation date, founded, delisting date, balance date",
	},

	{source: "Stooq", meaning: Aside, headings: "OPENINT, time, per"},

	{
		source:  common,
		meaning: Accumulation,
		headings: "accumulation index, accumulation, accum, total return index, total return, " +
			"TRI, RI, TOT_RETURN_INDEX_GROSS_DVDS, tot return ind, return index",
	},
	{
		source:  common,
		meaning: Expiry,
		headings: "expiry date, expiration, expiration date, expires, maturity, maturity date, " +
			"last trading day",
	},
	{
		source:   common,
		meaning:  Settlement,
		headings: "futures price, settlement price, settlement, settle, PX_SETTLE, premium",
	},
	{source: common, meaning: Strike, headings: "strike price, exercise price, exercise"},
	{source: common, meaning: Spot, headings: "spot price, underlying price, share price, stock price, index level"},
	{source: common, meaning: Underlying, headings: "underlying type, underlying kind"},
	{
		source:   common,
		meaning:  InterestRate,
		headings: "interest rate, yield, bank bill rate, BBSW, risk-free rate, value",
	},
	{source: "Reserve Bank", meaning: Date, headings: "Series ID"},
	{source: "Reserve Bank", meaning: InterestRate, headings: "FIRMMBAB90D, FIRMMBAB90", unit: "percent"},

	{source: common, meaning: CumPrice, headings: "Pcum, cum, cum-dividend price, cum close"},
	{source: common, meaning: ExPrice, headings: "Pex, ex-dividend price, ex close"},
	{source: common, meaning: ExOpen, headings: "ex open price"},
	{source: common, meaning: MarketReturn, headings: "index return, mkt return, rm"},
	{source: common, meaning: Volatility, headings: "sigma"},
	{source: common, meaning: CapShare, headings: "market cap share"},

	{source: common, meaning: AssetClass, headings: "asset class, asset, class, asset name"},
	{source: common, meaning: Year, headings: "income year, financial year, FY"},
	{source: common, meaning: Quarter, headings: "period, date"},
	{source: common, meaning: Series, headings: "item"},
	{source: common, meaning: Holder, headings: "sector"},
	{source: common, meaning: Total, headings: "value, total"},
	{
		source:  common,
		meaning: ClosingBalance,
		headings: "closing balance, franking balance, closing franking account balance, " +
			"franking account balance, balance",
	},
	{
		source:   common,
		meaning:  OpeningBalance,
		headings: "opening balance, opening franking balance, opening franking account balance",
	},
	{
		source:   common,
		meaning:  Distributed,
		headings: "credits distributed, franking credits distributed, credits paid, credits",
	},
	{source: common, meaning: FrankedDividends, headings: "franked dividends paid"},
}
