package answer

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/support/prose"
)

// DecisionSection is the chapter that leads from the evidence to one γ.
func DecisionSection(s *doc.Section, r *study.Result) {
	if r.Gamma == nil || r.Gamma.Choices == nil {
		return
	}
	choices := choiceTable(r)
	if d := r.Decision(); d != nil {
		s.Say("%s", strings.Join(decisionLead(r, *d), " "))
		if steps := workings(*d); steps != nil {
			s.Say("%s", strings.Join(steps, " "))
		}
		s.Show(basisTable(r, *d))
	} else {
		s.Say("This report makes no decision. One γ would follow from a choice of F and of θ, or of weights on them.")
	}
	s.Show(sensitivityTable(r))
	s.Fold(choices.Title, choices)
	s.Attach(positionTable(r), weightTable(r), weighedSourceTable(r), breakEvenTable(r))
	addWeigher(s, r)
}

// decisionLead gives the decision, and where it lies among the evidence.
func decisionLead(r *study.Result, d gamma.Decision) []string {
	sentences := []string{"The decision is a γ of " + words.Short(d.Gamma) + againstInForce(d) + "."}
	if standing := standingSentence(r, d.Gamma); standing != "" {
		sentences = append(sentences, standing)
	}
	return sentences
}

func againstInForce(d gamma.Decision) string {
	switch {
	case d.InForce == nil:
		return ""
	case d.Gamma == *d.InForce:
		return ", the same as is now in force"
	case d.Gamma > *d.InForce:
		return ", up from " + words.Short(*d.InForce)
	}
	return ", down from " + words.Short(*d.InForce)
}

// workings give each step by which a decision or a position comes to its γ, in a sentence each.
func workings(d gamma.Decision) (sentences []string) {
	if d.FromLines {
		return []string{"It is the weighted mean of the lines of evidence."}
	}
	if d.UnroundedDistribution != nil {
		sentences = append(sentences, roundingSentence("F", *d.UnroundedDistribution, d.RoundDistribution, *d.Distribution))
	}
	if d.UnroundedTheta != nil {
		sentences = append(sentences, roundingSentence("θ", *d.UnroundedTheta, d.RoundTheta, *d.Theta))
	}
	product := beforeRounding(d.Product(), d.Round)
	if d.Distribution != nil {
		sentence := fmt.Sprintf("An F of %s times a θ of %s", doc.Ratio.Format(*d.Distribution), doc.Ratio.Format(*d.Theta))
		if d.Retained != 0 {
			sentence += ", with retained credits valued at " + words.Short(d.Retained) + ","
		}
		sentences = append(sentences, sentence+" gives "+product+".")
	}
	switch {
	case d.Gamma == d.Product():
	case d.Distribution == nil:
		sentences = append(sentences, fmt.Sprintf("It is %s, rounded to the nearest %g.", product, d.Round))
	default:
		sentences = append(sentences, fmt.Sprintf("That is rounded to the nearest %g.", d.Round))
	}
	return sentences
}

func roundingSentence(symbol string, unrounded, multiple, rounded float64) string {
	return fmt.Sprintf("%s is rounded from %s to %s, the nearest %g.",
		symbol, beforeRounding(unrounded, multiple), words.Short(rounded), multiple)
}

// beforeRounding writes a figure with places enough that a reader who rounds it gets the same result.
func beforeRounding(v, multiple float64) string {
	rounded := func(v float64) float64 {
		d, _ := gamma.Judgement{Gamma: &v, Round: multiple}.Decide() // a failure gives 0, and so more places
		return d.Gamma
	}
	for places := 3; places <= 12 && multiple != 0; places++ {
		shown := strconv.FormatFloat(v, 'f', places, 64)
		read, _ := strconv.ParseFloat(shown, 64) // it was just written from a number
		if rounded(read) == rounded(v) {
			return shown
		}
	}
	return doc.Ratio.Format(v)
}

// standingSentence says where a γ lies against each view's main range.
func standingSentence(r *study.Result, value float64) string {
	var sides []string
	for _, view := range views(r) {
		if span := mainRange(r, view); span != nil {
			ends := words.ShortRange(span.Low, span.High)
			sides = append(sides, sideOf(value, span)+" the range of "+viewNames[view]+" ("+ends+")")
		}
	}
	if sides == nil {
		return ""
	}
	sentence := "it lies " + strings.Join(sides, ", and ")
	if r.Gamma.Evidence.Distribution != nil {
		sentence = "with every estimate of θ taken at the decision's F, " + sentence
	}
	return prose.Sentence(sentence)
}

// sideOf goes by the figures as they are shown, so that 0.50 is never said to be above 0.50.
func sideOf(value float64, span *gamma.Range) string {
	shown := func(v float64) float64 {
		read, _ := strconv.ParseFloat(words.Short(v), 64) // it was just written from a number
		return read
	}
	switch {
	case value < span.Low && shown(value) < shown(span.Low):
		return "below"
	case value > span.High && shown(value) > shown(span.High):
		return "above"
	}
	return "within"
}

// basisTable lists each F and θ to which a decision gives weight, with the decision's warnings.
func basisTable(r *study.Result, d gamma.Decision) *doc.Table {
	type part struct {
		of string
		gamma.Weighting
	}
	var parts []part
	for _, w := range d.DistributionWeights {
		parts = append(parts, part{of: "F", Weighting: w})
	}
	for _, w := range d.ThetaWeights {
		parts = append(parts, part{of: "θ", Weighting: w})
	}
	for _, row := range r.Gamma.Evidence.Rows {
		if d.FromLines {
			line := gamma.Quantity{Source: row.Name, Value: row.Gamma, From: row.Theta.From, To: row.Theta.To}
			parts = append(parts, part{of: "γ", Weighting: gamma.Weighting{Quantity: line, Share: row.Share}})
		}
	}
	parts = slices.DeleteFunc(parts, func(p part) bool { return p.Share == 0 })
	hasWeights := slices.ContainsFunc(parts, func(p part) bool { return p.Share != 1 })

	t := doc.NewTable("basis", "What the decision rests on")
	for _, p := range parts {
		name := figureName(r, p.ID)
		if d.FromLines {
			name = p.Source
		}
		row := t.NewRow()
		row.Put("For", doc.Text(p.of))
		row.Put("Evidence", doc.Text(name))
		row.Put("Period", doc.Text(periodOf(p.Quantity)))
		row.Put("Value", doc.Ratio.Of(p.Value))
		if hasWeights {
			row.Put("Weight", doc.Share.Of(p.Share))
		}
	}
	if d.SE != nil {
		t.Note("Sampling error alone gives the decision's γ a standard error of %s.", doc.Ratio.Format(*d.SE))
	}
	return t.Warn(d.WarningDetails...)
}
