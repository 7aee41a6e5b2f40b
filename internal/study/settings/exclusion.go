package settings

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"example.com/gamma/internal/evidence"

	"example.com/gamma/dropoff"
	"example.com/gamma/market"
)

// Exclusion takes dividends or trades out, with a reason: one dividend, some firms, a period, or
// some firms in a period. The firms can be those of some sectors or countries.
type Exclusion struct {
	Code   string      `toml:"code,omitempty" json:"code"`
	ExDate market.Date `toml:"ex_date,omitempty" json:"ex_date"`
	Reason string      `toml:"reason" json:"reason"`
	Codes  []string    `toml:"codes,omitempty" json:"codes,omitempty"`
	From   market.Date `toml:"from,omitempty" json:"from,omitempty"`
	To     market.Date `toml:"to,omitempty" json:"to,omitempty"`
	// A firm must be in one of the Sectors, if any are named, and in one of the Countries.
	Sectors   []string `toml:"sectors,omitempty" json:"sectors,omitempty"`
	Countries []string `toml:"countries,omitempty" json:"countries,omitempty"`
}

// Unknown is the sector or country of a firm for which the list of firms has none.
const Unknown = "unknown"

// FirmTraits are what a list of firms says of one.
type FirmTraits struct{ Sector, Country string }

// IsByTrait reports whether the exclusion names sectors or countries.
func (x Exclusion) IsByTrait() bool { return x.Sectors != nil || x.Countries != nil }

// Takes reports whether a firm is of the sectors and countries that the exclusion names.
func (x Exclusion) Takes(firm FirmTraits) bool {
	isSector := func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), firm.Sector) }
	isCountry := func(name string) bool { return countryOf(name) == firm.Country }
	return (x.Sectors == nil || slices.ContainsFunc(x.Sectors, isSector)) &&
		(x.Countries == nil || slices.ContainsFunc(x.Countries, isCountry))
}

// countryOf returns the code of a country, or "" for a name that is none.
func countryOf(name string) string {
	if strings.EqualFold(name, Unknown) {
		return Unknown
	}
	region, err := language.ParseRegion(strings.TrimSpace(name))
	if err != nil || !region.IsCountry() {
		return ""
	}
	return region.Canonicalize().String()
}

// ByName returns the exclusion narrowed to each sector, and to each country, that it names.
func (x Exclusion) ByName() (parts []Exclusion) {
	for _, sector := range x.Sectors {
		part := x
		part.Sectors = []string{sector}
		parts = append(parts, part)
	}
	for _, country := range x.Countries {
		part := x
		part.Countries = []string{country}
		parts = append(parts, part)
	}
	return parts
}

// Subject says what is excluded.
func (x Exclusion) Subject() string {
	subject := strings.Join(x.codes(), ", ")
	if x.IsByTrait() {
		subject = cmp.Or(subject, "firms")
	}
	if x.Sectors != nil {
		subject += " in " + strings.Join(x.Sectors, " or ")
	}
	if x.Countries != nil {
		subject += " of " + strings.Join(x.Countries, " or ")
	}
	return dropoff.Exclusion{Code: subject, ExDate: x.ExDate, From: x.From, To: x.To}.Subject()
}

func (x Exclusion) codes() []string {
	if x.Code == "" {
		return x.Codes
	}
	return append([]string{x.Code}, x.Codes...)
}

// ParseExclusion reads CODES=REASON, CODES@WHEN=REASON or WHEN=REASON. CODES have commas between them.
// WHEN is an ex-date, or FROM..TO with either end left open. In place of CODES can stand sector:NAME, or
// country:NAMES with commas between them.
func ParseExclusion(text string) (x Exclusion, err error) {
	subject, reason, hasReason := strings.Cut(text, "=")
	if !hasReason {
		return x, fmt.Errorf(
			`%q has no reason; write it as "TEL,AIA=New Zealand firms", "GCL@2012-06-18=a capital return" `+
				`or "2011-08-01..2011-08-31=a crash"`,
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
	sector, isSector := strings.CutPrefix(codes, "sector:")
	countries, isCountry := strings.CutPrefix(codes, "country:")
	switch {
	case isSector:
		x.Sectors = []string{sector} // whose name may have commas
	case isCountry:
		x.Countries = strings.Split(countries, ",")
	case codes != "":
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

// PerFirm returns an exclusion for each code that it names, or else one for the whole market. It must be valid.
func (x Exclusion) PerFirm() []dropoff.Exclusion {
	each, _ := x.perFirm()
	return each
}

func (x Exclusion) perFirm() ([]dropoff.Exclusion, error) {
	all := dropoff.Exclusion{ExDate: x.ExDate, From: x.From, To: x.To, Reason: x.Reason}
	codes := x.codes()
	name := strings.TrimSpace("exclude " + x.Subject())
	for _, country := range x.Countries {
		if countryOf(country) == "" {
			return nil, fmt.Errorf("%s: %q is not a country; give its two letters, such as NZ", name, country)
		}
	}
	switch {
	case strings.TrimSpace(x.Reason) == "":
		return nil, fmt.Errorf("%s: each needs a reason", name)
	case x.Sectors != nil && len(x.Sectors) == 0 || x.Countries != nil && len(x.Countries) == 0:
		return nil, fmt.Errorf("%s: a list of sectors or countries is empty", name)
	case len(codes) == 0 && all.Subject() == "" && !x.IsByTrait():
		return nil, fmt.Errorf("%s: each needs an ASX code, sectors, countries, an ex_date, or a period with from and to", name)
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
