package sample

import (
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/market"
)

// Route is a way in which a fault in the data can change a run's estimates.
type Route string

// The routes, with the most direct first.
const (
	ThroughSample     Route = "sample"     // it affects a kept dividend, or lost one from the sample
	ThroughFutures    Route = "futures"    // it affects a trade, or a dividend that a trade prices
	ThroughAccounts   Route = "accounts"   // it affects a year of accounts that F counts
	ThroughGrid       Route = "grid"       // it affects a dividend that only the grid's looser filters keep
	ThroughWindows    Route = "windows"    // it falls in a longer window around a kept dividend
	ThroughPlacebo    Route = "placebo"    // it falls on a day to which the placebo moves a kept dividend
	ThroughVolatility Route = "volatility" // it falls among the returns behind a kept dividend's volatility
	ThroughPeers      Route = "peers"      // its firm is among the peers whose return is a benchmark
)

// IsIndirect reports whether the route changes only a mean of many returns, or a test of the method.
func (r Route) IsIndirect() bool {
	return r == ThroughPlacebo || r == ThroughVolatility || r == ThroughPeers
}

// Days are trading days, counted from an ex-date, whose returns some figure reads. Both ends are included.
type Days struct{ First, Last int }

// Reported describes the figures that a run reports, by the data that they read.
type Reported struct {
	Sample  bool   // some figure is estimated from the main sample
	Grid    bool   // the study's grid is fitted
	Windows []Days // of the fits other than the main one
	Placebo []Days
	Peers   []Days          // those of all the above, or of the main fit, that are measured against peers
	Trades  []futures.Entry // the futures ledger, if futures are fitted
	// Decision is nil unless the run has a decision that rests on estimates.
	Decision *Sensitivity
}

// window is some [Days] on the trading calendar.
type window struct {
	Days
	calendar market.Calendar
}

// dates returns the first and last date of the window around an ex-date, if the calendar has any of it.
func (w window) dates(exDate market.Date) (from, to market.Date, exists bool) {
	day, isTradingDay := w.calendar.Day(exDate)
	first := max(day+w.First, 0)
	last := min(day+w.Last, len(w.calendar)-1)
	if !isTradingDay || first > last {
		return 0, 0, false
	}
	from = w.calendar[first].Date
	if first > 0 { // the first day's return starts at the close before, so it spans any dates between them
		from = w.calendar[first-1].Date + 1
	}
	return from, w.calendar[last].Date, true
}

func (w window) isChangedBy(f *datacheck.Finding, e *dropoff.Event) bool {
	if f.Code != "" && f.Code != e.Code {
		return false
	}
	from, to, exists := w.dates(e.ExDate)
	return exists && f.ChangesReturn(e.Code, from, to)
}

// volatilityWindow is the returns from which package dropoff estimates a dividend's σ.
var volatilityWindow = Days{First: -255, Last: -6}

// ledgerIndex is the dividends of a ledger by firm, with all of them under "".
type ledgerIndex map[string][]*dropoff.Event

func indexByFirm(events []dropoff.Event) ledgerIndex {
	index := ledgerIndex{}
	for i := range events {
		index[events[i].Code] = append(index[events[i].Code], &events[i])
		index[""] = append(index[""], &events[i])
	}
	return index
}

// anyKept reports whether a test holds for a kept dividend of the finding's firm, or of any firm if it names none.
func (index ledgerIndex) anyKept(f *Finding, test func(*dropoff.Event) bool) bool {
	return slices.ContainsFunc(index[f.Code], func(e *dropoff.Event) bool { return e.Status == dropoff.StatusKept && test(e) })
}

// filteredLedger is a ledger with the rules that made it.
type filteredLedger struct {
	rules  dropoff.Rules
	events ledgerIndex
}

// tracer follows findings into the figures that a run reports.
type tracer struct {
	sample     *Sample
	method     release.Method
	reported   Reported
	calendar   market.Calendar
	main       filteredLedger
	mainWindow *window
	looser     []filteredLedger // the grid's loosest samples, where they keep more than the main one
	peers      peerUse
	trades     tradeIndex
}

func newTracer(in evidence.Inputs, s *Sample, study settings.Study, reported Reported) *tracer {
	t := &tracer{sample: s, method: study.Method, reported: reported}
	t.main = filteredLedger{rules: s.Rules, events: indexByFirm(s.Ledger.Events)}
	if s.Panel == nil || !study.Method.Rules().TraceFindings {
		return t
	}
	t.calendar = market.NewCalendar(in.Market.Index)
	if spec := study.Spec(); spec.DaysBefore > 0 || spec.Horizon > 0 {
		t.mainWindow = &window{Days: Days{First: -spec.DaysBefore, Last: spec.Horizon}, calendar: t.calendar}
	}
	dividends := s.Kept
	if reported.Grid {
		for _, rules := range s.looserRules(study.Grid) {
			events := s.Apply(rules).Events
			t.looser = append(t.looser, filteredLedger{rules: rules, events: indexByFirm(events)})
			dividends = slices.Concat(dividends, dropoff.Kept(events))
		}
	}
	t.peers = newPeerUse(in.Market, t.calendar, dividends, reported.Peers)
	t.trades = newTradeIndex(in.Futures, reported.Trades, s.Panel.Events())
	return t
}

// looserRules returns the loosest of the grid's samples for each of its choices of security types. Together they keep
// every dividend that any cell does. A grid that varies no filter has none.
func (s *Sample) looserRules(grid settings.GridSettings) (all []dropoff.Rules) {
	if len(grid.MaxYields)+len(grid.MinCapShares)+len(grid.SecurityTypes) == 0 {
		return nil
	}
	rules := s.Rules
	if len(grid.MaxYields) > 0 {
		rules.MaxYield = float64(slices.Max(grid.MaxYields))
		if slices.Contains(grid.MaxYields, 0) { // which means no limit
			rules.MaxYield = 0
		}
	}
	if len(grid.MinCapShares) > 0 {
		rules.MinCapShare = float64(slices.Min(grid.MinCapShares))
	}
	if len(grid.SecurityTypes) == 0 {
		return []dropoff.Rules{rules}
	}
	for _, types := range grid.SecurityTypes {
		rules.SecurityTypes = settings.SecurityTypes(types)
		all = append(all, rules)
	}
	return all
}

// trace counts the kept dividends that a finding affects, and sets whether and how it reaches the result.
func (t *tracer) trace(f *Finding) {
	f.window = t.mainWindow
	var namesKept bool
	for _, e := range t.main.events[f.Code] {
		if e.Status == dropoff.StatusKept && f.Affects(*e) {
			f.Events++
			namesKept = namesKept || e.Code == f.Code && (e.ExDate == f.Date || e.ExDate == f.Other)
		}
	}
	f.InSample = f.Events > 0
	// With no sample, nothing shows that a finding is harmless.
	f.Reaches = t.sample.Panel == nil || f.AffectsAll() || f.InSample || t.losesDividend(f, t.main)
	if !t.method.Rules().CountEventsInFinding {
		f.InSample = namesKept
	}
	if t.sample.Panel == nil || !t.method.Rules().TraceFindings {
		return
	}
	add := func(route Route, holds bool) {
		if holds {
			f.Routes = append(f.Routes, route)
		}
	}
	var reachesFutures bool
	f.trades, reachesFutures = t.trades.affectedBy(f, t.sample)
	add(ThroughSample, t.reported.Sample && f.Reaches)
	add(ThroughFutures, reachesFutures)
	if slices.Contains(f.Routes, ThroughSample) { // which leads to every other figure from drop-offs
		return
	}
	add(ThroughGrid, slices.ContainsFunc(t.looser, func(l filteredLedger) bool { return t.reachesLedger(f, l) }))
	add(ThroughWindows, t.fallsIn(f, t.reported.Windows))
	add(ThroughPlacebo, t.fallsIn(f, t.reported.Placebo))
	add(ThroughVolatility, t.reported.Sample && t.changesVolatility(f))
	add(ThroughPeers, t.peers.isChangedBy(f))
	f.Reaches = f.Routes != nil
}

func (t *tracer) reachesLedger(f *Finding, ledger filteredLedger) bool {
	return ledger.events.anyKept(f, func(e *dropoff.Event) bool { return f.Finding.Affects(*e) }) || t.losesDividend(f, ledger)
}

func (t *tracer) fallsIn(f *Finding, windows []Days) bool {
	return slices.ContainsFunc(windows, func(days Days) bool {
		if f.RescalesPrices() { // a dividend that the placebo moves across the change no longer matches the price
			days = Days{First: min(days.First, 1), Last: max(days.Last, 0)}
		}
		w := window{Days: days, calendar: t.calendar}
		return t.main.events.anyKept(f, func(e *dropoff.Event) bool { return w.isChangedBy(&f.Finding, e) })
	})
}

func (t *tracer) changesVolatility(f *Finding) bool {
	w := window{Days: volatilityWindow, calendar: t.calendar}
	return slices.ContainsFunc(append([]filteredLedger{t.main}, t.looser...), func(ledger filteredLedger) bool {
		return ledger.events.anyKept(f, func(e *dropoff.Event) bool {
			from, to, exists := w.dates(e.ExDate)
			return exists && f.ChangesVolatility(e.Code, from, to)
		})
	})
}

// losesDividend reports whether a dividend that is out of a ledger's sample might be in it, but for the fault.
func (t *tracer) losesDividend(f *Finding, ledger filteredLedger) bool {
	return slices.ContainsFunc(ledger.events[f.Code], func(e *dropoff.Event) bool {
		if !t.canCause(f.Check, e.Status) || !f.Finding.Affects(*e) || t.sample.excludes(e.Code, e.ExDate) {
			return false
		}
		isWantedType := filterTest(dropoff.StatusSecurityType, *e, ledger.rules).Passed
		sizeIsUnknown := !t.sample.HasCaps || e.Status == dropoff.StatusNotTradingDay
		return isWantedType && (sizeIsUnknown || filterTest(dropoff.StatusSize, *e, ledger.rules).Passed)
	})
}

// canCause reports whether a fault of that kind can be why a dividend has that status.
func (t *tracer) canCause(kind datacheck.Kind, status dropoff.Status) bool {
	switch status {
	case dropoff.StatusNotTradingDay:
		return kind == datacheck.IndexGap || kind == datacheck.NotDaily
	case dropoff.StatusNoTrade:
		return kind == datacheck.ThinDay || kind == datacheck.WeekendBars && t.method.Rules().ConfineFindings
	case dropoff.StatusYield:
		return kind == datacheck.CentsForDollars || kind == datacheck.RestatedPrices
	}
	return false
}

// isResolvedByExclusion reports whether the study has dealt with a finding by excluding the dividends that it affects.
// An exclusion cannot take a firm out of the peers or change a return, so the indirect routes of its own day do not count.
func (t *tracer) isResolvedByExclusion(f Finding) bool {
	if f.Code == "" || slices.Contains(f.Routes, ThroughFutures) {
		return false
	}
	s := t.sample
	if f.Other != 0 { // of a dividend that is listed twice, one listing is sound, so it is enough to exclude the other
		return s.excludes(f.Code, f.Date) || s.excludes(f.Code, f.Other)
	}
	isDirect := func(r Route) bool { return !r.IsIndirect() }
	if f.Reaches && (f.Routes == nil || slices.ContainsFunc(f.Routes, isDirect)) {
		return false
	}
	if f.Date != 0 {
		return s.excludes(f.Code, f.Date)
	}
	isExcluded := func(e *dropoff.Event) bool { return f.Affects(*e) && s.excludes(e.Code, e.ExDate) }
	return f.Reaches && slices.ContainsFunc(t.main.events[f.Code], isExcluded)
}
