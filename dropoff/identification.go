package dropoff

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// Identification says how much of the sample separates θ from a. Fully franked events alone cannot.
type Identification struct {
	Events int `json:"events"` // not fully franked
	Firms  int `json:"firms"`
	// An event's share of the information on θ is its share of the sum of squares of FC/scale that
	// D/scale leaves unexplained, firm by firm for a θ within firms. The effective count is 1/Σshare².
	EffectiveEvents float64 `json:"effective_events"`
	EffectiveFirms  float64 `json:"effective_firms"`
	// ChangedFirms are those whose franking changed. They are counted only for a θ within firms, which rests on them.
	ChangedFirms int `json:"changed_firms,omitempty"`
}

// MinEffectiveFirms is the count of effective firms below which no test, and no kind of interval but CR2, can be
// relied on. docs/validation.md has the simulations.
const MinEffectiveFirms = 4

// HasFewFirms reports whether θ rests on fewer than [MinEffectiveFirms].
func (id Identification) HasFewFirms() bool { return id.EffectiveFirms < MinEffectiveFirms }

// firmShare is one firm's share of the information on θ.
type firmShare struct {
	code  string
	share float64
}

// information returns each event's share of the information on θ, and each firm's, largest first.
func (f *fitted) information() (byEvent []float64, byFirm []firmShare) {
	cash := make([]float64, len(f.events))
	credit := make([]float64, len(f.events))
	for i := range f.events {
		e := &f.events[i]
		cash[i] = e.cash() / f.scale(e)
		credit[i] = e.Credit / f.scale(e)
	}
	byEvent = f.unexplained(cash, credit)
	floats.Mul(byEvent, byEvent)
	floats.Scale(1/floats.Sum(byEvent), byEvent)

	shares := map[string]float64{}
	for i := range f.events {
		shares[f.events[i].Code] += byEvent[i]
	}
	for code, share := range shares {
		byFirm = append(byFirm, firmShare{code: code, share: share})
	}
	slices.SortFunc(byFirm, func(a, b firmShare) int {
		return cmp.Or(cmp.Compare(b.share, a.share), cmp.Compare(a.code, b.code))
	})
	return byEvent, byFirm
}

// unexplained returns what D leaves of FC: over the sample, or firm by firm for a θ within firms.
func (f *fitted) unexplained(cash, credit []float64) []float64 {
	left := make([]float64, len(credit))
	if !f.Controls.Firm {
		slope := floats.Dot(cash, credit) / floats.Dot(cash, cash)
		return floats.AddScaledTo(left, credit, -slope, cash)
	}
	for i, c := range firmFranking(f.events, cash, credit) {
		left[i] = credit[i] - c*cash[i]
	}
	return left
}

func effectiveFirms(firms []firmShare) float64 {
	squares := 0.0
	for _, f := range firms {
		squares += f.share * f.share
	}
	return 1 / squares
}

func (f *fitted) identification() Identification {
	var id Identification
	codes := map[string]bool{}
	for _, e := range f.events {
		if e.Group() != FullyFranked {
			id.Events++
			codes[e.Code] = true
		}
	}
	id.Firms = len(codes)
	if f.Controls.Firm {
		id.ChangedFirms = firmsThatChanged(f.events)
	}
	if f.Theta != nil {
		byEvent, byFirm := f.information()
		id.EffectiveEvents = 1 / floats.Dot(byEvent, byEvent)
		id.EffectiveFirms = effectiveFirms(byFirm)
	}
	return id
}

// enoughFirms is the count of effective firms from which 95% intervals hold the true θ in at least 92%
// of simulated markets. docs/validation.md has the figures.
func enoughFirms(kind regress.CovarianceKind) float64 {
	if kind == regress.Bootstrap {
		return MinEffectiveFirms
	}
	return 8
}

func (f *fitted) warnOfFewFirms() {
	if f.Theta == nil {
		return
	}
	_, firms := f.information()
	lowest, highest := creditSpread(f.events, firms[0].code)
	isAloneInChanging := f.Controls.Firm && firmsThatChanged(f.events) == 1
	if highest-lowest <= sameFranking || isAloneInChanging {
		f.warn(warning.OneFirm, warning.Text("firm", firms[0].code))
		return
	}
	effective := effectiveFirms(firms)
	if effective >= enoughFirms(f.Covariance) {
		return
	}
	const named, mostNamed = 0.02, 8 // the least share that is worth naming; firms
	var names []string
	for _, firm := range firms[:min(len(firms), mostNamed)] {
		if firm.share >= named {
			names = append(names, fmt.Sprintf("%s %.0f%%", firm.code, 100*firm.share))
		}
	}
	code := warning.FewFirms
	if f.Covariance == regress.CR2 {
		code = warning.FewFirmsWithCR2
	}
	f.warn(code, warning.Number("effective_firms", effective, 1), warning.Text("firms", strings.Join(names, ", ")))
}
