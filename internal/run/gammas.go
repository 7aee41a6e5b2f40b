package run

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
)

// Gammas returns the values of γ at which the run valued its models, and the evidence behind them.
// Where one is a judgement, it adds whose to the run's Name, which a valuation gives as the source of its γ.
func (r *Recorded) Gammas() ([]float64, valuation.Evidence, error) {
	var recorded study.Result
	err := json.Unmarshal(r.Result, &recorded)
	if err != nil || recorded.Gamma == nil || recorded.Gamma.Overall == nil {
		return nil, valuation.Evidence{}, cmp.Or(err, fmt.Errorf("%s has no γ range", r.Name))
	}
	if d := recorded.Gamma.Decision; d != nil && !d.FromLines {
		gammas, found, err := decisionGammas(r.Name, &recorded)
		r.Name += whoseJudgement(&recorded)
		return gammas, found, err
	}
	inside, outside := recorded.Gammas()
	if outside != nil {
		return nil, valuation.Evidence{}, fmt.Errorf(
			"%s has a γ of %.3f, outside 0 to 1, which is not clipped; choose with --gamma",
			r.Name,
			outside[0],
		)
	}
	if w := recorded.Gamma.Weighted; w != nil {
		r.Name += fmt.Sprintf(", whose weighted γ of %.3f is the judgement of %s", w.Gamma, dispute.Author(r.Settings))
	}
	return inside, recorded.Evidence(), nil
}

// whoseJudgement says whose each γ of a run with a decision is, in words that follow the run's name.
func whoseJudgement(r *study.Result) string {
	words := fmt.Sprintf(", whose decision of %.3f is the judgement of %s", r.Gamma.Decision.Gamma, dispute.Author(r.Settings))
	for _, p := range r.Gamma.Positions {
		words += fmt.Sprintf("; %.3f is the position of %s", p.Gamma, p.Name)
	}
	return words
}

// decisionGammas returns the γ of a run's decision, and then those of the positions, each with its own F and θ.
func decisionGammas(name string, r *study.Result) ([]float64, valuation.Evidence, error) {
	found := r.Evidence()
	found.Points = nil
	var gammas []float64
	for _, d := range append([]gamma.Decision{*r.Gamma.Decision}, r.Gamma.Positions...) {
		point := valuation.DecisionPoint(d)
		if !(d.Gamma >= 0 && d.Gamma <= 1) {
			const outside = "in %s, “%s” has a γ of %.3f, outside 0 to 1, which is not clipped; choose with --gamma"
			return nil, found, fmt.Errorf(outside, name, point.Name, d.Gamma)
		}
		found.Points = append(found.Points, point)
		if !slices.Contains(gammas, d.Gamma) {
			gammas = append(gammas, d.Gamma)
		}
	}
	return gammas, found, nil
}
