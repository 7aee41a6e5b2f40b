package study

import (
	"cmp"
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
)

// IsCurrent reports whether the settings are of the current method.
func (s Settings) IsCurrent() bool { return s.Method == currentMethod }

// Chosen returns what the author of a recorded run chose, as the start of a new run by the current
// method. A value that its default would give anyway is unset. table is the run's event table, or nil.
// The result shares nothing with s.
func (s Settings) Chosen(table []dropoff.Event) Settings {
	var chosen Settings
	text, _ := json.Marshal(s) // recorded settings came from JSON
	_ = json.Unmarshal(text, &chosen)
	if chosen.Method == firstMethod && table != nil {
		chosen.Sample.unsetIdleFilters(rulesBehind(table))
	}
	chosen.Method = currentMethod

	var usual Settings
	usual.Gamma.Lines = chosen.Gamma.Lines
	usual.Complete(table)
	unsetIfUsual(&chosen.Sample.MaxYield, usual.Sample.MaxYield)
	unsetIfUsual(&chosen.Sample.MinCapShare, usual.Sample.MinCapShare)
	unsetIfUsual(&chosen.Sample.SecurityTypes, usual.Sample.SecurityTypes)
	unsetIfUsual(&chosen.Periods.Regimes, usual.Periods.Regimes)
	unsetIfUsual(&chosen.Gamma.Defaults, usual.Gamma.Defaults)
	unsetIfUsual(&chosen.Grid.Windows, []dropoff.Window{AllWindows}) // every report adds them
	return chosen
}

func unsetIfUsual[T any](setting *T, usual T) {
	if reflect.DeepEqual(*setting, usual) {
		var unset T
		*setting = unset
	}
}

// unsetIdleFilters unsets the filters that the first method turned off for an event table, where "off"
// meant only that the table's own statuses stood.
func (s *SampleSettings) unsetIdleFilters(behind dropoff.Rules) {
	if yield := float64(*s.MaxYield); yield == 0 || behind.MaxYield > 0 && yield > behind.MaxYield {
		s.MaxYield = nil
	}
	if float64(*s.MinCapShare) < behind.MinCapShare || *s.MinCapShare == 0 {
		s.MinCapShare = nil
	}
	if securityTypes(s.SecurityTypes) == nil {
		s.SecurityTypes = nil
	}
}

// MakeRoomFor unsets the inherited settings that a study file's own replace, though under other keys.
func (s *Settings) MakeRoomFor(own Settings) {
	if own.Sample.From != 0 || own.Sample.LastYears != 0 {
		s.Sample.From = 0
		s.Sample.LastYears = 0
	}
	if own.Utilisation.From != 0 || own.Utilisation.LastYears != 0 {
		s.Utilisation.From = 0
		s.Utilisation.LastYears = 0
	}
	if own.Gamma.Lines != nil {
		s.Gamma.Quoted = slices.DeleteFunc(s.Gamma.Quoted, func(q Quoted) bool { return !own.uses(q.ID) })
	}
}

// Inherited lists, as "key = value", each setting that differs from those that the same study and flags
// give with no bundle beneath them. Both must be complete.
func (s Settings) Inherited(alone Settings) []string {
	var inherited []string
	if !reflect.DeepEqual(leavesOf(Settings{Valuation: s.Valuation}), leavesOf(Settings{Valuation: alone.Valuation})) {
		var names []string
		for _, model := range s.Valuation.Models {
			names = append(names, model.Name)
		}
		inherited = append(inherited, "valuation.models = ["+strings.Join(names, ", ")+"]")
	}
	alone.Valuation = s.Valuation
	alone.Name = s.Name
	own := leavesOf(s)
	usual := leavesOf(alone)
	isBlank := func(value string) bool { return isEmpty(value) || value == `""` }
	differs := func(key string) bool { return !isBlank(own[key]) || !isBlank(usual[key]) }
	for _, change := range changes(usual, own, differs) {
		inherited = append(inherited, change.Key+" = "+cmp.Or(Readable(change.To), "nothing"))
	}
	return inherited
}
