package prices

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/futures"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// thetaWarnings leaves out those of θ/a, which these tables do not show.
func thetaWarnings(fit *futures.Result) []warning.Warning {
	return warning.Without(fit.WarningDetails, warning.UnboundedRatio, warning.ZeroA)
}

// tradeExclusionsTable is empty where the study excludes no futures.
func tradeExclusionsTable(f *sections.FuturesResult, exclusions []settings.Exclusion) *doc.Table {
	t := doc.NewTable("futures-exclusions", "Futures with and without the study's exclusions")
	if f.WithExcluded == nil {
		return t
	}
	add := func(underlying, name string, fit *futures.Result) {
		if fit == nil {
			return
		}
		row := t.NewRow()
		row.Put("Underlying", doc.Text(underlying))
		row.Put("Sample", t.CiteWarnings(doc.Text(name), thetaWarnings(fit), ""))
		row.Put("Trades", doc.Whole(fit.Trades))
		row.Put("a", ValueCell(fit.A))
		putEstimate(row, "θ", fit.Theta)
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
func clusteringTable(byContract *futures.Result, x *futures.Examination) *doc.Table {
	t := doc.NewTable("futures-errors", "θ from futures on shares, with its error measured two ways")
	if x.ByFirm == nil {
		return t
	}
	add := func(by futures.Cluster, clusters int, fit *futures.Result) {
		row := t.NewRow()
		row.Put("Clustered by", t.CiteWarnings(doc.Text(by), thetaWarnings(fit), ""))
		row.Put("Clusters", doc.Whole(clusters))
		putEstimate(row, "θ", fit.Theta)
	}
	add(futures.ByContract, byContract.Contracts, byContract)
	add(futures.ByFirm, x.Firms, x.ByFirm)
	return t.Note("One firm's contracts may be mispriced in the same way, and clustering by firm allows for that. "+
		"The evidence uses the wider interval, which here is the one by %s.", x.Wider)
}

func futuresYearsTable(x *futures.Examination) *doc.Table {
	t := doc.NewTable("futures-years", "θ from futures on shares, by financial year of the trade")
	for _, y := range x.Years {
		fit := y.Fit
		notFully := doc.Count.Maybe(nil)
		if fit == nil {
			fit = &futures.Result{}
		} else {
			notFully = doc.Whole(fit.Identification.Events)
		}
		row := t.NewRow()
		row.Put("Year", t.CiteWarnings(doc.Text(y.Year.String()), thetaWarnings(fit), y.Error))
		row.Put("Trades", doc.Whole(y.Trades))
		row.Put("Not fully franked", notFully)
		putEstimate(row, "θ", fit.Theta)
	}
	if x.Wider != "" {
		t.Note("Errors are clustered by %s.", x.Wider)
	}
	return t
}

func futuresFirmsTable(f *sections.FuturesResult) *doc.Table {
	t := doc.NewTable("futures-firms", "θ from futures on shares, with each firm left out")
	theta := f.Shares.Theta.Value
	for _, r := range f.Examination.Removals {
		change := doc.Ratio.Maybe(nil)
		note := r.Error
		if r.Theta != nil {
			change = doc.Ratio.Of(*r.Theta - theta)
		}
		if r.Theta != nil && r.Collinear {
			note = "without it, dividends and credits are so closely related that θ cannot be separated from a"
		}
		row := t.NewRow()
		row.Put("Firm", t.Cite(doc.Text(r.Code), note))
		row.Put("Trades", doc.Whole(r.Trades))
		row.Put("Not fully franked", doc.Whole(r.NotFullyFranked))
		row.Put("θ without it", doc.Ratio.Maybe(r.Theta))
		row.Put("Change in θ", change)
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
	sentence := fmt.Sprintf("With every firm, θ is %s.", doc.Ratio.Format(theta))
	which := "one"
	if needed != nil {
		sentence += " There is no θ without " + strings.Join(needed, ", or without ") + "."
		which = "other"
	}
	if thetas == nil {
		return sentence
	}
	ends := words.Between(slices.Min(thetas), slices.Max(thetas))
	return fmt.Sprintf("%s Without any %s firm it is %s.", sentence, which, ends)
}

// typesName words a list of security types.
func typesName(types []string) string {
	if settings.SecurityTypes(types) == nil {
		return "all types of security"
	}
	if slices.Equal(types, []string{market.Ordinary}) {
		return "ordinary shares"
	}
	return words.Listed(types) + " securities"
}

// typesTable sets the fit on shares beside those on other security types. It is empty where they would be the same.
func typesTable(r *study.Result) *doc.Table {
	t := doc.NewTable("futures-types", "θ from futures on shares, by type of security")
	f := r.Futures
	if f.OtherTypes == nil {
		return t
	}
	add := func(name string, fit *futures.Result, failure string) {
		fit = cmp.Or(fit, &futures.Result{})
		row := t.NewRow()
		row.Put("Securities", t.CiteWarnings(doc.Text(name), thetaWarnings(fit), failure))
		row.Put("Trades", doc.Whole(fit.Trades))
		row.Put("a", ValueCell(fit.A))
		putEstimate(row, "θ", fit.Theta)
	}
	if f.Shares != nil {
		add(typesName(r.Settings.Futures.SecurityTypes), f.OfLine(), "")
	}
	for _, other := range f.OtherTypes {
		name := typesName(other.SecurityTypes)
		if other.OfSample {
			name += ", as in the drop-off sample"
		}
		add(name, other.Fit, other.Error)
	}
	if f.Shares != nil && f.Shares.IsClustered() {
		t.Note("Errors are clustered by %s.", f.OtherTypes[0].Cluster)
	}
	return t
}
