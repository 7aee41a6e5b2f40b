package study

import (
	"context"
	"errors"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/support/warning"
)

// Section is a part of a result.
type Section string

// The sections.
const (
	Sample    Section = "sample"
	Checks    Section = "checks"
	Fit       Section = "dropoff"
	Periods   Section = "periods"
	Grid      Section = "grid"
	Influence Section = "influence"
	Placebo   Section = "placebo"
	Windows   Section = "windows"
	Futures   Section = "futures"
	Tax       Section = "tax"
	Ownership Section = "ownership"
	Accounts  Section = "accounts"
	Gamma     Section = "gamma"
	Valuation Section = "valuation"
)

// stage declares a section: what it needs, and where its result goes.
type stage struct {
	section Section
	reads   []evidence.Kind
	needs   Section   // without which it cannot run
	uses    []Section // that it draws on, where they can be had
	// optional is set where a report may skip it.
	optional bool
	since    Method // the first that has it
	run      func(context.Context, *work) error
	had      func(*Result) bool
}

// stages returns every section, in the order in which they run.
func stages(s Settings) []stage {
	return []stage{
		{
			section: Sample,
			reads:   evidence.MarketKinds(),
			uses:    []Section{Checks}, // so that nothing from faulty data comes without a word
			had:     func(r *Result) bool { return r.Sample != nil },
			run: func(_ context.Context, w *work) (err error) {
				w.sample, err = buildSample(w.inputs, w.panel(), s)
				if err != nil {
					return err
				}
				w.Ledger = w.sample.ledger.Events
				w.Sample = w.sample.summary()
				return w.sample.checkNotEmpty()
			},
		},
		{
			section: Checks,
			reads:   evidence.Kinds(),
			uses:    []Section{Sample},
			had:     func(r *Result) bool { return r.Checks != nil },
			run: func(ctx context.Context, w *work) (err error) {
				w.Checks, err = checks(ctx, w.inputs, w.sample, s)
				return err
			},
		},
		{
			section: Fit,
			needs:   Sample,
			had:     func(r *Result) bool { return r.Dropoff != nil },
			run: func(ctx context.Context, w *work) (err error) {
				defer w.progress.Start("fit", 1)()
				w.Dropoff, err = mainFit(ctx, w.sample, s)
				return err
			},
		},
		{
			section: Periods,
			needs:   Fit,
			had:     func(r *Result) bool { return r.Dropoff != nil },
			run: func(ctx context.Context, w *work) (err error) {
				w.Dropoff.Periods, err = periods(ctx, w.sample, s, w.progress)
				return err
			},
		},
		{
			section:  Grid,
			needs:    Sample,
			optional: true,
			had:      func(r *Result) bool { return r.Grid != nil },
			run: func(ctx context.Context, w *work) (err error) {
				w.Grid, err = grid(ctx, w.sample, s, w.progress)
				return err
			},
		},
		{
			section:  Influence,
			needs:    Sample,
			optional: true,
			had:      func(r *Result) bool { return r.Influence != nil },
			run: func(ctx context.Context, w *work) (err error) {
				defer w.progress.Start("influence", 1)()
				w.Influence, err = influence(ctx, w.sample, s)
				return err
			},
		},
		{
			section:  Placebo,
			needs:    Sample,
			optional: true,
			had:      func(r *Result) bool { return r.Placebo != nil },
			run: func(ctx context.Context, w *work) (err error) {
				w.Placebo, err = placebo(ctx, w.sample, s, s.specs(nil), w.progress)
				return err
			},
		},
		{
			section:  Windows,
			needs:    Sample,
			optional: true,
			since:    withWindows,
			had:      func(r *Result) bool { return r.Windows != nil },
			run: func(ctx context.Context, w *work) (err error) {
				w.Windows, err = windows(ctx, w.sample, s, w.Placebo, w.progress)
				return err
			},
		},
		{
			section: Futures,
			reads:   evidence.FuturesKinds(),
			uses:    []Section{Sample},
			since:   withWindows,
			had:     func(r *Result) bool { return r.Futures != nil },
			run: func(ctx context.Context, w *work) (err error) {
				w.Futures, err = futuresStudy(ctx, w.inputs, w.sample, s)
				return err
			},
		},
		{
			section: Tax,
			reads:   evidence.UtilisationKinds(),
			had:     func(r *Result) bool { return r.Utilisation.Tax != nil },
			run: func(_ context.Context, w *work) (err error) {
				w.Utilisation.Investors, _ = s.Utilisation.investors() // Validate has checked them
				w.Utilisation.Tax, err = taxRates(w.inputs, s.Utilisation)
				return err
			},
		},
		{
			section: Ownership,
			reads:   evidence.UtilisationKinds(),
			uses:    []Section{Tax},
			had:     func(r *Result) bool { return r.Utilisation.Ownership != nil },
			run: func(_ context.Context, w *work) (err error) {
				w.Utilisation.Ownership, err = ownership(w.inputs, s.Utilisation, w.Utilisation.Tax)
				return err
			},
		},
		{
			section: Accounts,
			reads:   evidence.UtilisationKinds(),
			had:     func(r *Result) bool { return r.Utilisation.Accounts != nil },
			run: func(_ context.Context, w *work) (err error) {
				w.Utilisation.Accounts, err = accounts(w.inputs, s.Utilisation)
				return err
			},
		},
		{
			section: Gamma,
			uses:    append(s.Needs(), Tax), // whose redemption rates bound any market value
			had:     func(r *Result) bool { return r.Gamma != nil },
			run: func(ctx context.Context, w *work) (err error) {
				if w.Dropoff != nil && s.Method >= withWindows {
					w.peerFits = peerFits(ctx, w.sample, s)
				}
				w.Published, err = published(s.Method)
				if err != nil {
					return err
				}
				var gaps []warning.Warning
				w.Gamma, gaps, err = combine(&w.Result)
				w.lacks(Gamma, gaps...)
				return err
			},
		},
		{
			section: Valuation,
			uses:    []Section{Gamma},
			had:     func(r *Result) bool { return r.Valuations != nil },
			run: func(ctx context.Context, w *work) error {
				var gaps []warning.Warning
				w.Valuations, gaps = valuations(ctx, &w.Result)
				w.lacks(Valuation, gaps...)
				return nil
			},
		},
	}
}

// Everything returns the sections of a report.
func (s Settings) Everything() []Section {
	var all []Section
	for _, st := range stages(s) {
		all = append(all, st.section)
	}
	return all
}

func (s Settings) optionalSections() []Section {
	var optional []Section
	for _, st := range stages(s) {
		if st.optional {
			optional = append(optional, st.section)
		}
	}
	return optional
}

// plan returns the stages behind the wanted sections, in order.
func plan(s Settings, wanted []Section) []stage {
	all := stages(s)
	wanted = slices.Clone(wanted)
	for i := 0; i < len(wanted); i++ { // the list grows as it is walked
		for _, st := range all {
			if st.section != wanted[i] {
				continue
			}
			for _, other := range append([]Section{st.needs}, st.uses...) {
				if !slices.Contains(wanted, other) {
					wanted = append(wanted, other)
				}
			}
		}
	}
	return slices.DeleteFunc(all, func(st stage) bool {
		return !slices.Contains(wanted, st.section) || st.since > s.Method
	})
}

// Reads returns the kinds of data behind the sections. It is empty for a γ from quoted figures alone.
func (s Settings) Reads(wanted []Section) []evidence.Kind {
	if slices.Contains(wanted, Gamma) && len(s.Needs()) == 0 {
		return nil
	}
	var kinds []evidence.Kind
	for _, st := range plan(s, wanted) {
		kinds = append(kinds, st.reads...)
	}
	return kinds
}

// Require fails, with the advice for the sections, unless the result has one of them.
func (r *Result) Require(sections ...Section) error {
	for _, st := range stages(r.Settings) {
		if slices.Contains(sections, st.section) && st.had(r) {
			return nil
		}
	}
	return errors.New(r.Why(sections...))
}

// RequireEstimate fails unless the result has something to report: a γ, or a part of one.
func (r *Result) RequireEstimate() error {
	hasFutures := r.Futures != nil && (r.Futures.Shares != nil || r.Futures.Index != nil)
	if hasFutures || r.Require(Fit, Tax, Ownership, Accounts) == nil {
		return nil
	}
	return r.Require(Gamma)
}
