package prices

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/warning"
)

func putModel(row doc.Row, s dropoff.Spec) {
	row.Put("Model", doc.Whole(s.Model))
	row.Put("Estimator", words.Term(s.Estimator))
}

// PutSpec writes each choice of a specification.
func PutSpec(row doc.Row, s dropoff.Spec) {
	putModel(row, s)
	row.Put("Constant", doc.Text(s.Constant))
	row.Put("Market adjust", doc.YesNo(s.MarketAdjust))
	row.Put("Ex price", doc.Text(s.ExPrice))
}

// GridRows is every cell of the grid in full, for CSV, Parquet and the workbook.
func GridRows(g *dropoff.Grid, wording words.Wording) *doc.Table {
	t := doc.NewTable("cells", "Every specification")
	t.Added = 1
	for _, c := range g.Cells {
		row := t.NewRow()
		PutSpec(row, c.Spec)
		row.Put("Max yield", doc.Exact.Of(c.Sample.MaxYield))
		row.Put("Min cap share", doc.Exact.Of(c.Sample.MinCapShare))
		row.Put("Security types", doc.Text(c.Sample.SecurityTypes))
		row.Put("Events", doc.Whole(c.Events))
		row.Put("Firms", doc.Whole(c.Firms))
		row.Put("Covariance", doc.Text(c.Covariance))
		row.Put("Converged", doc.YesNo(c.Converged))
		putNamed(row, "a", c.A)
		putNamed(row, "θ", c.Theta)
		putNamed(row, "θ/a", c.ThetaOverA)
		putNamed(row, "Package", c.Package)
		row.Put("Warnings", words.Warnings(c.WarningDetails, wording))
		row.Put("Error", doc.Text(c.Error))
		row.Put("Window", doc.Text(c.Window()))
	}
	return t
}

func sampleName(s dropoff.SampleChoice) string {
	return fmt.Sprintf("yield %g, size %g, %s", s.MaxYield, s.MinCapShare, s.SecurityTypes)
}

// GridTable has a row for each cell.
func GridTable(g *dropoff.Grid) *doc.Table {
	t := doc.NewTable("grid", "Every specification")
	severalSamples := slices.ContainsFunc(g.Cells, func(c dropoff.Cell) bool { return c.Sample != g.Cells[0].Sample })
	for _, c := range g.Cells {
		sample := ""
		if severalSamples {
			sample = "; " + sampleName(c.Sample)
		}
		name := doc.Cell{Text: c.Spec.String() + sample, Words: words.Spec(c.Spec) + sample}
		row := t.NewRow()
		row.Put("Specification", t.CiteWarnings(name, c.WarningDetails, c.Error))
		row.Put("Events", doc.Whole(c.Events))
		row.Put("a", ValueCell(c.A))
		putEstimate(row, "θ", c.Theta)
		row.Put("θ/a", ValueCell(c.ThetaOverA))
	}
	return t
}

// nearest returns the cells that differ from the main specification only in model and estimator,
// or failing that, those that so differ from the first cell.
func nearest[T any](cells []T, spec func(T) dropoff.Spec, main dropoff.Spec) []T {
	alike := func(to dropoff.Spec) []T {
		return slices.DeleteFunc(slices.Clone(cells), func(c T) bool {
			s := spec(c)
			return s.Model == 0 || s.Constant != to.Constant || s.Window() != to.Window()
		})
	}
	if found := alike(main); len(found) > 0 || len(cells) == 0 {
		return found
	}
	return alike(spec(cells[0]))
}

func otherChoices(s dropoff.Spec) string { return strings.SplitN(s.String(), ", ", 3)[2] }

var modelScales = [...]string{"", "D", "Pcum", "D·σ", "Pcum·σ"}

// modelTable is the field's usual table: models down, estimators across.
func modelTable(r *study.Result) *doc.Table {
	sample := r.Grid.Cells[0].Sample
	if i := slices.IndexFunc(r.Grid.Cells, func(c dropoff.Cell) bool { return c.Events == r.Sample.Kept }); i >= 0 {
		sample = r.Grid.Cells[i].Sample
	}
	cells := nearest(
		slices.DeleteFunc(slices.Clone(r.Grid.Cells), func(c dropoff.Cell) bool { return c.Sample != sample }),
		func(c dropoff.Cell) dropoff.Spec { return c.Spec },
		r.Settings.Plain().Spec(),
	)
	t := doc.NewTable("models", "Model by estimator", "Model", "Estimate")
	if len(cells) == 0 {
		return t
	}
	t.Note("With %s, on %s. Standard errors are in brackets.",
		otherChoices(cells[0].Spec), words.Counted(cells[0].Events, "event"))
	for first := 0; first < len(cells); {
		model := cells[first].Model
		rows := [][]doc.Cell{
			{doc.Text(fmt.Sprintf("%d: by %s", model, modelScales[model])), doc.Text("a")},
			{doc.Text(""), doc.Text("θ")},
			{doc.Text(""), doc.Text("θ/a")},
		}
		for ; first < len(cells) && cells[first].Model == model; first++ {
			c := cells[first]
			if len(t.Rows) == 0 {
				t.Columns = append(t.Columns, words.For(c.Estimator))
			}
			for i, e := range []*dropoff.Estimate{c.A, c.Theta, c.ThetaOverA} {
				shown := ValueCell(e)
				if e != nil && e.SE != nil {
					shown.Marks = "(" + doc.Ratio.Format(*e.SE) + ")"
				}
				if i == 1 {
					shown = t.CiteWarnings(shown, c.WarningDetails, c.Error)
				}
				rows[i] = append(rows[i], shown)
			}
		}
		t.Rows = append(t.Rows, rows...)
	}
	return t
}

// SpreadSentence says how far θ runs over the grid.
func SpreadSentence(g *dropoff.Grid) string {
	if g.Theta == nil {
		return fmt.Sprintf("None of the %d specifications gives a θ.", len(g.Cells))
	}
	s := fmt.Sprintf(
		"Across %d specifications θ runs from %s to %s, with a median of %s",
		len(g.Cells)-g.Failed,
		doc.Ratio.Format(g.Theta.Min),
		doc.Ratio.Format(g.Theta.Max),
		doc.Ratio.Format(g.Theta.Median),
	)
	if r := g.ThetaOverA; r != nil {
		s += fmt.Sprintf(", and θ/a from %s to %s", doc.Ratio.Format(r.Min), doc.Ratio.Format(r.Max))
	}
	s += ". That is a spread of choices, not a confidence interval"
	low := g.Theta.Min
	high := g.Theta.Max
	hasIntervals := false
	for _, c := range g.Cells {
		if c.Theta != nil && c.Theta.Low != nil && c.Converged {
			low = min(low, *c.Theta.Low)
			high = max(high, *c.Theta.High)
			hasIntervals = true
		}
	}
	if hasIntervals {
		s += "; with sampling error θ runs from " + words.Between(low, high)
	}
	s = strings.TrimSpace(s + ". " + ChoiceSentence(g))
	if g.Failed > 0 {
		s += fmt.Sprintf(" Another %d gave no θ, or did not converge.", g.Failed)
	}
	return s
}

// EffectTable says how far each choice moves θ.
func EffectTable(g *dropoff.Grid) *doc.Table {
	t := doc.NewTable("effects", "How far each choice moves θ, the others held fixed", "Choice", "On average", "At most")
	for _, e := range g.Effects {
		t.Add(doc.Text(e.Choice), doc.Ratio.Of(e.Mean), doc.Ratio.Of(e.Max))
	}
	return t
}

// GridSection writes the chapter on other specifications.
func GridSection(s *doc.Section, r *study.Result) {
	if r.Grid == nil {
		s.Attach(words.Lacking("Grid", words.WhyForReader(r, plan.Grid)))
		return
	}
	s.Say("%s", SpreadSentence(r.Grid))
	s.Draw(specificationCurve(r)...)
	s.Show(modelTable(r), EffectTable(r.Grid))
	s.Fold("Every specification", GridTable(r.Grid))
	rows := GridRows(r.Grid, warning.Warning.ForReader)
	if r.Simulated {
		rows.Columns = append(rows.Columns, "Simulated")
		for i := range rows.Rows {
			rows.Rows[i] = append(rows.Rows[i], doc.Text(r.Simulation))
		}
	}
	s.Attach(words.Listing("Grid", rows))
}

// ChoiceSentence names the choice that moves θ most, or is "".
func ChoiceSentence(g *dropoff.Grid) string {
	if g == nil || len(g.Effects) == 0 {
		return ""
	}
	most := g.Effects[0]
	return fmt.Sprintf("The choice that moves θ most is %s: by %s on average, and by up to %s.",
		choiceWords[most.Choice], doc.Ratio.Format(most.Mean), doc.Ratio.Format(most.Max))
}

// choiceWords says what each choice of a grid is.
var choiceWords = map[string]string{
	"window":            "the window (the hour at which the fall in price is measured, and what it is compared with)",
	"model":             "the model (how events are weighted)",
	"estimator":         "the estimator (how outliers are treated)",
	"constant":          "the constant (whether part of the fall is put down to other causes)",
	"market adjustment": "market adjustment (whether the index's move is allowed for)",
	"ex price":          "the ex price (the open or the close)",
	"yield limit":       "the yield limit (how large a dividend may be)",
	"size limit":        "the size limit (how small a firm may be)",
	"security types":    "the security types (which are let in)",
}
