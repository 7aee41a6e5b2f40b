// Package study turns settings and evidence into one result. Its parts lie beneath it, each using only those
// before it: plan, settings, sample, sections and lines.
package study

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/warning"
)

type silent struct{}

func (silent) Announce(string) {}

func (silent) Start(string, int) func() { return func() {} }

// work is one run: its inputs, and the results so far. Only the declarations in [stages] touch it.
type work struct {
	Result
	isPointsOnly bool
	inputs       evidence.Inputs
	panel        func() *dropoff.Panel
	progress     plan.Progress
}

// Validate reports a setting that is impossible, before any work is done.
func Validate(s settings.Study) error {
	return cmp.Or(s.ValidateTables(), settings.Among("skip", Skippable(), s.Skip...), lines.Validate(s))
}

// Run computes the wanted sections, and those that they rest on. The settings must be complete. A section
// that the evidence cannot give is not an error: the result says why it is missing.
func Run(
	ctx context.Context,
	s settings.Study,
	set *evidence.Set,
	wanted []plan.Section,
	progress plan.Progress,
) (*Result, error) {
	if err := Validate(s); err != nil {
		return nil, err
	}
	if s.Fit.Horizon > 0 && (slices.Contains(wanted, plan.Gamma) || slices.Contains(wanted, plan.Grid)) {
		return nil, errors.New(
			`a horizon beyond the ex-day collects drift, so it stays out of the grid and of γ; "estimate windows" shows each`,
		)
	}
	if progress == nil {
		progress = silent{}
	}
	w := &work{inputs: sample.UnderLatestCodes(set.Inputs()), progress: progress}
	w.panel = func() *dropoff.Panel { return sample.NewPanel(w.inputs, s.Method) }
	w.Result = newResult(s, w.inputs)
	if err := w.run(ctx, stagesBehind(s, wanted), slices.Contains(wanted, plan.Valuation)); err != nil {
		return nil, err
	}
	if err := w.weighFindings(ctx, wanted); err != nil {
		return nil, err
	}
	return &w.Result, nil
}

func newResult(s settings.Study, in evidence.Inputs) Result {
	r := Result{
		Study:      s.Name,
		Version:    release.Version(),
		Settings:   s,
		Simulated:  in.Simulation != "",
		Simulation: in.Simulation,
		Missing:    []Gap{},
		Inputs:     []evidence.Batch{},
	}
	for _, b := range in.Batches { // what became of a batch, and when, is no part of a result
		b.LoadedAt = time.Time{}
		b.RetractedAt = nil
		b.Retraction = ""
		r.Inputs = append(r.Inputs, b)
	}
	return r
}

// run runs the stages. A study's list of parts to skip applies to a whole report only.
func (w *work) run(ctx context.Context, planned []stage, isReport bool) error {
	failed := map[plan.Section]bool{}
	isSkipped := func(st stage) bool { return isReport && slices.Contains(w.Settings.Skip, st.section) }
	for _, st := range planned {
		var reasons []warning.Warning
		switch {
		case isSkipped(st):
			reasons = append(reasons, warning.New(warning.Skipped))
		case failed[st.needs]:
			reasons = w.Gaps(st.needs)
		default:
			if err := st.run(ctx, w); err != nil {
				reasons = append(reasons, warning.Of(err))
			}
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		failed[st.section] = reasons != nil
		w.lacks(st.section, reasons...)
		if st.section == plan.Sample && reasons == nil {
			w.announce(slices.DeleteFunc(slices.Clone(planned), isSkipped))
		}
	}
	w.summarise()
	return nil
}

func (w *work) announce(planned []stage) {
	if workload := workload(w.Settings, planned, len(w.sample.Kept)); workload != "" {
		w.progress.Announce(workload)
	}
}

func (r *Result) lacks(section plan.Section, reasons ...warning.Warning) {
	for _, reason := range reasons {
		r.Missing = append(r.Missing, Gap{Section: section, Advice: prose.Sentence(reason.String()), Detail: reason})
	}
}
