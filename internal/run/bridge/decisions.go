package bridge

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
)

// withoutJudgements leaves out the decision and the positions, which move no line of evidence, and the figures that
// only they quote. So any other setting can be switched without them.
func withoutJudgements(s settings.Study) settings.Study {
	s.Decision = nil
	s.Positions = nil
	s.Gamma.Quoted = slices.DeleteFunc(slices.Clone(s.Gamma.Quoted), func(q settings.Quoted) bool { return !s.Uses(q.ID) })
	if ids := s.Gamma.CrossChecks; ids != nil {
		isUnknown := func(id string) bool { return lines.Lookup(s, id).ID == "" }
		s.Gamma.CrossChecks = new(slices.DeleteFunc(slices.Clone(*ids), isUnknown))
	}
	return s
}

// cause returns the step of the decisions' gap that a difference is part of, if it can move a θ or an F.
func (d difference) cause() dispute.Factor {
	switch {
	case d.kind != "":
		return dispute.Data
	case d.key == "method":
		return dispute.Method
	case records.MovesEstimates(d.key):
		return dispute.Settings
	}
	return ""
}

// estimator gives every θ and F under some of each side's settings, data and method.
type estimator struct {
	switcher    *factorSwitcher
	differences []difference
	markets     map[string]study.Market
	estimates   map[string]dispute.Figures
}

// figures leaves out those that the mix does not give.
func (e estimator) figures(ctx context.Context, causes []dispute.Factor) dispute.Figures {
	switched := slices.DeleteFunc(slices.Clone(e.differences), func(d difference) bool {
		return !slices.Contains(causes, d.cause())
	})
	key := keyOf(switched, func(difference) bool { return true })
	if e.estimates[key] == nil {
		e.estimates[key] = e.estimate(ctx, switched)
	}
	figures := dispute.Figures{}
	maps.Copy(figures, e.estimates[key])
	quoting := e.switcher.from
	if slices.Contains(causes, dispute.Settings) {
		quoting = e.switcher.to
	}
	for _, q := range quoting.Contents.Settings.Gamma.Quoted {
		if q.Value != nil {
			figures[q.ID] = float64(*q.Value)
		}
	}
	return figures
}

func (e estimator) estimate(ctx context.Context, switched []difference) dispute.Figures {
	figures := dispute.Figures{}
	s, inputs, err := e.switcher.mix(switched)
	if err != nil {
		return figures
	}
	s.Gamma = settings.GammaSettings{Defaults: new(true)} // which asks for every figure
	name := keyOf(switched, difference.movesPrices)
	if _, isPriced := e.markets[name]; !isPriced {
		e.markets[name] = study.NewMarket(inputs, s.Method)
	}
	result, err := e.markets[name].With(inputs).Points(ctx, s)
	if err != nil {
		return figures
	}
	for id, f := range result.Figures() {
		figures[id] = f.Value
	}
	return figures
}

// shareDecisions shares the gap between the sides' decisions, if either has one.
func (fs *factorSwitcher) shareDecisions(ctx context.Context, r *Bridge, differences []difference) error {
	first := fs.from.Contents.Settings
	second := fs.to.Contents.Settings
	if !dispute.HasDecision(first) && !dispute.HasDecision(second) {
		return nil
	}
	e := estimator{
		switcher:    fs,
		differences: differences,
		markets:     map[string]study.Market{},
		estimates:   map[string]dispute.Figures{},
	}
	causes := dispute.Causes{
		Factors: []dispute.Factor{dispute.Settings, dispute.Data, dispute.Method},
		Mixed:   func(switched []dispute.Factor) dispute.Figures { return e.figures(ctx, switched) },
	}
	from := dispute.Side{Settings: first, Figures: causes.Mixed(nil)}
	to := dispute.Side{Settings: second, Figures: causes.Mixed(causes.Factors)}
	r.Decision = dispute.Share(from, to, causes)
	if r.Decision != nil {
		describeCauses(r.Decision, differences)
		r.Decision.AddRevenue(first, second)
		r.checkDecision(fs.from, r.Decision.From, func(m dispute.Measure) float64 { return m.From })
		r.checkDecision(fs.to, r.Decision.To, func(m dispute.Measure) float64 { return m.To })
	}
	return ctx.Err()
}

// describeCauses says what each side has in the steps for the settings and the data.
func describeCauses(g *dispute.Gap, differences []difference) {
	for i, s := range g.Steps {
		var from, to []string
		for _, d := range differences {
			if d.cause() == s.Factor && s.Factor != dispute.Method {
				from = append(from, d.label()+": "+d.from)
				to = append(to, d.label()+": "+d.to)
			}
		}
		if from != nil {
			g.Steps[i].From = strings.Join(from, ". ")
			g.Steps[i].To = strings.Join(to, ". ")
		}
	}
}

// checkDecision warns where a side's record of its decision is not what its inputs give.
func (r *Bridge) checkDecision(s side, d *dispute.Decision, own func(dispute.Measure) float64) {
	if d == nil {
		return
	}
	r.checkRecord(s, measure{
		Measure:  Measure{Key: "gamma_decision"},
		label:    "the decision's γ",
		recorded: func(s study.Summary) float64 { return *cmp.Or(s.GammaDecision, new(math.NaN())) },
	}, d.Gamma)
	for _, m := range r.Decision.Measures {
		if m.Model != "" {
			r.checkRecord(s, measure{
				Measure:  Measure{Key: "value_decision", Model: m.Model},
				label:    "“" + m.Model + "” at the decision",
				recorded: recordedValue(m.Model, func(v study.ValuationSummary) *valuation.Headline { return v.Decision }),
			}, own(m))
		}
	}
}
