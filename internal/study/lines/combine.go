package lines

import (
	"errors"
	"math"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/warning"
)

// wanted returns the study's own lines, among the default ones if it takes those. A later default line is left out
// where the study has its own use for that name or id.
func (in Inputs) wanted(figures Figures) []settings.LineSettings {
	s := in.Settings
	if !*s.Gamma.Defaults {
		return s.Gamma.Lines
	}
	var first, later []settings.LineSettings
	for _, e := range table {
		if e.Label == noLine || !s.Method.Includes(e.Since) || e.isWanted != nil && !e.isWanted(in, figures) {
			continue
		}
		l := settings.LineSettings{Name: e.Label, Theta: e.ID, Distribution: figures.first(e.pairing)}
		if chosen := s.Gamma.Distribution; !chosen.IsZero() && e.Section != plan.Tax {
			l.Distribution = statedID
			if chosen.Number == nil {
				l.Distribution = chosen.IDs()[0]
			}
		}
		hasName := func(own settings.LineSettings) bool { return own.Label() == e.Label }
		switch {
		case !e.isLater():
			first = append(first, l)
		case !slices.ContainsFunc(s.Gamma.Lines, hasName) && !s.Quotes(e.ID):
			later = append(later, l)
		}
	}
	return slices.Concat(first, s.Gamma.Lines, later)
}

// Combine sets the lines of evidence side by side. It also reports those that cannot be estimated.
func Combine(in Inputs) (result *gamma.Result, gaps []warning.Warning, err error) {
	figures := in.Figures()
	var lines []gamma.Line
	var absent []absentLine
	lostWeight := false
	for _, l := range in.wanted(figures) {
		switch {
		case !figures.has(l.Theta):
			absent = append(absent, absentLine{name: l.Label(), lacks: l.Theta})
		case !figures.has(l.Distribution):
			absent = append(absent, absentLine{name: l.Label(), lacks: l.Distribution})
		default:
			lines = append(lines, lineOf(l, figures[l.Theta].Quantity, figures[l.Distribution].Quantity))
			continue
		}
		lostWeight = lostWeight || l.Weight > 0
	}
	code := warning.LinesAbsent
	if lines == nil {
		code = warning.NoLines
	}
	gaps = in.explainAbsent(code, absent)
	if lines == nil {
		return nil, gaps, errors.New("there is not enough data to estimate γ")
	}
	bound := func(measure string) gamma.Quantity { return figures[RedemptionID(measure)].Quantity }
	combined, err := gamma.Combine(lines, bound(balance), bound(dividend))
	if err != nil {
		return nil, gaps, err
	}
	combined.SetCrossChecks(in.crossChecks(&combined))
	gaps = append(gaps, in.unusedCrossChecks(combined.Lines, figures)...)
	if in.LacksDistribution() {
		gaps = append(gaps, warning.New(warning.NoDistribution))
	}
	for i := range combined.Lines {
		l := &combined.Lines[i]
		warning.Add(&l.Warnings, &l.WarningDetails, distantPeriods(l.Theta, l.Distribution)...)
		warning.Add(&l.Warnings, &l.WarningDetails, figures[l.Theta.ID].Warnings...)
		warning.Add(&l.Warnings, &l.WarningDetails, figures[l.Distribution.ID].Warnings...)
	}
	if lostWeight {
		combined.Weighted = nil
		gaps = append(gaps, warning.New(warning.NoWeightedGamma))
	}
	lacking, err := in.decide(&combined, figures)
	gaps = append(gaps, lacking...)
	if err != nil {
		return nil, gaps, err
	}
	combined.Evidence = new(in.evidence(&combined, figures))
	if combined.Decision != nil {
		in.compareWithDecision(&combined, figures)
	}
	return &combined, gaps, nil
}

// LacksDistribution reports whether the default lines take F = 1 because no measured F is available.
func (in Inputs) LacksDistribution() bool {
	g := in.Settings.Gamma
	return *g.Defaults && g.Distribution.IsZero() && in.Figures().first(allEquityF) == Full
}

func lineOf(l settings.LineSettings, theta, distribution gamma.Quantity) gamma.Line {
	return gamma.Line{
		Name:         l.Label(),
		Theta:        theta,
		Distribution: distribution,
		Retained:     float64(l.Retained),
		Weight:       float64(l.Weight),
	}
}

// distantYears is how far apart the middles of two periods may be before a line that joins them is flagged.
const distantYears = 5

// distantPeriods warns of a θ and an F whose periods overlap, but are of distant years.
func distantPeriods(theta, f gamma.Quantity) []warning.Warning {
	isDated := theta.From != 0 && theta.To != 0 && f.From != 0 && f.To != 0
	overlap := theta.From <= f.To && f.From <= theta.To
	apart := math.Abs(float64(theta.From+theta.To-f.From-f.To)) / 2 / 365.25
	if !isDated || !overlap || apart <= distantYears {
		return nil
	}
	return []warning.Warning{warning.New(
		warning.DistantPeriods,
		warning.Period("theta_period", theta.From, theta.To),
		warning.Period("distribution_period", f.From, f.To),
		warning.Number("years", apart, 0),
	)}
}
