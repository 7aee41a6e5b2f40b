package study

import (
	"context"
	"errors"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/warning"
)

// stage has all the facts of one section: what it needs, what it costs, and where its result goes.
type stage struct {
	section plan.Section
	reads   []evidence.Kind
	needs   plan.Section   // without which it cannot run
	uses    []plan.Section // that it draws on, where they are available
	since   release.Method // the first that has it

	isSkippable bool    // in a report; no line of evidence may rest on it
	usesSeed    bool    // under these settings
	regressions float64 // about how many it fits, counting each bootstrap replicate

	run  func(context.Context, *work) error
	isIn func(*Result) bool // whether a result has the section
}

// stages returns every section, in the order in which they run.
func stages(s settings.Study) []stage {
	effort := effortOf(s)
	return []stage{
		{
			section: plan.Sample,
			reads:   evidence.MarketKinds(),
			uses:    []plan.Section{plan.Checks}, // so that nothing from faulty data comes without a word
			isIn:    func(r *Result) bool { return r.Sample != nil },
			run: func(_ context.Context, w *work) (err error) {
				w.sample, err = sample.Build(w.inputs, w.panel(), s)
				if err != nil {
					return err
				}
				w.Ledger = w.sample.Ledger.Events
				w.Sample = w.sample.Summary()
				return w.sample.CheckNotEmpty()
			},
		},
		{
			section: plan.Checks,
			reads:   evidence.Kinds(),
			uses:    []plan.Section{plan.Sample},
			isIn:    func(r *Result) bool { return r.Checks != nil },
			run: func(_ context.Context, w *work) (err error) {
				defer w.progress.Start("checks", 1)()
				w.Checks, err = sample.Find(w.inputs, w.sample, s.Method) // weighFindings completes them
				return err
			},
		},
		{
			section:     plan.Fit,
			usesSeed:    effort.bootstrapsMain,
			regressions: effort.mainFit * float64(1+len(s.Fit.FixedA)),
			needs:       plan.Sample,
			isIn:        func(r *Result) bool { return r.Dropoff != nil },
			run: func(ctx context.Context, w *work) (err error) {
				defer w.progress.Start("fit", 1)()
				w.Dropoff, err = sections.MainFit(ctx, w.sample, s)
				return err
			},
		},
		{
			section:     plan.Periods,
			usesSeed:    len(s.Periods.By)+len(s.Periods.Breaks) > 0,
			regressions: effort.bootstrappedFit * float64(2*len(s.Periods.By)+len(s.Periods.Breaks)),
			needs:       plan.Fit,
			isIn:        func(r *Result) bool { return r.Dropoff != nil },
			run: func(ctx context.Context, w *work) (err error) {
				w.Dropoff.Periods, err = sections.Periods(ctx, w.sample, s, w.progress)
				return err
			},
		},
		{
			section:     plan.Grid,
			isSkippable: true,
			usesSeed:    effort.bootstrapsGrid,
			regressions: s.Grid.MostCells() * effort.gridFit,
			needs:       plan.Sample,
			isIn:        func(r *Result) bool { return r.Grid != nil },
			run: func(ctx context.Context, w *work) (err error) {
				w.Grid, err = sections.Grid(ctx, w.sample, s, w.progress)
				return err
			},
		},
		{
			section:     plan.Influence,
			isSkippable: true,
			regressions: float64(refitsAnInfluenceStep * s.Influence.Steps),
			needs:       plan.Sample,
			isIn:        func(r *Result) bool { return r.Influence != nil },
			run: func(ctx context.Context, w *work) (err error) {
				defer w.progress.Start("influence", 1)()
				w.Influence, err = sections.Influence(ctx, w.sample, s)
				return err
			},
		},
		{
			section:     plan.Placebo,
			isSkippable: true,
			usesSeed:    effort.bootstrapsPlacebo,
			regressions: effort.placebo,
			needs:       plan.Sample,
			isIn:        func(r *Result) bool { return r.Placebo != nil },
			run: func(ctx context.Context, w *work) (err error) {
				w.Placebo, err = sections.Placebo(ctx, w.sample, s, s.Specs(nil), w.progress)
				return err
			},
		},
		{
			section:     plan.Windows,
			isSkippable: true,
			usesSeed:    effort.bootstrapsMain || effort.bootstrapsPlacebo,
			regressions: effort.windows,
			needs:       plan.Sample,
			since:       release.Method2,
			isIn:        func(r *Result) bool { return r.Windows != nil },
			run: func(ctx context.Context, w *work) (err error) {
				w.Windows, err = sections.Windows(ctx, w.sample, s, w.Placebo, w.progress)
				return err
			},
		},
		{
			section:     plan.Compared,
			isSkippable: true,
			usesSeed:    true, // its test of the differences is bootstrapped, whatever the covariance
			regressions: sections.ComparedFits * effort.bootstrappedFit,
			needs:       plan.Sample,
			since:       release.Method3,
			isIn:        func(r *Result) bool { return r.Compared != nil },
			run: func(ctx context.Context, w *work) (err error) {
				w.Compared, err = sections.Compared(ctx, w.sample, s, w.progress)
				return err
			},
		},
		{
			section:     plan.Futures,
			usesSeed:    isBootstrap(s.Futures.Cov, s.Futures.Estimator),
			regressions: effort.mainFit * float64(1+len(s.Fit.FixedA)),
			reads:       evidence.FuturesKinds(),
			uses:        []plan.Section{plan.Sample},
			since:       release.Method2,
			isIn:        func(r *Result) bool { return r.Futures != nil },
			run: func(ctx context.Context, w *work) (err error) {
				defer w.progress.Start("futures", 1)()
				w.Futures, err = sections.Futures(ctx, w.inputs, w.sample, s)
				if err != nil || w.isPointsOnly {
					return err
				}
				return w.Futures.Examine(ctx, s)
			},
		},
		{
			section: plan.Tax,
			reads:   evidence.UtilisationKinds(),
			isIn:    func(r *Result) bool { return r.Utilisation.Tax != nil },
			run: func(_ context.Context, w *work) (err error) {
				w.Utilisation.Investors = sections.InvestorClasses(s.Utilisation)
				w.Utilisation.Tax, err = sections.Tax(w.inputs, s.Utilisation)
				return err
			},
		},
		{
			section: plan.Ownership,
			reads:   evidence.UtilisationKinds(),
			uses:    []plan.Section{plan.Tax},
			isIn:    func(r *Result) bool { return r.Utilisation.Ownership != nil },
			run: func(_ context.Context, w *work) (err error) {
				w.Utilisation.Ownership, err = sections.Ownership(w.inputs, s, w.Utilisation.Tax)
				return err
			},
		},
		{
			section: plan.Accounts,
			reads:   sections.AccountsKinds(),
			isIn:    func(r *Result) bool { return r.Utilisation.Accounts != nil },
			run: func(_ context.Context, w *work) (err error) {
				w.Utilisation.Accounts, err = sections.Accounts(w.inputs, s)
				return err
			},
		},
		{
			section: plan.Gamma,
			uses:    append(lines.Needs(s), plan.Tax), // whose redemption rates bound any market value
			isIn:    func(r *Result) bool { return r.Gamma != nil },
			run: func(ctx context.Context, w *work) (err error) {
				w.fitLines(ctx)
				w.Published, err = lines.PublishedFor(s)
				if err != nil {
					return err
				}
				in := w.lineInputs()
				if !w.isPointsOnly {
					in.Sampled, err = w.sampledThetas(ctx)
				}
				if err != nil {
					return err
				}
				var gaps []warning.Warning
				w.Gamma, gaps, err = lines.Combine(in)
				w.lacks(plan.Gamma, gaps...)
				return err
			},
		},
		{
			section: plan.Valuation,
			uses:    []plan.Section{plan.Gamma},
			isIn:    func(r *Result) bool { return r.Valuations != nil },
			run: func(ctx context.Context, w *work) error {
				defer w.progress.Start("valuation", 1)()
				var gaps []warning.Warning
				w.Valuations, gaps = valuations(ctx, &w.Result)
				w.lacks(plan.Valuation, gaps...)
				return nil
			},
		},
	}
}

// fitLines fits the drop-offs behind the lines of evidence, which take no controls and no earlier start.
func (w *work) fitLines(ctx context.Context) {
	s := w.Settings.Plain()
	if !w.Settings.IsPlain() && w.Sample != nil {
		var err error
		w.Plain, err = sections.MainFit(ctx, w.sample, s)
		if err != nil {
			w.lacks(plan.Gamma, warning.New(warning.NoPlainFit, warning.Because(err)))
		}
	}
	if w.PlainFit() == nil {
		return
	}
	for _, window := range lines.Windows(s) {
		w.lineFits = append(w.lineFits, sections.FitWindow(ctx, w.sample, s.Spec().In(window), s))
	}
}

// Everything returns the sections of a report.
func Everything() []plan.Section {
	var all []plan.Section
	for _, st := range stages(settings.Default()) {
		all = append(all, st.section)
	}
	return all
}

// Skippable returns the sections that a report may skip.
func Skippable() []plan.Section {
	var skippable []plan.Section
	for _, st := range stages(settings.Default()) {
		if st.isSkippable {
			skippable = append(skippable, st.section)
		}
	}
	return skippable
}

// SectionsLackedBy returns the sections that came after a method.
func SectionsLackedBy(method release.Method) []plan.Section {
	var lacked []plan.Section
	for _, st := range stages(settings.Default()) {
		if !method.Includes(st.since) {
			lacked = append(lacked, st.section)
		}
	}
	return lacked
}

// stagesBehind returns the stages behind the wanted sections, in order.
func stagesBehind(s settings.Study, wanted []plan.Section) []stage {
	all := stages(s)
	wanted = slices.Clone(wanted)
	for i := 0; i < len(wanted); i++ { // the list grows as it is walked
		for _, st := range all {
			if st.section != wanted[i] {
				continue
			}
			for _, other := range append([]plan.Section{st.needs}, st.uses...) {
				if !slices.Contains(wanted, other) {
					wanted = append(wanted, other)
				}
			}
		}
	}
	return slices.DeleteFunc(all, func(st stage) bool {
		return !slices.Contains(wanted, st.section) || !s.Method.Includes(st.since)
	})
}

// Reads returns the kinds of data behind the sections. It is empty for a γ from quoted figures alone.
func Reads(s settings.Study, wanted []plan.Section) []evidence.Kind {
	if slices.Contains(wanted, plan.Gamma) && len(lines.Needs(s)) == 0 {
		return nil
	}
	var kinds []evidence.Kind
	for _, st := range stagesBehind(s, wanted) {
		kinds = append(kinds, st.reads...)
	}
	return kinds
}

// Require fails, with the advice for the sections, unless the result has one of them.
// A result counts as having no γ if the study's decision or a position cannot be computed.
func (r *Result) Require(wanted ...plan.Section) error {
	if err := r.undecided(); err != nil && slices.Contains(wanted, plan.Gamma) {
		return err
	}
	for _, st := range stages(r.Settings) {
		if slices.Contains(wanted, st.section) && st.isIn(r) {
			return nil
		}
	}
	return errors.New(r.Why(wanted...))
}

// RequireEstimate fails unless the result has something to report: a γ, or a part of one.
func (r *Result) RequireEstimate() error {
	if err := r.undecided(); err != nil {
		return err
	}
	hasFutures := r.Futures != nil && (r.Futures.Shares != nil || r.Futures.Index != nil)
	if hasFutures || r.Require(plan.Fit, plan.Tax, plan.Ownership, plan.Accounts) == nil {
		return nil
	}
	return r.Require(plan.Gamma)
}

func (r *Result) undecided() error {
	for _, gap := range r.Gaps(plan.Gamma) {
		if gap.Code == warning.LacksFigure {
			return gap
		}
	}
	if r.Gamma == nil && len(r.Settings.Judgements()) > 0 && r.Gaps(plan.Gamma) != nil {
		return errors.New("the decision or a position cannot be set among the evidence. " + r.Why(plan.Gamma))
	}
	return nil
}
