package study

import (
	"context"
	"fmt"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/support/warning"
)

// WindowResult is the main specification in one window. One that failed has an Error and no estimates.
type WindowResult struct {
	Window dropoff.Window `json:"window"`
	dropoff.Result
	Placebo *dropoff.PlaceboResult `json:"placebo"` // nil where it was not run
	Error   string                 `json:"error,omitempty"`

	failure error
}

// windowsOf returns the windows that are named, with "all" as each for which the sample has the returns.
func (s *sample) windowsOf(named []dropoff.Window, main dropoff.Spec) []dropoff.Window {
	if !slices.Contains(named, AllWindows) {
		return named
	}
	return slices.DeleteFunc(dropoff.Windows(), func(w dropoff.Window) bool {
		_, err := s.usable(main.In(w))
		return err != nil && !slices.Contains(named, w)
	})
}

// fitWindow keeps a failure as a row with its reason.
func (s *sample) fitWindow(ctx context.Context, spec dropoff.Spec, settings Settings) WindowResult {
	result, err := s.fit(ctx, spec, settings)
	if err != nil {
		return WindowResult{
			Window: spec.Window(),
			Result: dropoff.Result{Spec: spec, Warnings: []string{}},
			Error:  warning.Of(err).ForReader(),

			failure: err,
		}
	}
	return WindowResult{Window: spec.Window(), Result: result}
}

// windows follows the main specification from the open to the last horizon, the later days against
// peers. done holds the placebos that have been run already.
func windows(
	ctx context.Context,
	sample *sample,
	s Settings,
	done []dropoff.PlaceboResult,
	progress Progress,
) ([]WindowResult, error) {
	var specs []dropoff.Spec
	for _, w := range dropoff.Windows() {
		_, lacking := sample.usable(s.Spec().In(w))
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
		result := sample.fitWindow(ctx, spec, s)
		results = append(results, result)
		if result.Error == "" && placeboOf(spec, done) == nil {
			untested = append(untested, spec)
		}
		step()
	}
	if len(sample.fits) == 0 {
		return nil, fmt.Errorf("no window can be fitted: %s", results[0].Error)
	}
	if sample.panel == nil || slices.Contains(s.Skip, Placebo) {
		return results, nil
	}
	tested, err := placebo(ctx, sample, s, untested, progress)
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

// The ids of the lines of evidence that measure the drop against peers.
const (
	closeAgainstPeers = "dropoff-close-peers"
	openAgainstPeers  = "dropoff-open-peers"
)

// peerFits returns the fits against peers that the study's lines of evidence need.
func peerFits(ctx context.Context, sample *sample, s Settings) map[string]WindowResult {
	fits := map[string]WindowResult{}
	fit := func(id string, w dropoff.Window) {
		if s.uses(id) || *s.Gamma.Defaults {
			fits[id] = sample.fitWindow(ctx, s.Spec().In(w), s)
		}
	}
	fit(closeAgainstPeers, dropoff.ClosePeers)
	fit(openAgainstPeers, dropoff.OpenPeers)
	return fits
}

// InWindow returns the main specification in a window of the ex-day, or nil if no section has fitted it.
func (r *Result) InWindow(w dropoff.Window) *dropoff.Result {
	if r.sample == nil {
		return nil
	}
	if fit, has := r.sample.fits[r.Settings.Spec().In(w)]; has {
		return &fit
	}
	return nil
}
