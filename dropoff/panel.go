package dropoff

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"

	"example.com/gamma/market"
)

const (
	volatilityWindow    = 250 // trading days
	volatilityGap       = 6   // the window ends this many trading days before the ex-date
	volatilityMinimum   = 60  // returns
	capitalChangeWindow = 5   // trading days either side of the ex-date
)

// Panel is a market laid out by firm and trading day.
type Panel struct {
	data     market.Data
	calendar market.Calendar
	firms    map[string]*series
	capDates []market.Date
	capShare map[market.Notice]float64
	priced   func() []Event // every dividend with its prices, worked out on first use
}

// series is one firm by trading day. A price is NaN on a day with no trade.
type series struct {
	open, close               []float64
	changes, announced, exDay []int
}

// NewPanel indexes the firms of data that paid a dividend.
func NewPanel(data market.Data) *Panel {
	p := &Panel{data: data, calendar: market.NewCalendar(data.Index), firms: map[string]*series{}}
	for _, d := range data.Dividends {
		if p.firms[d.Code] == nil {
			p.firms[d.Code] = p.newSeries(data.Prices[d.Code])
		}
		if day, ok := p.firstDayOf(d.ExDate); ok {
			p.firms[d.Code].exDay = append(p.firms[d.Code].exDay, day)
		}
	}
	for _, n := range data.CapitalChanges {
		if day, ok := p.firstDayOf(n.Date); ok && p.firms[n.Code] != nil {
			p.firms[n.Code].changes = append(p.firms[n.Code].changes, day)
		}
	}
	for _, n := range data.Announcements {
		if day, ok := p.firstDayOf(n.Date); ok && p.firms[n.Code] != nil {
			p.firms[n.Code].announced = append(p.firms[n.Code].announced, day)
		}
	}
	p.indexCaps()
	p.priced = sync.OnceValue(p.priceDividends)
	return p
}

// firstDayOf returns the trading day on which something dated d takes effect: d, or the next one.
func (p *Panel) firstDayOf(d market.Date) (int, bool) {
	day, exact := p.calendar.Day(d)
	return day, exact || day > 0 && day < len(p.calendar)
}

func (p *Panel) newSeries(bars []market.Bar) *series {
	unknown := []float64{math.NaN()}
	s := &series{open: slices.Repeat(unknown, len(p.calendar)), close: slices.Repeat(unknown, len(p.calendar))}
	day := 0
	for _, bar := range bars {
		day++
		ok := day < len(p.calendar) && p.calendar[day].Date == bar.Date // usually so, which saves a search
		if !ok {
			day, ok = p.calendar.Day(bar.Date)
		}
		if ok && bar.Traded && bar.Close > 0 {
			s.close[day] = bar.Close
			if bar.Open > 0 {
				s.open[day] = bar.Open
			}
		}
	}
	return s
}

func (p *Panel) indexCaps() {
	// Summed in a fixed order, so that the last digit does not depend on the order of the rows.
	caps := slices.SortedFunc(slices.Values(p.data.Caps), func(a, b market.Cap) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(a.Value, b.Value))
	})
	total := map[market.Date]float64{}
	for _, c := range caps {
		total[c.Date] += c.Value
		p.capDates = append(p.capDates, c.Date)
	}
	p.capDates = slices.Compact(p.capDates)
	p.capShare = make(map[market.Notice]float64, len(caps))
	for _, c := range caps {
		p.capShare[market.Notice{Code: c.Code, Date: c.Date}] = c.Value / total[c.Date]
	}
}

// share returns the firm's share of all caps on the latest cap date on or before d, and that date.
func (p *Panel) share(code string, d market.Date) (float64, market.Date) {
	after, _ := slices.BinarySearch(p.capDates, d+1)
	if after == 0 {
		return math.NaN(), 0
	}
	date := p.capDates[after-1]
	if share, ok := p.capShare[market.Notice{Code: code, Date: date}]; ok {
		return share, date
	}
	return math.NaN(), date
}

// volatility is the standard deviation of stock less index return in the window before exDay.
func (p *Panel) volatility(s *series, exDay int) float64 {
	excess := make([]float64, 0, volatilityWindow)
	last := exDay - volatilityGap
	for day := max(1, last-volatilityWindow+1); day <= last; day++ {
		if r := s.close[day]/s.close[day-1] - 1; !math.IsNaN(r) && !s.changedBetween(day, day) {
			excess = append(excess, r-p.calendar.Return(day))
		}
	}
	if len(excess) < volatilityMinimum {
		return math.NaN()
	}
	return stat.StdDev(excess, nil)
}

func (s *series) changedBetween(first, last int) bool {
	return slices.ContainsFunc(s.changes, func(day int) bool { return first <= day && day <= last })
}

// price sets the fields of e that depend on which trading day is taken as its ex-day.
func (p *Panel) price(e *Event, day int) {
	s := p.firms[e.Code]
	e.ExPrice, e.ExOpen = s.close[day], s.open[day]
	e.CumPrice, e.MarketReturn = math.NaN(), math.NaN()
	if day > 0 {
		e.CumPrice, e.MarketReturn = s.close[day-1], p.calendar.Return(day)
	}
	e.NearCapitalChange = s.changedBetween(day-capitalChangeWindow, day+capitalChangeWindow)
	e.Announced = slices.Contains(s.announced, day) || slices.Contains(s.announced, day-1)
}

// Shift returns the events as if each had gone ex that many trading days later, with the same
// dividend and volatility. It leaves out an event where the firm did not trade on both days, really
// went ex that day, or was near a capital change.
func (p *Panel) Shift(events []Event, days int) []Event {
	shifted := make([]Event, 0, len(events))
	for _, e := range events {
		day, ok := p.calendar.Day(e.ExDate)
		day += days
		s := p.firms[e.Code]
		if !ok || s == nil || day < 1 || day >= len(p.calendar) || days != 0 && slices.Contains(s.exDay, day) {
			continue
		}
		e.ExDate = p.calendar[day].Date
		if p.price(&e, day); e.traded() && !e.NearCapitalChange {
			shifted = append(shifted, e)
		}
	}
	return shifted
}

func (p *Panel) priceDividends() []Event {
	events := mergeParts(p.data.Dividends)
	for i := range events {
		e := &events[i]
		day, isTradingDay := p.calendar.Day(e.ExDate)
		if !isTradingDay {
			e.Status = StatusNotTradingDay
			continue
		}
		p.price(e, day)
		if day > 0 {
			e.CapShare, _ = p.share(e.Code, p.calendar[day-1].Date)
			e.Volatility = p.volatility(p.firms[e.Code], day)
		}
	}
	return events
}

func (p *Panel) hasStaleCap(e Event) bool {
	day, isTradingDay := p.calendar.Day(e.ExDate)
	if !isTradingDay || day == 0 {
		return false
	}
	_, capDate := p.share(e.Code, p.calendar[day-1].Date)
	return capDate != 0 && e.ExDate-capDate > staleCapDays
}
