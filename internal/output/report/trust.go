package report

import (
	"fmt"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/sections"
)

// fewestFirms is the count of effective firms below which no kind of interval but CR2 holds, as
// docs/validation.md shows.
const fewestFirms = 4

func hasFewFirms(id dropoff.Identification) bool { return id.EffectiveFirms < fewestFirms }

// isThin reports whether θ rests on too few firms for an interval or a test to mean anything.
func isThin(d *sections.Dropoff) bool {
	return d != nil && d.Theta != nil && hasFewFirms(d.Identification)
}

// whyUntested says why no test or joint region of the fit can be trusted, or is "".
func whyUntested(d *sections.Dropoff) string {
	switch {
	case !d.Converged:
		return "the regression did not converge"
	case isThin(d) || d.Firms < fewestFirms:
		return "the estimates rest on too few firms"
	}
	return ""
}

func withInterval(e *dropoff.Estimate) string {
	if e.Low == nil {
		return ratio.Format(e.Value)
	}
	return fmt.Sprintf("%s (95%% interval %s)", ratio.Format(e.Value), between(*e.Low, *e.High))
}
