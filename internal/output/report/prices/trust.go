package prices

import (
	"fmt"

	"example.com/gamma/dropoff"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study/sections"
)

// fewestFirms is the count of effective firms below which no kind of interval but CR2 holds, as
// docs/validation.md shows.
const fewestFirms = 4

// HasFewFirms reports whether the effective firms are below that count.
func HasFewFirms(id dropoff.Identification) bool { return id.EffectiveFirms < fewestFirms }

// IsThin reports whether θ rests on too few firms for an interval or a test to mean anything.
func IsThin(d *sections.Dropoff) bool {
	return d != nil && d.Theta != nil && HasFewFirms(d.Identification)
}

// WhyUntested says why no test or joint region of the fit can be trusted, or is "".
func WhyUntested(d *sections.Dropoff) string {
	switch {
	case !d.Converged:
		return "the regression did not converge"
	case IsThin(d) || d.Firms < fewestFirms:
		return "the estimates rest on too few firms"
	}
	return ""
}

// WithInterval writes an estimate with any interval that it has.
func WithInterval(e *dropoff.Estimate) string {
	if e.Low == nil {
		return doc.Ratio.Format(e.Value)
	}
	return fmt.Sprintf("%s (95%% interval %s)", doc.Ratio.Format(e.Value), words.Between(*e.Low, *e.High))
}
