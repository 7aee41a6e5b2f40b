package sample

import (
	"context"
	"errors"

	"example.com/gamma/dropoff"
	"example.com/gamma/regress"
)

// Refitter gives θ without some events, starting from the fit to them all.
type Refitter struct {
	spec   dropoff.Spec
	events []dropoff.Event // in the order of the fit's rows
	fit    *regress.Fit
}

// NewRefitter takes events that the specification can use.
func NewRefitter(spec dropoff.Spec, events []dropoff.Event) (*Refitter, error) {
	fit, err := regress.Estimate(spec.Problem(events), spec.Method())
	if err != nil {
		return nil, err
	}
	if !fit.Converged {
		return nil, errors.New("the fit did not converge")
	}
	return &Refitter{spec: spec, events: events, fit: fit}, nil
}

// Usable returns the kept events that a specification can use.
func (s *Sample) Usable(spec dropoff.Spec) ([]dropoff.Event, error) {
	events, err := s.At(spec, s.Kept)
	if err != nil {
		return nil, err
	}
	return spec.Usable(events)
}

func (s *Sample) refitter(spec dropoff.Spec) (*Refitter, error) {
	events, err := s.Usable(spec)
	if err != nil {
		return nil, err
	}
	return NewRefitter(spec, events)
}

func (r *Refitter) theta() float64 { return r.fit.Coef[1] }

// ThetaWithout returns θ with some rows left out, or nil where the rest give no θ.
func (r *Refitter) ThetaWithout(omit func(row int) bool) *float64 {
	if r.spec.Controls.Firm {
		return r.thetaFromScratch(omit)
	}
	coef, err := r.fit.Without(omit)
	if err != nil {
		return nil
	}
	return &coef[1]
}

func (r *Refitter) ratio() float64 { return r.fit.Coef[1] / r.fit.Coef[0] }

// ratioWithout is ThetaWithout for θ/a, in a specification with no controls.
func (r *Refitter) ratioWithout(omit func(row int) bool) *float64 {
	coef, err := r.fit.Without(omit)
	if err != nil || coef[0] == 0 {
		return nil
	}
	return new(coef[1] / coef[0])
}

// thetaFromScratch builds the regression again, since each firm's term depends on which of its events are in.
func (r *Refitter) thetaFromScratch(omit func(row int) bool) *float64 {
	var rest []dropoff.Event
	for row, e := range r.events {
		if !omit(row) {
			rest = append(rest, e)
		}
	}
	pointOnly := dropoff.Inference{Covariance: regress.Bootstrap}
	fit, err := dropoff.Fit(context.Background(), rest, r.spec, pointOnly)
	if err != nil || fit.Theta == nil || !fit.Converged {
		return nil
	}
	return &fit.Theta.Value
}
