package prices

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/gamma/dropoff"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/warning"
)

// PutSpec writes each choice of a specification.
func PutSpec(row doc.Row, s dropoff.Spec) {
	row.Put("Model", doc.Whole(s.Model))
	row.Put("Estimator", words.Term(s.Estimator))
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

// modelScales say what each model divides every term by.
var modelScales = [...]string{"", "dividend", "price", "dividend × volatility", "price × volatility"}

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
	t := doc.NewTable("models", "The estimates under each model and estimator", "Model", "Estimate")
	if len(cells) == 0 {
		return t
	}
	t.Note("Each model divides the regression by the quantity that is named. All have %s, and use %s. "+
		"In brackets are %s, which can differ from errors of another kind for the same estimate.",
		otherChoices(cells[0].Spec), words.Counted(cells[0].Events, "dividend"), cmp.Or(covarianceWords[cells[0].Covariance], "standard errors"))
	for _, c := range cells {
		if tuning := tuningSentence(c.Method()); tuning != "" && !slices.Contains(t.Notes, tuning) {
			t.Note("%s", tuning)
		}
	}
	for first := 0; first < len(cells); {
		model := cells[first].Model
		rows := [][]doc.Cell{
			{doc.Text(fmt.Sprintf("%d: %s", model, modelScales[model])), doc.Text("a")},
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

// SpreadSentence says how far θ runs over the grid, and which choice moves it most.
func SpreadSentence(g *dropoff.Grid) string {
	return prose.Joined(rangeSentence(g), choiceSentence(g), spreadCaveat(g))
}

func rangeSentence(g *dropoff.Grid) string {
	fitted := len(g.Cells) - g.Failed
	switch {
	case g.Theta == nil:
		return "No specification of the regression gives a θ."
	case fitted == 1:
		return "Only one specification of the regression gives a θ, and it is " + words.Short(g.Theta.Median) + "."
	}
	return fmt.Sprintf("Across %s of the regression, θ runs from %s to %s, with a median of %s.",
		words.Counted(fitted, "specification"), words.Short(g.Theta.Min), words.Short(g.Theta.Max), words.Short(g.Theta.Median))
}

// choiceSentence names the choice that moves θ most, or is "".
func choiceSentence(g *dropoff.Grid) string {
	if len(g.Effects) == 0 {
		return ""
	}
	most := g.Effects[0]
	return fmt.Sprintf("The choice that moves θ most, by %s on average, is the %s: %s.",
		words.Short(most.Mean), most.Choice, choiceMeanings[most.Choice])
}

// spreadCaveat says what the range over the grid leaves out.
func spreadCaveat(g *dropoff.Grid) string {
	if g.Theta == nil {
		return ""
	}
	var ends []float64
	for _, c := range g.Cells {
		if c.Theta != nil && c.Theta.Low != nil && c.Converged {
			ends = append(ends, *c.Theta.Low, *c.Theta.High)
		}
	}
	text := "The range reflects choices of method, and is not a confidence interval."
	if ends != nil {
		text += " Sampling error widens it to between " + words.Short(min(slices.Min(ends), g.Theta.Min)) +
			" and " + words.Short(max(slices.Max(ends), g.Theta.Max)) + "."
	}
	if ratio := g.ThetaOverA; ratio != nil {
		text += " Relative to cash, a credit is worth " + words.ShortRange(ratio.Min, ratio.Max) + " (θ/a)."
	}
	if g.Failed > 0 {
		text += " " + words.Counted(g.Failed, "other specification") + " gave no θ, or did not converge."
	}
	return text
}

// choiceMeanings says what each choice of a grid is.
var choiceMeanings = map[string]string{
	"window":            "when the fall in price is measured, and against what",
	"model":             "how dividends are weighted",
	"estimator":         "how outliers are treated",
	"constant":          "whether part of the fall is put down to other causes",
	"market adjustment": "whether the market's own movement is allowed for",
	"ex price":          "whether the opening or the closing price is used",
	"yield limit":       "how large a dividend may be",
	"size limit":        "how small a firm may be",
	"security types":    "which kinds of security are included",
}

// EffectTable says how far each choice moves θ.
func EffectTable(g *dropoff.Grid) *doc.Table {
	t := doc.NewTable("effects", "How far each choice moves θ, with the others held fixed", "Choice", "On average", "At most")
	for _, e := range g.Effects {
		name := doc.Cell{Text: e.Choice, Words: prose.Capitalised(e.Choice) + ": " + choiceMeanings[e.Choice]}
		t.Add(name, doc.Ratio.Of(e.Mean), doc.Ratio.Of(e.Max))
	}
	return t
}

// GridSection writes the chapter on other specifications.
func GridSection(s *doc.Section, r *study.Result) {
	g := r.Grid
	if g == nil {
		s.Attach(words.Lacking("Grid", words.WhyForReader(r, plan.Grid)))
		return
	}
	var meaning string
	if g.Theta != nil {
		meaning = dropoffGammaSentence(r, g.Theta.Min, g.Theta.Max)
	}
	sayAll(s, rangeSentence(g), meaning, choiceSentence(g))
	sayAll(s, spreadCaveat(g), "The workbook lists every specification.")
	s.Show(EffectTable(g))
	s.Draw(specificationCurve(r)...)
	s.Show(modelTable(r))
	rows := GridRows(g, warning.Warning.ForReader)
	if r.Simulated {
		rows.Columns = append(rows.Columns, "Simulated")
		for i := range rows.Rows {
			rows.Rows[i] = append(rows.Rows[i], doc.Text(r.Simulation))
		}
	}
	s.Attach(words.Listing("Grid", rows))
}
