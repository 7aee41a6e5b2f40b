package sample

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// UnderLatestCodes returns loaded inputs with each firm under its latest code. Their market may be so already.
func UnderLatestCodes(in evidence.Inputs) evidence.Inputs {
	in.Market = in.Market.UnderLatestCodes()
	codes := in.Market.Codes()
	in.Revised = market.Rename(codes, in.Revised, func(n *market.Notice) (*string, market.Date) { return &n.Code, n.Date })
	in.Futures = renameTrades(codes, in.Futures)
	return in
}

func renameTrades(codes market.Codes, trades []futures.Trade) []futures.Trade {
	return market.Rename(codes, trades, func(t *futures.Trade) (*string, market.Date) {
		if t.Underlying == futures.Index {
			return new(string), t.Date // whose code is no firm's
		}
		return &t.Code, t.Date
	})
}

// firms holds each firm's codes, sector and country.
type firms struct {
	codes   market.Codes
	listed  map[string]market.Firm // by latest code
	hasList bool
	known   map[string]bool        // those with a dividend or a trade
	paid    map[market.Notice]bool // by firm and ex-date; only where codes have changed
	prices  map[string][]market.Bar
}

// FirmName returns the name that the list of firms gives a code, or "".
func (s *Sample) FirmName(code string) string { return s.firms.listed[code].Name }

func firmsOf(in evidence.Inputs) firms {
	f := firms{codes: in.Market.Codes(), listed: map[string]market.Firm{}, known: map[string]bool{}}
	f.paid = map[market.Notice]bool{}
	f.prices = in.Market.Prices
	f.hasList = len(in.Market.Firms) > 0
	for _, d := range in.Market.Dividends {
		f.known[d.Code] = true
		if len(in.Market.CodeChanges) > 0 {
			f.paid[market.Notice{Code: d.Code, Date: d.ExDate}] = true
		}
	}
	for _, e := range in.Events {
		f.known[e.Code] = true
	}
	for _, t := range in.Futures {
		if t.Underlying != futures.Index {
			f.known[t.Code] = true
		}
	}
	f.addList(in.Market.Firms)
	return f
}

// addList files a list of firms under their latest codes.
func (f firms) addList(list []market.Firm) {
	for _, entry := range list {
		f.listed[entry.Code] = entry
	}
	// An entry under a firm's old code fills in what the entry under its latest lacks.
	for _, entry := range list {
		if len(f.prices[entry.Code]) > 0 { // the code is still in use
			continue
		}
		firm := f.named(entry.Code, 0)
		own := f.listed[firm]
		own.Sector = cmp.Or(own.Sector, entry.Sector)
		own.Country = cmp.Or(own.Country, entry.Country)
		f.listed[firm] = own
	}
}

// holders returns the known firms that have had a code, the latest first. Rows that merely linger under an old
// code, with no prices, are no firm's.
func (f firms) holders(code string) []string {
	known := slices.DeleteFunc(f.codes.Holders(code), func(firm string) bool { return !f.known[firm] })
	traded := slices.DeleteFunc(slices.Clone(known), func(firm string) bool { return len(f.prices[firm]) == 0 })
	if len(traded) > 0 {
		return traded
	}
	return known
}

// named returns the firm that a user means by a code: the one that had it on the date, unless only the firm that the
// ledger lists under it went ex then; or with no date, the latest to have it.
func (f firms) named(code string, on market.Date) string {
	holders := f.holders(code)
	holder := f.codes.Firm(code, on)
	switch {
	case on == 0:
	case f.paid[market.Notice{Code: holder, Date: on}]:
		return holder
	case f.paid[market.Notice{Code: code, Date: on}]:
		return code
	case slices.Contains(holders, holder):
		return holder
	}
	return append(holders, code)[0]
}

// describeCodeChange describes the change that retired a code on or before a date, or is "".
func (f firms) describeCodeChange(code string, by market.Date) string {
	for _, firm := range f.codes.Holders(code)[1:] {
		for _, change := range f.codes.ChangesOf(firm) {
			if change.OldCode == code && change.Date <= by {
				return fmt.Sprintf("%s became %s on %s", code, change.NewCode, change.Date)
			}
		}
	}
	return ""
}

// Firm returns the latest code of the firm that a user means by a code, on a date if one is given.
func (s *Sample) Firm(code string, on market.Date) string { return s.firms.named(code, on) }

// OtherHolders returns the other firms that have had a code.
func (s *Sample) OtherHolders(code, firm string) []string {
	return slices.DeleteFunc(s.firms.holders(code), func(other string) bool { return other == firm })
}

// CodeChanges returns a firm's changes of code.
func (s *Sample) CodeChanges(firm string) []market.CodeChange { return s.firms.codes.ChangesOf(firm) }

// Traits returns a firm's sector and country, each of which may be [settings.Unknown].
func (s *Sample) Traits(firm string) settings.FirmTraits {
	entry := s.firms.listed[firm]
	return settings.FirmTraits{Sector: cmp.Or(entry.Sector, settings.Unknown), Country: cmp.Or(entry.Country, settings.Unknown)}
}

// CheckFirmList fails where something needs a list of firms, and none is loaded.
func (s *Sample) CheckFirmList(neededBy string) error {
	if s.firms.hasList {
		return nil
	}
	return warning.New(warning.NoFirmList, warning.Text("use", neededBy))
}

// Resolve returns an exclusion for each firm that each of the study's takes in, under its latest code. Of the firms
// in a sector or country, it takes only those for which matches holds.
func (s *Sample) Resolve(
	exclusions []settings.Exclusion,
	matches func(dropoff.Exclusion) bool,
) (resolved []dropoff.Exclusion, warnings []warning.Warning, err error) {
	for _, x := range exclusions {
		each := x.PerFirm()
		for i, own := range each {
			if own.Code == "" {
				continue
			}
			on := cmp.Or(own.ExDate, own.To)
			each[i].Code = s.Firm(own.Code, on)
			if others := s.OtherHolders(own.Code, each[i].Code); len(others) > 0 && own.ExDate == 0 {
				warnings = append(warnings, SharedCode(own.Code, each[i].Code, others))
			}
		}
		if !x.IsByTrait() {
			resolved = append(resolved, each...)
			continue
		}
		if err := s.CheckFirmList("an exclusion by sector or country"); err != nil {
			return nil, nil, err
		}
		each = slices.DeleteFunc(s.forEveryFirm(each), func(own dropoff.Exclusion) bool {
			return !x.Takes(s.Traits(own.Code)) || !matches(own)
		})
		for _, part := range x.ByName() {
			isTaken := func(own dropoff.Exclusion) bool { return part.Takes(s.Traits(own.Code)) }
			if !slices.ContainsFunc(each, isTaken) {
				warnings = append(warnings, warning.New(warning.UnmatchedTrait, warning.Text("subject", part.Subject())))
			}
		}
		resolved = append(resolved, each...)
	}
	return resolved, warnings, nil
}

// SharedCode says which of several firms a code was taken to mean.
func SharedCode(code, firm string, others []string) warning.Warning {
	return warning.New(warning.SharedCode,
		warning.Text("code", code), warning.Text("firm", firm), warning.Text("others", strings.Join(others, ", ")))
}

// forEveryFirm turns an exclusion of the whole market into one for each firm.
func (s *Sample) forEveryFirm(exclusions []dropoff.Exclusion) []dropoff.Exclusion {
	if exclusions[0].Code != "" {
		return exclusions
	}
	var each []dropoff.Exclusion
	for _, firm := range slices.Sorted(maps.Keys(s.firms.known)) {
		own := exclusions[0]
		own.Code = firm
		each = append(each, own)
	}
	return each
}

// resolveExclusions gives the rules the study's exclusions.
func (s *Sample) resolveExclusions(exclusions []settings.Exclusion) ([]warning.Warning, error) {
	byFirm := map[string][]market.Date{}
	if slices.ContainsFunc(exclusions, settings.Exclusion.IsByTrait) {
		for _, e := range s.Apply(dropoff.Rules{}).Events {
			byFirm[e.Code] = append(byFirm[e.Code], e.ExDate)
		}
	}
	resolved, warnings, err := s.Resolve(exclusions, func(x dropoff.Exclusion) bool {
		return slices.ContainsFunc(byFirm[x.Code], func(exDate market.Date) bool { return x.Covers(x.Code, exDate) })
	})
	s.Rules.Exclusions = resolved
	s.excluded = map[string][]dropoff.Exclusion{}
	for _, x := range resolved {
		s.excluded[x.Code] = append(s.excluded[x.Code], x)
	}
	return warnings, err
}

// excludes reports whether one of the study's exclusions covers a firm's dividend of that date.
func (s *Sample) excludes(code string, exDate market.Date) bool {
	covers := func(x dropoff.Exclusion) bool { return x.Covers(code, exDate) }
	return slices.ContainsFunc(s.excluded[code], covers) || slices.ContainsFunc(s.excluded[""], covers)
}

// UnknownTraits counts the firms that an exclusion by sector or country cannot judge. used has a code for each
// event or trade that is not yet excluded.
func (s *Sample) UnknownTraits(exclusions []settings.Exclusion, used []string, what string) (warnings []warning.Warning) {
	count := func(trait string, isAsked func(settings.Exclusion) bool, of func(settings.FirmTraits) string) {
		unknown := slices.DeleteFunc(slices.Clone(used), func(firm string) bool { return of(s.Traits(firm)) != settings.Unknown })
		if len(unknown) == 0 || !slices.ContainsFunc(exclusions, isAsked) {
			return
		}
		rows := len(unknown)
		slices.Sort(unknown)
		unknown = slices.Compact(unknown)
		warnings = append(warnings, warning.New(warning.UnknownTrait, warning.Text("trait", trait),
			warning.Count("firms", len(unknown)), warning.Text("codes", FirstFew(unknown)),
			warning.Count("rows", rows), warning.Text("what", what)))
	}
	count("sector",
		func(x settings.Exclusion) bool { return x.Sectors != nil },
		func(t settings.FirmTraits) string { return t.Sector })
	count("country",
		func(x settings.Exclusion) bool { return x.Countries != nil },
		func(t settings.FirmTraits) string { return t.Country })
	return warnings
}

// FirstFew lists the first few codes.
func FirstFew(codes []string) string {
	const most = 8
	return prose.FirstFew(codes, most)
}

// oldCodes returns the codes that a firm had before its latest.
func (s *Sample) oldCodes(firm string) (codes []string) {
	for _, change := range s.CodeChanges(firm) {
		codes = append(codes, change.OldCode)
	}
	return codes
}
