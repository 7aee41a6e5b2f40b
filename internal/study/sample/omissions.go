package sample

import (
	"context"
	"slices"
	"sync"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/regress"
)

// addThetas refits the main specification without the events of each finding that affects some but not all of them,
// and without those of each group.
func (s *Sample) addThetas(ctx context.Context, findings []Finding, groups []*group, spec dropoff.Spec) error {
	var partial []*Finding
	for i := range findings {
		if findings[i].Events > 0 && findings[i].Events < len(s.Kept) {
			partial = append(partial, &findings[i])
		}
	}
	if partial == nil {
		return nil
	}
	whole, err := s.refitter(spec)
	if err != nil {
		return nil // the findings stand without a θ; the fit itself says why it has none
	}
	err = parallel.For(ctx, len(partial), func(i int) {
		f := partial[i]
		f.Theta = new(whole.theta())
		f.ThetaWithout = whole.ThetaWithout(func(row int) bool { return f.Affects(whole.events[row]) })
	})
	if err != nil {
		return err
	}
	return parallel.For(ctx, len(groups), func(i int) { groups[i].refit(whole) })
}

// omission is the data of one finding or of a group, with its effect on the main θ and a place for its other effects.
type omission struct {
	*group
	onMain  Effect
	effects *[]Effect
}

// addOtherEffects measures each open finding, and each group, against the futures, the decision and the grid.
func (s *Sample) addOtherEffects(
	ctx context.Context,
	findings []Finding,
	groups []*group,
	study settings.Study,
	r Reported,
) error {
	if !study.Method.Rules().TraceFindings {
		return nil
	}
	var omissions []omission
	for i := range findings {
		if f := &findings[i]; f.IsOpen() && f.isMeasurable() {
			alone := newGroup([]*Finding{f})
			omissions = append(omissions, omission{group: alone, onMain: Largest(f.Effects()), effects: &f.OtherEffects})
		}
	}
	if omissions == nil {
		return nil
	}
	for _, g := range groups {
		omissions = append(omissions, omission{group: g, onMain: Largest(g.Effects()), effects: &g.OtherEffects})
	}
	fits := s.newRefits(ctx, study, r)
	return parallel.For(ctx, len(omissions), func(i int) { *omissions[i].effects = fits.effectsOf(ctx, omissions[i]) })
}

// refits are the fits from which a fault's data are left out. Each is made once, when it is first needed.
type refits struct {
	study    settings.Study
	reported Reported
	grid     func() []*Refitter
	dropoffs []func() (*Refitter, error) // behind the decision, in the order of its slopes
	futures  map[futures.Underlying]func() *float64
}

func (s *Sample) newRefits(ctx context.Context, study settings.Study, r Reported) refits {
	fits := refits{study: study, reported: r, futures: map[futures.Underlying]func() *float64{}}
	fits.grid = sync.OnceValue(func() []*Refitter { return s.gridRefitters(study) })
	for _, of := range []futures.Underlying{futures.Share, futures.Index} {
		fits.futures[of] = sync.OnceValue(func() *float64 { return futuresTheta(ctx, r.Trades, of, study.FuturesMethod()) })
	}
	if r.Decision != nil {
		for _, d := range r.Decision.Dropoffs {
			fits.dropoffs = append(fits.dropoffs, sync.OnceValues(func() (*Refitter, error) { return s.refitter(d.Spec) }))
		}
	}
	return fits
}

func (r refits) effectsOf(ctx context.Context, x omission) []Effect {
	onFutures := r.futuresEffect(ctx, x, futures.Share)
	effects := []Effect{onFutures}
	if d := r.reported.Decision; d != nil {
		parts := []slopedEffect{{Effect: onFutures, slope: d.Futures[futures.Share]}}
		if slope := d.Futures[futures.Index]; slope != 0 {
			parts = append(parts, slopedEffect{Effect: r.futuresEffect(ctx, x, futures.Index), slope: slope})
		}
		for i, theta := range d.Dropoffs {
			parts = append(parts, slopedEffect{Effect: r.dropoffEffect(x, i), slope: theta.Slope})
		}
		effects = append(effects, d.effectOnGamma(parts...)...)
	}
	if r.reported.Grid {
		effects = append(effects, r.gridEffect(x))
	}
	effects = slices.DeleteFunc(effects, func(e Effect) bool { return e.Figure == "" })
	if len(effects) == 0 {
		return nil
	}
	return effects
}

func (r refits) futuresEffect(ctx context.Context, x omission, of futures.Underlying) Effect {
	var rest []futures.Entry
	for _, f := range x.members {
		for _, row := range f.trades {
			if r.reported.Trades[row].Underlying != of {
				continue
			}
			if rest == nil {
				rest = slices.Clone(r.reported.Trades)
			}
			rest[row].Status = futures.StatusExcluded
		}
	}
	if rest == nil || r.futures[of]() == nil {
		return Effect{}
	}
	return Effect{Figure: FuturesTheta, With: r.futures[of](), Without: futuresTheta(ctx, rest, of, r.study.FuturesMethod())}
}

// omittedRows marks the events that an omission affects, or is nil if it affects none. A specification on the ex-day
// alone is not affected by a fault elsewhere in the main specification's longer window.
func (x omission) omittedRows(fit *Refitter) (isOmitted []bool) {
	isExDayAlone := fit.spec.DaysBefore == 0 && fit.spec.Horizon == 0
	for row := range fit.events {
		e := &fit.events[row]
		affects := func(f *Finding) bool { return f.Affects(*e) && (!isExDayAlone || f.Finding.Affects(*e)) }
		if slices.ContainsFunc(x.byCode[e.Code], affects) || slices.ContainsFunc(x.byCode[""], affects) {
			if isOmitted == nil {
				isOmitted = make([]bool, len(fit.events))
			}
			isOmitted[row] = true
		}
	}
	return isOmitted
}

func (r refits) dropoffEffect(x omission, i int) Effect {
	theta := r.reported.Decision.Dropoffs[i]
	if x.onMain.Figure == "" || theta.Spec == r.study.Spec() && !theta.IsRatio {
		return x.onMain
	}
	fit, err := r.dropoffs[i]()
	if err != nil {
		return Effect{Figure: DropoffTheta}
	}
	isOmitted := x.omittedRows(fit)
	omit := func(row int) bool { return isOmitted[row] }
	switch {
	case isOmitted == nil:
		return Effect{}
	case theta.IsRatio:
		return Effect{Figure: DropoffTheta, With: new(fit.ratio()), Without: fit.ratioWithout(omit)}
	}
	return Effect{Figure: DropoffTheta, With: new(fit.theta()), Without: fit.ThetaWithout(omit)}
}

func (r refits) gridEffect(x omission) Effect {
	reachesGrid := func(f *Finding) bool { return f.Events > 0 || slices.Contains(f.Routes, ThroughGrid) }
	if !slices.ContainsFunc(x.members, reachesGrid) {
		return Effect{}
	}
	var effects []Effect
	rowsOf := map[*dropoff.Event][]bool{} // most specifications share their list of events
	for _, fit := range r.grid() {
		isOmitted, isKnown := rowsOf[&fit.events[0]]
		if !isKnown {
			isOmitted = x.omittedRows(fit)
			rowsOf[&fit.events[0]] = isOmitted
		}
		if isOmitted == nil {
			continue
		}
		if without := fit.ThetaWithout(func(row int) bool { return isOmitted[row] }); without != nil {
			effects = append(effects, Effect{Figure: GridTheta, With: new(fit.theta()), Without: without, Spec: &fit.spec})
		}
	}
	return Largest(effects)
}

// gridRefitters returns the grid's specifications that one wrong figure can move most, on the main sample and on the
// loosest ones. Those are the least-squares fits, since a robust estimator limits any event's influence.
func (s *Sample) gridRefitters(study settings.Study) (refitters []*Refitter) {
	specs := study.Plain().Specs(nil)
	isRobust := func(spec dropoff.Spec) bool { return spec.Estimator != regress.OLS && spec.Estimator != regress.FGLS }
	if leastSquares := slices.DeleteFunc(slices.Clone(specs), isRobust); len(leastSquares) > 0 {
		specs = leastSquares
	} else {
		specs = specs[:1]
	}
	var samples [][]dropoff.Event
	for _, rules := range s.looserRules(study.Grid) {
		samples = append(samples, dropoff.Kept(s.Apply(rules).Events))
	}
	if samples == nil {
		samples = append(samples, s.Kept)
	}
	for _, events := range samples {
		for _, spec := range specs {
			usable, err := spec.Usable(events)
			if err != nil {
				continue // the grid reports the cell as failed
			}
			if refitter, err := NewRefitter(spec, usable); err == nil {
				refitters = append(refitters, refitter)
			}
		}
	}
	return refitters
}

// futuresTheta returns θ from the kept trades in one kind of underlying, or nil where they give none.
func futuresTheta(ctx context.Context, ledger []futures.Entry, of futures.Underlying, method regress.Method) *float64 {
	pointOnly := dropoff.Inference{Covariance: regress.Bootstrap}
	fit, err := futures.Fit(ctx, ledger, of, method, pointOnly, nil)
	if err != nil || fit.Theta == nil || !fit.Converged {
		return nil
	}
	return &fit.Theta.Value
}
