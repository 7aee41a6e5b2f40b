package study

import (
	"context"
	"fmt"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/valuation"
)

// Ends returns the values of γ at which models are valued: the ends of the range, and any weighted
// mean. outside holds those that no model can take, which are never clipped.
func Ends(g *gamma.Result) (inside, outside []float64) {
	ends := []float64{g.Overall.Low, g.Overall.High}
	if g.Weighted != nil {
		ends = append(ends, g.Weighted.Gamma)
	}
	for _, end := range slices.Compact(slices.Sorted(slices.Values(ends))) {
		if end >= 0 && end <= 1 {
			inside = append(inside, end)
		} else {
			outside = append(outside, end)
		}
	}
	return inside, outside
}

// valuations values each of the study's models across the γ range, and says what could not be valued.
func valuations(ctx context.Context, r *Result) (results []valuation.Result, gaps []string) {
	models := r.Settings.Valuation.Models
	if r.Gamma == nil || len(models) == 0 {
		return nil, []string{"Valuation needs a γ range, and a model under [valuation] in the study file."}
	}
	ends, outside := Ends(r.Gamma)
	for _, end := range outside {
		gaps = append(
			gaps,
			fmt.Sprintf("Nothing is valued at γ = %.3f, which is outside 0 to 1 and is not clipped.", end),
		)
	}
	if ends == nil {
		return nil, gaps
	}
	for _, model := range models {
		v, err := model.Value(ctx, ends, "this study", r.Evidence())
		if err != nil {
			gaps = append(gaps, fmt.Sprintf("%s cannot be valued: %v.", model.Name, err))
			continue
		}
		v.Simulated = r.Simulated
		results = append(results, v)
	}
	return results, gaps
}

// Evidence returns what a model can be valued at, line by line. The result must have a γ range.
func (r *Result) Evidence() valuation.Evidence {
	e := valuation.Evidence{Lines: r.Gamma.Lines}
	d := r.Dropoff
	if d == nil || d.Theta == nil || d.A == nil || !d.Converged {
		return e
	}
	e.A = &d.A.Value
	e.Theta = &d.Theta.Value
	if d.ThetaOverA != nil {
		e.ThetaOverA = &d.ThetaOverA.Value
	}
	for _, given := range d.GivenA {
		if given.A == 1 && given.Theta != nil {
			e.ThetaGivenOne = &given.Theta.Value
		}
	}
	return e
}
