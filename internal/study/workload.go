package study

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/regress"
)

// mostCells is the most that the grid can have, before it is checked against its limit. It is a float so
// that no list can overflow it.
func (g GridSettings) mostCells() float64 {
	cells := float64(2 + min(len(g.Windows), 1)*len(dropoff.Windows())/2)
	for _, n := range []int{len(g.Models), len(g.Estimators), len(g.Constants), len(g.ExPrices)} {
		cells *= float64(n)
	}
	for _, n := range []int{len(g.MaxYields), len(g.MinCapShares), len(g.SecurityTypes)} {
		cells *= float64(max(1, n))
	}
	return cells
}

// GridCells returns about how many cells a report's grid has.
func (s Settings) GridCells() int {
	if slices.Contains(s.Skip, Grid) {
		return 0
	}
	return int(min(s.Grid.mostCells(), maxCells))
}

// regressions returns about how many a stage fits, counting each bootstrap replicate.
func (s Settings) regressions(section Section) float64 {
	each := func(kind regress.CovarianceKind, replicates int) float64 {
		if kind != regress.Bootstrap {
			return 1
		}
		return float64(1 + replicates)
	}
	main := each(cmp.Or(s.Fit.Cov, s.Fit.Estimator.Covariances()[0]), s.Fit.Bootstrap)
	gridCov := cmp.Or(s.Grid.Cov, regress.Bootstrap)
	shifts := float64(2 * (s.Placebo.Farthest - s.Placebo.Nearest + 1))
	windows := float64(len(dropoff.Windows()) + len(s.Windows.Horizons))
	const refitsAStep = 60 // for the events at either end of the ranking, singly and in pairs
	switch section {
	case Fit, Futures:
		return main * float64(1+len(s.Fit.FixedA))
	case Periods:
		return float64(1+s.Fit.Bootstrap) * float64(2*len(s.Periods.By)+len(s.Periods.Breaks))
	case Grid:
		return s.Grid.mostCells() * each(gridCov, s.Fit.Bootstrap)
	case Influence:
		return float64(refitsAStep * s.Influence.Steps)
	case Placebo:
		cells := float64(len(s.specs(nil)))
		return shifts * (cells*each(gridCov, s.Placebo.Bootstrap) + float64(s.Placebo.MainBootstrap))
	case Windows:
		if slices.Contains(s.Skip, Placebo) {
			return windows * main
		}
		return windows * (main + shifts*each(gridCov, s.Placebo.Bootstrap))
	}
	return 0
}

// eventFitsAMinute is a round figure for two cores: the default report on 2,000 events takes about ten seconds.
const eventFitsAMinute = 6e9

// workload says how much work the stages are, or is "" for less than about a minute's.
func (s Settings) workload(planned []stage, events int) string {
	const overhead = 200 // of one fit, in events
	var total, most float64
	var heaviest Section
	for _, st := range planned {
		own := s.regressions(st.section)
		total += own
		if own > most {
			most = own
			heaviest = st.section
		}
	}
	minutes := total * float64(events+overhead) / eventFitsAMinute
	if minutes < 1 {
		return ""
	}
	time := fmt.Sprintf("%.0f minutes", max(2, minutes))
	if minutes > 120 {
		time = fmt.Sprintf("%.0f hours", minutes/60)
	}
	part := string(heaviest)
	if heaviest == Grid {
		part = fmt.Sprintf("grid of up to %.0f cells", s.Grid.mostCells())
	}
	return fmt.Sprintf("this is about %.1f million regressions on %d events, most of them in the %s; "+
		"on two cores that takes of the order of %s", total/1e6, events, part, time)
}
