package bridge

import (
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
)

// figures is what a record has beyond its summary.
type figures struct {
	Gamma      *gamma.Result           `json:"gamma"`
	Valuations []valuation.ModelResult `json:"valuations"`
}

// byID returns every θ and F that is recorded.
func (f figures) byID() dispute.Figures {
	found := dispute.Figures{}
	g := f.Gamma
	if g == nil {
		return found
	}
	var all []gamma.Quantity
	if g.Choices != nil {
		all = slices.Concat(g.Choices.Distributions, g.Choices.Thetas)
	}
	for _, l := range g.Lines {
		all = append(all, l.Theta, l.Distribution)
	}
	for _, q := range all {
		found[q.ID] = q.Value
	}
	return found
}

// atDecision returns the recorded γ of the decision, or a model's value there. It is nil where there is no one such.
func (f figures) atDecision(model string, method release.Method) *float64 {
	ends := study.EndsOf(f.Gamma, method)
	point := ends.Decision
	if point == nil {
		point = ends.Weighted
	}
	if point != nil && model == "" {
		return &point.Gamma
	}
	named := slices.DeleteFunc(slices.Clone(f.Valuations), func(v valuation.ModelResult) bool { return v.Name != model })
	if len(named) != 1 {
		return nil
	}
	if h := study.HeadlineAt(named[0], point); h != nil {
		return &h.Value
	}
	return nil
}

// compared is one of two runs.
type compared struct {
	records.Contents
	figures
}

func (c compared) side() dispute.Side { return dispute.Side{Settings: c.Settings, Figures: c.byID()} }

// decisionGap shares the gap between two decisions from their recorded figures alone.
func (d Diff) decisionGap(from, to compared) *dispute.Gap {
	g := dispute.Share(from.side(), to.side(), dispute.Causes{Factors: []dispute.Factor{d.cause(from, to)}})
	if g == nil {
		return nil
	}
	unexplained := dispute.Step{Factor: dispute.Record}
	for i, m := range g.Measures {
		first := from.asRecorded(m.Model, m.From)
		second := to.asRecorded(m.Model, m.To)
		g.Measures[i] = dispute.Measure{Model: m.Model, Quantity: m.Quantity, From: first, To: second, Gap: second - first}
		unexplained.Shares = append(unexplained.Shares, (second-m.To)-(first-m.From))
	}
	if unexplained.Moves() {
		g.Steps = append(g.Steps, unexplained)
	}
	if g.From != nil {
		g.From.Gamma = from.asRecorded("", g.From.Gamma)
	}
	if g.To != nil {
		g.To.Gamma = to.asRecorded("", g.To.Gamma)
	}
	g.AddRevenue(from.Settings, to.Settings)
	return g
}

// asRecorded returns the record's figure at the decision, where that is not the one computed from its parts.
func (c compared) asRecorded(model string, computed float64) float64 {
	recorded := c.atDecision(model, c.Settings.Method)
	if recorded == nil || compare.Close(*recorded, computed) {
		return computed
	}
	return *recorded
}

// cause names what moved the evidence, if only one thing can have.
func (d Diff) cause(from, to compared) dispute.Factor {
	var causes []dispute.Factor
	movesEstimates := func(c compare.Change) bool { return records.MovesEstimates(c.Key) }
	if slices.ContainsFunc(d.Settings, movesEstimates) || dispute.QuotesDiffer(from.Settings, to.Settings) {
		causes = append(causes, dispute.Settings)
	}
	if len(d.Added)+len(d.Removed) > 0 {
		causes = append(causes, dispute.Data)
	}
	if from.Settings.Method.Rules().EstimatesDifferFrom(to.Settings.Method.Rules()) {
		causes = append(causes, dispute.Method)
	}
	if len(causes) != 1 {
		return dispute.Evidence
	}
	return causes[0]
}

// dropoffFigures returns the γ of the main drop-off line and each model's value there, each as the From of a move.
func (c compared) dropoffFigures() (moves []Move) {
	point := study.DropoffPoint(c.Gamma, c.Settings.Method)
	if point == nil {
		return nil
	}
	moves = append(moves, Move{Figure: "gamma_dropoff", From: &point.Gamma})
	for _, model := range c.Settings.Valuation.Models {
		if h := model.HeadlineAt(*point); h != nil {
			moves = append(moves, Move{Figure: "value_dropoff", Model: model.Name, From: &h.Value})
		}
	}
	return moves
}
