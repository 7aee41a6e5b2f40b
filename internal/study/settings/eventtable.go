package settings

import (
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/warning"
)

// RulesBehind works out which filters made an event table, from the rows that they left out. A table
// with no such rows is taken as unfiltered. Where the usual limit does not fit the rows, the limit is
// taken to be at the last row that passed it.
func RulesBehind(table []dropoff.Event) dropoff.Rules {
	usual := dropoff.DefaultRules()
	var rules dropoff.Rules
	// split returns the rows that got beyond a filter, and those that it stopped.
	split := func(filter dropoff.Status) (passed, failed []dropoff.Event) {
		later := dropoff.Statuses()[slices.Index(dropoff.Statuses(), filter)+1:]
		for _, e := range table {
			if e.Status == filter {
				failed = append(failed, e)
			} else if slices.Contains(later, e.Status) && e.Status != dropoff.StatusExcluded {
				passed = append(passed, e)
			}
		}
		return passed, failed
	}
	if passed, failed := split(dropoff.StatusSecurityType); failed != nil {
		for _, e := range passed {
			rules.SecurityTypes = append(rules.SecurityTypes, e.SecurityType)
		}
		slices.Sort(rules.SecurityTypes)
		rules.SecurityTypes = slices.Compact(rules.SecurityTypes)
	}
	passed, failed := split(dropoff.StatusYield)
	isLedger := slices.ContainsFunc(table, func(e dropoff.Event) bool { return IsFiltered(e.Status) })
	if isLedger {
		rules.MaxYield = limitBetween(passed, failed, dropoff.Event.Yield, usual.MaxYield)
		passed, failed = split(dropoff.StatusSize)
		// The negative of a lower limit is an upper one.
		rules.MinCapShare = math.Abs(
			limitBetween(passed, failed, func(e dropoff.Event) float64 { return -e.CapShare }, -usual.MinCapShare),
		)
		passed, _ = split(dropoff.StatusVolatility)
		rules.NeedVolatility = !slices.ContainsFunc(passed, func(e dropoff.Event) bool { return !(e.Volatility > 0) })
	}
	return rules
}

// limitBetween returns an upper limit that every passed row keeps to, or zero for none.
func limitBetween(passed, failed []dropoff.Event, value func(dropoff.Event) float64, usual float64) float64 {
	highest := math.Inf(-1)
	for _, e := range passed {
		highest = max(highest, value(e))
	}
	withinUsual := func(e dropoff.Event) bool { return value(e) <= usual }
	switch {
	case highest <= usual && !slices.ContainsFunc(failed, withinUsual):
		return usual
	case failed == nil || passed == nil || math.IsNaN(highest):
		return 0
	}
	return highest
}

// IsFiltered reports whether a status is one that a setting can undo.
func IsFiltered(s dropoff.Status) bool {
	return s == dropoff.StatusSecurityType || s == dropoff.StatusYield || s == dropoff.StatusSize ||
		s == dropoff.StatusAnnouncement
}

// FiltersTableCannotLoosen says which of the filters that are set, before [Study.Complete], ask for
// rows that an event table cannot give.
func (s Study) FiltersTableCannotLoosen(table []dropoff.Event) (warnings []warning.Warning) {
	check := func(name string, isSet bool, status dropoff.Status) {
		if isSet && !slices.ContainsFunc(table, func(e dropoff.Event) bool { return e.Status == status }) {
			filter := warning.Text("filter", name)
			warnings = append(warnings, warning.New(warning.TableOnlyNarrows, filter, warning.Text("status", status)))
		}
	}
	highestYield := 0.0
	lowestShare := math.Inf(1)
	var types []string
	for _, e := range dropoff.Kept(table) {
		highestYield = max(highestYield, e.Yield())
		lowestShare = min(lowestShare, e.CapShare)
		types = append(types, e.SecurityType)
	}
	yields := s.Grid.MaxYields
	if s.Sample.MaxYield != nil {
		yields = append([]notation.Rate{*s.Sample.MaxYield}, yields...)
	}
	shares := s.Grid.MinCapShares
	if s.Sample.MinCapShare != nil {
		shares = append([]notation.Rate{*s.Sample.MinCapShare}, shares...)
	}
	asksMoreYield := func(limit notation.Rate) bool { return limit == 0 || float64(limit) > highestYield }
	asksSmaller := func(limit notation.Rate) bool { return limit == 0 || float64(limit) < lowestShare }
	asksOtherType := func(name string) bool { return !slices.Contains(types, evidence.SecurityTypeOf(name)) }
	check("yield limit", slices.ContainsFunc(yields, asksMoreYield), dropoff.StatusYield)
	check("size limit", slices.ContainsFunc(shares, asksSmaller), dropoff.StatusSize)
	asked := slices.Concat(s.Sample.SecurityTypes, slices.Concat(s.Grid.SecurityTypes...))
	check("choice of security types", slices.ContainsFunc(asked, asksOtherType), dropoff.StatusSecurityType)
	return warnings
}
