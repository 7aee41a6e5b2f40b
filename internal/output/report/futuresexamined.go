package report

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/futures"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/warning"
)

// thetaWarnings leaves out those of θ/a, which these tables do not show.
func thetaWarnings(fit *futures.Result) []warning.Warning {
	return slices.DeleteFunc(slices.Clone(fit.WarningDetails), func(w warning.Warning) bool {
		return w.Code == warning.UnboundedRatio || w.Code == warning.ZeroA
	})
}

// tradeExclusionsTable is empty where the study excludes no futures.
func tradeExclusionsTable(f *sections.FuturesResult, exclusions []settings.Exclusion) *table {
	t := newTable("futures-exclusions", "Futures with and without the study's exclusions",
		"Underlying", "Sample", "Trades", "a", "θ", "SE", "95% low", "95% high")
	if f.WithExcluded == nil {
		return t
	}
	add := func(underlying, name string, fit *futures.Result) {
		if fit == nil {
			return
		}
		label := t.CiteWarnings(text(name), thetaWarnings(fit), "")
		row := []cell{text(underlying), label, whole(fit.Trades), ratio.Maybe(valueOf(fit.A))}
		t.Add(append(row, estimateCells(fit.Theta)...)...)
	}
	add("shares", "with the exclusions", f.Shares)
	add("shares", "without them", f.WithExcluded.Shares)
	if f.Index != f.WithExcluded.Index { // as they are where no trade on the index is excluded
		add("index", "with the exclusions", f.Index)
		add("index", "without them", f.WithExcluded.Index)
	}
	if f.OfLine() != f.Shares {
		t.Note("These errors are clustered by contract.")
	}
	return noteExclusions(t, exclusions)
}

// clusteringTable is empty where there are no errors by firm.
func clusteringTable(byContract *futures.Result, x *futures.Examination) *table {
	t := newTable("futures-errors", "θ from futures on shares, with its error measured two ways",
		"Clustered by", "Clusters", "θ", "SE", "95% low", "95% high")
	if x.ByFirm == nil {
		return t
	}
	add := func(by futures.Cluster, clusters int, fit *futures.Result) {
		row := []cell{t.CiteWarnings(text(by), thetaWarnings(fit), ""), whole(clusters)}
		t.Add(append(row, estimateCells(fit.Theta)...)...)
	}
	add(futures.ByContract, byContract.Contracts, byContract)
	add(futures.ByFirm, x.Firms, x.ByFirm)
	return t.Note("One firm's contracts may be mispriced alike, and errors by firm allow for that. "+
		"A line of evidence takes the wider interval, which here is that by %s.", x.Wider)
}

func futuresYearsTable(x *futures.Examination) *table {
	t := newTable("futures-years", "θ from futures on shares, by financial year of the trade",
		"Year", "Trades", "Not fully franked", "θ", "SE", "95% low", "95% high")
	for _, y := range x.Years {
		fit := y.Fit
		notFully := count.Maybe(nil)
		if fit == nil {
			fit = &futures.Result{}
		} else {
			notFully = whole(fit.Identification.Events)
		}
		row := []cell{t.CiteWarnings(text(y.Year.String()), thetaWarnings(fit), y.Error), whole(y.Trades), notFully}
		t.Add(append(row, estimateCells(fit.Theta)...)...)
	}
	if x.Wider != "" {
		t.Note("Errors are clustered by %s.", x.Wider)
	}
	return t
}

func futuresFirmsTable(f *sections.FuturesResult) *table {
	t := newTable("futures-firms", "θ from futures on shares, with each firm left out",
		"Firm", "Trades", "Not fully franked", "θ without it", "Change in θ")
	theta := f.Shares.Theta.Value
	for _, r := range f.Examination.Removals {
		change := ratio.Maybe(nil)
		note := r.Error
		if r.Theta != nil {
			change = ratio.Of(*r.Theta - theta)
		}
		if r.Theta != nil && r.Collinear {
			note = "without it, dividends and credits are so alike that a cannot be told from θ"
		}
		t.Add(t.Cite(text(r.Code), note), whole(r.Trades), whole(r.NotFullyFranked), ratio.Maybe(r.Theta), change)
	}
	return t.Note("%s", firmRemovalSentence(theta, f.Examination.Removals))
}

// firmRemovalSentence says how far θ can be moved by leaving out one firm.
func firmRemovalSentence(theta float64, removals []futures.FirmRemoval) string {
	var thetas []float64
	var needed []string
	for _, r := range removals {
		if r.Theta == nil {
			needed = append(needed, r.Code)
		} else {
			thetas = append(thetas, *r.Theta)
		}
	}
	sentence := fmt.Sprintf("With every firm, θ is %s.", ratio.Format(theta))
	which := "one"
	if needed != nil {
		sentence += " There is no θ without " + strings.Join(needed, ", or without ") + "."
		which = "other"
	}
	if thetas == nil {
		return sentence
	}
	ends := between(slices.Min(thetas), slices.Max(thetas))
	return fmt.Sprintf("%s Without any %s firm it is %s.", sentence, which, ends)
}
