package dropoff

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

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
	return windows("financial year", events, false, func(_, last market.IncomeYear) market.IncomeYear { return last })
}

// Rolling gives each run of that many financial years.
func Rolling(events []Event, years int) Split {
	return windows("rolling", events, years > 1, func(_, last market.IncomeYear) market.IncomeYear {
		return last - market.IncomeYear(years) + 1
	})
}

// Expanding gives the sample up to the end of each financial year.
func Expanding(events []Event) Split {
	return windows("expanding", events, true, func(first, _ market.IncomeYear) market.IncomeYear { return first })
}

func windows(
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
	Equal *Test        `json:"equal_theta"`    // nil where it cannot be had
	Note  string       `json:"note,omitempty"` // why not
}

// PartResult is the fit of one part. A part that failed has an Error and no estimates.
type PartResult struct {
	Label string `json:"label"`
	Result
	Error string `json:"error,omitempty"`
}

// Compare fits each part, and tests whether θ is the same in all that have one. A firm appears in
// several parts, so the test takes its covariance from one firm bootstrap shared by all of them.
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
	c.Equal, err = equalTheta(ctx, fits, draws)
	if err != nil {
		c.Note = "no test of equal θ: " + err.Error()
	}
	return c, ctx.Err()
}

// equalTheta is the Wald test that the q differences from the first part's θ are zero. With the
// covariance on m degrees of freedom, W·(m − q + 1)/(m·q) is taken as F(q, m − q + 1), after Hotelling.
func equalTheta(ctx context.Context, fits []*fitted, draws regress.Draws) (*Test, error) {
	fits = slices.DeleteFunc(fits, func(f *fitted) bool { return !f.usable() })
	q := len(fits) - 1
	if q < 1 {
		return nil, errors.New("fewer than two parts have a θ")
	}
	difference := mat.NewVecDense(q, nil)
	for i, f := range fits {
		if f.replicates.Coef == nil {
			var err error
			f.replicates, err = f.fit.Bootstrap(ctx, draws)
			if err != nil {
				return nil, err
			}
		}
		if i > 0 {
			difference.SetVec(i-1, f.Theta.Value-fits[0].Theta.Value)
		}
	}
	var rows []float64
	for r := range draws.Replicates {
		if !slices.ContainsFunc(fits, func(f *fitted) bool { return f.replicates.Coef[r] == nil }) {
			for _, f := range fits[1:] {
				rows = append(rows, f.replicates.Coef[r][1]-fits[0].replicates.Coef[r][1])
			}
		}
	}
	m := min(len(rows)/q, draws.Firms) - 1
	if m <= q {
		return nil, errors.New("there are too few firms or bootstrap replicates")
	}
	var covariance mat.SymDense
	var solved mat.VecDense
	stat.CovarianceMatrix(&covariance, mat.NewDense(len(rows)/q, q, rows), nil)
	if err := solved.SolveVec(&covariance, difference); err != nil {
		return nil, errors.New("the differences have a singular covariance")
	}
	f := max(0, mat.Dot(difference, &solved)*float64(m-q+1)/float64(m*q))
	return &Test{
		Null:      fmt.Sprintf("θ is equal in %d parts", q+1),
		Statistic: f,
		P:         fSurvival(f, float64(q), float64(m-q+1)),
	}, nil
}

// Around splits into the events before a date, and those on or after it.
func Around(events []Event, date market.Date) Split {
	before := filter(events, func(e *Event) bool { return e.ExDate < date })
	after := filter(events, func(e *Event) bool { return e.ExDate >= date })
	parts := []Part{{Label: "before " + date.String(), Events: before}, {Label: "from " + date.String(), Events: after}}
	return Split{Name: "break", Parts: parts}
}
