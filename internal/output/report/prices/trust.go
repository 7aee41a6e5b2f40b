package prices

import (
	"fmt"

	"example.com/gamma/dropoff"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study/sections"
)

// HasFewFirms is [dropoff.Identification.HasFewFirms].
func HasFewFirms(id dropoff.Identification) bool { return id.HasFewFirms() }

// IsThin is [sections.Dropoff.HasFewFirms].
func IsThin(d *sections.Dropoff) bool { return d.HasFewFirms() }

// WhyUntested says why no test or joint region of the fit can be trusted, or is "".
func WhyUntested(d *sections.Dropoff) string {
	switch {
	case !d.Converged:
		return "the regression did not converge"
	case !d.HasFirmsForTests():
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
