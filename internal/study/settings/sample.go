package settings

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/market"
)

// SampleSettings choose the events. A nil filter is not yet set: see [Study.Complete].
type SampleSettings struct {
	From              market.Date    `toml:"from" json:"from"`
	To                market.Date    `toml:"to" json:"to"`
	LastYears         int            `toml:"last_years" json:"last_years"`
	MaxYield          *notation.Rate `toml:"max_yield" json:"max_yield"`
	MinCapShare       *notation.Rate `toml:"min_cap_share" json:"min_cap_share"`
	SecurityTypes     []string       `toml:"security_types" json:"security_types"`
	DropAnnouncements bool           `toml:"drop_announcements" json:"drop_announcements"`
	Exclusions        []Exclusion    `toml:"exclude" json:"exclude"`
}

// AllTypes in a list of security types turns that filter off.
const AllTypes = "all"

func (s *SampleSettings) complete(table []dropoff.Event) {
	rules := dropoff.DefaultRules()
	if table != nil {
		rules = RulesBehind(table)
	}
	s.MaxYield = cmp.Or(s.MaxYield, new(notation.Rate(rules.MaxYield)))
	s.MinCapShare = cmp.Or(s.MinCapShare, new(notation.Rate(rules.MinCapShare)))
	if s.SecurityTypes == nil {
		s.SecurityTypes = rules.SecurityTypes
	}
	if s.SecurityTypes == nil {
		s.SecurityTypes = []string{AllTypes}
	}
}

func (s SampleSettings) validate() error {
	if err := validateExclusions("sample", s.Exclusions); err != nil {
		return err
	}
	if s.SecurityTypes != nil && len(s.SecurityTypes) == 0 {
		return fmt.Errorf("sample.security_types is empty; for every type, give %q", AllTypes)
	}
	none := new(notation.Rate)
	return cmp.Or(window("sample", s.From, s.To, s.LastYears),
		fractions("max_yield", *cmp.Or(s.MaxYield, none)), fractions("min_cap_share", *cmp.Or(s.MinCapShare, none)))
}

// SecurityTypes returns the types that are named, or nil for all.
func SecurityTypes(names []string) (types []string) {
	for _, name := range names {
		if strings.EqualFold(name, AllTypes) {
			return nil
		}
		types = append(types, evidence.SecurityTypeOf(name))
	}
	return types
}
