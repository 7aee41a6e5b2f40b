package study_test

import (
	"math"
	"testing"

	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/scenario"
	"example.com/gamma/regress"
)

func TestOnlyAReleasedRunAllowsForTheErrorInMMsScale(t *testing.T) {
	t.Parallel()
	prepared := scenario.Market{Files: scenario.Shares}.Prepare(t)
	errorBy := func(method release.Method) float64 {
		s := prepared.Settings
		s.Method = method
		s.Fit.Cov = regress.Firm
		return *Must(study.Run(t.Context(), s, prepared.DataSource.Set, []plan.Section{plan.Fit}, nil)).Dropoff.Theta.SE
	}
	released := errorBy(release.Method2)
	Near(t, "in the first release", errorBy(release.Method1), released, 1e-6)
	if now := errorBy(release.Current); math.Abs(now-released) < 1e-5 {
		t.Errorf("the error is %g now, and was %g", now, released)
	}
}
