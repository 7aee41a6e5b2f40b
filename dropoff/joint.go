package dropoff

import (
	"context"
	"errors"
	"maps"
	"slices"
)

// FirmInfluence returns each firm's influence on θ, by code, as [regress.Fit.ClusterInfluence] defines it.
// Fits that share firms have errors that move together, and the sum of the products of their firms'
// influences is their covariance. Events are grouped by firm, whatever their Cluster.
func FirmInfluence(ctx context.Context, events []Event, spec Spec) (map[string]float64, error) {
	f, err := fit(ctx, sampleOf(events), spec, withoutErrors())
	if err != nil {
		return nil, err
	}
	if !f.usable() {
		return nil, errors.New("θ is not identified, or the fit did not converge")
	}
	influence := map[string]float64{}
	for i := range f.events {
		influence[f.events[i].Code] = 0
	}
	codes := slices.Sorted(maps.Keys(influence))
	firm := make([]int, len(f.events))
	for i := range f.events {
		firm[i], _ = slices.BinarySearch(codes, f.events[i].Code)
	}
	byFirm, err := f.fit.ClusterInfluence(firm)
	if err != nil {
		return nil, err
	}
	for i, code := range codes {
		influence[code] = byFirm[i][1]
	}
	return influence, nil
}
