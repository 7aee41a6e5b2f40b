package dropoff_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strings"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/support/parallel"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/reference"
	"example.com/gamma/regress"
)

// rFit is one entry of fits.json, from R's lm, sandwich, lmrob, rq.fit and rlm.
type rFit struct {
	Coef      []float64
	Scale     float64
	Objective float64
	Cov       map[string][][]float64
	Ratio     struct {
		Value   float64
		DeltaSE float64   `json:"delta_se"`
		Fieller []float64 `json:"fieller_95"`
	} `json:"theta_over_a"`
}

type rOutput struct {
	Fits []struct {
		dropoff.Spec
		OLS, MM, LAD, Huber rFit
		MM85                rFit `json:"mm_85"`
	}
	FGLS rFit
	Path []struct {
		dropoff.Removed
		Coef []float64
	} `json:"deletion_path_model4_ols"`
}

func fromR(t testing.TB) (r rOutput, events []dropoff.Event) {
	OK(t, json.Unmarshal(Must(os.ReadFile(Shared(t, "reference/fits.json"))), &r))
	if len(r.Fits) != 24 || len(r.Path) != 30 {
		t.Fatalf("%d designs and %d deletions in the reference", len(r.Fits), len(r.Path))
	}
	return r, dropoff.Kept(reference.Ledger(t))
}

func matchFit(t *testing.T, events []dropoff.Event, spec dropoff.Spec, kind regress.CovarianceKind, want rFit, coefTolerance, covTolerance float64) dropoff.Result {
	t.Helper()
	got := Must(dropoff.Fit(t.Context(), events, spec, dropoff.Inference{Covariance: kind}))
	name := fmt.Sprint(spec, " ", kind)
	for j, e := range []*dropoff.Estimate{got.A, got.Theta, got.Intercept}[:len(want.Coef)] {
		Near(t, fmt.Sprint(name, " coefficient ", j), e.Value, want.Coef[j], coefTolerance)
	}
	if want.Scale > 0 {
		Near(t, name+" scale", got.Scale, want.Scale, coefTolerance)
	}
	for j, row := range want.Cov[strings.ReplaceAll(string(kind), "-", "_")] {
		for k, v := range row {
			Near(t, fmt.Sprint(name, " covariance ", j, k), got.Matrix[j][k], v, covTolerance*math.Abs(v))
		}
	}
	if !got.Converged {
		t.Errorf("%s did not converge", name)
	}
	return got
}

func TestLeastSquaresMatchesR(t *testing.T) {
	r, events := fromR(t)
	for _, d := range r.Fits {
		d.Estimator = regress.OLS
		if len(d.OLS.Cov) != 5 {
			t.Fatalf("%d covariances in the reference", len(d.OLS.Cov))
		}
		for kind := range d.OLS.Cov {
			matchFit(t, events, d.Spec, regress.CovarianceKind(strings.ReplaceAll(kind, "_", "-")), d.OLS, 1e-8, 1e-8)
		}
		ratio := matchFit(t, events, d.Spec, "", d.OLS, 1e-8, 1e-8).ThetaOverA
		Near(t, "θ/a", ratio.Value, d.OLS.Ratio.Value, 1e-8)
		Near(t, "its delta error", *ratio.SE, d.OLS.Ratio.DeltaSE, 1e-8)
		Near(t, "Fieller low", *ratio.Low, d.OLS.Ratio.Fieller[0], 1e-8)
		Near(t, "Fieller high", *ratio.High, d.OLS.Ratio.Fieller[1], 1e-8)
	}
	matchFit(t, events, dropoff.Spec{Estimator: regress.FGLS, MarketAdjust: true}, regress.Classical, r.FGLS, 1e-8, 1e-8)
}

func TestRobustEstimatorsMatchR(t *testing.T) {
	r, events := fromR(t)
	for _, d := range r.Fits {
		d.Estimator = regress.Huber
		matchFit(t, events, d.Spec, "", d.Huber, 1e-6, 0)
		d.Estimator = regress.MM
		matchFit(t, events, d.Spec, regress.Avar1, d.MM, 1e-6, 1e-3)
		d.StepC = regress.Efficiency85
		matchFit(t, events, d.Spec, regress.Avar1, d.MM85, 1e-6, 1e-3)
		lad := Must(regress.Estimate(d.Problem(events), regress.Method{Estimator: regress.LAD}))
		Near(t, d.String()+": LAD objective", floats.Norm(lad.Residuals(), 1), d.LAD.Objective, 1e-9*d.LAD.Objective)
	}
}

func TestDeletionPathMatchesR(t *testing.T) {
	r, events := fromR(t)
	spec := dropoff.DefaultSpec()
	spec.Estimator = regress.OLS
	path := Must(dropoff.Influence(t.Context(), events, spec, 30)).Removals
	for i, want := range r.Path {
		if got := path[i].Removed[0]; got.Code != want.Code || got.ExDate != want.ExDate {
			t.Fatalf("step %d removed %v, want %v", i+1, got, want.Removed)
		}
		Near(t, "a", path[i].A, want.Coef[0], 1e-8)
		Near(t, "θ", path[i].Theta, want.Coef[1], 1e-8)
	}
}

// The figures are what peer.R prints for model 4, with 1,000 replicates.
func TestBootstrapErrorsMatchR(t *testing.T) {
	_, events := fromR(t)
	spec, in := dropoff.DefaultSpec(), dropoff.DefaultInference()
	in.Covariance = regress.Bootstrap
	for estimator, want := range map[regress.Estimator]float64{regress.OLS: 0.109, regress.MM: 0.095, regress.LAD: 0.110} {
		spec.Estimator = estimator
		Near(t, string(estimator), *Must(dropoff.Fit(t.Context(), events, spec, in)).Theta.SE, want, 0.1*want)
	}
}

func TestWarmStartsAgreeWithColdFits(t *testing.T) {
	_, events := fromR(t)
	axes := dropoff.DefaultAxes()
	for _, estimator := range axes.Estimators[1:] {
		var agree, all atomic.Int64
		axes.Estimators = []regress.Estimator{estimator}
		for i, spec := range axes.Specs(dropoff.Spec{}) {
			p, draws := spec.Problem(events), regress.Draws{Firms: 303, Replicates: 100, Seed: uint64(i)}
			warm := Must(Must(regress.Estimate(p, spec.Method())).Bootstrap(t.Context(), draws))
			OK(t, parallel.For(t.Context(), draws.Replicates, func(r int) {
				cold := Must(regress.Estimate(reference.Resample(p, draws.Weights(r)), spec.Method()))
				if all.Add(1); warm.Coef[r] != nil && floats.Distance(warm.Coef[r], cold.Coef, math.Inf(1)) <= 1e-3 {
					agree.Add(1)
				}
			}))
		}
		t.Logf("%s: %d of %d replicates agree to 1e-3", estimator, agree.Load(), all.Load())
		if 100*agree.Load() < 99*all.Load() {
			t.Errorf("%s: under 99%% agree", estimator)
		}
	}
}

func BenchmarkGrid(b *testing.B) {
	_, events := fromR(b)
	for _, estimator := range dropoff.DefaultAxes().Estimators {
		axes := dropoff.DefaultAxes()
		axes.Estimators, axes.Constants = []regress.Estimator{estimator}, axes.Constants[:1]
		b.Run(string(estimator), func(b *testing.B) {
			for b.Loop() {
				Must(dropoff.RunGrid(b.Context(), []dropoff.Sample{{Events: events}}, axes.Specs(dropoff.Spec{}), dropoff.DefaultInference(), nil))
			}
		})
	}
}
