package settings

import (
	"cmp"
	"errors"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/market"
)

// PeriodsSettings give the ways in which the sample is divided.
type PeriodsSettings struct {
	By           []string         `toml:"by" json:"by"`
	RollingYears int              `toml:"rolling_years" json:"rolling_years"`
	Groups       int              `toml:"groups" json:"groups"`
	Regimes      []dropoff.Regime `toml:"regime" json:"regime"`
	Breaks       []market.Date    `toml:"breaks" json:"breaks,omitempty"`
}

func defaultPeriods() PeriodsSettings {
	return PeriodsSettings{By: splitNames(), RollingYears: 3, Groups: 3}
}

const mostPeriods = 200

func (p PeriodsSettings) validate() error {
	if slices.ContainsFunc(p.Regimes, func(r dropoff.Regime) bool { return r.Name == "" || r.From == 0 }) {
		return errors.New("each periods.regime needs a name and a from date")
	}
	return cmp.Or(
		between("the number of periods.breaks", len(p.Breaks), 0, mostPeriods),
		between("the number of periods.regime tables", len(p.Regimes), 0, mostPeriods),
		Among("periods.by", append(splitNames(), bySector, byCountry), p.By...),
		between("periods.rolling_years", p.RollingYears, 1, 100),
		between("periods.groups", p.Groups, 2, 20),
	)
}

func (p PeriodsSettings) unused(running plan.Running) (keys unusedKeys) {
	if !running.Has(plan.Periods) || len(p.By) == 0 {
		return nil
	}
	usual := defaultPeriods()
	lacks := func(name string) bool { return !slices.Contains(p.By, name) }
	hasOwnYears := p.RollingYears != usual.RollingYears
	hasOwnGroups := p.Groups != usual.Groups
	hasOwnRegimes := !slices.Equal(p.Regimes, dropoff.DefaultRegimes())
	keys.add(hasOwnYears && lacks("rolling"), "periods.rolling_years", "periods.by does not include rolling")
	keys.add(hasOwnGroups && lacks("size") && lacks("yield"), "periods.groups", "periods.by includes neither size nor yield")
	keys.add(hasOwnRegimes && lacks("regime"), "periods.regime", "periods.by does not include regime")
	return keys
}

// splitter is a way to divide the sample, under the name that a study gives it.
type splitter struct {
	name  string
	split func([]dropoff.Event) dropoff.Split
}

func (p PeriodsSettings) splitters() []splitter {
	return []splitter{
		{name: "year", split: dropoff.ByYear},
		{name: "rolling", split: func(e []dropoff.Event) dropoff.Split { return dropoff.Rolling(e, p.RollingYears) }},
		{name: "expanding", split: dropoff.Expanding},
		{name: "regime", split: func(e []dropoff.Event) dropoff.Split { return dropoff.ByRegime(e, p.Regimes) }},
		{name: "size", split: func(e []dropoff.Event) dropoff.Split { return dropoff.BySize(e, p.Groups) }},
		{name: "yield", split: func(e []dropoff.Event) dropoff.Split { return dropoff.ByYield(e, p.Groups) }},
	}
}

func splitNames() (names []string) {
	for _, known := range (PeriodsSettings{}).splitters() {
		names = append(names, known.name)
	}
	return names
}

// The splits that need a list of firms, and so are made only where they are named.
const (
	bySector  = "sector"
	byCountry = "country"
)

// NeedsFirmList reports whether a split by sector or country is asked for.
func (p PeriodsSettings) NeedsFirmList() bool {
	return slices.Contains(p.By, bySector) || slices.Contains(p.By, byCountry)
}

// Splits divides the events in each way that is asked for.
func (p PeriodsSettings) Splits(events []dropoff.Event, traits func(code string) FirmTraits) (splits []dropoff.Split) {
	for _, known := range p.splitters() {
		if slices.Contains(p.By, known.name) {
			splits = append(splits, known.split(events))
		}
	}
	if slices.Contains(p.By, bySector) {
		splits = append(splits, dropoff.ByFirmLabel(bySector, events, func(code string) string { return traits(code).Sector }))
	}
	if slices.Contains(p.By, byCountry) {
		splits = append(splits, dropoff.ByFirmLabel(byCountry, events, func(code string) string { return traits(code).Country }))
	}
	for _, date := range p.Breaks {
		splits = append(splits, dropoff.Around(events, date))
	}
	return splits
}
