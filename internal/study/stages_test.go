package study

import (
	"testing"

	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/regress"
)

func TestNoSectionBehindALineOfEvidenceCanBeSkipped(t *testing.T) {
	Equal(t, "the skippable", Skippable(), []plan.Section{plan.Grid, plan.Influence, plan.Placebo, plan.Windows, plan.Compared})
	s := settings.Default()
	s.Complete(nil)
	for _, st := range stagesBehind(s, []plan.Section{plan.Gamma}) {
		Equal(t, string(st.section), st.isSkippable, false)
	}
	s.Skip = []plan.Section{plan.Gamma}
	Contains(t, Validate(s).Error(), `skip has "gamma"`, "compared")
}

func TestTheSeedIsUsedOnlyWhereSomethingIsBootstrapped(t *testing.T) {
	s := settings.Default()
	s.Complete(nil)
	s.Fit.Estimator = regress.OLS
	s.Futures.Estimator = regress.OLS
	s.Periods.By = nil
	Equal(t, "least squares alone", UsesSeed(s, []plan.Section{plan.Fit}), false)
	Equal(t, "the comparison's test", UsesSeed(s, []plan.Section{plan.Compared}), true)
	s.Skip = Skippable()
	Equal(t, "a report that skips all that it can", UsesSeed(s, Everything()), false)
}
