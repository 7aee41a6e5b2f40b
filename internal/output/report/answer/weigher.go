package answer

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/formulas"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
)

func decisionOrNone(r *study.Result) gamma.Decision {
	return *cmp.Or(r.Decision(), new(gamma.Decision))
}

// choiceOf returns every F and θ of a run, with the weights of a decision.
func choiceOf(r *study.Result, d gamma.Decision) doc.Choice {
	distribution := cmp.Or(d.UnroundedDistribution, d.Distribution)
	theta := cmp.Or(d.UnroundedTheta, d.Theta)
	c := doc.Choice{
		Distributions:     optionsOf(r, r.Gamma.Choices.Distributions, d.DistributionWeights, distribution),
		Thetas:            optionsOf(r, r.Gamma.Choices.Thetas, d.ThetaWeights, theta),
		Retained:          d.Retained,
		Round:             d.Round,
		RoundDistribution: d.RoundDistribution,
		RoundTheta:        d.RoundTheta,
	}
	if r.Gamma.Decision != nil && d.Distribution == nil {
		c.Gamma = &d.Unrounded
	}
	return c
}

// withWeightsOnFigures gives the weighted mean of lines the weights that it comes to: w on each F, and w·F on each θ.
// Where that would be a negative weight, F and θ stay as stated numbers. Any other decision is returned as it is.
func withWeightsOnFigures(d gamma.Decision, lines []gamma.Estimate) gamma.Decision {
	if !d.FromLines {
		return d
	}
	d.Retained = tidy(d.Retained)
	isNegative := func(l gamma.Estimate) bool { return l.Weight*l.Distribution.Value < 0 }
	if d.Distribution == nil || slices.ContainsFunc(lines, isNegative) {
		return d
	}
	for _, l := range lines {
		if l.Weight > 0 {
			f := gamma.Weighting{Quantity: l.Distribution, Weight: l.Weight}
			theta := gamma.Weighting{Quantity: l.Theta, Weight: l.Weight * l.Distribution.Value}
			d.DistributionWeights = append(d.DistributionWeights, f)
			d.ThetaWeights = append(d.ThetaWeights, theta)
		}
	}
	return d
}

// tidy removes floating-point error from the last digits of a sum.
func tidy(v float64) float64 {
	tidied, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 14, 64), 64) // it was just written from a number
	return tidied
}

// optionsOf lists the figures, and then the stated number. That is mean, where no figure has weight.
func optionsOf(r *study.Result, figures []gamma.Quantity, weights []gamma.Weighting, mean *float64) []doc.Option {
	undecided := r.Settings
	undecided.Decision = nil
	var options []doc.Option
	place := func(q gamma.Quantity) int {
		i := slices.IndexFunc(options, func(o doc.Option) bool { return o.ID == q.ID })
		if i < 0 {
			i = len(options)
			options = append(options, doc.Option{
				ID:          q.ID,
				Name:        figureName(r, q.ID),
				Value:       &q.Value,
				MustBeNamed: undecided.Quotes(q.ID) && !undecided.Uses(q.ID),
			})
		}
		return i
	}
	for _, q := range figures {
		if q.ID != "" {
			place(q)
		}
	}
	stated := doc.Option{Name: "A stated number", Value: mean}
	for _, w := range weights {
		if w.ID != "" {
			i := place(w.Quantity)
			options[i].Weight = tidy(options[i].Weight + w.Weight)
			stated.Value = nil
		}
	}
	if stated.Value != nil {
		stated.Weight = 1
	}
	return append(options, stated)
}

// Calculations returns the workbook's sheets of formulas.
func Calculations(r *study.Result, banner string) []doc.Calculation {
	if r.Gamma == nil {
		return nil
	}
	s := formulas.Study{
		Valuations:  r.Valuations,
		Gamma:       r.Gamma,
		Utilisation: r.Utilisation,
		Settings:    r.Settings.Utilisation,
		Networks:    r.Networks(),
		Banner:      banner,
	}
	if r.Gamma.Choices != nil {
		s.Choice = new(choiceOf(r, decisionOrNone(r)))
	}
	return s.Sheets()
}

// addWeigher lets a reader of the page make a decision, and see what it is worth.
func addWeigher(s *doc.Section, r *study.Result) {
	w := doc.Weigher{
		Title:   "Try other weights",
		Start:   choiceOf(r, withWeightsOnFigures(decisionOrNone(r), r.Gamma.Lines)),
		Parties: []doc.Party{},
		Models:  []doc.WeighedModel{},
		Notes: []string{"Weights need not add to 1: each is divided by their sum. " +
			"Numbers can be written as 0.5, 50% or 1/2. Nothing here changes the report."},
	}
	var parties []valuation.Point
	if d := r.Decision(); d != nil {
		w.Name = d.Name
		w.Reason = d.Reason
		w.InForce = d.InForce
		parties = append(parties, valuation.DecisionPoint(*d))
	} else {
		own, about := formulas.Opening(r.Valuations)
		w.Start.Gamma = &own
		w.Notes = append(w.Notes, about)
	}
	if w.InForce != nil {
		parties = append(parties, valuation.Point{Name: "In force", Gamma: *w.InForce})
	}
	for _, position := range r.Gamma.Positions {
		parties = append(parties, valuation.DecisionPoint(position))
	}
	for _, p := range parties {
		w.Parties = append(w.Parties, doc.Party{Name: p.Name, Gamma: p.Gamma})
	}
	for _, v := range modelsToWeigh(r) {
		model := weighedModel(v, parties, w.Start.Thetas)
		model.InTotal = r.Networks().Contains(v.Model)
		w.Models = append(w.Models, model)
		if note := formulas.BareNote(v); note != "" {
			w.Notes = append(w.Notes, note)
		}
	}
	if len(w.Models) > 0 {
		w.Notes = append(w.Notes, "A rounded γ is valued at your F, with the θ that gives it. This page interpolates "+
			"between values that the program computed, so the last digit of an amount can differ by one.")
	}
	s.Weigh(w)
}

// modelsToWeigh returns the networks whose revenue the report adds up, each once, and then the user's other models.
// If there are neither, it returns the first built-in model.
func modelsToWeigh(r *study.Result) (models []valuation.ModelResult) {
	for _, network := range r.Networks() {
		i := slices.IndexFunc(r.Valuations, func(v valuation.ModelResult) bool { return v.Model.SameAs(network) })
		if i >= 0 {
			models = append(models, r.Valuations[i])
		}
	}
	for _, v := range r.Valuations {
		if v.Model.Network == nil && !v.Model.IsExample() {
			models = append(models, v)
		}
	}
	if models == nil && len(r.Valuations) > 0 {
		return r.Valuations[:1]
	}
	return models
}

func weighedModel(v valuation.ModelResult, parties []valuation.Point, thetas []doc.Option) doc.WeighedModel {
	m := doc.WeighedModel{Name: v.Name, Measure: v.Measure, Parties: []*float64{}}
	if v.Model.IsExample() {
		m.Name += " (made up)"
	}
	for _, p := range parties {
		var value *float64
		if h := v.Model.HeadlineAt(p); h != nil {
			value = &h.Value
		}
		m.Parties = append(m.Parties, value)
	}
	var low, high float64
	if v.Model.MovesWithTheta() {
		m.Distribution = (*float64)(v.Model.Equity.Distribution)
		low, high = thetaSpan(thetas, *m.Distribution)
	}
	m.Patches = surfaceOf(v.Model).patches(low, high)
	return m
}

// thetaSpan holds every weighted θ, and that of every bare γ, with room for what rounding γ adds.
func thetaSpan(thetas []doc.Option, distribution float64) (low, high float64) {
	const room, farthest = 0.5, 5
	high = 1 / distribution
	for _, o := range thetas {
		if o.Value != nil {
			low = math.Min(low, *o.Value)
			high = math.Max(high, *o.Value)
		}
	}
	return max(low-room, -farthest), min(high+room, farthest)
}
