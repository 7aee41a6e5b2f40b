package study

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/support/warning"
	"example.com/gamma/regress"
)

// Idle names the settings that were changed from their defaults, but that other settings leave with no
// effect on the wanted sections. A setting for another section is not named: one study file serves
// every command.
func (s Settings) Idle(wanted []Section) (warnings []string) {
	planned := plan(s, wanted)
	runs := func(sections ...Section) bool {
		return slices.ContainsFunc(planned, func(st stage) bool {
			isSkipped := slices.Contains(wanted, Valuation) && slices.Contains(s.Skip, st.section)
			return slices.Contains(sections, st.section) && !isSkipped
		})
	}
	idle := func(isIdle bool, key, why string) {
		if isIdle {
			warnings = append(warnings, fmt.Sprintf("%s has no effect: %s", key, why))
		}
	}
	usual := Default()
	f := s.Fit
	fitsMain := runs(Fit, Influence, Windows)
	crosses := runs(Grid, Placebo)
	usesMM := fitsMain && f.Estimator == regress.MM || crosses && slices.Contains(s.Grid.Estimators, regress.MM) ||
		slices.Contains(wanted, Futures) && s.Futures.Estimator == regress.MM
	isTuned := f.ScaleC != usual.Fit.ScaleC || f.StepC != usual.Fit.StepC
	isFGLS := fitsMain && f.Estimator == regress.FGLS
	const fgls = "fgls is always unscaled, with a dollar constant"

	idle(
		isTuned && !usesMM && (fitsMain || crosses || slices.Contains(wanted, Futures)),
		"mm_scale_c or mm_step_c",
		"nothing is fitted by mm",
	)
	idle(isFGLS && f.Model != usual.Fit.Model, "model", fgls)
	idle(isFGLS && f.Constant == dropoff.ReturnConstant, "constant", fgls)
	idle(
		runs(Fit, Influence) && !crosses && !f.MarketAdjust && f.Benchmark != dropoff.Index,
		"benchmark",
		"market_adjust is false",
	)
	idle(crosses && !fitsMain && !f.MarketAdjust, "market_adjust", "every cell runs both with and without it")
	idle(runs(Placebo) && !runs(Grid) && len(s.Grid.MaxYields)+len(s.Grid.MinCapShares)+len(s.Grid.SecurityTypes) > 0,
		"the grid's list of samples", "the placebo runs on the main sample")

	lacksSplit := func(names ...string) bool {
		return runs(Periods) && len(s.Periods.By) > 0 && !slices.ContainsFunc(names, func(name string) bool {
			return slices.Contains(s.Periods.By, name)
		})
	}
	idle(
		lacksSplit("rolling") && s.Periods.RollingYears != usual.Periods.RollingYears,
		"periods.rolling_years",
		"periods.by lacks rolling",
	)
	idle(
		lacksSplit("size", "yield") && s.Periods.Groups != usual.Periods.Groups,
		"periods.groups",
		"periods.by lacks size and yield",
	)
	idle(
		lacksSplit("regime") && !slices.Equal(s.Periods.Regimes, dropoff.DefaultRegimes()),
		"periods.regime",
		"periods.by lacks regime",
	)
	idle(runs(Tax) && s.Utilisation.TaxRate != usual.Utilisation.TaxRate && len(s.Utilisation.Classes) == 0,
		"utilisation.company_tax_rate", "it is for [[utilisation.class]] tables, and there are none")
	return warnings
}

// Unmatched names the entries of checks.accept that match no finding, and so may be mistyped.
func (r *Result) Unmatched() (warnings []warning.Warning) {
	for _, entry := range r.Settings.Checks.Accept {
		matches := slices.ContainsFunc(r.Checks, func(f Finding) bool {
			return strings.HasPrefix(f.Label()+" ", entry+" ")
		})
		if r.Checks != nil && !matches && strings.Contains(entry, " ") {
			warnings = append(warnings, warning.New(warning.UnmatchedAcceptance, warning.Text("entry", strconv.Quote(entry))))
		}
	}
	return warnings
}

// Draws reports whether any of the wanted sections is bootstrapped, and so depends on the seed.
func (s Settings) Draws(wanted []Section) bool {
	isBootstrap := func(kind regress.CovarianceKind, e regress.Estimator) bool {
		return cmp.Or(kind, e.Covariances()[0]) == regress.Bootstrap
	}
	return slices.ContainsFunc(plan(s, wanted), func(st stage) bool {
		switch st.section {
		case Fit, Windows:
			return isBootstrap(s.Fit.Cov, s.Fit.Estimator)
		case Periods:
			return len(s.Periods.By)+len(s.Periods.Breaks) > 0
		case Grid:
			return cmp.Or(s.Grid.Cov, regress.Bootstrap) == regress.Bootstrap
		case Placebo:
			return slices.ContainsFunc(s.Grid.Estimators, func(e regress.Estimator) bool {
				return isBootstrap(s.Grid.Cov, e)
			})
		case Futures:
			return isBootstrap(s.Futures.Cov, s.Futures.Estimator)
		}
		return false
	})
}
