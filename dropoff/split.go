package dropoff

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// Split divides a sample into named parts.
type Split struct {
	Name     string
	Parts    []Part
	Overlaps bool // parts share events, so there is no test of equal θ
}

// Part is some of a sample's events.
type Part struct {
	Label  string
	Events []Event
}

// ByYear splits by financial year of the ex-date.
func ByYear(events []Event) Split {
	return yearRanges("financial year", events, false, func(_, last market.IncomeYear) market.IncomeYear { return last })
}

// Rolling gives each run of that many financial years.
func Rolling(events []Event, years int) Split {
	return yearRanges("rolling", events, years > 1, func(_, last market.IncomeYear) market.IncomeYear {
		return last - market.IncomeYear(years) + 1
	})
}

// Expanding gives the sample up to the end of each financial year.
func Expanding(events []Event) Split {
	return yearRanges("expanding", events, true, func(first, _ market.IncomeYear) market.IncomeYear { return first })
}

func yearRanges(
	name string,
	events []Event,
	overlaps bool,
	start func(first, last market.IncomeYear) market.IncomeYear,
) Split {
	split := Split{Name: name, Overlaps: overlaps}
	events = sorted(events)
	if len(events) == 0 {
		return split
	}
	first := events[0].ExDate.IncomeYear()
	for last := first; last <= events[len(events)-1].ExDate.IncomeYear(); last++ {
		from := start(first, last)
		label := last.String()
		if from < first {
			continue
		}
		if from != last {
			label = from.String() + " to " + label
		}
		period := Rules{From: from.Start(), To: last.End()}
		split.Parts = append(split.Parts, Part{Label: label, Events: filter(events, func(e *Event) bool {
			return period.covers(e.ExDate)
		})})
	}
	return split
}

// Regime is a set of tax rules, in force from a date until the next regime.
type Regime struct {
	Name string      `json:"name" toml:"name"`
	From market.Date `json:"from" toml:"from"`
}

// DefaultRegimes are the two changes that altered who could use a credit.
func DefaultRegimes() []Regime {
	return []Regime{
		{Name: "45-day rule", From: market.IncomeYear(1997).Start()},
		{Name: "cash refunds", From: market.IncomeYear(2000).Start()},
	}
}

// ByRegime splits at the start of each regime, and leaves out regimes with no events.
func ByRegime(events []Event, regimes []Regime) Split {
	split := Split{Name: "regime"}
	if len(regimes) == 0 {
		return split
	}
	regimes = slices.SortedFunc(slices.Values(regimes), func(a, b Regime) int { return cmp.Compare(a.From, b.From) })
	regimes = slices.Insert(regimes, 0, Regime{Name: "before " + regimes[0].Name})
	for i, r := range regimes {
		part := filter(events, func(e *Event) bool {
			return e.ExDate >= r.From && (i+1 == len(regimes) || e.ExDate < regimes[i+1].From)
		})
		if len(part) > 0 {
			split.Parts = append(split.Parts, Part{Label: r.Name, Events: part})
		}
	}
	return split
}

// ByFirmLabel splits by something that is known of each firm, such as its sector. The parts are in order of label.
func ByFirmLabel(name string, events []Event, label func(code string) string) Split {
	parts := map[string][]Event{}
	for _, e := range events {
		parts[label(e.Code)] = append(parts[label(e.Code)], e)
	}
	split := Split{Name: name}
	for _, own := range slices.Sorted(maps.Keys(parts)) {
		split.Parts = append(split.Parts, Part{Label: own, Events: parts[own]})
	}
	return split
}

// BySize splits the events with a known cap share into groups of about equal count.
func BySize(events []Event, groups int) Split {
	return quantiles("size", events, groups, func(e Event) float64 { return e.CapShare })
}

// ByYield splits into groups of about equal count by D/Pcum.
func ByYield(events []Event, groups int) Split {
	return quantiles("yield", events, groups, Event.Yield)
}

func quantiles(name string, events []Event, groups int, key func(Event) float64) Split {
	events = filter(sorted(events), func(e *Event) bool { return key(*e) > 0 })
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(key(a), key(b)) })
	split := Split{Name: name}
	for g := range groups {
		if part := events[g*len(events)/groups : (g+1)*len(events)/groups]; len(part) > 0 {
			split.Parts = append(split.Parts, Part{
				Label:  fmt.Sprintf("%.3g%% to %.3g%%", 100*key(part[0]), 100*key(part[len(part)-1])),
				Events: slices.Clip(part), // or appending to one part would overwrite the next
			})
		}
	}
	return split
}

// Comparison is one specification fitted to each part of a [Split].
type Comparison struct {
	Name  string       `json:"name"`
	Parts []PartResult `json:"parts"`
	Equal *Test        `json:"equal_theta"`    // nil if the test cannot be computed
	Note  string       `json:"note,omitempty"` // why not
	// Untested are the labels of the parts whose θ rests on too few firms to enter the test.
	Untested []string `json:"untested_parts,omitempty"`
}

// PartResult is the fit of one part. A part that failed has an Error and no estimates.
type PartResult struct {
	Label string `json:"label"`
	Result
	Error string `json:"error,omitempty"`
}

// Compare fits each part, and tests whether θ is the same in all whose θ rests on at least [MinEffectiveFirms].
// A firm appears in several parts, so the test takes its covariance from one firm bootstrap shared by all of them.
func Compare(ctx context.Context, split Split, spec Spec, in Inference) (Comparison, error) {
	samples := make([][]Event, len(split.Parts))
	for i, part := range split.Parts {
		samples[i] = part.Events
	}
	firms := numberFirms(samples...)
	c := Comparison{Name: split.Name, Parts: make([]PartResult, len(samples))}
	fits := make([]*fitted, len(samples))
	err := parallel.For(ctx, len(samples), func(i int) {
		c.Parts[i].Label = split.Parts[i].Label
		fits[i], c.Parts[i].Error = attempt(ctx, newSample(sorted(samples[i]), firms), spec, in)
		fits[i].warnOfFewFirms()
		c.Parts[i].Result = fits[i].Result
	})
	if err != nil {
		return Comparison{}, err
	}
	if split.Overlaps {
		c.Note = "the windows overlap, so there is no test of equal θ"
		return c, ctx.Err()
	}
	draws := regress.Draws{Firms: len(firms), Replicates: in.Replicates, Seed: in.Seed}
	var tested []*fitted
	for i, f := range fits {
		switch {
		case !f.usable():
		case f.identification().HasFewFirms() && !in.UncorrectedEqualityTest:
			c.Untested = append(c.Untested, c.Parts[i].Label)
		default:
			tested = append(tested, f)
		}
	}
	c.Equal, err = equalTheta(ctx, tested, len(c.Untested), draws, !in.UncorrectedEqualityTest)
	if err != nil {
		c.Note = "no test of equal θ: " + err.Error()
	}
	return c, ctx.Err()
}

// Around splits into the events before a date, and those on or after it.
func Around(events []Event, date market.Date) Split {
	before := filter(events, func(e *Event) bool { return e.ExDate < date })
	after := filter(events, func(e *Event) bool { return e.ExDate >= date })
	parts := []Part{{Label: "before " + date.String(), Events: before}, {Label: "from " + date.String(), Events: after}}
	return Split{Name: "break", Parts: parts}
}
