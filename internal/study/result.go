package study

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/warning"
)

// Result is results.json. It depends only on the program, the settings and the batches: a section
// that could not be computed is nil, and Missing says why.
type Result struct {
	Study      string  `json:"study"`
	Version    string  `json:"version"`
	Simulated  bool    `json:"simulated"`
	Simulation string  `json:"simulation,omitempty"`
	Summary    Summary `json:"summary"`
	Missing    []Gap   `json:"missing"`

	Gamma      *gamma.Result           `json:"gamma"`
	Published  []lines.Published       `json:"published"`
	Valuations []valuation.ModelResult `json:"valuations"`
	// TotalRevenue adds up the networks that RevenueBasis describes. Both are nil if no network is valued.
	TotalRevenue []valuation.Total `json:"total_revenue"`
	RevenueBasis *valuation.Basis  `json:"revenue_basis"`

	Sample  *sample.Summary   `json:"sample"`
	Dropoff *sections.Dropoff `json:"dropoff"`
	// Plain is the main fit without its controls and earlier start, where it has either.
	Plain       *sections.Dropoff        `json:"plain_dropoff,omitempty"`
	Grid        *dropoff.Grid            `json:"grid"`
	Influence   *dropoff.InfluenceResult `json:"influence"`
	Placebo     []dropoff.PlaceboResult  `json:"placebo"`
	Windows     []sections.WindowResult  `json:"windows,omitempty"`
	Compared    []sections.ComparedFit   `json:"compared,omitempty"`
	Futures     *sections.FuturesResult  `json:"futures,omitempty"`
	Utilisation sections.Utilisation     `json:"utilisation"`
	Checks      []sample.Finding         `json:"checks"`

	Settings settings.Study   `json:"settings"`
	Inputs   []evidence.Batch `json:"inputs"`

	Ledger []dropoff.Event `json:"-"` // events.csv

	sample   *sample.Sample          // nil where there is no market and no event table
	lineFits []sections.WindowResult // behind the lines of evidence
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
	// GammaDecision is the γ of the study's decision, or of its weights on the lines.
	GammaDecision *float64 `json:"gamma_decision"`
	// Main has the ranges without the cross-checks.
	Main gamma.Ranges `json:"main"`
}

// ValuationSummary is one model at the ends of the γ range. An end outside 0 to 1 is nil.
type ValuationSummary struct {
	Name      string                `json:"name"`
	Measure   string                `json:"measure"`
	Low       *valuation.Headline   `json:"at_low_gamma"`
	High      *valuation.Headline   `json:"at_high_gamma"`
	Decision  *valuation.Headline   `json:"at_decision"`
	Positions []*valuation.Headline `json:"at_positions,omitempty"` // in their order
}

// Gap says why a section, or part of one, is absent, and what would add it.
type Gap struct {
	Section plan.Section    `json:"section"`
	Advice  string          `json:"advice"`
	Detail  warning.Warning `json:"detail"` // the same, with its code
}

// Gaps returns the reasons why the sections, or parts of them, are absent.
func (r *Result) Gaps(of ...plan.Section) (reasons []warning.Warning) {
	for _, gap := range r.Missing {
		if slices.Contains(of, gap.Section) {
			reasons = append(reasons, gap.Detail)
		}
	}
	return reasons
}

// Why returns those reasons as one paragraph for the operator, or "".
func (r *Result) Why(of ...plan.Section) string {
	return warning.Paragraph(r.Gaps(of...), warning.Warning.String)
}

func (r *Result) summarise() {
	r.addRevenue()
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
		s.Main = g.Main
		if g.Decision != nil {
			s.GammaDecision = &g.Decision.Gamma
		}
	}
	s.Valuations = []ValuationSummary{}
	ends := EndsOf(r.Gamma, r.Settings.Method)
	for _, v := range r.Valuations {
		s.Valuations = append(s.Valuations, ValuationSummary{
			Name:      v.Name,
			Measure:   v.Measure,
			Low:       HeadlineAt(v, ends.Low),
			High:      HeadlineAt(v, ends.High),
			Decision:  HeadlineAt(v, ends.Decision),
			Positions: atPositions(v.Model, r.Gamma),
		})
	}
}

// OpenFindings returns the findings that can reach the result, and that the study has not accepted.
// Those that move θ most come first.
func (r *Result) OpenFindings() []sample.Finding {
	open := slices.DeleteFunc(slices.Clone(r.Checks), func(f sample.Finding) bool { return f.Accepted || !f.Reaches })
	slices.SortStableFunc(open, func(a, b sample.Finding) int { return cmp.Compare(b.Shift(), a.Shift()) })
	return open
}

// PlainFit returns the main fit without any controls or earlier start, as lines of evidence take it, or nil.
func (r *Result) PlainFit() *sections.Dropoff {
	if r.Settings.IsPlain() {
		return r.Dropoff
	}
	return r.Plain
}

// InWindow returns the plain specification in a window of the ex-day, or nil if no section has fitted it.
func (r *Result) InWindow(w dropoff.Window) *dropoff.Result {
	if r.sample == nil {
		return nil
	}
	if fit, has := r.sample.Fits[r.Settings.Plain().Spec().In(w)]; has {
		return &fit
	}
	return nil
}

// Lines returns the lines of evidence, of which there may be none.
func (r *Result) Lines() []gamma.Estimate { return cmp.Or(r.Gamma, new(gamma.Result)).Lines }

// Decision returns the author's decision, or nil.
func (r *Result) Decision() *gamma.Decision { return cmp.Or(r.Gamma, new(gamma.Result)).Decision }

// Events returns the priced sample, or nil where there is no market and no event table.
func (r *Result) Events() *sample.Sample { return r.sample }

// LedgerFrame returns the rows of events.csv. simulation is the mark of a simulated market, or "".
func (r *Result) LedgerFrame(simulation string) frame.Frame {
	return sample.WithFit(sample.LedgerFrame(&r.Ledger, simulation), r.sample)
}

// Figures returns every θ and F that the run has, by id.
func (r *Result) Figures() lines.Figures { return r.lineInputs().Figures() }

// LacksDistribution reports whether the default lines take F = 1 because no F was measured.
func (r *Result) LacksDistribution() bool { return r.lineInputs().LacksDistribution() }

func (r *Result) lineInputs() lines.Inputs {
	in := lines.Inputs{
		Settings:    r.Settings,
		Simulated:   r.Simulated,
		Sample:      r.Sample,
		Dropoff:     r.PlainFit(),
		Windows:     r.lineFits,
		Futures:     r.Futures,
		Utilisation: r.Utilisation,
		Gaps:        r.Gaps,
	}
	if !r.Settings.IsPlain() {
		in.Controlled = r.Dropoff
	}
	return in
}

// UnmatchedAcceptances names the entries of checks.accept that match no finding, and so may be mistyped.
func (r *Result) UnmatchedAcceptances() (warnings []warning.Warning) {
	for _, entry := range r.Settings.Checks.Accept {
		matches := slices.ContainsFunc(r.Checks, func(f sample.Finding) bool { return f.IsNamedBy(entry) })
		if r.Checks != nil && !matches && strings.Contains(entry, " ") {
			quoted := warning.Text("entry", strconv.Quote(entry))
			warnings = append(warnings, warning.New(warning.UnmatchedAcceptance, quoted))
		}
	}
	return warnings
}

// Simulates reports whether any input of a kind is simulated.
func (r *Result) Simulates(kind evidence.Kind) bool {
	return slices.ContainsFunc(r.Inputs, func(b evidence.Batch) bool { return b.Kind == kind && b.Simulation != "" })
}
