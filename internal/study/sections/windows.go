package sections

import (
	"context"
	"fmt"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/warning"
)

// WindowResult is the main specification in one window. One that failed has an Error and no estimates.
type WindowResult struct {
	Window dropoff.Window `json:"window"`
	dropoff.Result
	Placebo *dropoff.PlaceboResult `json:"placebo"` // nil where it was not run
	Error   string                 `json:"error,omitempty"`

	Failure error `json:"-"`
}

// windowsOf returns the windows that are named, with "all" as each for which the sample has the returns.
func windowsOf(s *sample.Sample, named []dropoff.Window, main dropoff.Spec) []dropoff.Window {
	if !slices.Contains(named, settings.AllWindows) {
		return named
	}
	return slices.DeleteFunc(dropoff.Windows(), func(w dropoff.Window) bool {
		_, err := s.Usable(main.In(w))
		return err != nil && !slices.Contains(named, w)
	})
}

// FitWindow keeps a failure as a row with its reason.
func FitWindow(ctx context.Context, s *sample.Sample, spec dropoff.Spec, study settings.Study) WindowResult {
	result, err := s.Fit(ctx, spec, study)
	if err != nil {
		return WindowResult{
			Window: spec.Window(),
			Result: dropoff.Result{Spec: spec, Warnings: []string{}},
			Error:  warning.Of(err).ForReader(),

			Failure: err,
		}
	}
	return WindowResult{Window: spec.Window(), Result: result}
}

// Windows follows the main specification from the open to the last horizon, the later days against
// peers. done holds the placebos that have been run already.
func Windows(
	ctx context.Context,
	sample *sample.Sample,
	s settings.Study,
	done []dropoff.PlaceboResult,
	progress plan.Progress,
) ([]WindowResult, error) {
	var specs []dropoff.Spec
	for _, w := range dropoff.Windows() {
		_, lacking := sample.Usable(s.Spec().In(w))
		if w != dropoff.CloseAccumulation || lacking == nil {
			specs = append(specs, s.Spec().In(w))
		}
	}
	for _, days := range slices.Compact(slices.Sorted(slices.Values(s.Windows.Horizons))) {
		later := s.Spec().In(dropoff.ClosePeers)
		later.Horizon = days
		specs = append(specs, later)
	}

	var results []WindowResult
	var untested []dropoff.Spec
	step := progress.Start("windows", len(specs))
	for _, spec := range specs {
		result := FitWindow(ctx, sample, spec, s)
		results = append(results, result)
		if result.Error == "" && placeboOf(spec, done) == nil {
			untested = append(untested, spec)
		}
		step()
	}
	if len(sample.Fits) == 0 {
		return nil, fmt.Errorf("no window can be fitted: %s", results[0].Error)
	}
	if sample.Panel == nil || slices.Contains(s.Skip, plan.Placebo) {
		return results, nil
	}
	tested, err := Placebo(ctx, sample, s, untested, progress)
	for i := range results {
		results[i].Placebo = placeboOf(results[i].Spec, slices.Concat(done, tested))
	}
	return results, err
}

func placeboOf(spec dropoff.Spec, results []dropoff.PlaceboResult) *dropoff.PlaceboResult {
	for _, r := range results {
		if r.Spec == spec {
			return &r
		}
	}
	return nil
}
