package report

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/evidence/frame"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/dataquality"
	"example.com/gamma/internal/output/report/prices"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/prose"
)

// Firm lists one firm's dividends and trades. CSV gives the dividends, or the trades where there are only those.
// asked is the code that the user gave, and code the firm's latest.
func Firm(r *study.Result, asked, code string, dividends []dropoff.Event, trades []futures.Entry) Output {
	t := doc.NewTable("dividends", "Dividends of "+code)
	for _, e := range dividends {
		row := t.NewRow()
		row.Put("Ex date", doc.Text(e.ExDate.String()))
		row.Put("Dividend", doc.Dollars.Of(e.Dividend))
		row.Put("Franking", doc.Share.Of(e.FrankingPct/100))
		row.Put("Drop", doc.Dollars.Of(e.Drop()))
		row.Put("Status", doc.Text(e.Status))
		row.Put("Reason", doc.Text(cmp.Or(e.Reason, declaration(e))))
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
	o.say(firmOpening(code, dividends, len(trades)))
	for _, change := range r.Events().CodeChanges(code) {
		o.say(fmt.Sprintf("%s became %s on %s.", change.OldCode, change.NewCode, change.Date))
	}
	if others := r.Events().OtherHolders(asked, code); len(others) > 0 {
		o.say(prose.Sentence(sample.SharedCode(asked, code, others).String()))
	}
	if len(dividends) == 0 {
		o.Rows = sections.FuturesFrame(&trades, r.Simulation)
		return o.onSample(r)
	}
	return o.onSample(r).withMainTables("dividends")
}

// declaration describes a foreign dividend as it was declared, or is "".
func declaration(e dropoff.Event) string {
	if e.Declared == nil {
		return ""
	}
	return sample.DeclaredInWords(*e.Declared)
}

func firmTradesTable(code string, trades []futures.Entry) *doc.Table {
	t := doc.NewTable("trades", "Futures trades in "+code)
	for _, e := range trades {
		row := t.NewRow()
		row.Put("Date", doc.Text(e.Date.String()))
		row.Put("Expiry", doc.Text(e.Expiry.String()))
		row.Put("Price", doc.Dollars.Of(e.Price))
		row.Put("Strike", doc.Dollars.Of(e.Strike))
		row.Put("Spot", doc.Dollars.Of(e.Spot))
		row.Put("Gap", doc.Fine.Of(e.Gap))
		row.Put("Dividend", doc.Fine.Of(e.Dividend))
		row.Put("Credit", doc.Fine.Of(e.Credit))
		row.Put("Status", doc.Text(e.Status))
		row.Put("Reason", doc.Text(cmp.Or(e.Reason, prices.TradeMeanings[e.Status])))
	}
	if len(trades) > 0 {
		t.Note("The gap, and the dividends and credits before expiry, are fractions of the spot price.")
	}
	return t
}

func dayTable(days []dropoff.Day) *doc.Table {
	t := doc.NewTable("days", "Prices, and each benchmark's return on the day")
	for _, d := range days {
		row := t.NewRow()
		row.Put("Day", doc.Whole(d.Offset))
		row.Put("Date", doc.Text(d.Date.String()))
		row.Put("Open", doc.Dollars.Of(d.Open))
		row.Put("Close", doc.Dollars.Of(d.Close))
		row.Put("Index", doc.Percent.Of(d.MarketReturn))
		row.Put("Accumulation", doc.Percent.Of(d.AccumulationReturn))
		row.Put("Peers", doc.Percent.Of(d.PeerReturn))
	}
	return t
}

func contributionTable(x sample.Explanation, spec dropoff.Spec) *doc.Table {
	t := doc.NewTable("fit", "In the regression: "+words.Spec(spec), "Figure", "Value")
	if x.NoFit != "" {
		return t.Note("%s", prose.Sentence(x.NoFit))
	}
	if c := x.Fit; c != nil {
		t.Add(doc.Text("Drop, ΔP"), doc.Dollars.Of(c.Drop))
		t.Add(doc.Text("Fitted"), doc.Dollars.Of(c.Fitted))
		t.Add(doc.Text("Residual"), doc.Dollars.Of(c.Residual))
		t.Add(doc.Text("Standardised residual"), doc.Ratio.Maybe(c.Standardised))
		t.Add(doc.Text("Robust weight (1 is full weight)"), doc.Ratio.Maybe(c.Weight))
		t.Add(doc.Text("θ with it"), doc.Fine.Of(c.Theta))
		t.Add(doc.Text("θ without it"), doc.Fine.Maybe(c.ThetaWithout))
	}
	return t
}

// sampleVerdict says whether a dividend is in the sample, and if not, why.
func sampleVerdict(e dropoff.Event) string {
	reason := strings.TrimSuffix(e.Reason, ".")
	switch e.Status {
	case dropoff.StatusKept:
		return "is kept in the sample."
	case dropoff.StatusExcluded:
		return "is excluded by the study: " + reason + "."
	}
	return fmt.Sprintf("is excluded by the %s filter: %s.", e.Status, reason)
}

// effectOnTheta says what one dividend does to θ, or is "" if it is not in the regression.
func effectOnTheta(c *sample.Contribution) string {
	if c == nil || c.ThetaWithout == nil {
		return ""
	}
	with := doc.Ratio.Format(c.Theta)
	without := doc.Ratio.Format(*c.ThetaWithout)
	if with == without {
		return "Without it, θ would still be " + with + "."
	}
	return "Without it, θ would be " + without + " instead of " + with + "."
}

// Event says why one dividend is kept in the sample, or excluded.
func Event(r *study.Result, x sample.Explanation) Output {
	e := x.Event
	filters := doc.NewTable("filters", "Each filter", "Filter", "Passed", "Value", "Limit")
	for _, f := range x.Filters {
		filters.Add(doc.Text(f.Filter), doc.YesNo(f.Passed), doc.Text(f.Value), doc.Text(f.Limit))
	}
	sources := doc.NewTable("sources", "Where its figures come from")
	for _, s := range x.Sources {
		row := sources.NewRow()
		row.Put("What", doc.Text(s.What))
		row.Put("Value", doc.Text(s.Value))
		row.Put("In force", doc.YesNo(s.InForce))
		row.Put("Batch", doc.Identifier.Of(float64(s.Batch)))
		row.Put("Line", doc.Identifier.Of(float64(s.Line)))
		row.Put("File", doc.Text(s.File))
	}
	days := dayTable(x.Days)
	if x.Days == nil {
		days.Note("No daily prices are available: either the data are an event table, or the index does not cover the date.")
	}
	findings := dataquality.Rows("findings", "Findings", x.Findings)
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
	amount := fmt.Sprintf("of $%.6g franked %.4g%%", e.Dividend, e.FrankingPct)
	if math.IsNaN(e.Dividend) {
		amount = "in a foreign currency"
	} else if e.Declared != nil {
		amount += " (" + declaration(e) + ")"
	}
	o.say(fmt.Sprintf("%s %s, a dividend %s, %s", e.Code, e.ExDate, amount, sampleVerdict(e)))
	if sentence := effectOnTheta(x.Fit); sentence != "" {
		o.say(sentence)
	}
	return o.onSample(r).withMainTables("filters", "fit", "findings", "sources")
}
