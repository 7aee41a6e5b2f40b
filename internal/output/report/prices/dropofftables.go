package prices

import (
	"fmt"

	"example.com/gamma/dropoff"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/regress"
)

// FitTables give the main specification in full.
func FitTables(r *study.Result) []*doc.Table {
	d := r.Dropoff
	ratios := ratioTable(d)
	if d.Theta != nil {
		ratios.Note("%s", separationSentences(d))
	}
	constants := constantTable(d)
	if d.Theta != nil && !constants.Empty() {
		constants.Note("%s", prose.Joined(riskSentence(d), reconciliationSentence(d)))
	}
	return []*doc.Table{estimateTable(d), exclusionTable(r), testTable(d), ratios, periodTable(d), constants, leastSquaresTable(d)}
}

func errorsUsed(r dropoff.Result) string {
	switch {
	case r.Matrix == nil:
		return "no standard errors"
	case r.Covariance == regress.Bootstrap:
		return fmt.Sprintf("standard errors from %s bootstrap draws of firms", doc.Whole(r.Replicates))
	case r.Covariance == regress.CR2 && r.Theta != nil && r.Theta.DF != nil:
		return fmt.Sprintf("CR2 errors, on %.1f degrees of freedom for θ", *r.Theta.DF)
	}
	return covarianceWords[r.Covariance]
}

func estimateTable(d *sections.Dropoff) *doc.Table {
	t := doc.NewTable("estimates", "Drop-off regression: "+d.Spec.String())
	t.TitleForReaders = "What the market pays for cash and for credits"
	add := func(name string, e *dropoff.Estimate, failure string) {
		row := t.NewRow()
		row.Put("Quantity", t.Cite(quantityCell(name), failure))
		putEstimate(row, "Value", e)
	}
	t.NoteForEach(
		fmt.Sprintf("%s of %s; %s.", words.Counted(d.Events, "event"), words.Counted(d.Firms, "firm"), errorsUsed(d.Result)),
		fmt.Sprintf("Specification: %s, with %s. SE is the standard error.", words.Spec(d.Spec), errorsUsed(d.Result)),
	)
	if d.Package != nil {
		t.Note("The package is a dollar of cash together with its full credit, at a tax rate of %g%%.", 100*d.TaxRate)
	}
	add("a", d.A, "")
	add("θ", d.Theta, "")
	add("θ/a", d.ThetaOverA, "")
	add("package", d.Package, "")
	for _, effect := range d.ControlEffects {
		add(controlLabel(effect.Name), &effect.Estimate, "")
	}
	if note := controlsNote(d.Controls); note != "" {
		t.Note("%s", note)
	}
	if d.Intercept != nil {
		add("constant", d.Intercept, "")
	}
	for _, given := range d.GivenA {
		add(fmt.Sprintf("θ given a = %g", given.A), given.Theta, given.Error)
	}
	if d.Correlation != nil {
		correlation := withMinusSigns("The estimates of a and θ have a correlation of " + words.Short(*d.Correlation))
		t.NoteForEach(
			correlation+". θ/a has Fieller's interval.",
			correlation+". The interval for θ/a is Fieller's, which allows for error in both.",
		)
	}
	return t.Warn(d.WarningDetails...)
}

// controlsNote says whose a is, where controls let it differ.
func controlsNote(c dropoff.Controls) string {
	const traits = " Each trait is measured as a logarithm, in standard deviations."
	hasTraits := c.Yield || c.Size || c.Volatility
	switch {
	case c.Firm && hasTraits:
		return "Here a, θ/a and the package are those of a firm with average traits that otherwise never franks." + traits
	case c.Firm:
		return "Here a, θ/a and the package are those of a firm that otherwise never franks."
	case hasTraits:
		return "Here a, θ/a and the package are those of a dividend with average traits." + traits
	}
	return ""
}

func controlLabel(control dropoff.Control) string {
	if control == dropoff.FirmControl {
		return "θ between firms, less θ"
	}
	return "change in a with " + string(control)
}

var hypothesisWords = map[string]string{
	"θ = 0":       "A credit is worth nothing (θ = 0)",
	"a = 1":       "Cash is worth its face value (a = 1)",
	"package = 1": "A fully franked dollar is worth one dollar",
}

func testTable(d *sections.Dropoff) *doc.Table {
	t := doc.NewTable("tests", "Tests of the estimates", "Null hypothesis", "t", "p")
	if why := whyUntested(d); why != "" {
		return t.Note("No test is given, because %s.", why)
	}
	for _, test := range d.Tests {
		t.Add(doc.Cell{Text: test.Null, Words: hypothesisWords[test.Null]}, doc.Ratio.Of(test.Statistic), doc.Probability.Of(test.P))
	}
	return t
}

// exclusionTable sets θ with the study's exclusions beside θ without them.
func exclusionTable(r *study.Result) *doc.Table {
	t := doc.NewTable("exclusions", "With and without the study's exclusions")
	if r.Dropoff.WithExcluded == nil {
		return t
	}
	add := func(name string, fit dropoff.Result) {
		row := t.NewRow()
		row.Put("Sample", doc.Text(name))
		row.Put("Events", doc.Whole(fit.Events))
		row.Put("a", ValueCell(fit.A))
		putEstimate(row, "θ", fit.Theta)
	}
	add("with the exclusions", r.Dropoff.Result)
	add("without them", *r.Dropoff.WithExcluded)
	return noteExclusions(t, r.Settings.Sample.Exclusions)
}

func noteExclusions(t *doc.Table, exclusions []settings.Exclusion) *doc.Table {
	for _, x := range exclusions {
		t.Note("Excluded: %s: %s", x.Subject(), x.Reason)
	}
	return t
}

func ratioTable(d *sections.Dropoff) *doc.Table {
	t := doc.NewTable("ratios", "The fall in price for each dollar of cash dividend", "Group", "Events", "Firms", "Mean", "Median")
	for _, g := range d.Ratios {
		t.Add(doc.Text(g.Group), doc.Whole(g.Events), doc.Whole(g.Firms), doc.Ratio.Of(g.Mean), doc.Ratio.Of(g.Median))
	}
	return t.Retitle("Events", "Dividends")
}

// leastSquaresTable sets the three usual kinds of standard error side by side, as published studies do.
func leastSquaresTable(d *sections.Dropoff) *doc.Table {
	t := doc.NewTable("ols-errors", "Least squares, with three kinds of standard error")
	if d.LeastSquares == nil {
		return t
	}
	headings := map[regress.CovarianceKind]string{
		regress.Classical: "Classical SE",
		regress.HC1:       "White SE",
		regress.Firm:      "Clustered SE",
	}
	add := func(name string, of func(dropoff.Result) *dropoff.Estimate) {
		if of(d.LeastSquares[0]) == nil {
			return
		}
		row := t.NewRow()
		row.Put("Quantity", quantityCell(name))
		row.Put("Value", ValueCell(of(d.LeastSquares[0])))
		for _, fit := range d.LeastSquares {
			row.Put(headings[fit.Covariance], errorCell(of(fit)))
		}
	}
	add("a", func(fit dropoff.Result) *dropoff.Estimate { return fit.A })
	add("θ", func(fit dropoff.Result) *dropoff.Estimate { return fit.Theta })
	add("package", func(fit dropoff.Result) *dropoff.Estimate { return fit.Package })
	return t.Note("These are by %s, for comparison with published studies. White's errors allow some dividends to be "+
		"noisier than others. Clustered errors also allow a firm's dividends to move together.",
		words.For(d.LeastSquares[0].Estimator))
}
