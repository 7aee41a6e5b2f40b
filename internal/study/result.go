package study

import (
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/warning"
)

// Result is results.json. It depends only on the program, the settings and the batches: a section
// that could not be had is nil, and Missing says why.
type Result struct {
	Study      string  `json:"study"`
	Version    string  `json:"version"`
	Simulated  bool    `json:"simulated"`
	Simulation string  `json:"simulation,omitempty"`
	Summary    Summary `json:"summary"`
	Missing    []Gap   `json:"missing"`

	Gamma       *gamma.Result            `json:"gamma"`
	Published   []Published              `json:"published"`
	Valuations  []valuation.Result       `json:"valuations"`
	Sample      *SampleResult            `json:"sample"`
	Dropoff     *Dropoff                 `json:"dropoff"`
	Grid        *dropoff.Grid            `json:"grid"`
	Influence   *dropoff.InfluenceResult `json:"influence"`
	Placebo     []dropoff.PlaceboResult  `json:"placebo"`
	Windows     []WindowResult           `json:"windows,omitempty"`
	Futures     *FuturesResult           `json:"futures,omitempty"`
	Utilisation Utilisation              `json:"utilisation"`
	Checks      []Finding                `json:"checks"`

	Settings Settings         `json:"settings"`
	Inputs   []evidence.Batch `json:"inputs"`

	Ledger []dropoff.Event `json:"-"` // events.csv

	sample   *sample                 // nil where there is no market and no event table
	peerFits map[string]WindowResult // behind the lines of evidence, by id
}

// Summary is the headline figures.
type Summary struct {
	Events      int                `json:"events"`
	Firms       int                `json:"firms"`
	A           *dropoff.Estimate  `json:"a"`
	Theta       *dropoff.Estimate  `json:"theta"`
	ThetaOverA  *dropoff.Estimate  `json:"theta_over_a"`
	Gamma       *gamma.Range       `json:"gamma"`
	MarketValue *gamma.Range       `json:"gamma_market_value"`
	Utilisation *gamma.Range       `json:"gamma_utilisation"`
	Valuations  []ValuationSummary `json:"valuations"`
	Simulated   bool               `json:"simulated"`
}

// ValuationSummary is one model at the ends of the γ range. An end outside 0 to 1 is nil.
type ValuationSummary struct {
	Name    string              `json:"name"`
	Measure string              `json:"measure"`
	Low     *valuation.Headline `json:"at_low_gamma"`
	High    *valuation.Headline `json:"at_high_gamma"`
}

// Gap says why a section, or part of one, is absent, and what would add it.
type Gap struct {
	Section Section         `json:"section"`
	Advice  string          `json:"advice"`
	Detail  warning.Warning `json:"detail"` // the same, with its code
}

// Dropoff is the main specification, read in full.
type Dropoff struct {
	dropoff.Result
	dropoff.Reading
	Periods []dropoff.Comparison `json:"periods"`
	// WithExcluded is the same fit with the dividends that the study excludes put back, if it has any.
	WithExcluded *dropoff.Result `json:"without_exclusions,omitempty"`
}

// Gaps returns the reasons why the sections, or parts of them, are absent.
func (r *Result) Gaps(sections ...Section) (reasons []warning.Warning) {
	for _, gap := range r.Missing {
		if slices.Contains(sections, gap.Section) {
			reasons = append(reasons, gap.Detail)
		}
	}
	return reasons
}

// Why returns those reasons as one paragraph for the operator, or "".
func (r *Result) Why(sections ...Section) string {
	return warning.Paragraph(r.Gaps(sections...), warning.Warning.String)
}

func (r *Result) summarise() {
	s := &r.Summary
	s.Simulated = r.Simulated
	if r.Sample != nil {
		s.Events = r.Sample.Kept
		s.Firms = r.Sample.Firms
	}
	if d := r.Dropoff; d != nil {
		s.Events = d.Events
		s.Firms = d.Firms
		s.A = d.A
		s.Theta = d.Theta
		s.ThetaOverA = d.ThetaOverA
	}
	if g := r.Gamma; g != nil {
		s.Gamma = g.Overall
		s.MarketValue = g.MarketValue
		s.Utilisation = g.Utilisation
	}
	s.Valuations = []ValuationSummary{}
	ends := EndsOf(r.Gamma, r.Settings.Method)
	for _, v := range r.Valuations {
		s.Valuations = append(s.Valuations, ValuationSummary{
			Name:    v.Name,
			Measure: v.Measure,
			Low:     headlineAt(v, ends.Low),
			High:    headlineAt(v, ends.High),
		})
	}
}
