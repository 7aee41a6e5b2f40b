package answer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/dataquality"
	"example.com/gamma/internal/output/report/prices"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/warning"
)

// SummaryTable is the headline figures, as every format shows them.
func SummaryTable(s study.Summary) *doc.Table {
	t := doc.NewTable("summary", "Summary",
		"Figure", "Value", "Low", "High", "Low and high are", "Low with error", "High with error")
	t.Added = 2
	// A model's figure at the low end of γ may be the higher of its two.
	t.Retitle("Low", "From").Retitle("High", "To").Retitle("Low and high are", "These are")
	t.Retitle("Low with error", "With error, from").Retitle("High with error", "With error, to")
	none := doc.Ratio.Maybe(nil)
	if s.Events > 0 {
		t.Add(doc.Text("Events kept"), doc.Whole(s.Events), none, none, doc.Text(""), none, none)
	}
	estimate := func(name string, e *dropoff.Estimate) {
		if e == nil {
			return
		}
		ends := "a 95% interval"
		if e.Low == nil {
			ends = ""
		}
		t.Add(doc.Text(name), doc.Ratio.Of(e.Value), doc.Ratio.Maybe(e.Low), doc.Ratio.Maybe(e.High), doc.Text(ends), none, none)
	}
	estimate("a", s.A)
	estimate("θ", s.Theta)
	estimate("θ/a", s.ThetaOverA)
	view := func(name string, r *gamma.Range) {
		if r == nil {
			return
		}
		ends := doc.Cell{Text: r.LowLine + "; " + r.HighLine, Words: "set by “" + r.LowLine + "” and “" + r.HighLine + "”"}
		outerLow := doc.Ratio.Maybe(r.OuterLow)
		outerHigh := doc.Ratio.Maybe(r.OuterHigh)
		t.Add(doc.Text(name), none, doc.Ratio.Of(r.Low), doc.Ratio.Of(r.High), ends, outerLow, outerHigh)
	}
	view("γ, market-value view", s.MarketValue)
	view("γ, utilisation view", s.Utilisation)
	view("γ range", s.Gamma)
	for _, v := range s.Valuations {
		ends := doc.Cell{Text: "at each end of the γ range", Words: "at the lowest γ, and at the highest"}
		add := func(name string, low, high doc.Cell) {
			if low.Value != nil || high.Value != nil {
				t.Add(doc.Text(v.Name+": "+name), none, low, high, ends, none, none)
			}
		}
		absent := &valuation.Headline{Value: math.NaN()}
		low := cmp.Or(v.Low, absent)
		high := cmp.Or(v.High, absent)
		add("vanilla WACC", doc.Percent.Maybe(low.VanillaWACC), doc.Percent.Maybe(high.VanillaWACC))
		add("before-tax WACC", doc.Percent.Maybe(low.BeforeTaxWACC), doc.Percent.Maybe(high.BeforeTaxWACC))
		add(v.Measure, doc.Dollars.Of(low.Value), doc.Dollars.Of(high.Value))
	}
	if s.GammaDecision != nil {
		t.Add(doc.Text("γ, the decision"), doc.Ratio.Of(*s.GammaDecision), none, none, doc.Text("a judgement"), none, none)
	}
	return t
}

// Cautions lists the warnings that bear on the answer, most serious first.
func Cautions(r *study.Result) []warning.Warning {
	var all []warning.Warning
	if d := r.Decision(); d != nil {
		all = warning.SaidOf("as to the decision", d.WarningDetails...)
	}
	serious, minor := dataquality.Warnings(r)
	all = append(all, serious...)
	if r.Dropoff != nil {
		all = append(all, warning.SaidOf("in the main regression", r.Dropoff.WarningDetails...)...)
	}
	all = append(all, r.Gaps(plan.Gamma)...)
	if r.Gamma != nil && len(r.Settings.Valuation.Models) > 0 {
		all = append(all, r.Gaps(plan.Valuation)...)
	}
	all = slices.Concat(all, driftCaution(r), dataquality.Caution(r, len(minor)), lineCautions(r.Lines()))
	if tax := r.Utilisation.Tax; tax != nil {
		all = append(all, tax.WarningDetails...)
	}
	if r.Sample != nil {
		all = append(all, r.Sample.WarningDetails...)
	}
	return append(all, r.UnmatchedAcceptances()...)
}

// lineCautions gives each warning of the lines once, with those that have it.
func lineCautions(lines []gamma.Estimate) (all []warning.Warning) {
	var distinct []warning.Warning
	names := map[string][]string{}
	for _, l := range lines {
		for _, w := range l.WarningDetails {
			if names[w.String()] == nil {
				distinct = append(distinct, w)
			}
			names[w.String()] = append(names[w.String()], "“"+l.Name+"”")
		}
	}
	for _, w := range distinct {
		own := names[w.String()]
		subject := strings.Join(own, " and ")
		if len(own) > 2 {
			subject = fmt.Sprintf("%d lines of evidence", len(own))
		}
		all = append(all, warning.SaidOf("in "+subject, w)...)
	}
	return all
}

// driftCaution speaks where θ against other firms differs between the open and the close by more than its interval.
func driftCaution(r *study.Result) []warning.Warning {
	open := prices.WindowOf(r, dropoff.OpenPeers)
	closing := prices.WindowOf(r, dropoff.ClosePeers)
	if !r.Settings.IsPlain() { // and so these are not the lines' own
		return nil
	}
	if open == nil || closing == nil || closing.Theta.Low == nil || closing.Theta.Covers(open.Theta.Value) {
		return nil
	}
	return []warning.Warning{warning.New(
		warning.OpenAndCloseDiffer,
		warning.Number("open", open.Theta.Value, 3),
		warning.Number("close", closing.Theta.Value, 3),
	)}
}
