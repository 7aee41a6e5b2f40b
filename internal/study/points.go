package study

import (
	"context"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/regress"
)

// Market is some evidence with its prices laid out, for studies that differ only in their settings.
type Market struct {
	inputs evidence.Inputs
	panel  *dropoff.Panel
}

// NewMarket prices the inputs as a method would.
func NewMarket(in evidence.Inputs, method release.Method) Market {
	in = sample.UnderLatestCodes(in)
	return Market{inputs: in, panel: sample.NewPanel(in, method)}
}

// With returns the market with other inputs, whose kinds of market data must be the same.
func (m Market) With(in evidence.Inputs) Market {
	in.Market = m.inputs.Market
	return Market{inputs: sample.UnderLatestCodes(in), panel: m.panel}
}

// DropoffPoint returns the first line that takes the main drop-off θ, as a method values a line, or nil.
func DropoffPoint(g *gamma.Result, method release.Method) *valuation.Point {
	if g == nil {
		return nil
	}
	i := slices.IndexFunc(g.Lines, func(l gamma.Estimate) bool { return l.Theta.ID == lines.MainTheta })
	switch {
	case i < 0:
		return nil
	case !method.Rules().ValueAtOwnRates:
		return &valuation.Point{Gamma: g.Lines[i].Gamma}
	}
	return new(valuation.LinePoint(g.Lines[i]))
}

// pointsOnly returns the settings with no errors to measure, and nothing to value.
func pointsOnly(s settings.Study) settings.Study {
	usual := settings.Default()
	s.Fit.Cov = regress.Bootstrap
	s.Fit.Bootstrap = 0
	s.Fit.FixedA = nil
	s.Futures.Cov = regress.Bootstrap
	s.Grid = usual.Grid
	s.Placebo = usual.Placebo
	s.Valuation.Models = nil
	return s
}

// Points gives θ and the γ range as point estimates, with no data checks.
func (m Market) Points(ctx context.Context, s settings.Study) (*Result, error) {
	s = pointsOnly(s)
	if err := Validate(s); err != nil {
		return nil, err
	}
	w := &work{Result: newResult(s, m.inputs), inputs: m.inputs, isPointsOnly: true, progress: silent{}}
	w.panel = func() *dropoff.Panel { return m.panel }
	planned := stagesBehind(s, []plan.Section{plan.Fit, plan.Gamma})
	planned = slices.DeleteFunc(planned, func(st stage) bool { return st.section == plan.Checks })
	if err := w.run(ctx, planned, false); err != nil {
		return nil, err
	}
	return &w.Result, nil
}
