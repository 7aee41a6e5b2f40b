package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/run/bridge"
	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/internal/support/prose"
)

func measureName(m bridge.Measure) string {
	names := map[string]string{
		"theta":           "θ",
		"gamma_low":       "the low end of γ",
		"gamma_high":      "the high end of γ",
		"gamma_weighted":  "the weighted γ",
		"gamma_main_low":  "the low end of the main range",
		"gamma_main_high": "the high end of the main range",
		"gamma_dropoff":   "the drop-off line's γ",
		"value_weighted":  m.Model + ", at the weighted γ",
		"value_low":       m.Model + ", at the low end",
		"value_high":      m.Model + ", at the high end",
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
	return func(m bridge.Measure) bool { return m.Model == model && !isOfDropoff(m) && !m.IsOfMainRange() }
}

// excerpt shortens a preface or a reason, which would otherwise set the width of a table.
func excerpt(s bridge.Step, value string) string {
	const most = 10
	words := strings.Fields(value)
	if !records.IsDescriptive(s.Factor) || len(words) <= most {
		return value
	}
	return strings.Join(words[:most], " ") + " …"
}

// ofEvidence leaves out the steps that are a study's words or its decision, which the first table has listed.
func ofEvidence(b bridge.Bridge) *bridge.Bridge {
	b.Steps = slices.DeleteFunc(slices.Clone(b.Steps), func(s bridge.Step) bool {
		return records.IsDescriptive(s.Factor) || strings.HasPrefix(s.Factor, "decision.")
	})
	return &b
}

// moving narrows a choice of measures to those in which some step has a share.
func moving(b *bridge.Bridge, isChosen func(bridge.Measure) bool) func(bridge.Measure) bool {
	return func(m bridge.Measure) bool {
		i := slices.Index(b.Measures, m)
		hasShare := func(s bridge.Step) bool { return !compare.Close(m.From+s.Shares[i], m.From) }
		return isChosen(m) && slices.ContainsFunc(b.Steps, hasShare)
	}
}

// stepTable gives each factor's share of the gap in some measures, beside its effect alone.
func stepTable(b *bridge.Bridge, name, title string, isShown func(bridge.Measure) bool) *doc.Table {
	t := doc.NewTable(name, title, "Step", "From", "To")
	short := map[string]string{
		"theta":           "θ",
		"gamma_low":       "Low γ",
		"gamma_high":      "High γ",
		"value_low":       "At low γ",
		"value_high":      "At high γ",
		"gamma_weighted":  "Weighted γ",
		"value_weighted":  "At weighted γ",
		"gamma_dropoff":   "γ",
		"gamma_main_low":  "Low γ",
		"gamma_main_high": "High γ",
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
func waterfall(b *bridge.Bridge, measure int) doc.Figure {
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
	return doc.Figure{Chart: c, Caption: "Each bar starts where the one above it ends. Its sign gives its direction."}
}

// noteStepsWithoutShares says why the words of a study, and its decision, have no share in the evidence.
func noteStepsWithoutShares(t *doc.Table, b *bridge.Bridge) {
	var descriptive, chosen []string
	for _, s := range b.Steps {
		if records.IsDescriptive(s.Factor) {
			descriptive = append(descriptive, s.Name)
		} else if strings.HasPrefix(s.Factor, "decision.") {
			chosen = append(chosen, s.Name)
		}
	}
	if chosen != nil {
		t.Note("A decision is not evidence, so these move only the decision: %s.", strings.Join(chosen, "; "))
	}
	if descriptive != nil {
		t.Note("These differ too, but move none of the figures compared: %s.", strings.Join(descriptive, "; "))
	}
}

// Bridge says why two runs disagree. Where both have a decision it leads with that, and otherwise with the evidence.
func Bridge(b *bridge.Bridge) Output {
	simulation := ""
	if b.Simulated {
		simulation = evidence.Simulated
	}
	causes := causesTable(b.Decision, b.From, b.To,
		"The settings and the data are one step, because one run's settings give no figure on the other's data.")
	o := newOutput(b, simulation)
	o.say(decisionSentences(b.Decision, b.From, b.To)...)
	if !bothDecide(b.Decision) {
		o.say(evidenceSentences(b)...)
	}
	o.say(coverageSentences(b.Coverage)...)

	s := o.Document.Sections[0]
	if bothDecide(b.Decision) {
		s.Show(causes.Warn(b.WarningDetails...), differencesTable(b))
		s.Fold("How the evidence moved", evidenceTables(b)...)
		s.Attach(gapData(b.Decision, b.From, b.To))
		o = o.withMainTables("causes", "changes", "events")
	} else {
		s.Draw(waterfalls(b)...)
		s.Show(evidenceTables(b)...)
		o = o.withMainTables("steps", "main", "dollars", "events")
	}
	s.Show(coverageTable(b.Coverage), changedEventsTable(b))

	keyed := stepTable(b, "steps", "", atEnds(""))
	for i, step := range b.Steps {
		keyed.Rows[i+1][0] = doc.Text(factorKey(step))
	}
	o.Rows = keyed.Frame(simulation)
	o.Warnings = b.WarningDetails
	return o.page("Why the two studies differ", b.From+" and "+b.To)
}

// differencesTable lists each setting, kind of data and model that differs.
func differencesTable(b *bridge.Bridge) *doc.Table {
	t := doc.NewTable("changes", "What changed")
	for _, s := range b.Steps {
		row := t.NewRow()
		row.Put("Setting or data", doc.Text(prose.Capitalised(s.Name)))
		row.Put("From", doc.Text(excerpt(s, s.From)))
		row.Put("To", doc.Text(excerpt(s, s.To)))
	}
	return t
}

// waterfalls draws each γ or θ that any step moves.
func waterfalls(b *bridge.Bridge) (figures []doc.Figure) {
	isMovingRatio := moving(b, func(m bridge.Measure) bool { return m.Model == "" })
	for i, m := range b.Measures {
		if isMovingRatio(m) && (!m.IsOfMainRange() || hasCrossChecks(b)) {
			figures = append(figures, waterfall(b, i))
		}
	}
	return figures
}

// evidenceTables give each factor's share in θ, in the ranges of γ and in dollars.
func evidenceTables(b *bridge.Bridge) []*doc.Table {
	tables := []*doc.Table{evidenceSteps(b)}
	isMovingMain := moving(b, bridge.Measure.IsOfMainRange)
	if hasCrossChecks(b) && slices.ContainsFunc(b.Measures, isMovingMain) {
		const title = "The main range of γ, without the cross-checks"
		tables = append(tables, stepTable(ofEvidence(*b), "main", title, bridge.Measure.IsOfMainRange))
	}
	return append(tables, dollarSteps(b)...)
}

// measureOf returns the position of the γ or θ with that key, or −1.
func measureOf(b *bridge.Bridge, key string) int {
	return slices.IndexFunc(b.Measures, func(m bridge.Measure) bool { return m.Key == key })
}

// hasCrossChecks reports whether the main range is other than the whole range, in either run.
func hasCrossChecks(b *bridge.Bridge) bool {
	return slices.ContainsFunc([]string{"low", "high"}, func(end string) bool {
		main := measureOf(b, "gamma_main_"+end)
		whole := measureOf(b, "gamma_"+end)
		return main >= 0 && whole >= 0 &&
			(b.Measures[main].From != b.Measures[whole].From || b.Measures[main].To != b.Measures[whole].To)
	})
}

// evidenceSentences say how θ and γ move, and what moves each most. They leave out a figure that does not move.
func evidenceSentences(b *bridge.Bridge) []string {
	if len(b.Steps) == 0 {
		return []string{fmt.Sprintf("The two have the same settings and data: %s and %s.", b.From, b.To)}
	}
	keys := []string{"theta", "gamma_low", "gamma_high"}
	if hasCrossChecks(b) {
		keys = []string{"theta", "gamma_main_low", "gamma_main_high"}
	}
	var sentences []string
	for _, key := range keys {
		i := measureOf(b, key)
		if i < 0 || isZero(doc.Ratio, b.Measures[i].Gap) {
			continue
		}
		m := b.Measures[i]
		movement := fmt.Sprintf("%s goes from %s to %s", measureName(m), doc.Ratio.Format(m.From), doc.Ratio.Format(m.To))
		if sentences == nil {
			movement = fmt.Sprintf("from %s to %s, %s", b.From, b.To, movement)
		}
		sentences = append(sentences, prose.Sentence(movement+largestCause(b.Steps, i)))
	}
	if sentences == nil {
		return []string{fmt.Sprintf("From %s to %s, neither θ nor the range of γ moves by as much as 0.001.", b.From, b.To)}
	}
	return sentences
}

// largestCause names the step that moves a measure most, in words that end a sentence.
func largestCause(steps []bridge.Step, measure int) string {
	causes := slices.DeleteFunc(slices.Clone(steps), func(s bridge.Step) bool { return s.Shares[measure] == 0 })
	if len(causes) == 0 {
		return ""
	}
	most := slices.MaxFunc(causes, func(a, b bridge.Step) int {
		return cmp.Compare(math.Abs(a.Shares[measure]), math.Abs(b.Shares[measure]))
	})
	if len(causes) == 1 {
		return ", because of " + most.Name
	}
	return fmt.Sprintf("; the largest step is %s (%s)", most.Name, withSign(doc.Ratio, most.Shares[measure]))
}

// evidenceSteps is the table of every factor's share in θ and the ends of γ.
func evidenceSteps(b *bridge.Bridge) *doc.Table {
	t := stepTable(b, "steps", "Each factor's share of the gap", atEnds(""))
	t.Note("A factor's share is its mean effect over the orders in which the factors could be changed, so the shares add up. " +
		"“Alone” changes that factor and no other; where it differs from the share, factors interact. " +
		"Only point estimates are used.")
	if slices.ContainsFunc(b.Steps, func(s bridge.Step) bool { return s.Factor == "method" }) {
		t.Note("%s", methodNote())
	}
	noteStepsWithoutShares(t, b)
	if !slices.ContainsFunc(b.Measures, func(m bridge.Measure) bool { return m.Model != "" }) {
		t.Note("No model can be valued in both runs, so there is no bridge in dollars.")
	}
	if !bothDecide(b.Decision) {
		t.Warn(b.WarningDetails...)
	}
	return t
}

// methodNote says what a method is, and how each differs from the one before.
func methodNote() string {
	note := "The method is the way in which a release computes a run."
	for _, r := range release.All() {
		if r.Effect != "" {
			note += fmt.Sprintf(" Method %d %s.", r.Method, r.Effect)
		}
	}
	return note
}

// dollarSteps has a table for each model, and one for the main drop-off line.
func dollarSteps(b *bridge.Bridge) (tables []*doc.Table) {
	add := func(name, title string, isChosen func(bridge.Measure) bool) {
		if slices.ContainsFunc(b.Measures, isChosen) {
			tables = append(tables, stepTable(ofEvidence(*b), name, title, isChosen))
		}
	}
	for _, ofModel := range lists.GroupBy(b.Measures, func(m bridge.Measure) string { return m.Model }) {
		if model := ofModel[0].Model; model != "" {
			add("dollars", "In dollars: "+model, atEnds(model))
		}
	}
	add("dropoff", "The main drop-off line, in γ and in dollars", isOfDropoff)
	return tables
}

func changedEventsTable(b *bridge.Bridge) *doc.Table {
	t := doc.NewTable("events", "Dividends on which the two runs' data differ")
	if len(b.Events) == 0 {
		return t
	}
	for _, e := range b.Events {
		row := t.NewRow()
		row.Put("Code", doc.Text(e.Code))
		row.Put("Ex date", doc.Text(e.ExDate.String()))
		row.Put("Effect on θ", doc.Fine.Maybe(e.Effect))
		row.Put("Difference", doc.Text(e.Change))
	}
	t.RestForReaders = "its author can supply them all"
	return t.Note("Each effect is that of changing one dividend alone, under the settings of %s.", b.To).
		First(25, "--table events gives them all")
}
