package study

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/support/version"
)

// Data is what a study runs on.
type Data struct {
	evidence.Inputs
	Events []dropoff.Event // a ready-made event table, in place of Inputs.Market; its file is the one batch
}

// Progress starts a stage of so many steps, and returns what to call, from any goroutine, after each.
type Progress func(stage string, steps int) (step func())

// Everything returns the sections of a report.
func Everything() []Section {
	return []Section{Sample, Checks, Fit, Periods, Grid, Influence, Placebo, Tax, Ownership, Accounts, Gamma, Valuation}
}

type runner struct {
	Result
	data     Data
	wanted   []Section
	progress Progress
	panel    *dropoff.Panel // nil for a ready-made table
	rules    dropoff.Rules
	kept     []dropoff.Event
}

// Run computes the wanted sections. settings must be complete. A section that the data cannot give is
// not an error: the result says why it is missing.
func Run(ctx context.Context, settings Settings, data Data, wanted []Section, progress Progress) (*Result, error) {
	if err := settings.Validate(); err != nil {
		return nil, err
	}
	if progress == nil {
		progress = func(string, int) func() { return func() {} }
	}
	r := &runner{data: data, wanted: wanted, progress: progress, Result: Result{Study: settings.Name, Version: version.String(), Settings: settings,
		Simulated: data.Simulation != "", Simulation: data.Simulation, Missing: []Gap{}, Inputs: []evidence.Batch{}}}
	for _, b := range data.Batches {
		b.LoadedAt, b.RetractedAt, b.Retraction = time.Time{}, nil, ""
		r.Inputs = append(r.Inputs, b)
	}
	for _, stage := range []struct {
		section     Section
		needsSample bool
		run         func(context.Context) error
	}{
		{Sample, false, r.sample}, {Checks, false, r.checks},
		{Fit, true, r.fit}, {Periods, true, r.periods}, {Grid, true, r.grid}, {Influence, true, r.influence}, {Placebo, true, r.placebo},
		{Tax, false, r.tax}, {Ownership, false, r.ownership}, {Accounts, false, r.accounts},
		{Gamma, false, r.gamma}, {Valuation, false, r.valuation},
	} {
		switch {
		case !slices.Contains(wanted, stage.section):
		case slices.Contains(settings.Skip, stage.section) && slices.Contains(wanted, Valuation):
			r.lacks(stage.section, "The study skips it.")
		case stage.needsSample && r.kept == nil:
			r.lacks(stage.section, "%s", r.Why(Sample))
		default:
			if err := stage.run(ctx); err != nil && ctx.Err() == nil {
				r.lacks(stage.section, "%s", Sentence(err.Error()))
			}
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	r.summarise()
	return &r.Result, nil
}

// Sentence gives a message a capital and a full stop. A Greek letter or a symbol such as "a" is left alone.
func Sentence(message string) string {
	if message != "" && message[0] >= 'a' && message[0] <= 'z' && !strings.HasPrefix(message, "a is ") && !strings.HasPrefix(message, "a cannot ") &&
		!strings.Contains(strings.Fields(message)[0], "_") {
		message = strings.ToUpper(message[:1]) + message[1:]
	}
	return strings.TrimSuffix(message, ".") + "."
}

func (r *runner) lacks(section Section, format string, args ...any) {
	r.Missing = append(r.Missing, Gap{section, fmt.Sprintf(format, args...)})
}

// Ends returns the values of γ at which models are valued: the ends of the range, and any weighted
// mean. outside holds those that no model can take, which are never clipped.
func Ends(g *gamma.Result) (inside, outside []float64) {
	ends := []float64{g.Overall.Low, g.Overall.High}
	if g.Weighted != nil {
		ends = append(ends, g.Weighted.Gamma)
	}
	for _, end := range slices.Compact(slices.Sorted(slices.Values(ends))) {
		if end >= 0 && end <= 1 {
			inside = append(inside, end)
		} else {
			outside = append(outside, end)
		}
	}
	return inside, outside
}

func (r *runner) valuation(ctx context.Context) error {
	if r.Gamma == nil || len(r.Settings.Valuation.Models) == 0 {
		r.lacks(Valuation, "Valuation needs a γ range, and a model under [valuation] in the study file.")
		return nil
	}
	ends, outside := Ends(r.Gamma)
	for _, end := range outside {
		r.lacks(Valuation, "Nothing is valued at γ = %.3f, which is outside 0 to 1 and is not clipped.", end)
	}
	for _, model := range r.Settings.Valuation.Models {
		if ends == nil {
			break
		}
		v, err := model.Value(ctx, ends, "this study")
		if err != nil {
			r.lacks(Valuation, "%s cannot be valued: %v.", model.Name, err)
			continue
		}
		v.Simulated = r.Simulated
		r.Valuations = append(r.Valuations, v)
	}
	return nil
}
