package sample

import (
	"errors"

	"example.com/gamma/dropoff"
	"example.com/gamma/regress"
)

// Refitter gives θ without some events, starting from the fit to them all.
type Refitter struct {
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
	return &Refitter{events: events, fit: fit}, nil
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

// ThetaWithout returns nil where what is left gives no θ.
func (r *Refitter) ThetaWithout(omit func(row int) bool) *float64 {
	coef, err := r.fit.Without(omit)
	if err != nil {
		return nil
	}
	return &coef[1]
}
