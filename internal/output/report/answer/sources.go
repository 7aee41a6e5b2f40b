package answer

import (
	"cmp"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
)

// This file says what the answer rests on: which rows of evidence, and which kinds of data.

var sourceNames = map[plan.Section]string{
	plan.Fit:       "share prices",
	plan.Futures:   "futures",
	plan.Tax:       "tax statistics",
	plan.Ownership: "share ownership",
	plan.Accounts:  "company accounts",
}

func sectionOf(r *study.Result, q gamma.Quantity) plan.Section {
	return lines.Lookup(r.Settings, q.ID).Section
}

// sourceOf names the kind of data behind a θ or an F. It is "" for a number that is stated or assumed.
func sourceOf(r *study.Result, q gamma.Quantity) string {
	entry := lines.Lookup(r.Settings, q.ID)
	switch {
	case entry.Family == lines.Quoted:
		return "quoted figures"
	case entry.Family == lines.Utilisation && entry.Section == "":
		return "investor classes"
	}
	return sourceNames[entry.Section]
}

// sourcesOf lists the kinds of data that have weight, heaviest first. It is "" if all the weight is on assumptions.
func sourcesOf(r *study.Result, weights []gamma.Weighting) string {
	const assumed = "an assumption"
	shares := map[string]float64{}
	var names []string
	for _, w := range weights {
		name := cmp.Or(sourceOf(r, w.Quantity), assumed)
		if w.Share > 0 && !slices.Contains(names, name) {
			names = append(names, name)
		}
		shares[name] += w.Share
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(shares[b], shares[a]) })
	const mostNamed = 2
	switch {
	case slices.Equal(names, []string{assumed}):
		return ""
	case len(names) > mostNamed:
		return names[0] + " and other evidence"
	}
	return words.Listed(names)
}

// mainRows returns the main evidence of one view, or with no view all of it.
func mainRows(r *study.Result, view gamma.View) (rows []gamma.EvidenceRow) {
	if r.Gamma == nil {
		return nil
	}
	for _, row := range r.Gamma.Evidence.Rows {
		if row.Role != gamma.CrossCheck && (view == "" || row.Theta.View == view) {
			rows = append(rows, row)
		}
	}
	return rows
}

func hasWeight(row gamma.EvidenceRow) bool { return row.Share > 0 }

func hasNoWeight(row gamma.EvidenceRow) bool { return !hasWeight(row) }

// answerRows returns the evidence that the answer rests on: that which the decision weighs, or else all that is main.
func answerRows(r *study.Result) []gamma.EvidenceRow {
	rows := mainRows(r, "")
	if !slices.ContainsFunc(rows, hasWeight) {
		return rows
	}
	return slices.DeleteFunc(rows, hasNoWeight)
}

// answerDistributions returns the distribution rates that the answer rests on.
func answerDistributions(r *study.Result) (rates []gamma.Quantity) {
	if d := r.Decision(); d != nil && d.DistributionWeights != nil {
		for _, w := range d.DistributionWeights {
			if w.Share > 0 {
				rates = append(rates, w.Quantity)
			}
		}
		return rates
	}
	for _, row := range answerRows(r) {
		rates = append(rates, row.Distribution)
	}
	return rates
}

// answerFigures returns each θ, and then each F, that the answer rests on. One may come twice.
func answerFigures(r *study.Result) (figures []gamma.Quantity) {
	for _, row := range answerRows(r) {
		figures = append(figures, row.Theta)
	}
	return append(figures, answerDistributions(r)...)
}

// ThetaWeight is how much of the answer's θ rests on some sections: their share of the decision's weight, or where
// nothing is weighted, 1 if they give main evidence.
func ThetaWeight(r *study.Result, sections ...plan.Section) float64 {
	weight := 0.0
	for _, row := range answerRows(r) {
		if !slices.Contains(sections, sectionOf(r, row.Theta)) {
			continue
		}
		if !hasWeight(row) {
			return 1
		}
		weight += row.Share
	}
	return weight
}

// GivesMainEvidence reports whether a section gives any θ that is not a cross-check.
func GivesMainEvidence(r *study.Result, section plan.Section) bool {
	return slices.ContainsFunc(mainRows(r, ""), func(row gamma.EvidenceRow) bool { return sectionOf(r, row.Theta) == section })
}

// restsOn reports whether the answer takes a θ or an F from a section.
func restsOn(r *study.Result, section plan.Section) bool {
	return slices.ContainsFunc(answerFigures(r), func(q gamma.Quantity) bool { return sectionOf(r, q) == section })
}

// setsFToOne is false for an F that was measured, even as 1.
func setsFToOne(row gamma.EvidenceRow) bool { return row.Distribution.ID == lines.Full }

func allSetFToOne(rows []gamma.EvidenceRow) bool {
	return !slices.ContainsFunc(rows, func(row gamma.EvidenceRow) bool { return !setsFToOne(row) })
}

// restsOnFewFirms reports whether any row's θ comes from a regression on too few firms for its interval to hold.
func restsOnFewFirms(r *study.Result, rows []gamma.EvidenceRow) bool {
	figures := r.Figures()
	return slices.ContainsFunc(rows, func(row gamma.EvidenceRow) bool {
		firms := figures[row.Theta.ID].Identification
		return firms != nil && firms.HasFewFirms()
	})
}

// marketRows returns every estimate from prices, cross-checks too.
func marketRows(r *study.Result) []gamma.EvidenceRow {
	isOther := func(row gamma.EvidenceRow) bool { return row.Theta.View != gamma.MarketValue }
	return slices.DeleteFunc(slices.Clone(r.Gamma.Evidence.Rows), isOther)
}

func hasImpossibleTheta(row gamma.EvidenceRow) bool {
	return row.Theta.Value < 0 || row.Theta.Value > 1
}

// viewNames are the two readings of θ, in the words that the whole report uses.
var viewNames = map[gamma.View]string{
	gamma.MarketValue: "what the market pays",
	gamma.Utilisation: "what investors can use",
}

// views returns both views, with that which the decision weighs more first.
func views(r *study.Result) []gamma.View {
	shares := map[gamma.View]float64{}
	for _, row := range r.Gamma.Evidence.Rows {
		shares[row.Theta.View] += row.Share
	}
	if shares[gamma.Utilisation] > shares[gamma.MarketValue] {
		return []gamma.View{gamma.Utilisation, gamma.MarketValue}
	}
	return []gamma.View{gamma.MarketValue, gamma.Utilisation}
}

// mainRange is a view's main range, at the decision's F if it has one. It is nil where the view has no main evidence.
func mainRange(r *study.Result, view gamma.View) *gamma.Range {
	if view == gamma.MarketValue {
		return r.Gamma.Evidence.Main.MarketValue
	}
	return r.Gamma.Evidence.Main.Utilisation
}
