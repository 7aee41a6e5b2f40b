package report

import (
	"cmp"
	"fmt"
	"math"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/prose"
)

// Firm lists one firm's dividends and trades. CSV gives the dividends, or the trades where there are only those.
// asked is the code that the user gave, and code the firm's latest.
func Firm(r *study.Result, asked, code string, dividends []dropoff.Event, trades []futures.Entry) Output {
	t := newTable(
		"dividends",
		"Dividends of "+code,
		"Ex date",
		"Dividend",
		"Franking",
		"Drop",
		"Status",
		"Reason",
	)
	for _, e := range dividends {
		t.Add(
			text(e.ExDate.String()),
			dollars.Of(e.Dividend),
			share.Of(e.FrankingPct/100),
			dollars.Of(e.Drop()),
			text(e.Status),
			text(cmp.Or(e.Reason, declaration(e))),
		)
	}
	o := newOutput(struct {
		Events frame.Frame `json:"events"`
		Trades frame.Frame `json:"trades"`
		provenance
	}{
		Events:     sample.LedgerFrame(&dividends, ""),
		Trades:     sections.FuturesFrame(&trades, ""),
		provenance: provenanceOf(r),
	}, r.Simulation, t, firmTradesTable(code, trades))
	o.Rows = sample.LedgerFrame(&dividends, r.Simulation)
	for _, change := range r.Events().CodeChanges(code) {
		o.say(fmt.Sprintf("%s became %s on %s.", change.OldCode, change.NewCode, change.Date))
	}
	if others := r.Events().OtherHolders(asked, code); len(others) > 0 {
		o.say(prose.Sentence(sample.SharedCode(asked, code, others).String()))
	}
	if len(dividends) == 0 {
		o.say(code + " has no dividend in the data.")
		o.Rows = sections.FuturesFrame(&trades, r.Simulation)
	}
	return o.onSample(r)
}

// declaration words a foreign dividend as it was declared, or is "".
func declaration(e dropoff.Event) string {
	if e.Declared == nil {
		return ""
	}
	return sample.DeclaredInWords(*e.Declared)
}

func firmTradesTable(code string, trades []futures.Entry) *table {
	t := newTable("trades", "Futures trades in "+code,
		"Date", "Expiry", "Price", "Strike", "Spot", "Gap", "Dividend", "Credit", "Status", "Reason")
	for _, e := range trades {
		t.Add(
			text(e.Date.String()),
			text(e.Expiry.String()),
			dollars.Of(e.Price),
			dollars.Of(e.Strike),
			dollars.Of(e.Spot),
			document.Fine.Of(e.Gap),
			document.Fine.Of(e.Dividend),
			document.Fine.Of(e.Credit),
			text(e.Status),
			text(cmp.Or(e.Reason, tradeMeanings[e.Status])),
		)
	}
	if len(trades) > 0 {
		t.Note("The gap, and the dividends and credits before expiry, are fractions of the spot price.")
	}
	return t
}

func dayTable(days []dropoff.Day) *table {
	t := newTable(
		"days",
		"Prices, and each benchmark's return on the day",
		"Day",
		"Date",
		"Open",
		"Close",
		"Index",
		"Accumulation",
		"Peers",
	)
	for _, d := range days {
		t.Add(whole(d.Offset), text(d.Date.String()), dollars.Of(d.Open), dollars.Of(d.Close),
			percent.Of(d.MarketReturn), percent.Of(d.AccumulationReturn), percent.Of(d.PeerReturn))
	}
	return t
}

func contributionTable(x sample.Explanation, spec dropoff.Spec) *table {
	t := newTable("fit", "In the regression: "+spec.String(), "Figure", "Value")
	if x.NoFit != "" {
		return t.Note("%s", prose.Sentence(x.NoFit))
	}
	if c := x.Fit; c != nil {
		t.Add(text("Drop, ΔP"), dollars.Of(c.Drop))
		t.Add(text("Fitted"), dollars.Of(c.Fitted))
		t.Add(text("Residual"), dollars.Of(c.Residual))
		t.Add(text("Residual, in units of the fit's scale"), ratio.Maybe(c.Standardised))
		t.Add(text("Robust weight (1 is full)"), ratio.Maybe(c.Weight))
		t.Add(text("θ with it"), document.Fine.Of(c.Theta))
		t.Add(text("θ without it"), document.Fine.Maybe(c.ThetaWithout))
	}
	return t
}

// Event says why one dividend is in the sample, or out.
func Event(r *study.Result, x sample.Explanation) Output {
	e := x.Event
	filters := newTable("filters", "Each filter", "Filter", "Passed", "Value", "Limit")
	for _, f := range x.Filters {
		filters.Add(text(f.Filter), yesNo(f.Passed), text(f.Value), text(f.Limit))
	}
	sources := newTable("sources", "Where its figures come from", "What", "Value", "In force", "Batch", "Line", "File")
	for _, s := range x.Sources {
		sources.Add(
			text(s.What),
			text(s.Value),
			yesNo(s.InForce),
			identifier.Of(float64(s.Batch)),
			identifier.Of(float64(s.Line)),
			text(s.File),
		)
	}
	days := dayTable(x.Days)
	if x.Days == nil {
		days.Note("There are none: an event table has no other days, and a date may lie outside the index's.")
	}
	findings := findingRows("findings", "Findings", x.Findings)
	if findings.Empty() {
		findings.Note("None.")
	}
	row := sample.LedgerFrame(&[]dropoff.Event{e}, "")
	o := newOutput(struct {
		Event    frame.Record         `json:"event"`
		Filters  []sample.FilterTest  `json:"filters"`
		Sources  []sample.Source      `json:"sources"`
		Days     frame.Frame          `json:"days"`
		Findings []sample.Finding     `json:"findings"`
		Fit      *sample.Contribution `json:"fit"`
		provenance
	}{
		Event:      frame.Record(row),
		Filters:    x.Filters,
		Sources:    x.Sources,
		Days:       days.Frame(""),
		Findings:   x.Findings,
		Fit:        x.Fit,
		provenance: provenanceOf(r),
	}, r.Simulation,
		filters, contributionTable(x, r.Settings.Spec()), findings, sources, days)
	verdict := "is kept in the sample."
	if e.Status != dropoff.StatusKept {
		verdict = fmt.Sprintf("is out, as %s: %s.", e.Status, e.Reason)
	}
	amount := fmt.Sprintf("of $%.6g franked %.4g%%", e.Dividend, e.FrankingPct)
	if math.IsNaN(e.Dividend) {
		amount = "in a foreign currency"
	} else if e.Declared != nil {
		amount += " (" + declaration(e) + ")"
	}
	o.say(fmt.Sprintf("%s %s, a dividend %s, %s", e.Code, e.ExDate, amount, verdict))
	return o.onSample(r)
}
