package market

import (
	"cmp"
	"slices"
)

// Ordinary is the security type of an ordinary share.
const Ordinary = "ordinary"

// Dividend is a cash dividend, or one part of one: parts with the same code and ex-date add up.
type Dividend struct {
	Code         string
	ExDate       Date
	Cash         float64 // dollars a share, or units of its Currency
	FrankingPct  float64 // 0 to 100
	TaxRate      float64 // the rate it was franked at; zero means the general rate of its date
	SecurityType string
	Currency     string // its ISO 4217 code, in capitals; empty for Australian dollars
}

// FrankingRate returns the dividend's own tax rate, or else the general rate of its ex-date.
func (d Dividend) FrankingRate() float64 {
	if d.TaxRate > 0 {
		return d.TaxRate
	}
	return d.ExDate.IncomeYear().TaxRate()
}

// Credit returns the franking credit FC = D × f × t/(1 − t).
func (d Dividend) Credit() float64 {
	return d.Cash * d.FrankingPct / 100 * CreditPerDollar(d.FrankingRate())
}

// Bar is one day's unadjusted prices.
type Bar struct {
	Date   Date
	Traded bool    // volume was above zero, or the source gives no volume
	Open   float64 // zero where unknown
	Close  float64
}

// Level is the market index's close on one day.
type Level struct {
	Date  Date
	Close float64
}

// Cap is a firm's market capitalisation on one day.
type Cap struct {
	Code  string
	Date  Date
	Value float64
}

// Notice says that something happened to a firm on a day.
type Notice struct {
	Code string
	Date Date
}

// ExchangeRate is the units of a currency that one Australian dollar bought on a day.
type ExchangeRate struct {
	Date     Date
	Currency string // as in [Dividend]
	Rate     float64
}

// CodeChange is a firm's change of code. Its Date is the first day under the new one.
type CodeChange struct {
	OldCode, NewCode string
	Date             Date
}

// Firm says what is known of the firm that has a code. What is unknown is empty.
type Firm struct {
	Code    string
	Name    string
	Sector  string
	Country string // its ISO 3166 code of two capitals
	ISIN    string
}

// Data is a market. Order does not matter; apart from dividends, a code and date appear once.
// A nil Caps, CapitalChanges or Announcements means "never loaded", and turns its filter off.
type Data struct {
	Dividends      []Dividend
	Prices         map[string][]Bar
	Index          []Level
	Accumulation   []Level // the index with its dividends reinvested, on the days that have it
	Caps           []Cap
	CapitalChanges []Notice
	Announcements  []Notice // the price-sensitive ones
	ExchangeRates  []ExchangeRate
	CodeChanges    []CodeChange
	Firms          []Firm

	codes *Codes // set once every firm is under its latest code
}

// Calendar is the trading days, which are the index's dates, in order.
type Calendar []Level

// NewCalendar returns a sorted copy of index.
func NewCalendar(index []Level) Calendar {
	return slices.SortedFunc(slices.Values(index), func(a, b Level) int { return cmp.Compare(a.Date, b.Date) })
}

// Day returns the position of d and true if it is a trading day, or else the position of the next
// trading day and false.
func (c Calendar) Day(d Date) (int, bool) {
	return slices.BinarySearchFunc(c, d, func(l Level, d Date) int { return int(l.Date - d) })
}

// Return is the index's return from the day before to day, which must be above zero.
func (c Calendar) Return(day int) float64 { return c[day].Close/c[day-1].Close - 1 }
