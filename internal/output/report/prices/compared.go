package prices

import (
	"cmp"
	"fmt"
	"math"
	"slices"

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

func comparedTable(fits []sections.ComparedFit) *doc.Table {
	t := doc.NewTable("who-is-compared", "θ under each approach, and its difference from the usual estimate")
	for _, fit := range fits {
		warnings := warning.Without(fit.WarningDetails, warning.HorizonLeftOut) // the count shows it
		difference := cmp.Or(fit.Difference, new(dropoff.Estimate))
		row := t.NewRow()
		row.Put("θ is", t.CiteWarnings(doc.Cell{Text: string(fit.Approach), Words: approachName(fit)}, warnings, fit.Error))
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
	t.Note("Low and high bound a 95%% interval. Each difference is from the usual estimate in the same window, and its " +
		"standard error comes from a bootstrap of firms that the two share. Each p is for one difference alone. " +
		"When n differences are tested together, each needs a p below 0.05/n.")
	return t.Retitle("θ is", "Approach")
}

func approachName(fit sections.ComparedFit) string {
	switch fit.Approach {
	case sections.AsEstimated:
		return "The usual estimate"
	case sections.WithinFirms:
		return "Within each firm"
	case sections.WithTraits:
		return "Allowing for " + traitWords(fit.Controls)
	case sections.OneDayBefore:
		return "Starting one day earlier"
	case sections.FiveDaysBefore:
		return "Starting five days earlier"
	}
	return string(fit.Approach)
}

func traitWords(controls dropoff.Controls) string {
	var names []string
	for _, control := range controls.Names() {
		names = append(names, string(control))
	}
	return words.Listed(names)
}

// comparedChart has a group for each window, which the usual estimate leads.
func comparedChart(fits []sections.ComparedFit) []doc.Figure {
	forest := thetaForest("θ under each approach", "Firms")
	for _, fit := range fits {
		if fit.Approach == sections.AsEstimated {
			forest.Groups = append(forest.Groups, chart.ForestGroup{Name: prose.Capitalised(windowPhrase(fit.Spec))})
		}
		if !hasTheta(fit) {
			continue
		}
		row := thetaRow(approachName(fit), fit.Theta, doc.Whole(firmsBehind(fit)))
		row.Strong = fit.Approach == sections.AsEstimated
		row.Hollow = fit.Identification.HasFewFirms()
		group := &forest.Groups[len(forest.Groups)-1]
		group.Rows = append(group.Rows, row)
	}
	return forestFigure(forest, "The firms counted are those that did not always frank fully or, "+
		"for the estimate within each firm, those whose franking or tax rate changed.")
}

// withinFirmsSentences give θ within firms at each hour, beside the usual estimate. The first is carried into γ.
func withinFirmsSentences(r *study.Result) string {
	var sentences []string
	isUnchanged := false
	for _, fit := range r.Compared {
		if fit.Approach != sections.WithinFirms {
			continue
		}
		isUnchanged = isUnchanged || fit.Events > 0 && fit.Identification.ChangedFirms == 0
		if fit.Difference == nil {
			continue
		}
		theta := withInterval(fit.Theta)
		if fit.Identification.HasFewFirms() {
			theta = words.Short(fit.Theta.Value) + " (from too few firms to rely on)"
		}
		usual := words.Short(sections.UsualEstimate(fit, r.Compared).Theta.Value)
		if sentences != nil {
			sentences = append(sentences, fmt.Sprintf("At the %s, θ is %s, against %s.", fit.ExPrice, theta, usual))
			continue
		}
		sentences = append(sentences, fmt.Sprintf("When each firm is compared only with itself, θ at the %s is %s, against the usual %s.",
			fit.ExPrice, theta, usual))
		if !fit.Identification.HasFewFirms() {
			sentences = append(sentences, withinFirmsMeaning(r, fit.Theta))
		}
	}
	switch {
	case sentences != nil:
		return prose.Joined(sentences...)
	case isUnchanged:
		return "No firm's franking changed, so θ cannot be estimated by comparing each firm with itself."
	}
	return "Comparing each firm only with itself gives no θ."
}

func withinFirmsMeaning(r *study.Result, theta *dropoff.Estimate) string {
	switch {
	case theta.Covers(0) && theta.Covers(1):
		return "That comparison is too imprecise to say what the credits paid out add to γ."
	case theta.Covers(0):
		return "On that comparison alone, the credits paid out might add nothing to γ."
	case isPossible(theta.Value):
		return dropoffGammaSentence(r, theta.Value)
	}
	return ""
}

// differenceSentences say which differences from the usual estimate are more than chance would give.
func differenceSentences(fits []sections.ComparedFit) string {
	if !slices.ContainsFunc(fits, func(fit sections.ComparedFit) bool { return fit.Difference != nil }) {
		return ""
	}
	tested, significant := sections.JudgeDifferences(fits)
	if len(tested) == 0 {
		return "The differences are not tested, because none has a reliable standard error."
	}
	var effects []string
	hours := map[string][]string{}
	for _, fit := range significant {
		effect := approachSubject(fit) + " raises θ"
		if fit.Difference.Value < 0 {
			effect = approachSubject(fit) + " lowers θ"
		}
		if hours[effect] == nil {
			effects = append(effects, effect)
		}
		hours[effect] = append(hours[effect], "at the "+string(fit.ExPrice))
	}
	var sentences []string
	for _, effect := range effects {
		sentences = append(sentences, effect+" by more than chance would, "+words.Listed(hours[effect])+".")
	}
	switch {
	case len(significant) == 0:
		return "Given the number of comparisons, chance could explain every difference that was tested."
	case len(significant) < len(tested):
		sentences = append(sentences, "Given the number of comparisons, chance could explain the other differences that were tested.")
	}
	return prose.Joined(sentences...)
}

func approachSubject(fit sections.ComparedFit) string {
	if fit.Approach == sections.WithinFirms {
		return "Comparing each firm with itself"
	}
	return approachName(fit)
}

// ComparedSection writes the chapter on differences between firms.
func ComparedSection(s *doc.Section, r *study.Result) {
	if r.Compared == nil {
		return
	}
	if !slices.ContainsFunc(r.Compared, hasTheta) {
		s.Say("Share prices give no θ under any approach, so there is nothing to compare.")
		s.Attach(comparedTable(r.Compared).ForReaders())
		return
	}
	sayAll(s, withinFirmsSentences(r))
	sayAll(s, differenceSentences(r.Compared))
	var basis string
	if !r.Settings.IsPlain() {
		basis = "The usual estimate here is that of the default lines of evidence, and each approach makes one change to it."
	}
	sayAll(s, "The usual estimate compares dividends that are franked differently. Where different firms pay them, "+
		"it can also pick up other differences between those firms. Comparing each firm with itself guards against that, "+
		"and so does allowing for firms' characteristics. Starting earlier captures any rise in price before the ex-date.", basis)
	s.Draw(comparedChart(r.Compared)...)
	s.Fold("The tests of each difference", comparedTable(r.Compared))
}
