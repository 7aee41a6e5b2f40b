package report

import (
	"slices"

	"example.com/gamma/dropoff"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/answer"
	"example.com/gamma/internal/output/report/prices"
	"example.com/gamma/internal/output/report/tax"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/output/report/worth"
	"example.com/gamma/internal/study"
)

// TableParts returns the tables that "estimate report --table" gives. A chapter may reorder, trim or drop a table for
// its readers, but scripts rely on a release's names and columns. So [scriptTables] replace the chapters' tables of
// the same names.
func TableParts(r *study.Result, whole *doc.Document) []doc.Part {
	fixed := scriptTables(r)
	isReplaced := func(t *doc.Table) bool { return slices.ContainsFunc(fixed, isNamed(t.Name)) }
	all := &doc.Section{}
	for _, s := range whole.Sections {
		for _, p := range s.Parts {
			all.Parts = append(all.Parts, doc.Part{Tables: slices.DeleteFunc(slices.Clone(p.Tables), isReplaced), Depth: p.Depth})
		}
	}
	all.Fold("", fixed...)
	return all.Parts
}

func isNamed(names ...string) func(*doc.Table) bool {
	return func(t *doc.Table) bool { return !t.Empty() && slices.Contains(names, t.Name) }
}

// scriptTables are in a fixed order, since tables that share a name are numbered: "pairs", "pairs-2" and so on.
func scriptTables(r *study.Result) (tables []*doc.Table) {
	if r.Gamma != nil {
		for _, t := range answer.Tables(r, nil) {
			if isNamed("lines", "weights", "weighted-sources")(t) {
				tables = append(tables, t.ForReaders())
			}
		}
	}
	for _, v := range r.Valuations { // in the study's order
		tables = append(tables, worth.Tables(v)...)
	}
	tables = append(tables, exampleCases(r))
	if r.Sample != nil {
		tables = append(tables, prices.FunnelTable(r.Sample).ForReaders())
	}
	if r.Grid != nil {
		tables = append(tables, prices.GridTable(r.Grid).ForReaders())
	}
	if r.Influence != nil {
		events, pairs, _ := prices.InfluenceTables(r.Influence)
		tables = append(tables, events.First(5, everyRow), events, pairs)
	}
	if len(r.Placebo) > 0 {
		tables = append(tables, mainPlacebo(r), prices.PlaceboTable(r.Placebo, r.Settings, prices.PutSpec).ForReaders())
	}
	national, _ := tax.Tables(r.Utilisation)
	for _, t := range national {
		if isNamed("tax", "classes", "accounts")(t) {
			tables = append(tables, t)
		}
	}
	return slices.DeleteFunc(tables, (*doc.Table).Empty)
}

// exampleCases has a row for each case of each built-in model.
func exampleCases(r *study.Result) *doc.Table {
	t := doc.NewTable("illustrations", "Built-in models of made-up firms")
	for _, v := range r.Valuations {
		if !v.Model.IsExample() {
			continue
		}
		for _, c := range v.Cases {
			row := t.NewRow()
			row.Put("Model", doc.Text(v.Name))
			row.Put("What is valued", doc.Text(v.Measure))
			row.Put("γ", doc.Ratio.Of(c.Gamma))
			row.Put("Amount", doc.Dollars.Of(c.Value))
			row.Put("Vanilla WACC", doc.Percent.Maybe(c.VanillaWACC))
			row.Put("Before-tax WACC", doc.Percent.Maybe(c.BeforeTaxWACC))
		}
	}
	return t
}

// mainPlacebo has the specifications that differ from the main one only in model and estimator,
// or failing that, those that so differ from the first.
func mainPlacebo(r *study.Result) *doc.Table {
	alike := func(to dropoff.Spec) []dropoff.PlaceboResult {
		return slices.DeleteFunc(slices.Clone(r.Placebo), func(p dropoff.PlaceboResult) bool {
			return p.Model == 0 || p.Constant != to.Constant || p.Window() != to.Window()
		})
	}
	results := alike(r.Settings.Spec())
	if len(results) == 0 {
		results = alike(r.Placebo[0].Spec)
	}
	return prices.PlaceboTable(results, r.Settings, func(row doc.Row, spec dropoff.Spec) {
		row.Put("Model", doc.Whole(spec.Model))
		row.Put("Estimator", words.Term(spec.Estimator))
	}).ForReaders()
}
