package report

import (
	"fmt"
	"slices"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/formulas"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/output/report/worth"
	"example.com/gamma/internal/study/valuation"
)

// Valued is what the value command found: one or more models, and the networks among them added up.
type Valued struct {
	Models []valuation.ModelResult
	// Choices are the γs at which the networks are added up. There are none if each model has a γ of its own.
	Choices []valuation.Choice
	// SideBySide asks for the dollars between one γ and the next.
	SideBySide bool
	Simulation string
}

// valuedModel is one model in JSON.
type valuedModel struct {
	valuation.ModelResult
	Steps []valuation.Step `json:"side_by_side,omitempty"`
}

// valuedTotal is the networks' total in JSON.
type valuedTotal struct {
	Totals []valuation.Total `json:"total_revenue,omitempty"`
	Basis  *valuation.Basis  `json:"revenue_basis,omitempty"`
}

// Value shows what γ is worth in each model, and to the networks together.
func Value(v Valued) Output {
	var models []valuation.Model
	var all []valuedModel
	for _, m := range v.Models {
		models = append(models, m.Model)
		one := valuedModel{ModelResult: m}
		if v.SideBySide {
			one.Steps = m.Steps()
		}
		all = append(all, one)
	}
	networks := valuation.AllNetworks(models)
	total := valuedTotal{Totals: networks.AtEach(v.Choices)}
	if total.Totals != nil {
		total.Basis = networks.Basis()
	}

	o := newOutput(valueJSON(all, total), v.Simulation)
	mainTables := []string{"revenue", "networks"}
	if total.Totals != nil {
		revenue := worth.NewRevenue(networks, total.Totals, v.Models)
		o.say(revenue.Finding())
		o.show(revenue.Tables()...)
		o.Document.Sections[0].Attach(revenue.ByNetwork())
	} else if len(networks) > 1 {
		o.say("The networks are not added up, because their files give different values of γ.")
	}
	for _, m := range all {
		if total.Totals == nil || m.Model.Network == nil {
			o.say(modelFinding(m.ModelResult))
			mainTables = append(mainTables, "side-by-side", "cases")
		}
		o.show(sideBySideTable(m))
		o.show(worth.Tables(m.ModelResult)...)
		o.Warnings = append(o.Warnings, m.NamedWarnings()...)
	}
	if len(all) == 1 {
		mainTables = append(mainTables, "side-by-side", "cases", "definitions", "monkhouse", "shocks")
	}
	o.Rows = valueRows(v.Models).Frame(v.Simulation)
	o.Document.Calculations = formulas.Sheets(v.Models, simulationNotice(v.Simulation))
	title := v.Models[0].Name
	if len(all) > 1 {
		title = "What γ is worth in " + words.Counted(len(all), "model")
	}
	return o.withMainTables(mainTables...).page(title, "γ is from "+v.Models[0].GammaSource)
}

// valueJSON puts a single model's keys at the top level, and several models in a list.
func valueJSON(models []valuedModel, total valuedTotal) any {
	if len(models) == 1 {
		return struct {
			valuedModel
			valuedTotal
		}{models[0], total}
	}
	return struct {
		Models    []valuedModel `json:"valuations"`
		Simulated bool          `json:"simulated"`
		valuedTotal
	}{Models: models, Simulated: models[0].Simulated, valuedTotal: total}
}

func modelFinding(v valuation.ModelResult) string {
	var headlines []valuation.Headline
	for _, c := range v.Cases {
		headlines = append(headlines, c.Headline)
	}
	return worth.Finding(fmt.Sprintf("%s in “%s”", v.Measure, v.Name), headlines)
}

func sideBySideTable(m valuedModel) *doc.Table {
	t := doc.NewTable("side-by-side", "Side by side: "+m.Name)
	for _, s := range m.Steps {
		row := t.NewRow()
		row.Put("γ", doc.Ratio.Of(s.Gamma))
		row.Put(worth.MeasureHeading(m.ModelResult), doc.Dollars.Of(s.Value))
		row.Put("Change from the first", doc.Dollars.Of(s.FromFirst))
		row.Put("Change from the row above", doc.Dollars.Of(s.FromPrevious))
	}
	return t
}

// valueRows is the table for CSV. With several models, a last column names each row's.
func valueRows(models []valuation.ModelResult) *doc.Table {
	if len(models) == 1 {
		return worth.Rows(models[0])
	}
	t := doc.NewTable("main", "", slices.Concat(worth.Rows(models[0]).Columns, []string{"Model"})...)
	t.Added = 1
	for _, m := range models {
		for _, row := range worth.Rows(m).Rows {
			t.Add(append(row, doc.Text(m.Name))...)
		}
	}
	return t
}
