package dropoff

import (
	"maps"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"

	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/market"
)

const (
	volatilityWindow    = 250 // trading days
	volatilityGap       = 6   // the window ends this many trading days before the ex-date
	volatilityMinimum   = 60  // returns
	capitalChangeWindow = 5   // trading days either side of the ex-date
)

// Panel is a market indexed by firm and trading day.
type Panel struct {
	data     market.Data
	calendar market.Calendar
	dayOf    map[market.Date]int // each trading day's position; it is quicker than the calendar's search
	paging   paging
	firms    map[string]*series

	// By trading day:
	indexReturn        []float64
	accumulationReturn []float64 // NaN where unknown
	peers              []peerDay
	capList            []int // the position in capDates of the latest on or before it, or −1

	capDates []market.Date
	priced   func() []Event // every dividend with its prices, worked out on first use
}

// dayFlags says what happened to a firm on a trading day.
type dayFlags uint8

const (
	wentEx dayFlags = 1 << iota
	changedCapital
	announced
	nearCapitalChange
)

// series is one firm.
type series struct {
	bars     datedBars
	flags    []dayFlags // by trading day
	capShare []float64  // by cap date; zero where it has no cap
}

func (p *Panel) pricesOn(s *series, day int) dayPrices {
	return pricesOf(s.bars.find(p.paging.places[day]))
}

func unknowns(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

// NewPanel indexes the firms of data that paid a dividend, each under its latest code, and converts foreign
// dividends. A firm has a cap only on the dates that list it:
// where firms' caps are dated apart, first pass them through [market.CarryCaps].
// It copies the prices, which the caller is then free to change.
func NewPanel(data market.Data) *Panel {
	data.Prices = maps.Clone(data.Prices)
	for code, bars := range data.Prices {
		data.Prices[code] = slices.Clone(bars)
	}
	return NewSharingPanel(data)
}

// NewSharingPanel is [NewPanel] with no copy of the prices, which must not be changed while it is in use.
func NewSharingPanel(data market.Data) *Panel {
	data = data.UnderLatestCodes()
	p := &Panel{data: data, calendar: market.NewCalendar(data.Index), firms: map[string]*series{}}
	p.indexPrices()
	for _, d := range data.Dividends {
		p.flag(market.Notice{Code: d.Code, Date: d.ExDate}, wentEx)
	}
	for _, n := range data.CapitalChanges {
		p.flag(n, changedCapital)
	}
	for _, n := range data.Announcements {
		p.flag(n, announced)
	}
	p.indexLevels()
	p.indexCaps()
	p.sumPeers()
	p.priced = sync.OnceValue(p.priceDividends)
	return p
}

func (p *Panel) flag(n market.Notice, what dayFlags) {
	day, inCalendar := p.firstDayOf(n.Date)
	s := p.firms[n.Code]
	if s == nil || !inCalendar {
		return
	}
	s.flags[day] |= what
	if what != changedCapital {
		return
	}
	for near := max(0, day-capitalChangeWindow); near <= min(day+capitalChangeWindow, len(s.flags)-1); near++ {
		s.flags[near] |= nearCapitalChange
	}
}

// firstDayOf returns the trading day on which something dated d takes effect: d, or the next one.
func (p *Panel) firstDayOf(d market.Date) (int, bool) {
	day, exact := p.calendar.Day(d)
	return day, exact || day > 0 && day < len(p.calendar)
}

// indexPrices makes a series for each firm that paid a dividend.
func (p *Panel) indexPrices() {
	p.paging = newPaging(p.calendar)
	for _, d := range p.data.Dividends {
		if p.firms[d.Code] == nil {
			p.firms[d.Code] = &series{flags: make([]dayFlags, len(p.calendar))}
		}
	}
	codes := slices.Collect(maps.Keys(p.firms))
	parallel.Each(len(codes), func(i int) {
		p.firms[codes[i]].bars = newDatedBars(p.data.Prices[codes[i]], p.paging)
	})
}

func (p *Panel) indexLevels() {
	p.dayOf = make(map[market.Date]int, len(p.calendar))
	for day, level := range slices.Backward(p.calendar) {
		p.dayOf[level.Date] = day
	}
	p.indexReturn = unknowns(len(p.calendar))
	for day := 1; day < len(p.calendar); day++ {
		p.indexReturn[day] = p.calendar.Return(day)
	}
	accumulation := unknowns(len(p.calendar))
	for _, level := range p.data.Accumulation {
		if day, isTradingDay := p.dayOf[level.Date]; isTradingDay {
			accumulation[day] = level.Close
		}
	}
	p.accumulationReturn = unknowns(len(p.calendar))
	for day := 1; day < len(p.calendar); day++ {
		p.accumulationReturn[day] = accumulation[day]/accumulation[day-1] - 1
	}
}

func (p *Panel) indexCaps() {
	var totals []float64
	p.capDates, totals = capTotals(p.data.Caps)
	for _, s := range p.firms {
		s.capShare = make([]float64, len(p.capDates))
	}
	for _, c := range p.data.Caps {
		if s := p.firms[c.Code]; s != nil {
			list, _ := slices.BinarySearch(p.capDates, c.Date)
			s.capShare[list] = c.Value / totals[list]
		}
	}
	for _, level := range p.calendar {
		after, _ := slices.BinarySearch(p.capDates, level.Date+1)
		p.capList = append(p.capList, after-1)
	}
}

// capTotals returns the dates that have caps, in order, with the sum of each.
func capTotals(caps []market.Cap) (dates []market.Date, totals []float64) {
	counts := map[market.Date]int{}
	for _, c := range caps {
		counts[c.Date]++
	}
	values := map[market.Date][]float64{}
	for date, count := range counts {
		values[date] = make([]float64, 0, count)
	}
	for _, c := range caps {
		values[c.Date] = append(values[c.Date], c.Value)
	}
	dates = slices.Sorted(maps.Keys(values))
	totals = make([]float64, len(dates))
	parallel.Each(len(dates), func(list int) {
		own := values[dates[list]]
		slices.Sort(own) // so that the last digit does not depend on the order of the rows
		for _, v := range own {
			totals[list] += v
		}
	})
	return dates, totals
}

// share returns the firm's share of all caps on the latest cap date on or before a day, or NaN.
func (p *Panel) share(s *series, day int) float64 {
	list := p.capList[day]
	if list < 0 || s.capShare[list] == 0 {
		return math.NaN()
	}
	return s.capShare[list]
}

// staleCapDays is the age beyond which a market cap is worth a warning.
const staleCapDays = 400

func (p *Panel) hasStaleCap(e Event) bool {
	day, isTradingDay := p.dayOf[e.ExDate]
	if !isTradingDay || day == 0 || p.capList[day-1] < 0 {
		return false
	}
	return e.ExDate-p.capDates[p.capList[day-1]] > staleCapDays
}

// returnBuffers spares each dividend the allocation of a year of returns.
var returnBuffers = sync.Pool{New: func() any { return new([volatilityWindow]float64) }}

// volatility is the standard deviation of stock less index return in the window before exDay.
func (p *Panel) volatility(s *series, exDay int) float64 {
	buffer := returnBuffers.Get().(*[volatilityWindow]float64)
	defer returnBuffers.Put(buffer)
	excess := buffer[:0]
	last := exDay - volatilityGap
	first := max(1, last-volatilityWindow+1)
	before := p.pricesOn(s, first-1).close
	for day := first; day <= last; day++ {
		after := p.pricesOn(s, day).close
		r := after/before - 1
		before = after
		if !math.IsNaN(r) && s.flags[day]&changedCapital == 0 {
			excess = append(excess, r-p.indexReturn[day])
		}
	}
	if len(excess) < volatilityMinimum {
		return math.NaN()
	}
	return stat.StdDev(excess, nil)
}

func (s *series) between(first, last int, what dayFlags) bool {
	for day := max(0, first); day <= min(last, len(s.flags)-1); day++ {
		if s.flags[day]&what != 0 {
			return true
		}
	}
	return false
}

// Events returns every dividend with its prices, before any rule is applied, in order of ex-date and code.
// They are shared, and must not be changed.
func (p *Panel) Events() []Event { return p.priced() }

func (p *Panel) priceDividends() []Event {
	events := eventsOf(p.data)
	parallel.Each(len(events), func(i int) {
		e := &events[i]
		day, isTradingDay := p.dayOf[e.ExDate]
		if !isTradingDay {
			e.Status = StatusNotTradingDay
			return
		}
		s := p.firms[e.Code]
		p.price(e, s, day)
		if day > 0 {
			e.CapShare = p.share(s, day-1)
			e.Volatility = p.volatility(s, day)
		}
	})
	return events
}

// price sets the fields of e that depend on which trading day is taken as its ex-day. Those that
// need the day before are left alone on the first.
func (p *Panel) price(e *Event, s *series, day int) {
	ex := p.pricesOn(s, day)
	e.ExPrice = ex.close
	e.ExOpen = ex.open
	e.NearCapitalChange = s.flags[day]&nearCapitalChange != 0
	e.Announced = s.between(day-1, day, announced)
	if day == 0 {
		return
	}
	e.CumPrice = p.pricesOn(s, day-1).close
	e.MarketReturn = p.indexReturn[day]
	e.AccumulationReturn = p.accumulationReturn[day]
	toClose := ex.close/e.CumPrice - 1
	toOpen := ex.open/e.CumPrice - 1
	e.PeerReturn = p.peers[day].toClose.meanWithout(toClose, p.peerWeight(s, day, toClose))
	e.PeerOvernightReturn = p.peers[day].toOpen.meanWithout(toOpen, p.peerWeight(s, day, toOpen))
}

// Shift returns the events as if each had gone ex that many trading days later, with the same
// dividend and volatility. It leaves out an event where the firm did not trade on both days, really
// went ex that day, or was near a capital change.
func (p *Panel) Shift(events []Event, days int) []Event {
	return p.appendShifted(make([]Event, 0, len(events)), events, p.locate(nil, events), days)
}

// location is where an event stands in the panel. Its firm is nil if the panel lacks the firm or the day.
type location struct {
	firm *series
	day  int
}

// locate appends the location of each event.
func (p *Panel) locate(locations []location, events []Event) []location {
	for i := range events {
		var at location
		if day, isTradingDay := p.dayOf[events[i].ExDate]; isTradingDay {
			at = location{firm: p.firms[events[i].Code], day: day}
		}
		locations = append(locations, at)
	}
	return locations
}

// closesAfter returns the close that many trading days after each location, or NaN. These prices lie far apart
// in memory, and a loop that does nothing else lets the processor fetch many at once.
func (p *Panel) closesAfter(locations []location, days int) []float64 {
	bars := make([]*market.Bar, len(locations))
	for i, at := range locations {
		if day := at.day + days; at.firm != nil && day >= 0 && day < len(p.calendar) {
			bars[i] = at.firm.bars.find(p.paging.places[day])
		}
	}
	closes := make([]float64, len(locations))
	for i, bar := range bars {
		closes[i] = pricesOf(bar).close
	}
	return closes
}

func (p *Panel) appendShifted(shifted, events []Event, locations []location, days int) []Event {
	cumPrices := p.closesAfter(locations, days-1)
	exPrices := p.closesAfter(locations, days)
	for i, at := range locations {
		s := at.firm
		day := at.day + days
		if math.IsNaN(cumPrices[i]) || math.IsNaN(exPrices[i]) || days != 0 && s.flags[day]&wentEx != 0 {
			continue
		}
		shifted = append(shifted, events[i])
		e := &shifted[len(shifted)-1]
		e.ExDate = p.calendar[day].Date
		p.price(e, s, day)
		if !e.traded() || e.NearCapitalChange {
			shifted = shifted[:len(shifted)-1]
		}
	}
	return shifted
}
