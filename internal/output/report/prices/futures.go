package prices

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// TradeMeanings says why a trade has each status.
var TradeMeanings = map[futures.Status]string{
	futures.StatusNoRate:          "no interest rate within 7 days",
	futures.StatusNoSpot:          "there is no share price for that day",
	futures.StatusBeyondDividends: "it expires after the last ex-date in the data",
	futures.StatusNoDividend:      "no dividend is due before expiry",
	futures.StatusNoExchangeRate:  "a foreign dividend before expiry has no exchange rate",
	futures.StatusYield:           "its dividends are over 10% of the share price",
	futures.StatusGap:             "its discount or premium to the share is over 15%",
	futures.StatusSecurityType:    "its share is not a type of security that the study takes for futures",
	futures.StatusKept:            "in the regression",
	futures.StatusExcluded:        "excluded by the study, with a reason",
	sections.TradeOutsidePeriod:   "it is outside the study's period",
}

func futuresTable(f *sections.FuturesResult) *doc.Table {
	t := doc.NewTable("futures", "What futures prices pay for cash and for credits")
	add := func(name string, fit *futures.Result) {
		if fit == nil {
			return
		}
		give := func(quantity string, e *dropoff.Estimate, failure string) {
			row := t.NewRow()
			row.Put("Underlying", doc.Text(name))
			row.Put("Quantity", t.Cite(quantityCell(quantity), failure))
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
	if used := f.OfLine(); used != f.Shares && used.Theta != nil {
		t.Note("%s", withMinusSigns("Clustering by firm instead gives a wider interval for θ on the shares, and the evidence on γ "+
			"uses that one: θ is "+withInterval(used.Theta)+"."))
	}
	return t.Warn(FuturesWarnings(f)...)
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
	t := doc.NewTable("carry", "A check on interest: trades with no dividend before expiry", "Underlying", "Trades", "Median gap")
	add := func(name string, c *futures.Carry) {
		if c != nil {
			t.Add(doc.Text(name), doc.Whole(c.Trades), doc.Fine.Of(c.MedianGap))
		}
	}
	add("shares", f.Carry.Shares)
	add("index", f.Carry.Index)
	if t.Empty() {
		return t.Note("There are no such trades, so the allowance for interest is untested.")
	}
	t.Note("The gap is the future's discount to the share, after interest. With no dividend due, it should be zero.")
	if f.WithExcluded != nil {
		t.Note("Trades that the study excludes are left out.")
	}
	return t
}

func tradeTable(f *sections.FuturesResult) *doc.Table {
	t := doc.NewTable("trades", "What became of each trade", "Status", "Trades", "Meaning")
	for _, c := range f.Funnel {
		meaning := doc.Text(TradeMeanings[c.Status])
		if c.Status == futures.StatusNoRate && c.Trades > 0 {
			meaning.Words = fmt.Sprintf("%s (trades on shares with a dividend due: %s)", meaning.Text, doc.Whole(usefulWithoutRate(f)))
		}
		t.Add(words.Term(c.Status), doc.Whole(c.Trades), meaning)
	}
	return t
}

// usefulWithoutRate counts the trades with no interest rate that could otherwise have informed θ from shares.
func usefulWithoutRate(f *sections.FuturesResult) (count int) {
	for _, e := range f.Ledger {
		if e.Status == futures.StatusNoRate && e.Underlying == futures.Share && e.Dividend != 0 {
			count++
		}
	}
	return count
}

// futuresFitNote says what a fit rests on. unit is what its information on θ is counted in.
func futuresFitNote(fit *futures.Result, unit string) string {
	errors := covarianceWords[fit.Covariance]
	switch {
	case fit.Matrix == nil:
		errors = "no standard errors"
	case fit.Covariance == regress.Firm || fit.Covariance == regress.FirmDate:
		errors = strings.Replace(errors, "firm", "contract", 1)
	case fit.IsClustered():
		errors += " by contract"
	}
	note := fmt.Sprintf("%s in %s, fitted by %s, with %s.",
		words.Counted(fit.Trades, "trade"), words.Counted(fit.Contracts, "contract"), words.For(fit.Estimator), errors)
	if fit.Theta == nil {
		return note
	}
	return note + " θ rests on " + effectiveCount(fit.Identification.EffectiveFirms, unit) + "."
}

// regionsChart sets the joint region from futures beside those of the drop-off.
func regionsChart(r *study.Result) []doc.Figure {
	shares := r.Futures.OfLine()
	if shares == nil || len(shares.Region) == 0 || shares.Identification.HasFewFirms() {
		return nil
	}
	regions := []region{{name: "futures on shares", a: shares.A.Value, theta: shares.Theta.Value, edge: shares.Region}}
	for _, w := range []dropoff.Window{dropoff.ClosePeers, dropoff.OpenPeers} {
		if fit := r.InWindow(w); fit != nil && fit.JointRegion() != nil && !r.PlainFit().HasFewFirms() {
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
	caption := "Each mark is an estimate of a and θ, inside its joint 95% region. The drop-offs are measured against other firms."
	if len(regions) == 1 {
		caption = "The estimate of a and θ from futures, inside its joint 95% region."
	}
	return []doc.Figure{{Chart: c, Caption: caption}}
}
