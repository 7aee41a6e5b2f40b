package study

import (
	"context"
	"errors"
	"slices"
	"time"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/internal/support/version"
	"example.com/gamma/internal/support/warning"
)

// Progress is told how a run is going.
type Progress interface {
	// Announce says, before work that will take minutes, how much there is.
	Announce(workload string)
	// Start starts a stage of so many steps, and returns what to call, from any goroutine, after each.
	Start(stage string, steps int) (step func())
}

type silent struct{}

func (silent) Announce(string) {}

func (silent) Start(string, int) func() { return func() {} }

// work is one run: its inputs, and the results so far. Only the declarations in [stages] touch it.
type work struct {
	Result
	inputs   evidence.Inputs
	panel    func() *dropoff.Panel
	progress Progress
}

// Run computes the wanted sections, and those that they rest on. settings must be complete. A section
// that the evidence cannot give is not an error: the result says why it is missing.
func Run(
	ctx context.Context,
	settings Settings,
	set *evidence.Set,
	wanted []Section,
	progress Progress,
) (*Result, error) {
	if err := settings.Validate(); err != nil {
		return nil, err
	}
	if settings.Fit.Horizon > 0 && (slices.Contains(wanted, Gamma) || slices.Contains(wanted, Grid)) {
		return nil, errors.New(
			`a horizon beyond the ex-day collects drift, so it stays out of the grid and of γ; "estimate windows" shows each`,
		)
	}
	if progress == nil {
		progress = silent{}
	}
	w := &work{inputs: set.Inputs(), progress: progress}
	w.panel = func() *dropoff.Panel { return newPanel(w.inputs, settings.Method) }
	w.Result = newResult(settings, w.inputs)
	if err := w.run(ctx, plan(settings, wanted), slices.Contains(wanted, Valuation)); err != nil {
		return nil, err
	}
	return &w.Result, nil
}

func newResult(settings Settings, in evidence.Inputs) Result {
	r := Result{
		Study:      settings.Name,
		Version:    version.String(),
		Settings:   settings,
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
	failed := map[Section]bool{}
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
		if st.section == Sample && reasons == nil {
			w.announce(slices.DeleteFunc(slices.Clone(planned), isSkipped))
		}
	}
	w.summarise()
	return nil
}

func (w *work) announce(planned []stage) {
	if workload := w.Settings.workload(planned, len(w.sample.kept)); workload != "" {
		w.progress.Announce(workload)
	}
}

func (r *Result) lacks(section Section, reasons ...warning.Warning) {
	for _, reason := range reasons {
		r.Missing = append(r.Missing, Gap{Section: section, Advice: prose.Sentence(reason.String()), Detail: reason})
	}
}
