package futures

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"example.com/gamma/dropoff"
	"example.com/gamma/market"
)

// Underlying is what a contract is on.
type Underlying string

// The underlyings.
const (
	Share Underlying = "share"
	Index Underlying = "index"
)

// Trade is one day's price of a contract, which is a code with an expiry.
type Trade struct {
	Code       string
	Underlying Underlying
	Date       market.Date
	Expiry     market.Date
	Price      float64
	Strike     float64
	Spot       float64 // NaN or zero where not given: a share's close is then used
}

// Rate is an interest rate for a year, as a fraction.
type Rate struct {
	Date  market.Date
	Value float64
}

// Market is what trades are set against.
type Market struct {
	Rates []Rate
	// Dividends is every dividend, of whatever status, as [dropoff.Panel.Ledger] gives them with no rules.
	Dividends []dropoff.Event
	Prices    map[string][]market.Bar
}

// Status says whether a trade is in the sample, or the first reason why not.
type Status string

// The statuses, in the order in which they apply.
const (
	StatusNoRate          Status = "no_rate"
	StatusNoSpot          Status = "no_spot"
	StatusBeyondDividends Status = "beyond_dividends" // it expires after the last ex-date that is known
	StatusNoDividend      Status = "no_dividend"
	StatusYield           Status = "yield"
	StatusGap             Status = "gap"
	StatusKept            Status = "kept"
)

// StatusExcluded is what [Exclude] gives a trade that would otherwise be kept.
const StatusExcluded Status = "excluded"

// StatusSecurityType is what [KeepTypes] gives a trade that would otherwise be kept.
const StatusSecurityType Status = "security_type"

// StatusNoExchangeRate is that of a trade which prices a foreign dividend that no rate converts.
const StatusNoExchangeRate Status = "no_exchange_rate"

// Statuses returns every other status that [Ledger] gives, in the order in which they apply.
func Statuses() []Status {
	return []Status{
		StatusNoRate,
		StatusNoSpot,
		StatusBeyondDividends,
		StatusNoDividend,
		StatusYield,
		StatusGap,
		StatusKept,
	}
}

const (
	oldestRate   = 7 // days
	largestYield = 0.10
	largestGap   = 0.15
	daysPerYear  = 365
)

// Entry is a trade with its terms of the regression. A number that is unknown is NaN.
type Entry struct {
	Trade
	Rate     float64
	Gap      float64
	Dividend float64 // ΣD(1 + ru)/S
	Credit   float64 // ΣFC/S
	Status   Status
	Reason   string // for which it is excluded

	isCovered bool    // by an exclusion, or for its type of security, whatever its status
	interest  float64 // ΣD·ru/S
	franked   float64 // ΣD·f/S, for the franked share f of each dividend
}

// payment is the cash and credit of one ex-date: for a share in dollars, and for an index per point.
type payment struct {
	date         market.Date
	cash, credit float64
	franked      float64 // the part of cash that carries the credit
}

// Ledger returns every trade with its status, in order of date, code and expiry.
func Ledger(trades []Trade, m Market) []Entry {
	rates := slices.SortedFunc(slices.Values(m.Rates), func(a, b Rate) int { return cmp.Compare(a.Date, b.Date) })
	ofShares, ofIndex, lastExDate := payments(m.Dividends)
	var entries []Entry
	for _, t := range trades {
		e := Entry{Trade: t, Rate: rateOn(rates, t.Date)}
		if !(e.Spot > 0) {
			e.Spot = m.close(t)
		}
		carried := e.Spot * (1 + e.Rate*years(t.Expiry-t.Date))
		e.Gap = (carried - t.Price - t.Strike) / e.Spot
		if t.Underlying == Index {
			e.addPayments(ofIndex, 1)
		} else {
			e.addPayments(ofShares[t.Code], e.Spot)
		}
		e.Status = e.status(lastExDate)
		entries = append(entries, e)
	}
	slices.SortFunc(entries, func(a, b Entry) int {
		return cmp.Or(
			cmp.Compare(a.Date, b.Date),
			cmp.Compare(a.Code, b.Code),
			cmp.Compare(a.Expiry, b.Expiry),
			cmp.Compare(a.Strike, b.Strike),
		)
	})
	return entries
}

func years(days market.Date) float64 { return float64(days) / daysPerYear }

// payments sorts the dividends by firm. An index pays Σ cap share × D/Pcum for each point of its level.
func payments(dividends []dropoff.Event) (ofShares map[string][]payment, ofIndex []payment, last market.Date) {
	ofShares = map[string][]payment{}
	for _, d := range dividends {
		last = max(last, d.ExDate)
		ofShares[d.Code] = append(ofShares[d.Code], paymentOf(d, 1))
		if weight := d.CapShare / d.CumPrice; weight > 0 {
			ofIndex = append(ofIndex, paymentOf(d, weight))
		}
	}
	return ofShares, ofIndex, last
}

func paymentOf(d dropoff.Event, shares float64) payment {
	cash := shares * d.Dividend
	return payment{date: d.ExDate, cash: cash, credit: shares * d.Credit, franked: cash * d.FrankingPct / 100}
}

// rateOn returns the latest rate on or shortly before a date, or NaN.
func rateOn(rates []Rate, date market.Date) float64 {
	after := sort.Search(len(rates), func(i int) bool { return rates[i].Date > date })
	if after == 0 || date-rates[after-1].Date > oldestRate {
		return math.NaN()
	}
	return rates[after-1].Value
}

// close returns the price of a trade's share at the end of its day, or NaN.
func (m Market) close(t Trade) float64 {
	for _, bar := range m.Prices[t.Code] {
		if bar.Date == t.Date && bar.Traded && t.Underlying != Index {
			return bar.Close
		}
	}
	return math.NaN()
}

// addPayments sums what goes ex after the trade and by expiry. Cash earns interest until then.
func (e *Entry) addPayments(all []payment, per float64) {
	for _, p := range all {
		if e.spans(p.date) {
			e.Dividend += p.cash * (1 + e.Rate*years(e.Expiry-p.date)) / per
			e.Credit += p.credit / per
			e.interest += p.cash * e.Rate * years(e.Expiry-p.date) / per
			e.franked += p.franked / per
		}
	}
}

func (e Entry) status(lastExDate market.Date) Status {
	if math.IsNaN(e.Rate) {
		return StatusNoRate
	}
	if math.IsNaN(e.Spot) {
		return StatusNoSpot
	}
	if e.Expiry > lastExDate {
		return StatusBeyondDividends
	}
	if math.IsNaN(e.Dividend) {
		return StatusNoExchangeRate
	}
	if e.Dividend == 0 {
		return StatusNoDividend
	}
	if e.Dividend > largestYield {
		return StatusYield
	}
	if math.Abs(e.Gap) > largestGap {
		return StatusGap
	}
	return StatusKept
}
