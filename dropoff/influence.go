package dropoff

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/market"
	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// candidates is how many events at each end of the one-step ranking are refitted without.
const candidates = 10

// InfluenceResult says which events and firms move θ.
type InfluenceResult struct {
	Spec
	Theta    float64       `json:"theta"`  // on the whole sample
	Method   string        `json:"method"` // how the events were chosen
	Removals []Removal     `json:"removals"`
	Pairs    []Removal     `json:"pairs"`
	Firms    []FirmRemoval `json:"leave_one_firm_out"` // largest change first
	// Estimate is Theta with its error and interval, and Covariance is the kind of error that it and each step have.
	// Only [InfluenceWithIntervals] sets them.
	Estimate   *Estimate              `json:"theta_estimate,omitempty"`
	Covariance regress.CovarianceKind `json:"covariance,omitempty"`
	Warnings   []string               `json:"warnings"`
	// WarningDetails are the same warnings, with their codes and figures.
	WarningDetails []warning.Warning `json:"warning_details,omitempty"`
}

// Removal is one step of a path: the events taken out at this step, and the fit without them and
// those before. In a pair, the first raised θ and the second lowered it.
type Removal struct {
	Removed []Removed `json:"removed"`
	A       float64   `json:"a"`
	Theta   float64   `json:"theta"`
	// Estimate is Theta with its error and interval, which take the remaining events as if they were the whole sample.
	Estimate *Estimate `json:"theta_estimate,omitempty"`
}

// Removed names an event.
type Removed struct {
	Code    string      `json:"code"`
	ExDate  market.Date `json:"ex_date"`
	DFBETAS float64     `json:"dfbetas"` // exact for OLS, else one-step
}

// FirmRemoval is the fit without one firm; one that failed has an Error and no θ.
type FirmRemoval struct {
	Code   string   `json:"code"`
	Events int      `json:"events"`
	Theta  *float64 `json:"theta"`
	Error  string   `json:"error,omitempty"`
}

// Influence removes the most influential event, refits, and repeats for that many steps; does the
// same with pairs; and leaves out each firm in turn.
func Influence(ctx context.Context, events []Event, spec Spec, steps int) (InfluenceResult, error) {
	return InfluenceWithIntervals(ctx, events, spec, steps, withoutErrors())
}

// withoutErrors asks for point estimates alone: a bootstrap with no replicates.
func withoutErrors() Inference { return Inference{Covariance: regress.Bootstrap} }

// InfluenceAsFirstReleased is [Influence] with ties ordered by their rounding error, as the first
// release did.
//
// Deprecated: it is only for reproducing the runs of that release. Use [Influence].
func InfluenceAsFirstReleased(ctx context.Context, events []Event, spec Spec, steps int) (InfluenceResult, error) {
	in := withoutErrors()
	in.FirstArithmetic = true
	return InfluenceWithIntervals(ctx, events, spec, steps, in)
}

// InfluenceWithIntervals is [Influence] with an interval for θ on the whole sample and at each step.
func InfluenceWithIntervals(ctx context.Context, events []Event, spec Spec, steps int, in Inference) (InfluenceResult, error) {
	whole, err := fitWithTheta(ctx, events, spec, in)
	if err != nil {
		return InfluenceResult{}, err
	}
	out := InfluenceResult{
		Spec:     whole.Spec,
		Theta:    whole.Theta.Value,
		Warnings: []string{},
		Method:   "events are ranked by their exact DFBETAS for θ, afresh at each step",
	}
	out.Estimate = whole.thetaWithError()
	if out.Estimate != nil {
		out.Covariance = whole.Covariance
	}
	if spec.Estimator != regress.OLS {
		out.Method = fmt.Sprintf(
			"at each step the %d events at each end of a one-step DFBETAS ranking are candidates; "+
				"each is left out in turn and the model refitted, and they are ranked by the change in θ",
			candidates,
		)
	}
	if spec.Controls.Firm {
		out.Method += "; each firm's mean franking is held for the ranking, and worked out afresh for each step's θ"
	}
	var singlesStopped, pairsStopped error
	var paths sync.WaitGroup
	paths.Go(func() { out.Removals, singlesStopped = whole.path(ctx, steps, in, mostInfluential) })
	paths.Go(func() { out.Pairs, pairsStopped = whole.path(ctx, steps, in, oneFromEachSide) })
	paths.Wait()
	if ctx.Err() != nil {
		return InfluenceResult{}, ctx.Err()
	}
	if singlesStopped != nil {
		out.warn(warning.RemovalStopped, warning.Count("steps", len(out.Removals)), warning.Because(singlesStopped))
	}
	if pairsStopped != nil {
		out.warn(warning.PairRemovalStopped, warning.Count("steps", len(out.Pairs)), warning.Because(pairsStopped))
	}

	out.Firms, err = whole.leaveFirmsOut(ctx)
	return out, err
}

// rank rounds an effect for ranking. Many removals can have the same one, and must tie on any processor.
func (f *fitted) rank(effect float64) float64 {
	if f.firstArithmetic {
		return effect
	}
	return math.Round(1e10*effect) / 1e10
}

// thetaWithError returns θ, or nil if it has no standard error.
func (f *fitted) thetaWithError() *Estimate {
	if f.Theta.SE == nil {
		return nil
	}
	return f.Theta
}

// fitWithTheta returns a fit that has a θ, or says why there is none.
func fitWithTheta(ctx context.Context, events []Event, spec Spec, in Inference) (*fitted, error) {
	f, err := fit(ctx, sampleOf(events), spec, in)
	switch {
	case err != nil:
		return nil, err
	case f.Theta == nil:
		return nil, errors.New("θ is not identified, because every dividend is franked alike")
	case !f.Converged:
		return nil, errNotConverged
	}
	return f, ctx.Err()
}

// oneFromEachSide chooses the event that most raises θ, and the one that most lowers it.
func oneFromEachSide(ranked []rankedEvent) []rankedEvent {
	return []rankedEvent{ranked[len(ranked)-1], ranked[0]}
}

func mostInfluential(ranked []rankedEvent) []rankedEvent {
	lowers := ranked[0]
	raises := ranked[len(ranked)-1]
	if math.Abs(lowers.effect) > math.Abs(raises.effect) {
		return []rankedEvent{lowers}
	}
	return []rankedEvent{raises}
}

// path removes the chosen events and refits, step by step.
func (f *fitted) path(
	ctx context.Context,
	steps int,
	in Inference,
	choose func([]rankedEvent) []rankedEvent,
) ([]Removal, error) {
	path := []Removal{}
	for range steps {
		ranked, err := f.rankEvents()
		if err != nil {
			return path, err
		}
		var step Removal
		events := slices.Clone(f.events)
		for _, c := range choose(ranked) {
			e := &events[c.row]
			step.Removed = append(step.Removed, Removed{Code: e.Code, ExDate: e.ExDate, DFBETAS: c.dfbetas})
			e.Status = StatusExcluded
		}
		rest := filter(events, func(e *Event) bool { return e.Status != StatusExcluded })
		f, err = fitWithTheta(ctx, rest, f.Spec, in)
		if err != nil {
			return path, err
		}
		step.A = f.A.Value
		step.Theta = f.Theta.Value
		step.Estimate = f.thetaWithError()
		path = append(path, step)
	}
	return path, nil
}

type rankedEvent struct {
	row             int
	dfbetas, effect float64
}

// rankEvents orders events from the one that most lowers θ to the one that most raises it.
func (f *fitted) rankEvents() ([]rankedEvent, error) {
	dfbetas, err := f.fit.Influence(1)
	if err != nil {
		return nil, err
	}
	byEffect := func(a, b rankedEvent) int { return cmp.Or(cmp.Compare(a.effect, b.effect), a.row-b.row) }
	ranked := make([]rankedEvent, len(dfbetas))
	for row, d := range dfbetas {
		ranked[row] = rankedEvent{row: row, dfbetas: d, effect: f.rank(d)}
	}
	slices.SortFunc(ranked, byEffect)
	if f.Estimator == regress.OLS {
		return ranked, nil
	}
	if len(ranked) > 2*candidates {
		ranked = slices.Delete(ranked, candidates, len(ranked)-candidates)
	}
	for i, c := range ranked {
		coef, err := f.fit.Without(func(row int) bool { return row == c.row })
		if err != nil {
			return nil, fmt.Errorf("without %s %s, %w", f.events[c.row].Code, f.events[c.row].ExDate, err)
		}
		ranked[i].effect = f.rank(f.Theta.Value - coef[1])
	}
	slices.SortFunc(ranked, byEffect)
	return ranked, nil
}

func (f *fitted) leaveFirmsOut(ctx context.Context) ([]FirmRemoval, error) {
	counts := map[string]int{}
	for _, e := range f.events {
		counts[e.Code]++
	}
	codes := slices.Sorted(maps.Keys(counts))
	out := make([]FirmRemoval, len(codes))
	err := parallel.For(ctx, len(codes), func(i int) {
		out[i] = FirmRemoval{Code: codes[i], Events: counts[codes[i]]}
		coef, err := f.withoutFirm(codes[i])
		if err != nil {
			out[i].Error = err.Error()
			return
		}
		out[i].Theta = new(coef[1])
	})
	change := func(r FirmRemoval) float64 {
		if r.Theta == nil {
			return math.Inf(1) // a firm that θ cannot do without comes first
		}
		return math.Abs(f.rank(*r.Theta - f.Theta.Value))
	}
	slices.SortStableFunc(out, func(a, b FirmRemoval) int { return cmp.Compare(change(b), change(a)) })
	return out, err
}

func (f *fitted) withoutFirm(code string) ([]float64, error) {
	if f.Controls.Firm && firmsThatChanged(filter(f.events, func(e *Event) bool { return e.Code != code })) == 0 {
		return nil, warning.New(warning.NoFirmChanged)
	}
	return f.fit.Without(func(row int) bool { return f.events[row].Code == code })
}

func (r *InfluenceResult) warn(code warning.Code, figures ...warning.Figure) {
	warning.Add(&r.Warnings, &r.WarningDetails, warning.New(code, figures...))
}
