package dropoff

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// Status says whether a dividend is in the sample, or the first reason why not.
type Status string

// The statuses, in the order in which they apply.
const (
	StatusNotTradingDay Status = "not_trading_day"
	StatusSecurityType  Status = "security_type"
	StatusNoTrade       Status = "no_trade"
	StatusCapitalChange Status = "capital_change"
	StatusAnnouncement  Status = "announcement"
	StatusYield         Status = "yield"
	StatusSize          Status = "size"
	StatusVolatility    Status = "volatility"
	StatusExcluded      Status = "excluded"
	StatusKept          Status = "kept"
)

// Statuses returns every status that a dividend in Australian dollars can have, in the order in which they apply.
func Statuses() []Status {
	return []Status{StatusNotTradingDay, StatusSecurityType, StatusNoTrade, StatusCapitalChange, StatusAnnouncement,
		StatusYield, StatusSize, StatusVolatility, StatusExcluded, StatusKept}
}

// Event is one dividend with the prices around it. A number that is unknown is NaN.
type Event struct {
	Code         string
	ExDate       market.Date
	Dividend     float64 // D
	FrankingPct  float64
	SecurityType string
	Credit       float64 // FC
	CumPrice     float64
	ExPrice      float64 // the ex-day's close
	ExOpen       float64
	MarketReturn float64
	Volatility   float64 // σ
	CapShare     float64
	Status       Status
	Reason       string // why it was excluded

	Declared *Declared // nil unless some of it was in a foreign currency

	NearCapitalChange bool
	Announced         bool // a price-sensitive announcement fell on the cum or ex day

	// The other benchmarks' returns from the cum day's close: to the ex price, and to the open.
	AccumulationReturn  float64
	PeerReturn          float64
	PeerOvernightReturn float64

	Horizon int      // trading days from the ex-date to ExPrice; see [Panel.Extend]
	Earlier *Earlier // where the drop can start before the cum day; see [Panel.StartEarlier]
	Cluster string   // what its errors are clustered by, if not its Code

	// Interest is the part of Dividend that is interest on the cash, as it is up to a future's expiry. It is
	// fitted with the cash, but is no evidence on θ: franking is measured without it.
	Interest float64
}

// cash is the dividend as it was paid.
func (e *Event) cash() float64 { return e.Dividend - e.Interest }

func (e *Event) cluster() string { return cmp.Or(e.Cluster, e.Code) }

// Yield returns D/Pcum.
func (e Event) Yield() float64 { return e.Dividend / e.CumPrice }

// Drop returns ΔP = Pcum − Pex/(1 + index return), from closing prices.
func (e Event) Drop() float64 { return e.CumPrice - e.ExPrice/(1+e.MarketReturn) }

func (e *Event) traded() bool { return e.CumPrice > 0 && e.ExPrice > 0 }

// Rules choose the sample. A zero field turns its filter off.
type Rules struct {
	From, To          market.Date // ex-dates, inclusive
	SecurityTypes     []string
	DropAnnouncements bool
	MaxYield          float64
	MinCapShare       float64
	NeedVolatility    bool
	Exclusions        []Exclusion
}

// DefaultRules keeps the ordinary shares of firms worth at least 0.03% of the market, with a
// dividend of at most 10% of the price and a known volatility.
func DefaultRules() Rules {
	return Rules{SecurityTypes: []string{market.Ordinary}, MaxYield: 0.10, MinCapShare: 0.0003, NeedVolatility: true}
}

func (r Rules) covers(d market.Date) bool { return d >= r.From && (r.To == 0 || d <= r.To) }

func (r Rules) status(e Event, exclusions exclusionIndex) (Status, string) {
	switch {
	case e.lacksExchangeRate():
		return StatusNoExchangeRate, ""
	case len(r.SecurityTypes) > 0 && !slices.Contains(r.SecurityTypes, e.SecurityType):
		return StatusSecurityType, ""
	case !e.traded():
		return StatusNoTrade, ""
	case e.NearCapitalChange:
		return StatusCapitalChange, ""
	case r.DropAnnouncements && e.Announced:
		return StatusAnnouncement, ""
	case r.MaxYield > 0 && e.Yield() > r.MaxYield:
		return StatusYield, ""
	case r.MinCapShare > 0 && !(e.CapShare >= r.MinCapShare):
		return StatusSize, ""
	case r.NeedVolatility && !(e.Volatility > 0):
		return StatusVolatility, ""
	}
	if x := exclusions.first(&e); x != nil {
		return StatusExcluded, x.Reason
	}
	return StatusKept, ""
}

// Ledger is every dividend of a period with its status, in order of ex-date and code.
type Ledger struct {
	Events   []Event
	Warnings []string
	// WarningDetails are the same warnings, with their codes and figures.
	WarningDetails []warning.Warning
}

func (l *Ledger) warn(code warning.Code, figures ...warning.Figure) {
	warning.Add(&l.Warnings, &l.WarningDetails, warning.New(code, figures...))
}

// Apply gives a status to each event in the rules' period. An event that is already out stays out.
func (r Rules) Apply(events []Event) Ledger {
	ledger := Ledger{Events: slices.Grow([]Event(nil), len(events))}
	exclusions := indexExclusions(r.Exclusions)
	for _, e := range sorted(events) {
		if !r.covers(e.ExDate) {
			continue
		}
		if e.Status == "" || e.Status == StatusKept {
			e.Status, e.Reason = r.status(e, exclusions)
		}
		ledger.Events = append(ledger.Events, e)
	}
	if unmatched := r.unmatchedExclusions(events); unmatched != nil {
		warning.Add(&ledger.Warnings, &ledger.WarningDetails, unmatched...)
	}
	return ledger
}

// Ledger builds the sample. A filter whose input was never loaded is skipped, with a warning.
func (p *Panel) Ledger(r Rules) Ledger {
	var ledger Ledger
	if r.MinCapShare > 0 && len(p.data.Caps) == 0 {
		r.MinCapShare = 0
		ledger.warn(warning.NoCaps)
	}
	if len(p.data.CapitalChanges) == 0 {
		ledger.warn(warning.NoCapitalChanges)
	}
	if r.DropAnnouncements && p.data.Announcements == nil {
		ledger.warn(warning.NoAnnouncements)
	}
	events := p.priced()
	stale := 0
	for _, e := range events {
		if r.covers(e.ExDate) && p.hasStaleCap(e) {
			stale++
		}
	}
	if stale > 0 && r.MinCapShare > 0 {
		ledger.warn(warning.StaleCaps, warning.Count("dividends", stale), warning.Count("days", staleCapDays))
	}
	applied := r.Apply(events)
	ledger.Events = applied.Events
	warning.Add(&ledger.Warnings, &ledger.WarningDetails, applied.WarningDetails...)
	return ledger
}

// mergeParts adds up the dividends that share a code and ex-date.
func mergeParts(dividends []market.Dividend) []Event {
	parts := slices.Clone(dividends)
	slices.SortFunc(parts, func(a, b market.Dividend) int {
		return cmp.Or(
			cmp.Compare(a.ExDate, b.ExDate),
			cmp.Compare(a.Code, b.Code),
			cmp.Compare(b.Cash, a.Cash),
			cmp.Compare(a.FrankingPct, b.FrankingPct),
			cmp.Compare(a.TaxRate, b.TaxRate),
			cmp.Compare(a.SecurityType, b.SecurityType),
		)
	})
	events := slices.Grow([]Event(nil), len(parts))
	nan := math.NaN()
	for _, d := range parts {
		last := len(events) - 1
		if last >= 0 && events[last].Code == d.Code && events[last].ExDate == d.ExDate {
			e := &events[last]
			e.FrankingPct += (d.FrankingPct - e.FrankingPct) * d.Cash / (e.Dividend + d.Cash)
			e.Dividend += d.Cash
			e.Credit += d.Credit()
			continue
		}
		events = append(events, Event{
			Code:                d.Code,
			ExDate:              d.ExDate,
			Dividend:            d.Cash,
			FrankingPct:         d.FrankingPct,
			SecurityType:        d.SecurityType,
			Credit:              d.Credit(),
			CumPrice:            nan,
			ExPrice:             nan,
			ExOpen:              nan,
			MarketReturn:        nan,
			Volatility:          nan,
			CapShare:            nan,
			AccumulationReturn:  nan,
			PeerReturn:          nan,
			PeerOvernightReturn: nan,
		})
	}
	return events
}

// Kept returns the events that are in the sample.
func Kept(events []Event) []Event {
	return filter(events, func(e *Event) bool { return e.Status == StatusKept })
}

func filter(events []Event, keep func(*Event) bool) []Event {
	kept := make([]bool, len(events))
	count := 0
	for i := range events {
		if keep(&events[i]) {
			kept[i] = true
			count++
		}
	}
	out := slices.Grow([]Event(nil), count) // events are large, so they are copied once
	for i := range events {
		if kept[i] {
			out = append(out, events[i])
		}
	}
	return out
}

func compareEvents(a, b *Event) int {
	if a.ExDate != b.ExDate {
		return int(a.ExDate - b.ExDate)
	}
	if a.Code != b.Code {
		return strings.Compare(a.Code, b.Code)
	}
	return cmp.Or(
		cmp.Compare(a.Dividend, b.Dividend),
		cmp.Compare(a.Credit, b.Credit),
		cmp.Compare(a.Cluster, b.Cluster),
	)
}

// sorted returns the events in the one order that every estimate uses. It may return its argument.
func sorted(events []Event) []Event {
	for i := 1; i < len(events); i++ {
		if compareEvents(&events[i-1], &events[i]) > 0 {
			return slices.SortedFunc(slices.Values(events), func(a, b Event) int { return compareEvents(&a, &b) })
		}
	}
	return events
}

// Count is one step of the sample funnel.
type Count struct {
	Status Status `json:"status"`
	Events int    `json:"events"`
}

// Funnel counts the events of each status, in the order in which the statuses apply.
func (l Ledger) Funnel() []Count {
	events := map[Status]int{}
	for _, e := range l.Events {
		events[e.Status]++
	}
	var funnel []Count
	for _, s := range Statuses() {
		funnel = append(funnel, Count{Status: s, Events: events[s]})
		if s == StatusNotTradingDay && events[StatusNoExchangeRate] > 0 {
			funnel = append(funnel, Count{Status: StatusNoExchangeRate, Events: events[StatusNoExchangeRate]})
		}
	}
	return funnel
}
