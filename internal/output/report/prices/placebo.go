package prices

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/regress"
)

func accuracyCells(a *dropoff.Accuracy) (bias, rmse, coverage doc.Cell) {
	if a == nil {
		return doc.Ratio.Maybe(nil), doc.Ratio.Maybe(nil), doc.Share.Maybe(nil)
	}
	return doc.Ratio.Of(a.Bias), doc.Ratio.Of(a.RMSE), doc.Share.Maybe(a.Coverage)
}

func putAccuracy(row doc.Row, of string, a *dropoff.Accuracy) {
	bias, rmse, coverage := accuracyCells(a)
	row.Put(of+" bias", bias)
	row.Put(of+" RMSE", rmse)
	row.Put(of+" coverage", coverage)
}

// PlaceboTable starts each row with what putChoices writes of its specification.
func PlaceboTable(results []dropoff.PlaceboResult, s settings.Study, putChoices func(doc.Row, dropoff.Spec)) *doc.Table {
	t := doc.NewTable("placebo", "Placebo: days when the shares did not go ex-dividend")
	t.Note("%s", placeboNote(s, results))
	for _, p := range results {
		shifts := doc.Whole(p.Shifts)
		if p.Failed > 0 {
			shifts = t.Cite(shifts, fmt.Sprintf("%d shifts failed; the first because %s", p.Failed, p.Error))
		}
		row := t.NewRow()
		putChoices(row, p.Spec)
		row.Put("Shifts", shifts)
		putAccuracy(row, "θ", p.Theta)
		putAccuracy(row, "a", p.A)
	}
	return t
}

// placeboNote says what a placebo is, and how its intervals were made.
func placeboNote(s settings.Study, results []dropoff.PlaceboResult) string {
	var main string
	var others []string
	for _, p := range results {
		how := covarianceWords[p.Covariance]
		if p.Covariance == regress.Bootstrap {
			how = fmt.Sprintf("%d bootstrap draws a shift", p.Replicates)
		}
		if s.IsMain(p.Spec) {
			main = how
		} else if own := how + " for " + words.For(p.Estimator); !slices.Contains(others, own) {
			others = append(others, own)
		}
	}
	note := fmt.Sprintf("Each ex-date is shifted by %d to %d trading days, earlier and later, to where the true a and θ are zero. "+
		"Bias is the mean estimate, RMSE is the root mean square error, and coverage is the share of 95%% intervals that include zero.",
		s.Placebo.Nearest, s.Placebo.Farthest)
	if main != "" {
		note += " The main specification's intervals use " + main + "."
	}
	if others != nil {
		note += " Other rows use " + strings.Join(others, ", ") + "."
	}
	if s.Fit.Benchmark != dropoff.Index || s.Fit.Horizon > 0 {
		note += " The main window is " + words.Window(s.Spec()) + "."
	}
	return note
}

func mainPlacebos(r *study.Result) []dropoff.PlaceboResult {
	return nearest(r.Placebo, func(p dropoff.PlaceboResult) dropoff.Spec { return p.Spec }, r.Settings.Spec())
}

func placeboChart(r *study.Result) []doc.Figure {
	var estimators []regress.Estimator
	var byModel [5][]chart.Point
	errors := []float64{0}
	results := mainPlacebos(r)
	for _, p := range results {
		if !slices.Contains(estimators, p.Estimator) {
			estimators = append(estimators, p.Estimator)
		}
		if p.Theta != nil {
			x := float64(slices.Index(estimators, p.Estimator)) + 0.14*(float64(p.Model)-2.5)
			byModel[p.Model] = append(
				byModel[p.Model],
				chart.Named(fmt.Sprintf("%s, model %d", words.For(p.Estimator), p.Model), x, p.Theta.RMSE),
			)
			errors = append(errors, p.Theta.RMSE)
		}
	}
	if len(errors) <= 2 { // one specification is no comparison
		return nil
	}
	x := chart.Axis{Label: "Estimator", Min: -0.5, Max: float64(len(estimators)) - 0.5}
	for i, e := range estimators {
		x.Ticks = append(x.Ticks, chart.Tick{At: float64(i), Label: words.For(e)})
	}
	c := chart.New(
		"Placebo error by estimator",
		x,
		chart.Fit("Typical error of θ", errors...),
		chart.Margin,
		180,
	)
	for model, points := range byModel {
		if points != nil {
			c.Dots(chart.Series(model-1), 4, 1, points...)
			c.Key(chart.Series(model-1), fmt.Sprint("model ", model), true, false)
		}
	}
	return []doc.Figure{
		{
			Chart:   c,
			Caption: "The error is the root mean square, and lower is better. All have " + otherChoices(results[0].Spec) + ".",
		},
	}
}

// placeboSentence says what the main specification finds where the true θ is zero.
func placeboSentence(r *study.Result) string {
	at := slices.IndexFunc(r.Placebo, func(p dropoff.PlaceboResult) bool { return r.Settings.IsMain(p.Spec) })
	if at < 0 {
		return ""
	}
	main := r.Placebo[at]
	if main.Theta == nil {
		return "The main specification gives no θ on those days."
	}
	text := fmt.Sprintf("The main specification finds a θ of %s on average, with a typical error of %s.",
		words.Short(main.Theta.Bias), words.Short(main.Theta.RMSE))
	if main.Theta.Coverage != nil {
		text += " Its 95% interval includes zero in " + doc.Share.Format(*main.Theta.Coverage) + " of the trials."
	}
	if main.Failed > 0 {
		text += " It could not be fitted in " + words.Counted(main.Failed, "other trial") + "."
	}
	return text
}

func placeboPart(s *doc.Section, r *study.Result) {
	if len(r.Placebo) == 0 {
		return
	}
	s.Subheading("A placebo test")
	sayAll(s, "The placebo repeats the study on days when the shares did not go ex-dividend, so the true θ is zero.",
		placeboSentence(r), "The workbook gives the result for every specification.")
	s.Draw(placeboChart(r)...)
	s.Attach(PlaceboTable(r.Placebo, r.Settings, PutSpec).ForReaders())
}
