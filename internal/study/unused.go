package study

import (
	"cmp"
	"slices"

	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// UnusedSettings names the settings that have no effect on the wanted sections.
func UnusedSettings(s settings.Study, wanted []plan.Section) []warning.Warning {
	var running plan.Running
	for _, st := range stagesBehind(s, wanted) {
		isSkipped := slices.Contains(wanted, plan.Valuation) && slices.Contains(s.Skip, st.section)
		isUnasked := st.section == plan.Futures && !slices.Contains(wanted, plan.Futures) // there may be no trades
		if !isSkipped && !isUnasked {
			running = append(running, st.section)
		}
	}
	return s.Unused(running)
}

// UsesSeed reports whether any of the wanted sections is bootstrapped, and so depends on the seed.
func UsesSeed(s settings.Study, wanted []plan.Section) bool {
	isBootstrap := func(kind regress.CovarianceKind, e regress.Estimator) bool {
		return cmp.Or(kind, e.Covariances()[0]) == regress.Bootstrap
	}
	return slices.ContainsFunc(stagesBehind(s, wanted), func(st stage) bool {
		switch st.section {
		case plan.Fit, plan.Windows:
			return isBootstrap(s.Fit.Cov, s.Fit.Estimator)
		case plan.Periods:
			return len(s.Periods.By)+len(s.Periods.Breaks) > 0
		case plan.Grid:
			return cmp.Or(s.Grid.Cov, regress.Bootstrap) == regress.Bootstrap
		case plan.Placebo:
			return slices.ContainsFunc(s.Grid.Estimators, func(e regress.Estimator) bool {
				return isBootstrap(s.Grid.Cov, e)
			})
		case plan.Futures:
			return isBootstrap(s.Futures.Cov, s.Futures.Estimator)
		}
		return false
	})
}
