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
// its readers, but scripts rely on a release's names, columns and keys of rows.
// So [scriptTables] replace the chapters' tables of the same names.
func TableParts(r *study.Result, whole *doc.Document) []doc.Part {
	fixed := scriptTables(r)
	for _, t := range tablesNamed(whole.Tables(), "sensitivity") {
		fixed = append(fixed, withEverySensitivityColumn(t))
	}
	isReplaced := func(t *doc.Table) bool { return len(tablesNamed(fixed, t.Name)) > 0 }
	all := &doc.Section{}
	for _, s := range whole.Sections {
		for _, p := range s.Parts {
			all.Parts = append(all.Parts, doc.Part{Tables: slices.DeleteFunc(slices.Clone(p.Tables), isReplaced), Depth: p.Depth})
		}
	}
	all.Fold("", fixed...)
	return all.Parts
}

func tablesNamed(tables []*doc.Table, names ...string) []*doc.Table {
	return slices.DeleteFunc(slices.Clone(tables), func(t *doc.Table) bool { return t.Empty() || !slices.Contains(names, t.Name) })
}

// scriptTables are in a fixed order, since tables that share a name are numbered: "pairs", "pairs-2" and so on.
func scriptTables(r *study.Result) (tables []*doc.Table) {
	if r.Gamma != nil {
		for _, t := range tablesNamed(answer.Tables(r, nil), "lines", "weights", "weighted-sources") {
			tables = append(tables, t.ForReaders())
		}
		if len(answer.Parties(r)) > 0 {
			tables = append(tables, answer.PositionDollarTable(r))
		}
	}
	for _, v := range r.Valuations { // in the study's order
		tables = append(tables, worth.Tables(v)...)
	}
	tables = append(tables, exampleCases(r))
	if r.Sample != nil {
		tables = append(tables, prices.FunnelTable(r.Sample).ForReaders())
	}
	if r.Dropoff != nil {
		tables = append(tables, tablesNamed(prices.FitTables(r), "estimates", "tests")...)
	}
	if r.Grid != nil {
		tables = append(tables, prices.EffectTable(r.Grid), prices.GridTable(r.Grid).ForReaders())
	}
	if r.Influence != nil {
		events, pairs, _ := prices.InfluenceTables(r.Influence)
		tables = append(tables, events.First(5, everyRow), events, pairs)
	}
	if len(r.Placebo) > 0 {
		tables = append(tables, mainPlacebo(r), prices.PlaceboTable(r.Placebo, r.Settings, prices.PutSpec).ForReaders())
	}
	unworded := &doc.Document{Sections: []*doc.Section{{}}} // its rows keep their short names, such as θ
	prices.ComparedSection(unworded.Sections[0], r)
	prices.FuturesSection(unworded.Sections[0], r, everyRow)
	tables = append(tables, tablesNamed(unworded.Tables(), "who-is-compared", "futures")...)
	national, _ := tax.Tables(r.Utilisation)
	tables = append(tables, tablesNamed(national, "tax", "classes", "accounts")...)
	return slices.DeleteFunc(tables, (*doc.Table).Empty)
}

// withEverySensitivityColumn restores the columns that the chapter leaves out when they have nothing to tell a reader.
func withEverySensitivityColumn(chapters *doc.Table) *doc.Table {
	keys := chapters.Frame("").Names()
	if !slices.Contains(keys, "gamma") { // with no decision, it is a table of ranges
		return chapters
	}
	t := doc.NewTable(chapters.Name, chapters.Title)
	t.Notes = chapters.Notes
	for _, cells := range chapters.Rows {
		row := t.NewRow()
		cell := func(key string, otherwise doc.Cell) doc.Cell {
			if i := slices.Index(keys, key); i >= 0 {
				return cells[i]
			}
			return otherwise
		}
		gamma := cell("gamma", doc.Blank())
		row.Put("Change", cell("change", doc.Blank()))
		row.Put("F", cell("f", doc.Blank()))
		row.Put("θ", cell("theta", doc.Blank()))
		row.Put("Unrounded", cell("unrounded", gamma)) // the decision is not rounded
		row.Put("γ", gamma)
		row.Put("Change in value", cell("change_in_value", doc.Blank()))
	}
	return t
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
