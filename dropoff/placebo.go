package dropoff

import (
	"cmp"
	"context"
	"iter"
	"math"

	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/regress"
)

// PlaceboShifts returns the shifts of nearest to farthest trading days, each way.
func PlaceboShifts(nearest, farthest int) []int {
	var shifts []int
	for days := nearest; days <= farthest; days++ {
		shifts = append(shifts, -days, days)
	}
	return shifts
}

// PlaceboResult is how one specification fares where the truth is a = θ = 0.
type PlaceboResult struct {
	Spec
	Shifts int       `json:"shifts"` // that were fitted
	Failed int       `json:"failed"`
	A      *Accuracy `json:"a"`
	Theta  *Accuracy `json:"theta"`
	Error  string    `json:"error,omitempty"` // the first failure
	// How each shift's interval was made.
	Covariance regress.CovarianceKind `json:"covariance"`
	Replicates int                    `json:"replicates,omitempty"`
}

// Accuracy summarises estimates of a quantity that is truly zero.
type Accuracy struct {
	Bias     float64  `json:"bias"`
	RMSE     float64  `json:"rmse"`
	Coverage *float64 `json:"coverage"` // share of the 95% intervals that hold zero
}

// Placebo refits each specification with the events moved by each shift (see [Panel.Shift]).
// Every shift has its own interval, made as in says. progress, if not nil, is called after each
// shift, from any goroutine.
func Placebo(
	ctx context.Context,
	p *Panel,
	events []Event,
	specs []Spec,
	shifts []int,
	in Inference,
	progress func(),
) ([]PlaceboResult, error) {
	events = sorted(events)
	locations := p.locate(nil, events)
	outcomes := make([]outcome, len(shifts)*len(specs))
	err := parallel.ForWorkers(ctx, len(shifts), func(jobs iter.Seq[int]) {
		var moved []Event // reused from shift to shift
		prices := repricer{panel: p}
		for i := range jobs {
			moved = p.appendShifted(moved[:0], events, locations, shifts[i])
			shifted := sampleOf(moved)
			prices.reset(shifted.events)
			own := in
			own.Seed += uint64(i) // or every shift would inherit the luck of the same few draws
			for j := 0; j < len(specs) && ctx.Err() == nil; j++ {
				of := shifted
				if specs[j].Horizon > 0 || specs[j].DaysBefore > 0 {
					of = newSample(prices.pricedFor(specs[j]), shifted.numbers)
				}
				outcomes[j*len(shifts)+i] = outcomeOf(ctx, of, specs[j], own)
			}
			tick(progress)
		}
	})
	if err != nil {
		return nil, err
	}
	results := make([]PlaceboResult, len(specs))
	for j, spec := range specs {
		r := PlaceboResult{Spec: spec.resolved()}
		if kinds := spec.Estimator.Covariances(); kinds != nil {
			r.Covariance = cmp.Or(in.Covariance, kinds[0])
		}
		if r.Covariance == regress.Bootstrap {
			r.Replicates = in.Replicates
		}
		var as, thetas []*Estimate
		for _, o := range outcomes[j*len(shifts) : (j+1)*len(shifts)] {
			if o.failure != "" {
				r.Failed++
				r.Error = cmp.Or(r.Error, o.failure)
				continue
			}
			as = append(as, o.a)
			thetas = append(thetas, o.theta)
		}
		r.Shifts = len(thetas)
		r.A = accuracy(as, in)
		r.Theta = accuracy(thetas, in)
		results[j] = r
	}
	return results, nil
}

// repricer prices one set of events for one specification after another. A longer horizon carries on from the
// last one, which saves most of the work and compounds the same returns in the same order.
type repricer struct {
	panel  *Panel
	events []Event

	locations           []location // of the events; empty until a horizon needs them
	repriced            []Event    // every event, as priced for daysBefore and horizon; empty after a reset
	daysBefore, horizon int
	traded              []Event // those with a price at the horizon
}

func (r *repricer) reset(events []Event) {
	r.events = events
	r.locations = r.locations[:0]
	r.repriced = r.repriced[:0]
}

// pricedFor returns the events priced from the specification's first day to its last. The next call overwrites them.
func (r *repricer) pricedFor(spec Spec) []Event {
	if len(r.repriced) == 0 || spec.DaysBefore != r.daysBefore || spec.Horizon < r.horizon {
		r.repriced = append(r.repriced[:0], r.events...)
		r.daysBefore = spec.DaysBefore
		r.horizon = 0
		if spec.DaysBefore > 0 {
			r.panel.startEarlier(r.repriced, spec.DaysBefore)
		}
	}
	if spec.Horizon > r.horizon {
		if len(r.locations) == 0 {
			r.locations = r.panel.locate(r.locations, r.events)
		}
		r.panel.extend(r.repriced, r.locations, r.horizon, spec.Horizon)
		r.horizon = spec.Horizon
	}
	r.traded = r.traded[:0]
	for i := range r.repriced {
		if !math.IsNaN(r.repriced[i].ExPrice) {
			r.traded = append(r.traded, r.repriced[i])
		}
	}
	return r.traded
}

// holdsZero allows for rounding error in an interval that is zero alone, as LAD's is when many prices do not move.
func holdsZero(e *Estimate, in Inference) bool {
	const roundingError = 1e-12
	if in.FirstArithmetic {
		return e.Covers(0)
	}
	return *e.Low <= roundingError && *e.High >= -roundingError
}

func accuracy(estimates []*Estimate, in Inference) *Accuracy {
	if len(estimates) == 0 {
		return nil
	}
	var sum, squares, intervals, covered float64
	for _, e := range estimates {
		sum += e.Value
		squares += e.Value * e.Value
		if e.Low == nil {
			continue
		}
		intervals++
		if holdsZero(e, in) {
			covered++
		}
	}
	n := float64(len(estimates))
	a := &Accuracy{Bias: sum / n, RMSE: math.Sqrt(squares / n)}
	if intervals > 0 {
		a.Coverage = new(covered / intervals)
	}
	return a
}

// outcome is one specification on one shift.
type outcome struct {
	a, theta *Estimate
	failure  string
}

func outcomeOf(ctx context.Context, of *sample, spec Spec, in Inference) outcome {
	f, failure := attempt(ctx, of, spec, in)
	if !f.usable() {
		failure = cmp.Or(failure, "θ is not identified, or the fit did not converge")
	}
	return outcome{a: f.A, theta: f.Theta, failure: failure}
}
