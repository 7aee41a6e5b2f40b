package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/run/bridge"
	"example.com/gamma/internal/run/records"
)

func measureName(m bridge.Measure) string {
	names := map[string]string{
		"theta":          "θ",
		"gamma_low":      "the low end of γ",
		"gamma_high":     "the high end of γ",
		"gamma_weighted": "the weighted γ",
		"gamma_dropoff":  "the drop-off line's γ",
		"value_weighted": m.Model + ", at the weighted γ",
		"value_low":      m.Model + ", at the low end",
		"value_high":     m.Model + ", at the high end",
	}
	return names[m.Key]
}

// measureStyle is that of a model's value, or with no model that of γ or θ.
func measureStyle(model string) doc.Style {
	if model != "" {
		return doc.Dollars
	}
	return doc.Ratio
}

// factorKey names a step in CSV, which programs read.
func factorKey(s bridge.Step) string {
	if s.Kind == "data" {
		return "data: " + s.Factor
	}
	if s.Kind == "model" {
		return s.Factor
	}
	return strings.NewReplacer(".", " ", "_", " ").Replace(s.Factor)
}

func isOfDropoff(m bridge.Measure) bool { return strings.HasSuffix(m.Key, "_dropoff") }

// atEnds picks θ and the γs of the range, or one model's values at them.
func atEnds(model string) func(bridge.Measure) bool {
	return func(m bridge.Measure) bool { return m.Model == model && !isOfDropoff(m) }
}

// excerpt shortens a preface or a reason, which would otherwise set the width of a table.
func excerpt(s bridge.Step, value string) string {
	const most = 6
	words := strings.Fields(value)
	if !records.IsInert(s.Factor) || len(words) <= most {
		return value
	}
	return strings.Join(words[:most], " ") + " …"
}

// ofEvidence leaves out the steps that are a study's words or its decision, which the first table has listed.
func ofEvidence(b bridge.Result) *bridge.Result {
	b.Steps = slices.DeleteFunc(slices.Clone(b.Steps), func(s bridge.Step) bool {
		return records.IsInert(s.Factor) || strings.HasPrefix(s.Factor, "decision.")
	})
	return &b
}

// stepTable gives each factor's share of the gap in some measures, beside its effect alone.
func stepTable(b *bridge.Result, name, title string, isShown func(bridge.Measure) bool) *doc.Table {
	t := doc.NewTable(name, title, "Step", "From", "To")
	short := map[string]string{
		"theta":          "θ",
		"gamma_low":      "Low γ",
		"gamma_high":     "High γ",
		"value_low":      "At low γ",
		"value_high":     "At high γ",
		"gamma_weighted": "Weighted γ",
		"value_weighted": "At weighted γ",
		"gamma_dropoff":  "γ",
	}
	start := []doc.Cell{doc.Text("Start"), doc.Text(b.From), doc.Text("")}
	end := []doc.Cell{doc.Text("End"), doc.Text(""), doc.Text(b.To)}
	for _, m := range b.Measures {
		if isShown(m) {
			heading := cmp.Or(short[m.Key], m.Model)
			t.Columns = append(t.Columns, heading, heading+" alone")
			start = append(start, measureStyle(m.Model).Of(m.From), doc.Ratio.Maybe(nil))
			end = append(end, measureStyle(m.Model).Of(m.To), doc.Ratio.Maybe(nil))
		}
	}
	t.Add(start...)
	for _, s := range b.Steps {
		row := []doc.Cell{doc.Text(s.Name), doc.Text(excerpt(s, s.From)), doc.Text(excerpt(s, s.To))}
		for i, m := range b.Measures {
			if isShown(m) {
				style := measureStyle(m.Model)
				row = append(row, style.Of(s.Shares[i]), style.Maybe(s.Alone[i]))
			}
		}
		t.Add(row...)
	}
	t.Add(end...)
	return t
}

// waterfall walks from one side's figure to the other's, a factor at a time.
func waterfall(b *bridge.Result, measure int) doc.Figure {
	m := b.Measures[measure]
	steps := slices.DeleteFunc(slices.Clone(b.Steps), func(s bridge.Step) bool { return s.Shares[measure] == 0 })
	levels := []float64{m.From}
	for _, s := range steps {
		levels = append(levels, levels[len(levels)-1]+s.Shares[measure])
	}
	rows := float64(len(steps) + 2)
	c := chart.New(
		"The bridge in "+measureName(m),
		chart.Fit(measureName(m), levels...),
		chart.Axis{Max: rows},
		14,
		34*rows,
	)
	middle := func(row int) float64 { return rows - float64(row) - 0.72 }
	end := func(row int, label string, value float64) {
		c.Text(chart.At(c.X.Min, middle(row)+0.34), label+": "+doc.Ratio.Format(value))
		c.Dots(chart.Neutral, 5, 1, chart.Named(label, value, middle(row)))
	}
	end(0, b.From, m.From)
	for i, s := range steps {
		y := middle(i + 1)
		label := fmt.Sprintf("%+.3f  %s: %s to %s", s.Shares[measure], s.Name, s.From, s.To)
		series := chart.Series(0)
		if s.Shares[measure] < 0 {
			series = 1
		}
		c.Text(chart.At(c.X.Min, y+0.34), label)
		c.Block(series, chart.Named(label, levels[i], y-0.16), chart.Named(label, levels[i+1], y+0.16))
	}
	end(len(steps)+1, b.To, m.To)
	return doc.Figure{Chart: c, Caption: "Each bar starts where the one above it ends. Its sign says which way it runs."}
}

// noteStillSteps says why the words of a study, and its decision, have no share in the evidence.
func noteStillSteps(t *doc.Table, b *bridge.Result) {
	var inert, chosen []string
	for _, s := range b.Steps {
		if records.IsInert(s.Factor) {
			inert = append(inert, s.Name)
		} else if strings.HasPrefix(s.Factor, "decision.") {
			chosen = append(chosen, s.Name)
		}
	}
	if chosen != nil {
		t.Note("A decision is not evidence, so these move only the decision: %s.", strings.Join(chosen, "; "))
	}
	if inert != nil {
		t.Note("These move none of the figures compared: %s.", strings.Join(inert, "; "))
	}
}

// Bridge says why two runs disagree.
func Bridge(b *bridge.Result) Output {
	simulation := ""
	if b.Simulated {
		simulation = evidence.Simulated
	}
	steps := stepTable(b, "steps", "Each factor's share of the gap", atEnds(""))
	steps.Note("A share is the factor's mean effect over the orders in which the " +
		"factors can be switched, so the shares add up to the gap. " +
		"“Alone” switches that factor and no other; where it differs from the " +
		"share, factors interact. Only point estimates are used.")
	if slices.ContainsFunc(b.Steps, func(s bridge.Step) bool { return s.Factor == "method" }) {
		steps.Note("The method is the release's way of computing a run. Method 2 adds the lines of evidence " +
			"against peers and from futures, and carries forward caps that are dated apart. " +
			"Method 3 values a γ from a line with that line's own θ and F.")
	}
	noteStillSteps(steps, b)
	decision := gapTables(b.Decision, b.From, b.To,
		"The settings and the data are one step, since one side's settings give no figure on the other's data.")
	o := newOutput(b, simulation, append(decision, steps.Warn(b.WarningDetails...))...)
	keyed := stepTable(b, "steps", "", atEnds(""))
	for i, step := range b.Steps {
		keyed.Rows[i+1][0] = doc.Text(factorKey(step))
	}
	o.Rows = keyed.Frame(simulation)
	o.say(gapSentences(b.Decision, b.From, b.To)...)
	s := o.Document.Sections[0]
	var models []string
	var figures []doc.Figure
	for i, m := range b.Measures {
		if m.Model == "" {
			o.say(
				fmt.Sprintf("From %s to %s, %s goes from %s to %s.",
					b.From, b.To, measureName(m), doc.Ratio.Format(m.From), doc.Ratio.Format(m.To)),
			)
			figures = append(figures, waterfall(b, i))
		} else if !isOfDropoff(m) && !slices.Contains(models, m.Model) {
			models = append(models, m.Model)
			s.Show(stepTable(ofEvidence(*b), "dollars", "In dollars: "+m.Model, atEnds(m.Model)))
		}
	}
	if slices.ContainsFunc(b.Measures, isOfDropoff) {
		s.Show(stepTable(ofEvidence(*b), "dropoff", "The main drop-off line, in γ and in dollars", isOfDropoff))
	}
	for _, m := range b.Measures {
		point := map[string]string{"value_weighted": "the weighted γ", "value_dropoff": "the drop-off line's γ"}[m.Key]
		if point != "" {
			o.say(fmt.Sprintf("“%s” at %s goes from %s to %s.",
				m.Model, point, doc.Dollars.Format(m.From), doc.Dollars.Format(m.To)))
		}
	}
	s.Parts = slices.Insert(s.Parts, len(decision), doc.Part{Figures: figures})
	if len(b.Steps) == 0 {
		o.say("The two have the same settings and data.")
	} else if most := b.Steps[0]; most.Shares[0] != 0 {
		o.say(
			fmt.Sprintf("The largest step in %s is %s, at %+.3f.",
				measureName(b.Measures[0]), most.Name, most.Shares[0]),
		)
	}
	if !slices.ContainsFunc(b.Measures, func(m bridge.Measure) bool { return m.Model != "" }) {
		s.Say("No model can be valued on both sides, so there is no bridge in dollars.")
	}
	events := doc.NewTable("events", "Events that the two sides' data give differently")
	for _, e := range b.Events {
		row := events.NewRow()
		row.Put("Code", doc.Text(e.Code))
		row.Put("Ex date", doc.Text(e.ExDate.String()))
		row.Put("Effect on θ", doc.Fine.Maybe(e.Effect))
		row.Put("Difference", doc.Text(e.Change))
	}
	events.RestForReaders = "its author can supply them all"
	if !events.Empty() {
		s.Show(
			events.Note("Each effect is of changing that event alone, under the settings of %s.", b.To).
				First(25, "--table events gives them all"),
		)
	}
	o.Warnings = b.WarningDetails
	return o.page("Why the two studies differ", b.From+" and "+b.To)
}
