package study

import (
	"errors"

	"example.com/gamma/dropoff"
	"example.com/gamma/regress"
)

// refitter gives θ without some events, starting from the fit to them all.
type refitter struct {
	events []dropoff.Event // in the order of the fit's rows
	fit    *regress.Fit
}

// newRefitter takes events that the specification can use.
func newRefitter(spec dropoff.Spec, events []dropoff.Event) (*refitter, error) {
	fit, err := regress.Estimate(spec.Problem(events), spec.Method())
	if err != nil {
		return nil, err
	}
	if !fit.Converged {
		return nil, errors.New("the fit did not converge")
	}
	return &refitter{events: events, fit: fit}, nil
}

func (s *sample) usable(spec dropoff.Spec) ([]dropoff.Event, error) {
	events, err := s.at(spec, s.kept)
	if err != nil {
		return nil, err
	}
	return spec.Usable(events)
}

func (s *sample) refitter(spec dropoff.Spec) (*refitter, error) {
	events, err := s.usable(spec)
	if err != nil {
		return nil, err
	}
	return newRefitter(spec, events)
}

func (r *refitter) theta() float64 { return r.fit.Coef[1] }

// thetaWithout returns nil where what is left gives no θ.
func (r *refitter) thetaWithout(omit func(row int) bool) *float64 {
	coef, err := r.fit.Without(omit)
	if err != nil {
		return nil
	}
	return &coef[1]
}
