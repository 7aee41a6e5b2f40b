package settings

import (
	"encoding/json"
	"reflect"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/release"
)

// IsCurrent reports whether the settings are of the current method.
func (s Study) IsCurrent() bool { return s.Method.IsCurrent() }

// Chosen returns what the author of a recorded run chose, as the start of a new run by the current
// method. A value that its default would give anyway is unset. table is the run's event table, or nil.
// The result shares nothing with s.
func (s Study) Chosen(table []dropoff.Event) Study {
	var chosen Study
	text, _ := json.Marshal(s) // recorded settings came from JSON
	_ = json.Unmarshal(text, &chosen)
	if !chosen.Method.Rules().RefilterEventTable && table != nil {
		chosen.Sample.unsetUnusedFilters(RulesBehind(table))
	}
	chosen.Method = release.Current

	var usual Study
	usual.Gamma.Lines = chosen.Gamma.Lines
	usual.Complete(table)
	unsetIfUsual(&chosen.Sample.MaxYield, usual.Sample.MaxYield)
	unsetIfUsual(&chosen.Sample.MinCapShare, usual.Sample.MinCapShare)
	unsetIfUsual(&chosen.Sample.SecurityTypes, usual.Sample.SecurityTypes)
	unsetIfUsual(&chosen.Periods.Regimes, usual.Periods.Regimes)
	unsetIfUsual(&chosen.Gamma.Defaults, usual.Gamma.Defaults)
	chosen.Grid.unsetReportDefaults(s.Method)
	return chosen
}

func unsetIfUsual[T any](setting *T, usual T) {
	if reflect.DeepEqual(*setting, usual) {
		var unset T
		*setting = unset
	}
}

// unsetUnusedFilters unsets the filters that the first method turned off for an event table, where "off"
// meant only that the table's own statuses stood.
func (s *SampleSettings) unsetUnusedFilters(behind dropoff.Rules) {
	if yield := float64(*s.MaxYield); yield == 0 || behind.MaxYield > 0 && yield > behind.MaxYield {
		s.MaxYield = nil
	}
	if float64(*s.MinCapShare) < behind.MinCapShare || *s.MinCapShare == 0 {
		s.MinCapShare = nil
	}
	if SecurityTypes(s.SecurityTypes) == nil {
		s.SecurityTypes = nil
	}
}

// MakeRoomFor unsets the inherited settings that a study file's own replace, though under other keys.
func (s *Study) MakeRoomFor(own Study) {
	if own.Sample.From != 0 || own.Sample.LastYears != 0 {
		s.Sample.From = 0
		s.Sample.LastYears = 0
	}
	s.Utilisation.MakeRoomFor(own.Utilisation)
	if own.Decision != nil {
		s.Decision = nil
	}
	if own.Published != nil {
		s.Published = nil
	}
	if own.Positions != nil {
		s.Positions = nil
	}
	if own.Gamma.Lines != nil {
		s.Gamma.Lines = nil
	}
	if !own.Gamma.Distribution.IsZero() {
		s.Gamma.Distribution = own.Gamma.Distribution
	}
	isUnused := func(q Quoted) bool { return !own.Uses(q.ID) && !s.Uses(q.ID) }
	s.Gamma.Quoted = slices.DeleteFunc(s.Gamma.Quoted, isUnused)
}
