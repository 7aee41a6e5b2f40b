package prices

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/warning"
)

// TradeMeanings says why a trade has each status.
var TradeMeanings = map[futures.Status]string{
	futures.StatusNoRate:          "no interest rate within 7 days",
	futures.StatusNoSpot:          "no spot price, and no close that day",
	futures.StatusBeyondDividends: "it expires after the last ex-date in the data",
	futures.StatusNoDividend:      "nothing goes ex before expiry",
	futures.StatusNoExchangeRate:  "a foreign dividend before expiry has no exchange rate",
	futures.StatusYield:           "its dividends are over 10% of the spot price",
	futures.StatusGap:             "its gap is beyond ±15%",
	futures.StatusSecurityType:    "its share is not a type of security that the study takes for futures",
	futures.StatusKept:            "in the regression",
	futures.StatusExcluded:        "excluded by the study, with a reason",
	sections.TradeOutsidePeriod:   "it is outside the study's period",
}

const futuresLimits = "The method is after Cannavan, Finn and Gray (2004). The spot " +
	"price should be the share's at the moment of the trade; " +
	"with closing prices the gap is noisy. Dividends are taken as known in " +
	"advance. An index's dividends are built from its firms' market values. " +
	"A one-cent call that is American is worth the share whatever it " +
	"pays, so any among these would pull a and θ toward zero."

func futuresTable(f *sections.FuturesResult) *doc.Table {
	t := doc.NewTable("futures", "a and θ from futures")
	add := func(name string, fit *futures.Result) {
		if fit == nil {
			return
		}
		give := func(quantity string, e *dropoff.Estimate, failure string) {
			row := t.NewRow()
			row.Put("Underlying", doc.Text(name))
			row.Put("Quantity", t.Cite(doc.Text(quantity), failure))
			putEstimate(row, "Value", e)
		}
		if fit.Collinear {
			give("package", fit.Package, "")
		}
		give("a", fit.A, "")
		give("θ", fit.Theta, "")
		give("θ/a", fit.ThetaOverA, "")
		if !fit.Collinear {
			give("package", fit.Package, "")
		}
		for _, given := range fit.GivenA {
			give(fmt.Sprintf("θ given a = %g", given.A), given.Theta, given.Error)
		}
		unit := "firm"
		if fit == f.Index {
			unit = "contract"
		}
		t.Note("On the %s: %s", name, futuresFitNote(fit, unit))
	}
	add("shares", f.Shares)
	add("index", f.Index)
	return t.Warn(FuturesWarnings(f)...)
}

// futuresFitNote says what a fit rests on. unit is what its information on θ is counted in.
func futuresFitNote(fit *futures.Result, unit string) string {
	errors := strings.Replace(words.For(fit.Covariance), "firm", "clustered", 1) + " errors"
	if fit.IsClustered() {
		errors += " by contract"
	}
	if fit.Matrix == nil {
		errors = "no errors"
	}
	note := fmt.Sprintf("%s in %s, by %s, with %s.",
		words.Counted(fit.Trades, "trade"), words.Counted(fit.Contracts, "contract"), words.For(fit.Estimator), errors)
	if fit.Theta == nil {
		return note
	}
	worth := int(math.Round(fit.Identification.EffectiveFirms))
	return note + " By their information on θ they are worth " + words.Counted(worth, unit) + "."
}

// FuturesWarnings gives those of both fits, each said of its own.
func FuturesWarnings(f *sections.FuturesResult) []warning.Warning {
	none := &futures.Result{}
	return slices.Concat(
		f.WarningDetails,
		warning.SaidOf("on the shares", cmp.Or(f.Shares, none).WarningDetails...),
		warning.SaidOf("on the index", cmp.Or(f.Index, none).WarningDetails...),
	)
}

func carryTable(f *sections.FuturesResult) *doc.Table {
	t := doc.NewTable("carry", "Placebo: trades with no dividend before expiry", "Underlying", "Trades", "Median gap")
	add := func(name string, c *futures.Carry) {
		if c != nil {
			t.Add(doc.Text(name), doc.Whole(c.Trades), doc.Fine.Of(c.MedianGap))
		}
	}
	add("shares", f.Carry.Shares)
	add("index", f.Carry.Index)
	if t.Empty() {
		return t.Note("There are none, so the cost of carry is untested.")
	}
	t.Note("If the cost of carry is right, their gap is zero.")
	if f.WithExcluded != nil {
		t.Note("Any that the study's exclusions cover are left out.")
	}
	return t
}

func tradeTable(f *sections.FuturesResult) *doc.Table {
	t := doc.NewTable("trades", "What became of each trade", "Status", "Trades", "Meaning")
	for _, c := range f.Funnel {
		t.Add(words.Term(c.Status), doc.Whole(c.Trades), doc.Text(TradeMeanings[c.Status]))
	}
	return t
}

// regionsChart sets the joint region from futures beside those of the drop-off.
func regionsChart(r *study.Result) []doc.Figure {
	shares := r.Futures.OfLine()
	if shares == nil || len(shares.Region) == 0 || HasFewFirms(shares.Identification) {
		return nil
	}
	regions := []region{{name: "futures on shares", a: shares.A.Value, theta: shares.Theta.Value, edge: shares.Region}}
	for _, w := range []dropoff.Window{dropoff.ClosePeers, dropoff.OpenPeers} {
		if fit := r.InWindow(w); fit != nil && fit.JointRegion() != nil && !IsThin(r.PlainFit()) {
			regions = append(regions, region{
				name:  "drop-off at the " + string(fit.ExPrice),
				a:     fit.A.Value,
				theta: fit.Theta.Value,
				edge:  fit.JointRegion(),
			})
		}
	}
	c := drawRegions("Futures beside the drop-off", regions)
	for i, own := range regions {
		c.Key(chart.Series(i), own.name, true, true)
	}
	caption := "Each is an estimate of a and θ with its joint 95% region. The drop-offs are against peers."
	if len(regions) == 1 {
		caption = "The estimate of a and θ from futures, with its joint 95% region. No drop-off's region is at hand."
	}
	return []doc.Figure{{Chart: c, Caption: caption}}
}

// futuresRole says which of the fits are lines of evidence, where the lines have been drawn up.
func futuresRole(r *study.Result) string {
	if r.Published == nil {
		return "A θ from them is a line of evidence only where it can be told from a."
	}
	var names []string
	for _, l := range r.Lines() {
		if lines.Lookup(r.Settings, l.Theta.ID).Family == lines.Derivatives {
			names = append(names, "“"+l.Name+"”")
		}
	}
	if names == nil {
		return "No line of evidence rests on them here."
	}
	return "Among the lines of evidence they give " + words.Listed(names) + "."
}

// FuturesSection writes the chapter on futures. rest says where the rows are that a long table leaves out.
func FuturesSection(s *doc.Section, r *study.Result, rest string) {
	f := r.Futures
	if f == nil {
		return
	}
	s.Say("A future gets no dividend and no credit, so its discount to the share prices both. %s", futuresRole(r))
	s.Show(futuresTable(f))
	s.Draw(regionsChart(r)...)
	s.Show(carryTable(f), tradeTable(f))
	s.Show(tradeExclusionsTable(f, r.Settings.Futures.Exclusions))
	if x := f.Examination; x != nil {
		s.Show(clusteringTable(f.Shares, x), futuresYearsTable(x), futuresFirmsTable(f).First(5, rest))
	}
	s.Say("%s", futuresLimits)
	s.Attach(
		words.Listing("Trades", doc.TableOf("trade-ledger", "Every trade", sections.FuturesFrame(&f.Ledger, r.Simulation))),
	)
}
