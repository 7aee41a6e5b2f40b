package sections

import (
	"context"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/settings"
)

// Approach is a choice of which dividends are compared, and of the day on which the drop starts.
type Approach string

// The approaches.
const (
	AsEstimated    Approach = "as estimated"
	WithinFirms    Approach = "within firms"
	WithTraits     Approach = "with traits"
	OneDayBefore   Approach = "from 1 day before"
	FiveDaysBefore Approach = "from 5 days before"
)

// ComparedFit is θ by one approach in one window, set against θ as estimated in that window.
type ComparedFit struct {
	Approach Approach       `json:"approach"`
	Window   dropoff.Window `json:"window"`
	dropoff.Contrast
}

// UsualEstimate returns θ as estimated in a fit's window, which every window has.
func UsualEstimate(fit ComparedFit, among []ComparedFit) ComparedFit {
	at := slices.IndexFunc(among, func(base ComparedFit) bool { return base.Approach == AsEstimated && base.Window == fit.Window })
	return among[at]
}

// JudgeDifferences returns the fits whose difference from the usual estimate has a reliable standard error, and those
// of them that are significant by Bonferroni's rule: among n tests, a p below 0.05/n.
func JudgeDifferences(fits []ComparedFit) (tested, significant []ComparedFit) {
	const level = 0.05
	for _, fit := range fits {
		if fit.P != nil && !fit.Identification.HasFewFirms() && !UsualEstimate(fit, fits).Identification.HasFewFirms() {
			tested = append(tested, fit)
		}
	}
	for _, fit := range tested {
		if *fit.P < level/float64(len(tested)) {
			significant = append(significant, fit)
		}
	}
	return tested, significant
}

func (a Approach) appliedTo(spec dropoff.Spec, hasCaps bool) dropoff.Spec {
	switch a {
	case WithinFirms:
		spec.Controls = dropoff.Controls{Firm: true}
	case WithTraits:
		spec.Controls = dropoff.Controls{Yield: true, Size: hasCaps, Volatility: true}
	case OneDayBefore:
		spec.DaysBefore = 1
	case FiveDaysBefore:
		spec.DaysBefore = 5
	}
	return spec
}

// comparison is the approaches that are tried in one window. The first is θ as estimated.
type comparison struct {
	window     dropoff.Window
	approaches []Approach
}

// comparisons has the close and then the open: in the main window at its hour, and otherwise against peers.
// Earlier days are always against peers, since a price index falls by other firms' dividends on each of them.
func comparisons(main dropoff.Spec) (all []comparison) {
	for _, peers := range []dropoff.Window{dropoff.ClosePeers, dropoff.OpenPeers} {
		isOwnHour := main.In(peers).ExPrice == main.ExPrice
		ofFirms := []Approach{AsEstimated, WithinFirms, WithTraits}
		ofDays := []Approach{AsEstimated, OneDayBefore, FiveDaysBefore}
		if isOwnHour && main.Window() != peers {
			all = append(all, comparison{window: main.Window(), approaches: ofFirms})
			all = append(all, comparison{window: peers, approaches: ofDays})
			continue
		}
		all = append(all, comparison{window: peers, approaches: slices.Concat(ofFirms, ofDays[1:])})
	}
	return all
}

// ComparedFits is the most fits that [Compared] makes.
const ComparedFits = 11

// Compared asks how far θ depends on comparing one firm with another, and on where the drop starts.
func Compared(ctx context.Context, sample *sample.Sample, s settings.Study, progress plan.Progress) ([]ComparedFit, error) {
	main := s.Plain().Spec()
	planned := comparisons(main)
	step := progress.Start("comparing firms", len(planned))
	var fits []ComparedFit
	for _, c := range planned {
		var variants []dropoff.Variant
		var unpriced []error
		for _, approach := range c.approaches {
			spec := approach.appliedTo(main.In(c.window), sample.HasCaps)
			events, err := sample.At(spec, sample.Kept)
			variants = append(variants, dropoff.Variant{Spec: spec, Events: events})
			unpriced = append(unpriced, err)
		}
		contrasts, err := dropoff.ContrastVariants(ctx, variants, s.Inference(s.Fit.Cov))
		if err != nil {
			return nil, err
		}
		for i, contrast := range contrasts {
			if unpriced[i] != nil {
				contrast.Error = unpriced[i].Error()
			}
			fits = append(fits, ComparedFit{Approach: c.approaches[i], Window: c.window, Contrast: contrast})
		}
		step()
	}
	return fits, nil
}
