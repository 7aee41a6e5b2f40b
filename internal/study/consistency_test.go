package study_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/scenario"
	"example.com/gamma/market"
)

var everyKind = scenario.Market{Files: scenario.Shares + scenario.Futures + scenario.National + scenario.Accounts, Firms: 30}

// resultsOf returns each section of results.json, but for some.
func resultsOf(t *testing.T, prepared job.Study, without ...string) map[string]string {
	r := Must(prepared.Run(t.Context(), study.Everything()...))
	if slices.Contains(without, "placebo") { // each window has one
		for i := range r.Windows {
			r.Windows[i].Placebo = nil
		}
	}
	var sections map[string]json.RawMessage
	OK(t, json.Unmarshal(Must(json.Marshal(r)), &sections))
	results := map[string]string{}
	for key, section := range sections {
		if !slices.Contains(without, key) {
			results[key] = string(section)
		}
	}
	return results
}

func agree(t *testing.T, what string, got, want map[string]string) {
	t.Helper()
	for key := range want {
		if got[key] != want[key] {
			t.Errorf("%s: %s differs", what, key)
		}
	}
}

func thetaIn(r *study.Result, window dropoff.Window) *dropoff.Estimate {
	i := slices.IndexFunc(r.Windows, func(w sections.WindowResult) bool { return w.Window == window && w.Horizon == 0 })
	return r.Windows[i].Theta
}

func TestAskingTwiceGivesTheSameAndSkippingASectionChangesNoOther(t *testing.T) {
	t.Parallel()
	prepared := everyKind.Prepare(t)
	prepared.Settings.Fit.FixedA = []float64{0.9, 1}
	agree(t, "asked again", resultsOf(t, prepared), resultsOf(t, prepared))
	for _, section := range []plan.Section{plan.Grid, plan.Influence, plan.Placebo, plan.Windows} {
		skipping := prepared
		skipping.Settings.Skip = []plan.Section{section}
		without := []string{string(section), "settings", "missing"}
		agree(t, "without "+string(section), resultsOf(t, skipping, without...), resultsOf(t, prepared, without...))
	}
}

func TestAFigureShownInTwoPlacesIsOneFigure(t *testing.T) {
	t.Parallel()
	prepared := everyKind.Prepare(t)
	prepared.Settings.Grid.Estimators = append(prepared.Settings.Grid.Estimators, prepared.Settings.Fit.Estimator)
	prepared.Settings.Valuation = Must(job.ReadStudy("")).Valuation
	r := Must(prepared.Run(t.Context(), study.Everything()...))
	theta := r.Dropoff.Theta
	places := map[string]float64{
		"the summary": r.Summary.Theta.Value,
		"its line":    r.Gamma.Lines[0].Theta.Value,
		"influence":   r.Influence.Theta,
		"its window":  thetaIn(r, r.Settings.Spec().Window()).Value,
	}
	for _, c := range r.Grid.Cells {
		if r.Settings.IsMain(c.Spec) {
			places["the grid"] = c.Theta.Value
			Near(t, "the error of θ in the grid", *c.Theta.SE, *theta.SE, 1e-9)
		}
	}
	Near(t, "the places that have θ", float64(len(places)), 5, 0)
	for place, value := range places {
		Near(t, "θ in "+place, value, theta.Value, 1e-9)
	}
	for _, l := range r.Gamma.Lines {
		if window := strings.TrimPrefix(l.Theta.ID, "dropoff-"); strings.HasSuffix(window, "-peers") {
			Near(t, l.Name, l.Theta.Value, thetaIn(r, dropoff.Window(window)).Value, 0)
		}
	}
	compared := 0
	for i, v := range r.Valuations {
		ends := r.Summary.Valuations[i]
		for _, worth := range v.Worth {
			for _, end := range []*valuation.Headline{ends.Low, ends.High} {
				if end != nil && worth.Gamma == end.Gamma {
					Near(t, v.Name+": revenue at an end of the range", worth.Revenue, end.Value, 1e-3)
					compared++
				}
			}
		}
	}
	if compared == 0 {
		t.Error("no revenue is shown in two places")
	}
}

func TestAnExclusionAcceptsAFindingOnlyIfItLeavesNothingThatItTouches(t *testing.T) {
	t.Parallel()
	split := market.NewDate(2010, 1, 13)
	halved := scenario.Market{Files: scenario.Shares, Firms: 10, Change: func(m *market.Data) {
		for i, bar := range m.Prices["ZAAA"] {
			if bar.Date < split {
				m.Prices["ZAAA"][i].Open *= 2
				m.Prices["ZAAA"][i].Close *= 2
			}
		}
	}}
	prepared := halved.Prepare(t)
	for exclusion, wantAccepted := range map[string]bool{
		"2010-01-12..2010-01-14=the days around it": false,
		"2010-01-12..2010-06-30=one of its events":  false,
		"2010-01-12..2011-06-30=all of its events":  true,
		"ZAAA=the firm":     true,
		"ZAAB=another firm": false,
	} {
		prepared.Settings.Sample.Exclusions = []settings.Exclusion{Must(settings.ParseExclusion(exclusion))}
		r := Must(prepared.Run(t.Context(), plan.Checks))
		i := slices.IndexFunc(r.Checks, func(f sample.Finding) bool { return f.Check == datacheck.LikelySplit })
		if i < 0 {
			t.Fatal("the split is not found")
		}
		f := r.Checks[i]
		isOpen := slices.ContainsFunc(r.OpenFindings(), func(open sample.Finding) bool { return open.Check == f.Check })
		if f.Accepted != wantAccepted || (f.Events == 0) != wantAccepted || isOpen == wantAccepted {
			t.Errorf("%s: %+v", exclusion, f)
		}
	}
}
