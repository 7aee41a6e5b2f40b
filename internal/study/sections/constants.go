package sections

import (
	"context"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// ConstantFit is the main specification under one constant. One that failed has an Error and no estimates.
type ConstantFit struct {
	dropoff.Result
	// GivenA is θ given a = 1, fitted with the same constant.
	GivenA dropoff.Conditional `json:"theta_given_a_1"`
	Error  string              `json:"error,omitempty"`

	Failure error `json:"-"`
}

// UnderConstant returns the main specification's fit under a constant, or nil if its estimator cannot take that one.
func (d *Dropoff) UnderConstant(constant dropoff.Constant) *ConstantFit {
	for i := range d.Constants {
		if d.Constants[i].Constant == constant {
			return &d.Constants[i]
		}
	}
	return nil
}

// fitConstants refits the main specification under each constant. The events are those of the main fit.
func fitConstants(
	ctx context.Context,
	sample *sample.Sample,
	events []dropoff.Event,
	main *Dropoff,
	s settings.Study,
) []ConstantFit {
	constants := dropoff.Constants()
	if main.Estimator == regress.FGLS {
		constants = []dropoff.Constant{main.Constant}
	}
	var fits []ConstantFit
	for _, constant := range constants {
		spec := main.Spec
		spec.Constant = constant
		fit := ConstantFit{GivenA: dropoff.Conditional{A: 1}}
		fit.Result, fit.Failure = sample.Fit(ctx, spec, s)
		known := slices.IndexFunc(main.GivenA, func(c dropoff.Conditional) bool { return c.A == 1 })
		switch {
		case fit.Failure != nil:
			fit.Result = dropoff.Result{Spec: spec, Warnings: []string{}}
			fit.Error = warning.Of(fit.Failure).ForReader()
		case constant == main.Constant && known >= 0:
			fit.GivenA = main.GivenA[known]
		default:
			fit.GivenA = dropoff.ThetaGivenA(ctx, 1, events, spec, s.Inference(s.Fit.Cov))
		}
		fits = append(fits, fit)
	}
	return fits
}
