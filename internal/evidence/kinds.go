package evidence

import (
	"strconv"

	"example.com/gamma/futures"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/market"
)

// Kind is a kind of data.
type Kind string

// The kinds.
const (
	Dividends      Kind = "dividends"
	Prices         Kind = "prices"
	Index          Kind = "index"
	MarketCaps     Kind = "market-caps"
	CapitalChanges Kind = "capital-changes"
	Announcements  Kind = "announcements"
	Tax            Kind = "tax"
	Ownership      Kind = "ownership"
	Accounts       Kind = "franking-accounts"
	Futures        Kind = "futures"
	Rates          Kind = "rates"
	ExchangeRates  Kind = "exchange-rates"
	CodeChanges    Kind = "code-changes"
	Firms          Kind = "firms"
)

// EventTable marks the file behind --events where inputs are listed. It is never loaded.
const EventTable Kind = "events"

// definitions is the one table of kinds, in the order in which they are listed.
var definitions = []Definition{
	{
		Kind:          Dividends,
		Help:          "Load dividends: code, ex_date, amount, franking_pct.",
		usedBy:        dropOffStudy,
		Table:         "dividends",
		columnAddedIn: map[string]int{"currency": 3},
		MaxRowsInFile: 500_000,
		bounds:        map[string]bounds{"amount": positive, "franking_pct": {high: 100}, "tax_rate": {high: 0.99}},
		records: recordType[Dividend]{
			rows: func(r *Records) *[]Dividend { return &r.Dividends },
			columns: func(d *Dividend) columns {
				return d.withOrigin(columns{
					{Name: "code", Text: &d.Code},
					{Name: "ex_date", Date: &d.ExDate},
					{Name: "amount", Number: &d.Cash},
					{Name: "franking_pct", Number: &d.FrankingPct},
					{Name: "tax_rate", Number: &d.TaxRate},
					{Name: "security_type", Text: &d.SecurityType},
					{Name: "currency", Text: &d.Currency},
				})
			},
			key: func(d Dividend) key { return key{name: d.Code, date: d.ExDate} },
			addToInputs: func(in *Inputs, rows []Dividend) {
				in.Market.Dividends = mapRows(rows, func(d Dividend) market.Dividend { return d.Dividend })
			},
		},
		replaceFrom: func(in, from *Inputs) { in.Market.Dividends = from.Market.Dividends },
	},
	{
		Kind:        Prices,
		Help:        "Load unadjusted daily prices: code, date, close, and optionally open and volume.",
		usedBy:      dropOffStudy,
		Table:       "price_blocks",
		maxInBundle: 20_000_000,
		bounds:      map[string]bounds{"close": positive},
		records: recordType[Price]{
			rows:    func(r *Records) *[]Price { return &r.Prices },
			columns: priceColumns,
			key:     func(p Price) key { return key{name: p.Code, date: p.Date} },
		},
		replaceFrom: func(in, from *Inputs) { in.Market.Prices = from.Market.Prices },
	},
	{
		Kind:            Index,
		Help:            "Load a market index: date, close. Its dates are the trading calendar.",
		usedBy:          dropOffStudy,
		Table:           "index_levels",
		columnAddedIn:   map[string]int{"accumulation": 2},
		MaxRowsInFile:   5_000_000,
		bounds:          map[string]bounds{"close": positive, "accumulation": positiveIfKnown},
		separateColumns: []string{"accumulation"},
		records: recordType[Level]{
			rows: func(r *Records) *[]Level { return &r.Index },
			columns: func(l *Level) columns {
				return l.withOrigin(columns{
					{Name: "code", Text: &l.Code},
					{Name: "date", Date: &l.Date},
					{Name: "close", Number: &l.Close},
					{Name: "accumulation", Number: &l.Accumulation},
				})
			},
			key:           func(l Level) key { return key{date: l.Date} },
			selectInForce: levelsInForce,
			addToInputs:   useLevels,
		},
		replaceFrom: func(in, from *Inputs) {
			in.Market.Index = from.Market.Index
			in.Market.Accumulation = from.Market.Accumulation
		},
	},
	{
		Kind:          MarketCaps,
		Help:          "Load market capitalisations: code, date, market_cap.",
		usedBy:        dropOffStudy,
		Table:         "market_caps",
		maxInBundle:   5_000_000,
		MaxRowsInFile: 20_000_000,
		bounds:        map[string]bounds{"market_cap": positive},
		records: recordType[MarketCap]{
			rows: func(r *Records) *[]MarketCap { return &r.Caps },
			columns: func(v *MarketCap) columns {
				return v.withOrigin(columns{
					{Name: "code", Text: &v.Code},
					{Name: "date", Date: &v.Date},
					{Name: "market_cap", Number: &v.Value},
				})
			},
			key: func(v MarketCap) key { return key{name: v.Code, date: v.Date} },
			addToInputs: func(in *Inputs, rows []MarketCap) {
				in.Market.Caps = mapRows(rows, func(v MarketCap) market.Cap { return v.Cap })
			},
		},
		replaceFrom: func(in, from *Inputs) { in.Market.Caps = from.Market.Caps },
	},
	{
		Kind:          CapitalChanges,
		Help:          "Load the dates of share splits and issues: code, date.",
		usedBy:        dropOffStudy,
		Table:         "capital_changes",
		MaxRowsInFile: 5_000_000,
		records: recordType[Notice]{
			rows:        func(r *Records) *[]Notice { return &r.CapitalChanges },
			columns:     noticeColumns,
			key:         noticeKey,
			addToInputs: func(in *Inputs, rows []Notice) { in.Market.CapitalChanges = notices(rows) },
		},
		replaceFrom: func(in, from *Inputs) { in.Market.CapitalChanges = from.Market.CapitalChanges },
	},
	{
		Kind:          Announcements,
		Help:          "Load company announcements: code, date, price_sensitive.",
		usedBy:        dropOffStudy,
		Table:         "announcements",
		columnAddedIn: map[string]int{"after_close": 5},
		maxInBundle:   5_000_000,
		MaxRowsInFile: 5_000_000,
		records: recordType[Notice]{
			rows:        func(r *Records) *[]Notice { return &r.Announcements },
			columns:     announcementColumns,
			key:         noticeKey,
			addToInputs: func(in *Inputs, rows []Notice) { in.Market.Announcements = notices(rows) },
		},
		replaceFrom: func(in, from *Inputs) { in.Market.Announcements = from.Market.Announcements },
	},
	{
		Kind:          Tax,
		Help:          "Load ATO Taxation Statistics workbooks, or a table of year, series, amount.",
		usedBy:        utilisationStudy,
		Table:         "tax_figures",
		describeKey:   nameAndYear,
		MaxRowsInFile: 200_000,
		records: recordType[Figure]{
			rows: func(r *Records) *[]Figure { return &r.Tax },
			columns: func(f *Figure) columns {
				return f.withOrigin(columns{
					{Name: "series", Text: (*string)(&f.Series)},
					{Name: "year_starting", Whole: (*int)(&f.Year)},
					{Name: "edition_starting", Whole: (*int)(&f.Edition)},
					{Name: "amount", Number: &f.Amount},
				})
			},
			key:           func(f Figure) key { return key{name: string(f.Series), date: f.Year.Start()} },
			selectInForce: figuresInForce,
			addToInputs:   useFigures,
		},
		replaceFrom: func(in, from *Inputs) { in.Tax = from.Tax },
	},
	{
		Kind:          Ownership,
		Help:          "Load ABS equity workbooks, or a table of quarter, market, holder, amount.",
		usedBy:        utilisationStudy,
		Table:         "holdings",
		describeKey:   func(k key) string { return "the quarter to " + k.date.String() },
		MaxRowsInFile: 200_000,
		records: recordType[Holding]{
			rows: func(r *Records) *[]Holding { return &r.Ownership },
			columns: func(h *Holding) columns {
				return h.withOrigin(columns{
					{Name: "quarter_end", Date: &h.QuarterEnd},
					{Name: "listed", Flag: &h.Listed},
					{Name: "holder", Text: &h.Holder},
					{Name: "amount", Number: &h.Amount},
					{Name: "blank_cells", Whole: &h.Blanks},
					{Name: "edition", Date: &h.Edition},
				})
			},
			key:           func(h Holding) key { return key{name: strconv.FormatBool(h.Listed), date: h.QuarterEnd} },
			selectInForce: holdingsInForce,
			addToInputs:   useHoldings,
		},
		replaceFrom: func(in, from *Inputs) { in.Holdings = from.Holdings },
	},
	{
		Kind:          Accounts,
		Help:          "Load company franking accounts: code, year, closing, distributed.",
		usedBy:        utilisationStudy,
		Table:         "franking_accounts",
		describeKey:   nameAndYear,
		columnAddedIn: map[string]int{"currency": 5},
		MaxRowsInFile: 200_000,
		bounds:        map[string]bounds{"opening": anyIfKnown, "closing": anyIfKnown, "distributed": anyIfKnown},
		records: recordType[Account]{
			rows: func(r *Records) *[]Account { return &r.Accounts },
			columns: func(a *Account) columns {
				return a.withOrigin(columns{
					{Name: "code", Text: &a.Code},
					{Name: "year_starting", Whole: (*int)(&a.Year)},
					{Name: "opening", Number: &a.Opening},
					{Name: "closing", Number: &a.Closing},
					{Name: "distributed", Number: &a.Distributed},
					{Name: "currency", Text: &a.Currency},
				})
			},
			key:         func(a Account) key { return key{name: a.Code, date: a.Year.Start()} },
			addToInputs: func(in *Inputs, rows []Account) { in.DeclaredAccounts = rows },
		},
		replaceFrom: func(in, from *Inputs) { in.DeclaredAccounts = from.DeclaredAccounts },
	},
	{
		Kind:          Futures,
		Help:          "Load prices of futures or LEPOs: code, date, expiry, price, and optionally strike, spot, underlying.",
		usedBy:        futuresStudy,
		Table:         "futures",
		Migration:     2,
		maxInBundle:   5_000_000,
		MaxRowsInFile: 5_000_000,
		bounds:        map[string]bounds{"price": positive, "spot": positiveIfKnown},
		records: recordType[Trade]{
			rows: func(r *Records) *[]Trade { return &r.Futures },
			columns: func(t *Trade) columns {
				return t.withOrigin(columns{
					{Name: "code", Text: &t.Code},
					{Name: "underlying", Text: (*string)(&t.Underlying)},
					{Name: "date", Date: &t.Date},
					{Name: "expiry", Date: &t.Expiry},
					{Name: "price", Number: &t.Price},
					{Name: "strike", Number: &t.Strike},
					{Name: "spot", Number: &t.Spot},
				})
			},
			key: func(t Trade) key { return key{name: t.Code, date: t.Date, expiry: t.Expiry, strike: t.Strike} },
			addToInputs: func(in *Inputs, rows []Trade) {
				in.Futures = mapRows(rows, func(t Trade) futures.Trade { return t.Trade })
			},
		},
		replaceFrom: func(in, from *Inputs) { in.Futures = from.Futures },
	},
	{
		Kind:          Rates,
		Help:          "Load interest rates: date, rate; or the Reserve Bank's table F1.",
		usedBy:        futuresStudy,
		Table:         "rates",
		Migration:     2,
		MaxRowsInFile: 200_000,
		bounds:        map[string]bounds{"rate": {low: -1, high: 1}},
		records: recordType[Rate]{
			rows: func(r *Records) *[]Rate { return &r.Rates },
			columns: func(r *Rate) columns {
				return r.withOrigin(columns{{Name: "date", Date: &r.Date}, {Name: "rate", Number: &r.Value}})
			},
			key: func(r Rate) key { return key{date: r.Date} },
			addToInputs: func(in *Inputs, rows []Rate) {
				in.Rates = mapRows(rows, func(r Rate) futures.Rate { return r.Rate })
			},
		},
		replaceFrom: func(in, from *Inputs) { in.Rates = from.Rates },
	},
	{
		Kind:          ExchangeRates,
		Help:          "Load exchange rates, as units for A$1: date, currency, rate; or the Reserve Bank's table F11.1.",
		usedBy:        dropOffStudy | utilisationStudy,
		Table:         "exchange_rates",
		Migration:     3,
		maxInBundle:   2_000_000,
		MaxRowsInFile: 2_000_000,
		bounds:        map[string]bounds{"rate": positive},
		records: recordType[ExchangeRate]{
			rows: func(r *Records) *[]ExchangeRate { return &r.ExchangeRates },
			columns: func(r *ExchangeRate) columns {
				return r.withOrigin(columns{
					{Name: "date", Date: &r.Date},
					{Name: "currency", Text: &r.Currency},
					{Name: "rate", Number: &r.Rate},
				})
			},
			key: func(r ExchangeRate) key { return key{name: r.Currency, date: r.Date} },
			addToInputs: func(in *Inputs, rows []ExchangeRate) {
				in.Market.ExchangeRates = mapRows(rows, func(r ExchangeRate) market.ExchangeRate { return r.ExchangeRate })
			},
		},
		replaceFrom: func(in, from *Inputs) { in.Market.ExchangeRates = from.Market.ExchangeRates },
	},
	{
		Kind:          CodeChanges,
		Help:          "Load changes of code: old_code, new_code, date.",
		usedBy:        dropOffStudy,
		Table:         "code_changes",
		Migration:     3,
		MaxRowsInFile: 200_000,
		records: recordType[CodeChange]{
			rows: func(r *Records) *[]CodeChange { return &r.CodeChanges },
			columns: func(c *CodeChange) columns {
				return c.withOrigin(columns{
					{Name: "old_code", Text: &c.OldCode},
					{Name: "new_code", Text: &c.NewCode},
					{Name: "date", Date: &c.Date},
				})
			},
			key: func(c CodeChange) key { return key{name: c.OldCode, date: c.Date} },
			addToInputs: func(in *Inputs, rows []CodeChange) {
				in.Market.CodeChanges = mapRows(rows, func(c CodeChange) market.CodeChange { return c.CodeChange })
			},
		},
		replaceFrom: func(in, from *Inputs) { in.Market.CodeChanges = from.Market.CodeChanges },
	},
	{
		Kind:            Firms,
		Help:            "Load a list of firms: code, and any of name, sector, country, isin.",
		usedBy:          dropOffStudy,
		Table:           "firms",
		separateColumns: []string{"name", "sector", "country", "isin"},
		describeKey:     func(k key) string { return k.name },
		Migration:       3,
		MaxRowsInFile:   200_000,
		records: recordType[Firm]{
			rows: func(r *Records) *[]Firm { return &r.Firms },
			columns: func(f *Firm) columns {
				return f.withOrigin(columns{
					{Name: "code", Text: &f.Code},
					{Name: "name", Text: &f.Name},
					{Name: "sector", Text: &f.Sector},
					{Name: "country", Text: &f.Country},
					{Name: "isin", Text: &f.ISIN},
				})
			},
			key:           func(f Firm) key { return key{name: f.Code} },
			selectInForce: firmsInForce,
			addToInputs:   useFirms,
		},
		replaceFrom: func(in, from *Inputs) { in.Market.Firms = from.Market.Firms },
	},
}

func noticeColumns(n *Notice) columns {
	return n.withOrigin(columns{
		{Name: "code", Text: &n.Code},
		{Name: "date", Date: &n.Date},
		{Name: "matters", Flag: &n.AffectsPrice},
	})
}

func announcementColumns(n *Notice) columns {
	return append(noticeColumns(n), frame.Column{Name: "after_close", Flag: &n.AfterClose})
}

func nameAndYear(k key) string { return k.name + " " + k.date.IncomeYear().String() }

func noticeKey(n Notice) key { return key{name: n.Code, date: n.Date} }

func priceColumns(p *Price) columns {
	return p.withOrigin(columns{
		{Name: "code", Text: &p.Code},
		{Name: "date", Date: &p.Date},
		{Name: "open", Number: &p.Open},
		{Name: "close", Number: &p.Close},
		{Name: "traded", Flag: &p.Traded},
	})
}
