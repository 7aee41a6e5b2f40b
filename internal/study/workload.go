package study

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/regress"
)

// effort is what the settings make a fit cost, in regressions. Each stage works out its own cost from it.
type effort struct {
	bootstrapsMain, bootstrapsGrid, bootstrapsPlacebo bool

	mainFit         float64 // with the main specification's covariance
	gridFit         float64 // with the grid's
	bootstrappedFit float64
	placebo         float64 // the whole section
	windows         float64 // likewise
}

// refitsAnInfluenceStep is for the events at either end of the ranking, singly and in pairs.
const refitsAnInfluenceStep = 60

func isBootstrap(kind regress.CovarianceKind, e regress.Estimator) bool {
	if kind == "" && len(e.Covariances()) > 0 {
		kind = e.Covariances()[0]
	}
	return kind == regress.Bootstrap
}

func effortOf(s settings.Study) effort {
	oneFit := func(isBootstrapped bool, replicates int) float64 {
		if !isBootstrapped {
			return 1
		}
		return float64(1 + replicates)
	}
	var e effort
	e.bootstrapsMain = isBootstrap(s.Fit.Cov, s.Fit.Estimator)
	e.bootstrapsGrid = cmp.Or(s.Grid.Cov, regress.Bootstrap) == regress.Bootstrap
	e.bootstrapsPlacebo = s.Fit.Cov == regress.Bootstrap ||
		slices.ContainsFunc(s.Grid.Estimators, func(of regress.Estimator) bool { return isBootstrap(s.Grid.Cov, of) })
	e.mainFit = oneFit(e.bootstrapsMain, s.Fit.Bootstrap)
	e.gridFit = oneFit(e.bootstrapsGrid, s.Fit.Bootstrap)
	e.bootstrappedFit = oneFit(true, s.Fit.Bootstrap)

	shifts := float64(2 * (s.Placebo.Farthest - s.Placebo.Nearest + 1))
	shiftedFit := oneFit(e.bootstrapsGrid, s.Placebo.Bootstrap)
	e.placebo = shifts * (float64(len(s.Specs(nil)))*shiftedFit + float64(s.Placebo.MainBootstrap))

	oneWindow := e.mainFit
	if !slices.Contains(s.Skip, plan.Placebo) {
		oneWindow += shifts * shiftedFit
	}
	e.windows = float64(len(dropoff.Windows())+len(s.Windows.Horizons)) * oneWindow
	return e
}

// eventFitsAMinute is a round figure for two cores: the default report on 2,000 events takes about ten seconds.
const eventFitsAMinute = 6e9

// workload says how much work the stages are, or is "" for less than about a minute's.
func workload(s settings.Study, planned []stage, events int) string {
	const overhead = 200 // of one fit, in events
	var total, most float64
	var heaviest plan.Section
	for _, st := range planned {
		total += st.regressions
		if st.regressions > most {
			most = st.regressions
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
