package study

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/warning"
)

// Ends are the points at which a study values its models. Each is nil where the study lacks it.
type Ends struct{ Low, High, Weighted, Decision *valuation.Point }

// EndsOf returns the ends of a range, any weighted mean and any decision, as a method values them: each with its
// own F and θ, or in earlier methods bare.
func EndsOf(g *gamma.Result, method release.Method) Ends {
	if g == nil || g.Overall == nil {
		return Ends{}
	}
	hasOwn := method.Rules().ValueAtOwnRates
	end := func(name string, value float64) *valuation.Point {
		i := slices.IndexFunc(g.Lines, func(l gamma.Estimate) bool { return l.Name == name })
		if !hasOwn || i < 0 {
			return &valuation.Point{Gamma: value}
		}
		return new(valuation.LinePoint(g.Lines[i]))
	}
	ends := Ends{Low: end(g.Overall.LowLine, g.Overall.Low), High: end(g.Overall.HighLine, g.Overall.High)}
	if g.Weighted != nil {
		ends.Weighted = &valuation.Point{Gamma: g.Weighted.Gamma}
		if hasOwn {
			ends.Weighted = new(valuation.DecisionPoint(*g.WeightedLines()))
		}
	}
	if g.Decision != nil && hasOwn {
		ends.Decision = new(valuation.DecisionPoint(*g.Decision))
	}
	return ends
}

// atPositions values a model at each position. One outside 0 to 1 is nil.
func atPositions(model valuation.Model, g *gamma.Result) []*valuation.Headline {
	var headlines []*valuation.Headline
	for _, p := range g.Positions {
		headlines = append(headlines, model.HeadlineAt(valuation.DecisionPoint(p)))
	}
	return headlines
}

// points returns the distinct ends from the lowest γ up. outside holds each γ that no model can take,
// which is never clipped.
func (e Ends) points() (inside []valuation.Point, outside []float64) {
	for _, p := range []*valuation.Point{e.Decision, e.Low, e.High, e.Weighted} {
		switch {
		case p == nil:
		case p.Gamma >= 0 && p.Gamma <= 1:
			inside = append(inside, *p)
		default:
			outside = append(outside, p.Gamma)
		}
	}
	slices.SortStableFunc(inside, func(a, b valuation.Point) int { return cmp.Compare(a.Gamma, b.Gamma) })
	slices.Sort(outside)
	return valuation.Distinct(inside), slices.Compact(outside)
}

// HeadlineAt returns the case that was valued at a point, or nil.
func HeadlineAt(v valuation.ModelResult, p *valuation.Point) *valuation.Headline {
	for _, c := range v.Cases {
		if p != nil && c.SameAs(*p) {
			return &c.Headline
		}
	}
	return nil
}

// valuations values each of the study's models across the γ range, and says what could not be valued.
func valuations(ctx context.Context, r *Result) (results []valuation.ModelResult, gaps []warning.Warning) {
	models := r.Settings.Valuation.Models
	if r.Gamma == nil || len(models) == 0 {
		return nil, []warning.Warning{warning.New(warning.NothingToValue)}
	}
	ends, outside := EndsOf(r.Gamma, r.Settings.Method).points()
	for _, end := range outside {
		gaps = append(gaps, warning.New(warning.NotValued, warning.Number("gamma", end, 3)))
	}
	if ends == nil {
		return nil, gaps
	}
	for i, model := range models {
		v, err := model.ValueAt(ctx, ends, "this study", r.Evidence())
		if err != nil {
			gaps = append(gaps, warning.New(warning.ModelFailed, warning.Text("model", model.Name), warning.Because(err)))
			continue
		}
		v.Simulated = r.Simulated
		v.WarnIfRepeated(models[:i])
		results = append(results, v)
	}
	return results, gaps
}

// Gammas returns each γ at which a model is valued afresh on this result, whatever method recorded it,
// and those that are outside 0 to 1. [Result.Evidence] has their points.
func (r *Result) Gammas() (inside, outside []float64) {
	points, outside := EndsOf(r.Gamma, release.Current).points()
	for _, p := range points {
		inside = append(inside, p.Gamma)
	}
	return slices.Compact(inside), outside
}

// Evidence returns what a model can be valued at, line by line. The result must have a γ range.
func (r *Result) Evidence() valuation.Evidence {
	e := valuation.Evidence{Lines: r.Gamma.Lines}
	e.Points, _ = EndsOf(r.Gamma, release.Current).points()
	d := r.PlainFit()
	if d == nil || d.Theta == nil || d.A == nil || !d.Converged {
		return e
	}
	if i := slices.IndexFunc(e.Lines, r.isDropoffLine); i >= 0 {
		e.DropoffLine = &e.Lines[i]
	}
	e.Fits = []valuation.DropoffFit{dropoffFit(d.Result, d.GivenA...)}
	risk := d.UnderConstant(dropoff.RiskConstant)
	hasRiskLine := r.Settings.Method.Rules().PairRiskFit && d.Spec.Constant != dropoff.RiskConstant
	if hasRiskLine && risk != nil && risk.Converged && risk.A != nil && risk.Theta != nil {
		e.Fits = append(e.Fits, dropoffFit(risk.Result, risk.GivenA))
	}
	return e
}

// dropoffFit takes the point estimates of a regression that has both a and θ.
func dropoffFit(result dropoff.Result, givenA ...dropoff.Conditional) valuation.DropoffFit {
	fit := valuation.DropoffFit{Constant: result.Spec.Constant, A: result.A.Value, Theta: result.Theta.Value}
	if result.ThetaOverA != nil {
		fit.ThetaOverA = &result.ThetaOverA.Value
	}
	for _, given := range givenA {
		if given.A == 1 && given.Theta != nil {
			fit.ThetaGivenOne = &given.Theta.Value
		}
	}
	return fit
}

// isDropoffLine goes by the table of lines. Earlier methods went by the id's first word, which a quoted figure may share.
func (r *Result) isDropoffLine(l gamma.Estimate) bool {
	if !r.Settings.Method.Rules().ValueAtOwnRates {
		return strings.HasPrefix(l.Theta.ID, lines.MainTheta)
	}
	return lines.Lookup(r.Settings, l.Theta.ID).Family == lines.DropOff
}
