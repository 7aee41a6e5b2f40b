package settings

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/support/setting"
	"example.com/gamma/market"
)

// SampleSettings choose the events. A nil filter is not yet set: see [Study.Complete].
type SampleSettings struct {
	From              market.Date   `toml:"from" json:"from"`
	To                market.Date   `toml:"to" json:"to"`
	LastYears         int           `toml:"last_years" json:"last_years"`
	MaxYield          *setting.Rate `toml:"max_yield" json:"max_yield"`
	MinCapShare       *setting.Rate `toml:"min_cap_share" json:"min_cap_share"`
	SecurityTypes     []string      `toml:"security_types" json:"security_types"`
	DropAnnouncements bool          `toml:"drop_announcements" json:"drop_announcements"`
	Exclusions        []Exclusion   `toml:"exclude" json:"exclude"`
}

// AllTypes in a list of security types turns that filter off.
const AllTypes = "all"

func (s *SampleSettings) complete(table []dropoff.Event) {
	rules := dropoff.DefaultRules()
	if table != nil {
		rules = RulesBehind(table)
	}
	s.MaxYield = cmp.Or(s.MaxYield, new(setting.Rate(rules.MaxYield)))
	s.MinCapShare = cmp.Or(s.MinCapShare, new(setting.Rate(rules.MinCapShare)))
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
	none := new(setting.Rate)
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

// Exclusion takes dividends or trades out, with a reason: one dividend, some firms, a period, or
// some firms in a period.
type Exclusion struct {
	Code   string      `toml:"code,omitempty" json:"code"`
	ExDate market.Date `toml:"ex_date,omitempty" json:"ex_date"`
	Reason string      `toml:"reason" json:"reason"`
	Codes  []string    `toml:"codes,omitempty" json:"codes,omitempty"`
	From   market.Date `toml:"from,omitempty" json:"from,omitempty"`
	To     market.Date `toml:"to,omitempty" json:"to,omitempty"`
}

// ParseExclusion reads CODES=REASON, CODES@WHEN=REASON or WHEN=REASON. CODES have commas between them.
// WHEN is an ex-date, or FROM..TO with either end left open.
func ParseExclusion(text string) (x Exclusion, err error) {
	subject, reason, hasReason := strings.Cut(text, "=")
	if !hasReason {
		return x, fmt.Errorf(
			`%q has no reason; write it as "TEL,AIA=New Zealand firms", "GCL@2012-06-18=a capital return" or "2011-08-01..2011-08-31=a crash"`,
			text,
		)
	}
	x.Reason = strings.TrimSpace(reason)
	codes, when, hasWhen := strings.Cut(strings.TrimSpace(subject), "@")
	_, notDate := market.ParseDate(codes)
	if !hasWhen && (notDate == nil || strings.Contains(codes, "..")) {
		when = codes
		codes = ""
	}
	if codes != "" {
		x.Codes = strings.Split(codes, ",")
	}
	if from, to, isPeriod := strings.Cut(when, ".."); isPeriod {
		err = cmp.Or(x.From.UnmarshalText([]byte(from)), x.To.UnmarshalText([]byte(to)))
		return x, err
	}
	err = x.ExDate.UnmarshalText([]byte(when))
	return x, err
}

func validateExclusions(table string, exclusions []Exclusion) error {
	for _, x := range exclusions {
		if _, err := x.perFirm(); err != nil {
			return fmt.Errorf("%s.%w", table, err)
		}
	}
	return nil
}

// PerFirm returns an exclusion for each firm that each names, or one for the whole market. They must be valid.
func PerFirm(exclusions []Exclusion) (all []dropoff.Exclusion) {
	for _, x := range exclusions {
		each, _ := x.perFirm()
		all = append(all, each...)
	}
	return all
}

func (x Exclusion) perFirm() ([]dropoff.Exclusion, error) {
	all := dropoff.Exclusion{ExDate: x.ExDate, From: x.From, To: x.To, Reason: x.Reason}
	codes := x.Codes
	if x.Code != "" {
		codes = append([]string{x.Code}, codes...)
	}
	name := strings.TrimSpace("exclude " + strings.Join(codes, ",") + " " + all.Subject())
	switch {
	case strings.TrimSpace(x.Reason) == "":
		return nil, fmt.Errorf("%s: each needs a reason", name)
	case len(codes) == 0 && all.Subject() == "":
		return nil, fmt.Errorf("%s: each needs an ASX code, an ex_date, or a period with from and to", name)
	case x.ExDate != 0 && (x.From != 0 || x.To != 0):
		return nil, fmt.Errorf("%s: give an ex_date or a period, not both", name)
	case x.To != 0 && x.From > x.To:
		return nil, fmt.Errorf("%s: from is after to", name)
	case len(codes) == 0:
		return []dropoff.Exclusion{all}, nil
	}
	var each []dropoff.Exclusion
	for _, written := range codes {
		code, err := evidence.ParseCode(written)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		all.Code = code
		each = append(each, all)
	}
	return each, nil
}
