package worth

import (
	"slices"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
)

// Section is the chapter on what γ is worth: the networks' revenue, the user's other models, and then one table
// of the other built-in models.
func Section(s *doc.Section, r *study.Result) {
	if r.Valuations == nil {
		return
	}
	networks := r.Networks()
	main := r.Gamma.Evidence.Main.Overall
	points := compared(study.Choices(r.Gamma))
	if len(networks) > 0 {
		revenueSection(s, NewRevenue(networks, r.TotalRevenue, r.Valuations), main)
	}
	var examples []valuation.ModelResult
	for _, v := range r.Valuations {
		switch {
		case networks.Contains(v.Model):
		case v.Model.IsExample():
			examples = append(examples, v)
		default:
			otherModel(s, v, points, main)
		}
	}
	builtInModels(s, examples, points)
}

// compared returns the choices that a table compares: the ends of the main range only if there is no decision.
func compared(choices []valuation.Choice) []valuation.Choice {
	if len(choices) == 0 || choices[0].Kind != valuation.AtDecision {
		return choices
	}
	return slices.DeleteFunc(slices.Clone(choices), func(c valuation.Choice) bool { return c.Kind.IsEnd() })
}

func revenueSection(s *doc.Section, r Revenue, main *gamma.Range) {
	s.Say("%s", r.Finding())
	s.Show(r.Tables()...)
	choices := r.choices()
	revenueAt := func(p valuation.Point) *float64 { return r.networks.At(p).Revenue }
	s.Draw(valueChart("Allowed revenue", r.subject(), revenueAt, choices, main, r.basis.MovesWithTheta))
	s.Explore(slider("Revenue at any γ", choices, func(p valuation.Point) []namedCell {
		total := r.networks.At(p)
		if total.Revenue == nil {
			return nil
		}
		cells := []namedCell{{heading: "Allowed revenue", cell: doc.Millions.Maybe(total.Revenue)}}
		if total.PerCustomer != nil {
			cells = append(cells, namedCell{heading: perCustomerHeading, cell: doc.Cents.Maybe(total.PerCustomer)})
		}
		return cells
	}))
	pairsSection(s, r)
	for _, v := range r.results {
		s.Fold(v.Name+" in full", Tables(v)...)
	}
	s.Attach(r.ByNetwork())
}

// otherModel values a model of the user's own that is not a network.
func otherModel(s *doc.Section, v valuation.ModelResult, choices []valuation.Choice, main *gamma.Range) {
	s.Subheading(v.Name)
	t := doc.NewTable("values", MeasureHeading(v))
	var valued []valuation.Headline
	for _, c := range choices {
		h := v.Model.HeadlineAt(c.Point)
		if h == nil {
			t.Note("%s", notValued(c.Name, c.Gamma))
			continue
		}
		valued = append(valued, *h)
		row := t.NewRow()
		row.Put("Valued at", doc.Text(c.Name))
		putHeadline(row, v, *h)
	}
	if len(valued) > 0 && choices[0].Kind == valuation.AtDecision && choices[0].SameAs(valued[0].Point) {
		valued = valued[:1]
	}
	if len(valued) > 0 {
		s.Say("%s", Finding(v.Measure, valued))
	}
	s.Show(t)
	valueAt := func(p valuation.Point) *float64 {
		if h := v.Model.HeadlineAt(p); h != nil {
			return &h.Value
		}
		return nil
	}
	s.Draw(valueChart(MeasureHeading(v), "“"+v.Name+"”", valueAt, choices, main, v.Model.MovesWithTheta()))
	s.Draw(waccCharts(v, main)...)
	s.Explore(slider(v.Name+" at any γ", choices, func(p valuation.Point) []namedCell {
		if h := v.Model.HeadlineAt(p); h != nil {
			return headlineCells(v, *h)
		}
		return nil
	}))
	s.Fold(v.Name+" in full", Tables(v)...)
}

// builtInModels gives each one row, and leaves its workings to the workbook.
func builtInModels(s *doc.Section, examples []valuation.ModelResult, choices []valuation.Choice) {
	if examples == nil {
		return
	}
	const mostColumns = 4
	choices = choices[:min(len(choices), mostColumns)]
	t := doc.NewTable("illustrations", "Built-in models of made-up firms")
	for _, v := range examples {
		row := t.NewRow()
		row.Put("Model", t.Cite(doc.Text(v.Name), "source: "+v.Source))
		row.Put("What is valued", doc.Text(v.Measure))
		for _, c := range choices {
			heading := c.Name + ", γ = " + doc.Short.Format(c.Gamma)
			row.Put(heading, doc.Millions.Of(v.Model.Dollars(c.Point)))
		}
	}
	s.Show(t)
	for _, v := range examples {
		s.Attach(Tables(v)...)
	}
}
