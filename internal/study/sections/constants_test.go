package sections_test

import (
	"slices"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/scenario"
	"example.com/gamma/regress"
)

func TestEachConstantsRowIsTheFitWithThatConstant(t *testing.T) {
	prepared := scenario.Market{Files: scenario.Shares}.Prepare(t)
	table := Must(prepared.Run(t.Context(), plan.Fit)).Dropoff
	Equal(t, "the rows", len(table.Constants), 4)
	for _, constant := range dropoff.Constants() {
		prepared.Settings.Fit.Constant = constant
		own := Must(prepared.Run(t.Context(), plan.Fit)).Dropoff
		row := table.UnderConstant(constant)
		Equal(t, string(constant), []*dropoff.Estimate{row.A, row.Theta, row.GivenA.Theta},
			[]*dropoff.Estimate{own.A, own.Theta, own.GivenA[0].Theta})
	}
	prepared.Settings.Fit.Estimator = regress.FGLS
	fgls := Must(prepared.Run(t.Context(), plan.Fit)).Dropoff
	Equal(t, "FGLS has no risk constant", fgls.UnderConstant(dropoff.RiskConstant), nil)
}

func TestAReportsGridHasTheRiskConstantAfterEveryOtherRow(t *testing.T) {
	prepared := scenario.Market{Files: scenario.Shares}.Prepare(t)
	grid := &prepared.Settings.Grid
	grid.Constants = nil
	grid.Windows = []dropoff.Window{settings.AllWindows}
	grid.MaxYields = append(grid.MaxYields, 0.03, 0.1)
	alone := Must(prepared.Run(t.Context(), plan.Grid)).Grid.Cells
	grid.CompleteForReport()
	reported := Must(prepared.Run(t.Context(), plan.Grid)).Grid.Cells
	Equal(t, "the first rows", reported[:len(alone)], alone)
	Equal(t, "the rows", 3*len(reported), 4*len(alone))
	isOther := func(c dropoff.Cell) bool { return c.Constant != dropoff.RiskConstant }
	Equal(t, "another constant among the last rows", slices.ContainsFunc(reported[len(alone):], isOther), false)
}

func TestLeastSquaresErrorsAndRemovalIntervalsAreThoseOfTheirOwnFits(t *testing.T) {
	prepared := scenario.Market{Files: scenario.Shares}.Prepare(t)
	r := Must(prepared.Run(t.Context(), plan.Fit, plan.Influence))
	fit := func(events []dropoff.Event, spec dropoff.Spec, kind regress.CovarianceKind) *dropoff.Estimate {
		return Must(dropoff.Fit(t.Context(), events, spec, dropoff.Inference{Covariance: kind, KnownScale: true})).Theta
	}
	events := dropoff.Kept(r.Ledger)
	ols := dropoff.DefaultSpec()
	ols.Estimator = regress.OLS
	for i, kind := range []regress.CovarianceKind{regress.Classical, regress.HC1, regress.Firm} {
		Equal(t, string(kind), r.Dropoff.LeastSquares[i].Theta, fit(events, ols, kind))
	}
	Equal(t, "the steps", len(r.Influence.Pairs), 2)
	for _, step := range r.Influence.Pairs {
		for _, removed := range step.Removed {
			events = slices.DeleteFunc(events, func(e dropoff.Event) bool { return e.Code == removed.Code && e.ExDate == removed.ExDate })
		}
		Equal(t, "a step's θ", step.Estimate, fit(events, dropoff.DefaultSpec(), regress.Firm))
	}
}
