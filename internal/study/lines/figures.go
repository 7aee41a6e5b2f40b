package lines

import (
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/warning"
)

// Inputs are the sections of a run that a θ or an F can come from. One that is not available is nil.
type Inputs struct {
	Settings    settings.Study
	Simulated   bool
	Sample      *sample.Summary
	Dropoff     *sections.Dropoff       // with no controls and no earlier start
	Controlled  *sections.Dropoff       // the main fit, where it has either
	Windows     []sections.WindowResult // those that [Windows] asks for
	Futures     *sections.FuturesResult
	Utilisation sections.Utilisation
	Gaps        func(...plan.Section) []warning.Warning // why sections are absent
	// Sampled has the firms' influences on each θ that [SampledIDs] names, where they are available.
	Sampled []gamma.Sampled
}

// Figure is a θ or an F that a run has.
type Figure struct {
	gamma.Quantity
	// Warnings are those of its fit, which its lines carry. The main fit's are shown with that fit instead.
	Warnings []warning.Warning
	// Identification says how many firms a θ from prices rests on. Every drop-off has the main fit's.
	Identification *dropoff.Identification

	term string // the identifier in its Source that a reader would want in words, if any
}

// computation returns a figure, or nil where the inputs give none. The table adds its id, view and scope.
type computation func(Inputs) *Figure

// SourceInWords returns its source with the estimator, or the measure of ownership, in the wording that words gives.
func (f Figure) SourceInWords(words func(identifier string) string) string {
	if f.term == "" {
		return f.Source
	}
	at := strings.LastIndex(f.Source, f.term)
	return f.Source[:at] + words(f.term) + f.Source[at+len(f.term):]
}

// Figures is every θ and F that a run has, by id.
type Figures map[string]Figure

// Figures computes each entry of the table, and adds the study's quoted figures.
func (in Inputs) Figures() Figures {
	figures := Figures{}
	for _, e := range table {
		f := e.compute(in)
		if f == nil || !in.Settings.Method.Includes(e.Since) {
			continue
		}
		f.ID = e.ID
		f.View = e.View
		f.Scope = e.Scope
		figures[e.ID] = *f
	}
	for _, q := range in.Settings.Gamma.Quoted {
		figures[q.ID] = Figure{Quantity: quotedQuantity(q)}
	}
	if f := in.Settings.Gamma.Distribution.Number; f != nil {
		figures[statedID] = Figure{Quantity: stated(*f)}
	}
	return figures
}

func (f Figures) has(id string) bool {
	_, has := f[id]
	return has
}

// first returns the first of the ids that the run has, or else the last of them.
func (f Figures) first(ids []string) string {
	if i := slices.IndexFunc(ids, f.has); i >= 0 {
		return ids[i]
	}
	return ids[len(ids)-1]
}

func quotedQuantity(q settings.Quoted) gamma.Quantity {
	quantity := gamma.Quantity{
		ID:     q.ID,
		Source: "quoted from " + q.Source,
		Value:  float64(*q.Value),
		SE:     (*float64)(q.SE),
		Low:    (*float64)(q.Low),
		High:   (*float64)(q.High),
		View:   q.View,
		Scope:  q.Scope,
		From:   q.From,
		To:     q.To,
	}
	if q.Low != nil || q.High != nil {
		quantity.Interval = "quoted range"
	} else if q.SE != nil {
		const z = 1.959963984540054
		quantity.Low = new(quantity.Value - z**quantity.SE)
		quantity.High = new(quantity.Value + z**quantity.SE)
		quantity.Interval = "95% interval"
	}
	return quantity
}
