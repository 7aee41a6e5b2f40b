package prices

import (
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/regress"
)

// estimate has a 95% interval of value ± half.
func estimate(value, half float64) *dropoff.Estimate {
	return &dropoff.Estimate{Value: value, SE: new(half / 2), Low: new(value - half), High: new(value + half)}
}

func fitOf(a, theta float64) dropoff.Result {
	return dropoff.Result{
		Spec:       dropoff.DefaultSpec(),
		Firms:      100,
		Converged:  true,
		A:          estimate(a, 0.1),
		Theta:      estimate(theta, 0.2),
		ThetaOverA: estimate(theta/a, 0.2),
	}
}

var manyFirms = dropoff.Identification{EffectiveFirms: 50}

func mainFit() *sections.Dropoff {
	return &sections.Dropoff{Result: fitOf(0.9, 0.41), Reading: dropoff.Reading{Identification: manyFirms}}
}

func withRisk(constant *dropoff.Estimate, givenA float64) *sections.Dropoff {
	d := mainFit()
	risk := fitOf(1, 0.36)
	risk.Constant = dropoff.RiskConstant
	risk.Intercept = constant
	d.Constants = []sections.ConstantFit{
		{Result: d.Result, GivenA: dropoff.Conditional{A: 1, Theta: estimate(0.17, 0.1)}},
		{Result: risk, GivenA: dropoff.Conditional{A: 1, Theta: estimate(givenA, 0.1)}},
	}
	return d
}

func TestTheRiskSentenceFollowsTheConstant(t *testing.T) {
	thin := withRisk(estimate(-0.15, 0.07), 0.36)
	thin.Identification.EffectiveFirms = 2
	failed := withRisk(estimate(-0.15, 0.07), 0.36)
	failed.Constants[1].Converged = false
	for want, d := range map[string]*sections.Dropoff{
		"a is 1.00 and θ is 0.36; the constant is below zero by more than chance": withRisk(estimate(-0.15, 0.07), 0.36),

		"the opposite of what a risk premium would give": withRisk(estimate(0.15, 0.07), 0.36),
		"no evidence of a risk premium":                  withRisk(estimate(-0.15, 0.2), 0.36),
		"because it has no standard error":               withRisk(&dropoff.Estimate{Value: -0.15}, 0.36),
		"because the estimates rest on too few firms":    thin,
		"no reliable estimate":                           failed,
		"cannot take a risk constant":                    mainFit(),
	} {
		Contains(t, riskSentence(d), want)
	}
	Contains(t, reconciliationSentence(withRisk(estimate(-0.15, 0.07), 0.36)), "agree", "0.17 to 0.46")
	Equal(t, "where the measures still differ", reconciliationSentence(withRisk(estimate(-0.15, 0.07), 0.2)), "")
	Equal(t, "with too few firms", reconciliationSentence(thin), "")
}

func TestAFitThatDidNotConvergeGivesNoTheta(t *testing.T) {
	d := mainFit()
	d.Converged = false
	Equal(t, "the opening", dropoffOpening(&study.Result{Dropoff: d}),
		"The regression did not converge, so share prices give no θ and no γ.")
	Equal(t, "the tests", testTable(d).Notes, []string{"No test is given, because the regression did not converge."})
}

func TestFuturesAreNearZeroOnlyWhereTheIntervalShowsIt(t *testing.T) {
	opening := func(theta *dropoff.Estimate, id dropoff.Identification) string {
		fit := &futures.Result{Theta: theta, Converged: true, Identification: id}
		return FuturesOpening(&study.Result{Futures: &sections.FuturesResult{Shares: fit}})
	}
	Contains(t, opening(estimate(0.03, 0.17), manyFirms), "near zero: the 95% interval for θ is -0.14 to 0.20")
	Contains(t, opening(estimate(0.03, 1), manyFirms), "too imprecise to distinguish from zero")
	Contains(t, opening(estimate(0.2, 0.25), manyFirms), "too imprecise to distinguish from zero")
	Contains(t, opening(estimate(0.08, 0.02), manyFirms), "value a dollar of credit at θ = 0.08")
	Contains(t, opening(estimate(-0.5, 0.1), manyFirms), "outside 0 to 1")
	Contains(t, opening(estimate(0.03, 0.17), dropoff.Identification{EffectiveFirms: 2}), "too few firms")

	ordinary := &futures.Result{Theta: estimate(0.4, 0.1), Converged: true, Identification: manyFirms}
	f := &sections.FuturesResult{
		OtherTypes: []sections.FuturesOfTypes{{SecurityTypes: []string{"ordinary"}, OfSample: true, Fit: ordinary}},
	}
	Contains(t, typesSentence(f), "On ordinary shares", "θ is 0.40")
	ordinary.Theta = estimate(-0.07, 0.2)
	Contains(t, typesSentence(f), "θ is near zero")
}

func TestTheTestOfEqualThetaIsReportedOrWithheld(t *testing.T) {
	part := dropoff.PartResult{Result: fitOf(0.9, 0.4)}
	split := func(test *dropoff.Test, untested ...string) *sections.Dropoff {
		d := mainFit()
		d.Periods = []dropoff.Comparison{{
			Name:     "yield",
			Parts:    []dropoff.PartResult{part, part, part},
			Equal:    test,
			Note:     "no test of equal θ: too few firms",
			Untested: untested,
		}}
		return d
	}
	Contains(t, equalitySentence(split(&dropoff.Test{P: 0.01})), "more than chance would explain", "by dividend yield")
	Equal(t, "no difference", equalitySentence(split(&dropoff.Test{P: 0.5})), "Chance could explain how θ varies by dividend yield.")
	Contains(t, equalitySentence(split(&dropoff.Test{P: 0.5}, "first")), "Where there are enough firms")
	Contains(t, equalitySentence(split(nil)), "No split of the sample allows a test")
	Equal(t, "the reason", equalityTable(split(nil)).Rows[0][4].Text, "Not tested: too few firms")
	twice := split(&dropoff.Test{P: 0.04})
	twice.Periods = append(twice.Periods, split(&dropoff.Test{P: 0.5}).Periods...)
	Contains(t, equalitySentence(twice), "if each test is taken alone", "chance could explain that")
	twice.Periods[0].Equal.P = 0.02
	Equal(t, "a difference that two tests cannot explain", equalitySentence(twice),
		"θ varies more than chance would explain when the sample is split by dividend yield.")
	twice.Periods[1].Name = dropoff.Around(nil, 0).Name
	twice.Periods[1].Parts[0].Label = "before 2012-01-01"
	Contains(t, strings.Join(periodTable(twice).Notes, " "), "Split at 2012-01-01: the test")
	Equal(t, "the parts tested", equalityTable(split(&dropoff.Test{P: 0.5}, "first")).Rows[0][2].String(), "2")
}

func TestDriftIsJudgedAgainstTheWholeSamplesInterval(t *testing.T) {
	drift := func(last float64) string {
		path := []dropoff.Removal{{Theta: 0.4}, {Theta: last}}
		return driftSentence(&study.Result{
			Dropoff:   mainFit(),
			Influence: &dropoff.InfluenceResult{Theta: 0.41, Removals: path},
		})
	}
	Contains(t, drift(0.3), "θ is 0.30", "stays within")
	Contains(t, drift(0.1), "θ is 0.10", "leaves the whole sample's 95% interval at step 2")
}

func TestADifferenceIsRealOnlyAllowingForTheNumberOfTests(t *testing.T) {
	fit := func(approach sections.Approach, difference, p float64) sections.ComparedFit {
		contrast := dropoff.Contrast{Result: fitOf(0.9, 0.4+difference), Identification: manyFirms}
		if approach != sections.AsEstimated {
			contrast.Difference = estimate(difference, 0.1)
			contrast.P = &p
		}
		return sections.ComparedFit{Approach: approach, Contrast: contrast}
	}
	fits := []sections.ComparedFit{
		fit(sections.AsEstimated, 0, 0),
		fit(sections.WithinFirms, -0.2, 0.03),
		fit(sections.OneDayBefore, 0.2, 0.5),
	}
	Contains(t, differenceSentences(fits), "chance could explain every difference")
	Equal(t, "one test alone", differenceSentences(fits[:2]),
		"Comparing each firm with itself lowers θ by more than chance would, at the close.")
	*fits[2].P = 0.001
	Contains(t, differenceSentences(fits), "Starting one day earlier raises θ", "could explain the other differences")
	fits[0].Identification.EffectiveFirms = 2
	Contains(t, differenceSentences(fits), "not tested")
}

func TestTuningIsNamedWithItsEstimator(t *testing.T) {
	spec := dropoff.DefaultSpec()
	Equal(t, "the default", tuningSentence(spec.Method()), "")
	spec.ScaleC = 2.9366
	spec.StepC = 3.44
	Contains(t, tuningSentence(spec.Method()), "S-step tuning 2.9366 and M-step tuning 3.44")
	Equal(t, "the other choices", otherChoices(spec), "no constant")
	spec.Estimator = regress.OLS
	Equal(t, "another estimator", tuningSentence(spec.Method()), "")
}

func TestAnIntervalThatHoldsEveryThetaSaysNothingOfGamma(t *testing.T) {
	Contains(t, withinFirmsMeaning(&study.Result{}, estimate(-0.07, 0.43)), "might add nothing")
	Contains(t, withinFirmsMeaning(&study.Result{}, estimate(1.58, 3.65)), "too imprecise")
}

func TestASmallEffectiveCountIsNotRoundedPastItsLimit(t *testing.T) {
	Equal(t, "just too few", effectiveCount(3.9, "firm"), "3.9 effective firms")
	Equal(t, "many", effectiveCount(56.7, "firm"), "57 effective firms")
}

func TestTheMethodIsExplainedAsItIs(t *testing.T) {
	Contains(t, methodSentence(dropoff.Spec{Model: 4, Estimator: regress.MM}), "price times its volatility (model 4)", "MM, a method")
	Contains(t, methodSentence(dropoff.Spec{Model: 1, Estimator: regress.OLS}), "by the dividend (model 1)", "ordinary least squares")
	Contains(t, methodSentence(dropoff.Spec{Estimator: regress.FGLS}), "noisier dividends")
}

func TestTheStabilityChapterSaysWhenItsFiguresHaveControls(t *testing.T) {
	r := &study.Result{Settings: settings.Default()}
	Equal(t, "with none", measuredAs(r), "")
	r.Settings.Fit.DaysBefore = 1
	Contains(t, measuredAs(r), "unlike the default lines of evidence", "1 day before")
}
