package dropoff_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/gamma/dropoff"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/reference"
	"example.com/gamma/regress"
)

// riskReference is the part of risk.json that needs only the ledger.
type riskReference struct {
	CloseIndex map[string]reference.RiskFits `json:"close_index"`
	TunedMM    []struct {
		Model  int
		ScaleC float64 `json:"scale_c"`
		StepC  float64 `json:"step_c"`
		Target float64
		Coef   []float64
		Scale  float64
	} `json:"tuned_mm"`
}

func riskFromR(t *testing.T) (r riskReference, events []dropoff.Event) {
	OK(t, json.Unmarshal(Must(os.ReadFile(Shared(t, "reference/risk.json"))), &r))
	Equal(t, "the models in the reference", []int{len(r.CloseIndex), len(r.TunedMM)}, []int{4, 4})
	return r, dropoff.Kept(reference.Ledger(t))
}

func TestRiskConstantMatchesR(t *testing.T) {
	r, events := riskFromR(t)
	// With set.seed(1), which made the reference, lmrob's search on model 1 stops at a local minimum of the scale,
	// 0.714958. Seeds 2 to 4 find the lower 0.714881, and these coefficients, which differ by up to 3e-6.
	first := r.CloseIndex["model_1"]
	lowestScale := []float64{0.954628069232, 0.295408968537, -0.062809802092}
	Near(t, "the gap between R's two solutions", floats.Distance(first.Free.MM.Coef, lowestScale, math.Inf(1)), 0, 3e-6)
	first.Free.MM = reference.Coefficients{Coef: lowestScale}
	r.CloseIndex["model_1"] = first

	spec := dropoff.DefaultSpec()
	for spec.Model = 1; spec.Model <= 4; spec.Model++ {
		r.CloseIndex[fmt.Sprint("model_", spec.Model)].Check(t, events, spec)
	}
}

func TestTunedMMMatchesR(t *testing.T) {
	r, events := riskFromR(t)
	for _, want := range r.TunedMM {
		spec := dropoff.DefaultSpec()
		spec.Model = want.Model
		spec.ScaleC = want.ScaleC
		spec.StepC = want.StepC
		Near(t, "the right side of the scale equation", regress.ScaleTarget(want.ScaleC), want.Target, 1e-11)
		matchFit(t, events, spec, regress.Firm, rFit{Coef: want.Coef, Scale: want.Scale}, 1e-6, 0)
		Contains(t, spec.String(), "mm (S-step tuning 2.9366, M-step tuning 3.443689)")
	}
}

// withRiskPremium lowers each event's drop by premium·Pcum·σ.
func withRiskPremium(events []dropoff.Event, premium float64) []dropoff.Event {
	planted := slices.Clone(events)
	for i := range planted {
		e := &planted[i]
		e.ExPrice += premium * e.CumPrice * e.Volatility * (1 + e.MarketReturn)
	}
	return planted
}

func TestRiskConstantRecoversAPlantedPremiumAndFindsNoneWithoutOne(t *testing.T) {
	const markets, premium = 20, 0.3
	type totals struct{ constant, a, theta, covered, aWithoutConstant float64 }
	sums := map[float64]*totals{0: {}, premium: {}}
	in := dropoff.Inference{Covariance: regress.Firm}
	spec := dropoff.DefaultSpec()
	spec.Constant = dropoff.RiskConstant
	for seed := range uint64(markets) {
		_, events := simulated(200, 4, seed)
		for planted, sum := range sums {
			own := withRiskPremium(events, planted)
			fit := Must(dropoff.Fit(t.Context(), own, spec, in))
			sum.constant += fit.Intercept.Value
			sum.a += fit.A.Value
			sum.theta += fit.Theta.Value
			if fit.Intercept.Covers(-planted) {
				sum.covered++
			}
			sum.aWithoutConstant += Must(dropoff.Fit(t.Context(), own, dropoff.DefaultSpec(), in)).A.Value
		}
	}
	for planted, sum := range sums {
		Near(t, "the mean constant", sum.constant/markets, -planted, 0.03)
		Near(t, "the mean a", sum.a/markets, 0.9, 0.03)
		Near(t, "the mean θ", sum.theta/markets, 0.4, 0.05)
		Near(t, "the intervals that hold the planted constant", sum.covered, markets, 3)
	}
	if a := sums[premium].aWithoutConstant / markets; a > 0.8 {
		t.Errorf("with no constant a is %.2f, so the premium did not bias it", a)
	}
}

func TestRiskConstantNeedsAVolatilityInEveryModel(t *testing.T) {
	_, events := simulated(40, 2, 1)
	events[0].Volatility = math.NaN()
	axes := dropoff.DefaultAxes()
	axes.Models = []int{2}
	axes.Constants = dropoff.Constants()
	grid := Must(dropoff.RunGrid(t.Context(), []dropoff.Sample{{Events: events}}, axes.Specs(dropoff.Spec{}), few, nil))
	Equal(t, "the cells, and those that failed", []int{len(grid.Cells), grid.Failed}, []int{32, 0})
	for _, cell := range grid.Cells {
		Equal(t, cell.String()+" leaves out the event", cell.Events < len(events), cell.Constant == dropoff.RiskConstant)
	}
}
