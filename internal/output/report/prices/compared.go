package prices

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/warning"
)

func hasTheta(fit sections.ComparedFit) bool { return fit.Theta != nil && fit.Converged }

// firmsBehind counts those that tell θ from a: whose franking changed, or else that were not always fully franked.
func firmsBehind(fit sections.ComparedFit) int {
	if fit.Controls.Firm {
		return fit.Identification.ChangedFirms
	}
	return fit.Identification.Firms
}

// isTested reports whether a difference from θ as estimated has an error that can be relied on.
func isTested(fit sections.ComparedFit, among []sections.ComparedFit) bool {
	return fit.P != nil && !HasFewFirms(fit.Identification) && !HasFewFirms(baseOf(fit, among).Identification)
}

// baseOf returns θ as estimated in a fit's window, which every window has.
func baseOf(fit sections.ComparedFit, among []sections.ComparedFit) sections.ComparedFit {
	at := slices.IndexFunc(among, func(base sections.ComparedFit) bool {
		return base.Approach == sections.AsEstimated && base.Window == fit.Window
	})
	return among[at]
}

func comparedTable(fits []sections.ComparedFit) *doc.Table {
	t := doc.NewTable("who-is-compared", "θ, by who is compared and from when")
	for _, fit := range fits {
		warnings := warning.Without(fit.WarningDetails, warning.HorizonLeftOut) // the count shows it
		difference := cmp.Or(fit.Difference, new(dropoff.Estimate))
		row := t.NewRow()
		row.Put("θ is", t.CiteWarnings(doc.Text(fit.Approach), warnings, fit.Error))
		row.Put("Window", doc.Text(words.Window(fit.Spec)))
		row.Put("Events", doc.Whole(fit.Events))
		row.Put("Firms behind θ", doc.Whole(firmsBehind(fit)))
		row.Put("Effective firms", doc.Whole(int(math.Round(fit.Identification.EffectiveFirms))))
		putTheta(row, fit.Theta)
		row.Put("Difference", ValueCell(fit.Difference))
		row.Put("Its SE", doc.Ratio.Maybe(difference.SE))
		row.Put("p", doc.Probability.Maybe(fit.P))
		if !hasTheta(fit) {
			clear(t.Rows[len(t.Rows)-1][2:])
		}
	}
	t.Note("Low and high bound a 95%% interval. A difference is from θ as estimated in the same window, and its error " +
		"is from a bootstrap of firms that the two fits share. Each p is for that difference alone; tested together, " +
		"n differences each need a p below 0.05/n. The firms behind θ are those that were not always " +
		"fully franked; within firms, they are those whose franking changed.")
	for _, fit := range fits {
		if fit.Approach == sections.WithTraits {
			return t.Note("The traits are %s.", traitWords(fit.Controls))
		}
	}
	return t
}

func traitWords(controls dropoff.Controls) string {
	var names []string
	for _, control := range controls.Names() {
		names = append(names, string(control))
	}
	return words.Listed(names)
}

func comparedChart(all []sections.ComparedFit) []doc.Figure {
	fits := slices.DeleteFunc(slices.Clone(all), func(fit sections.ComparedFit) bool { return !hasTheta(fit) })
	if len(fits) < 2 {
		return nil
	}
	values := []float64{0, 1}
	y := chart.Axis{Max: float64(len(fits))}
	height := func(row int) float64 { return float64(len(fits)-row) - 0.5 }
	label := func(fit sections.ComparedFit) string { return words.Window(fit.Spec) + ": " + string(fit.Approach) }
	for row, fit := range fits {
		values = append(values, fit.Theta.Value, chart.OrNaN(fit.Theta.Low), chart.OrNaN(fit.Theta.High))
		y.Ticks = append(y.Ticks, chart.Tick{At: height(row), Label: fmt.Sprintf("%s (%d)", label(fit), firmsBehind(fit))})
	}
	const labelWidth, rowHeight = 235, 19
	c := chart.New("θ, by who is compared", chart.Fit("θ", values...), y, labelWidth, rowHeight*float64(len(fits)))
	for row, fit := range fits {
		series := chart.Series(0)
		if fit.Approach == sections.AsEstimated {
			series = chart.Neutral
		}
		e := fit.Theta
		c.Across(series, 2.5, label(fit), chart.OrNaN(e.Low), chart.OrNaN(e.High), height(row))
		c.Dots(series, 3.2, 1, chart.Named(label(fit)+": "+doc.Ratio.Format(e.Value), e.Value, height(row)))
	}
	return []doc.Figure{{Chart: c, Caption: "Each θ has its 95% interval, and in brackets the firms behind it."}}
}

// ComparedSentence gives θ within firms, the span of the other approaches, and which differences error leaves.
func ComparedSentence(r *study.Result) string {
	fits := r.Compared
	var clauses []string
	if within := withinFirmsClause(fits); within != "" {
		clauses = append(clauses, within)
	}
	if others := otherApproachesClause(fits); others != "" {
		clauses = append(clauses, others)
	}
	if slices.ContainsFunc(fits, func(fit sections.ComparedFit) bool { return fit.Difference != nil }) {
		clauses = append(clauses, differencesClause(fits))
	}
	if clauses == nil {
		return ""
	}
	if !r.Settings.IsPlain() {
		clauses[0] = "taking θ as estimated to be that of the default lines, and one change at a time: " + clauses[0]
	}
	return prose.Sentence(strings.Join(clauses, "; "))
}

func withinFirmsClause(fits []sections.ComparedFit) string {
	var figures, bases []string
	isUnchanged := false
	for _, fit := range fits {
		if fit.Approach != sections.WithinFirms {
			continue
		}
		isUnchanged = isUnchanged || fit.Events > 0 && fit.Identification.ChangedFirms == 0
		if fit.Difference == nil {
			continue
		}
		theta := WithInterval(fit.Theta)
		if HasFewFirms(fit.Identification) {
			theta = doc.Ratio.Format(fit.Theta.Value) + " (from too few firms to rely on)"
		}
		figures = append(figures, theta+" at the "+string(fit.ExPrice))
		bases = append(bases, doc.Ratio.Format(baseOf(fit, fits).Theta.Value))
	}
	switch {
	case figures != nil:
		return "within firms, as their franking changes, θ is " + words.Listed(figures) +
			", against " + words.Listed(bases) + " as estimated"
	case isUnchanged:
		return "no firm's franking changed, so there is no θ within firms"
	}
	return ""
}

func otherApproachesClause(fits []sections.ComparedFit) string {
	thetas := map[dropoff.ExPrice][]float64{}
	var ways []string
	for _, fit := range fits {
		way := "from before the cum day"
		if fit.Approach == sections.WithTraits {
			way = "allowing for " + traitWords(fit.Controls)
		}
		if !hasTheta(fit) || fit.Approach == sections.AsEstimated || fit.Approach == sections.WithinFirms {
			continue
		}
		thetas[fit.ExPrice] = append(thetas[fit.ExPrice], fit.Theta.Value)
		if !slices.Contains(ways, way) {
			ways = append(ways, way)
		}
	}
	var spans []string
	for _, hour := range []dropoff.ExPrice{dropoff.Close, dropoff.Open} {
		if own := thetas[hour]; own != nil {
			spans = append(spans, words.Between(slices.Min(own), slices.Max(own))+" at the "+string(hour))
		}
	}
	if spans == nil {
		return ""
	}
	return strings.Join(ways, ", or ") + ", θ is " + words.Listed(spans)
}

// differencesClause calls a difference real only by Bonferroni's rule: among n tests, a p below 0.05/n.
func differencesClause(fits []sections.ComparedFit) string {
	const level = 0.05
	tested := slices.DeleteFunc(slices.Clone(fits), func(fit sections.ComparedFit) bool { return !isTested(fit, fits) })
	if len(tested) == 0 {
		return "no difference from θ as estimated has an error that can be relied on"
	}
	var unexplained []string
	for _, fit := range tested {
		if *fit.P < level/float64(len(tested)) {
			unexplained = append(unexplained, fmt.Sprintf("%s at the %s", fit.Approach, fit.ExPrice))
		}
	}
	clause := "of " + words.Counted(len(tested), "difference") + " from θ as estimated, tested together, "
	if unexplained == nil {
		return clause + "none is more than sampling error could explain"
	}
	return clause + fmt.Sprintf("sampling error cannot explain %d (%s)", len(unexplained), words.Listed(unexplained))
}

// ComparedSection writes the chapter on who is compared.
func ComparedSection(s *doc.Section, r *study.Result) {
	if r.Compared == nil {
		return
	}
	s.Say("θ comes from comparing dividends that are franked differently. Where different firms pay them, θ also takes " +
		"in whatever else sets those firms apart. It can be measured within each firm instead, or with the value of " +
		"cash free to differ with a firm's traits; and the drop can start earlier, to take in any run-up.")
	s.Say("%s", ComparedSentence(r))
	s.Draw(comparedChart(r.Compared)...)
	s.Show(comparedTable(r.Compared))
}
