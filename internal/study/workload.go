package study

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/regress"
)

// regressions returns about how many a stage fits, counting each bootstrap replicate.
func regressions(s settings.Study, section plan.Section) float64 {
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
	case plan.Fit, plan.Futures:
		return main * float64(1+len(s.Fit.FixedA))
	case plan.Periods:
		return float64(1+s.Fit.Bootstrap) * float64(2*len(s.Periods.By)+len(s.Periods.Breaks))
	case plan.Grid:
		return s.Grid.MostCells() * each(gridCov, s.Fit.Bootstrap)
	case plan.Influence:
		return float64(refitsAStep * s.Influence.Steps)
	case plan.Placebo:
		cells := float64(len(s.Specs(nil)))
		return shifts * (cells*each(gridCov, s.Placebo.Bootstrap) + float64(s.Placebo.MainBootstrap))
	case plan.Compared:
		return sections.ComparedFits * float64(1+s.Fit.Bootstrap)
	case plan.Windows:
		if slices.Contains(s.Skip, plan.Placebo) {
			return windows * main
		}
		return windows * (main + shifts*each(gridCov, s.Placebo.Bootstrap))
	}
	return 0
}

// eventFitsAMinute is a round figure for two cores: the default report on 2,000 events takes about ten seconds.
const eventFitsAMinute = 6e9

// workload says how much work the stages are, or is "" for less than about a minute's.
func workload(s settings.Study, planned []stage, events int) string {
	const overhead = 200 // of one fit, in events
	var total, most float64
	var heaviest plan.Section
	for _, st := range planned {
		own := regressions(s, st.section)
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
	if heaviest == plan.Grid {
		part = fmt.Sprintf("grid of up to %.0f cells", s.Grid.MostCells())
	}
	return fmt.Sprintf("this is about %.1f million regressions on %d events, most of them in the %s; "+
		"on two cores that takes of the order of %s", total/1e6, events, part, time)
}
