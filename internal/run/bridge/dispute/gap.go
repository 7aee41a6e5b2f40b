package dispute

import (
	"math"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/run/bridge/shapley"
	"example.com/gamma/internal/study/valuation"
)

// Factor is one cause of the gap between two decisions.
type Factor string

// The factors, in the order in which they are shown.
const (
	Stated       Factor = "stated_gamma" // in place of the next three, where either decision is a bare γ
	Distribution Factor = "distribution"
	Weights      Factor = "weights"
	Retained     Factor = "retained_theta"
	Settings     Factor = "settings"
	Data         Factor = "data"
	Evidence     Factor = "evidence" // the settings, the data and the method, where their effects cannot be separated
	Method       Factor = "method"
	Model        Factor = "model"
	Rounding     Factor = "rounding"
	Record       Factor = "record" // what a record has that its own weights, figures and model do not give
)

// Gap is the way from one run's decision to another's. It has measures and steps only where both have one.
type Gap struct {
	From     *Decision `json:"from"`
	To       *Decision `json:"to"`
	Measures []Measure `json:"measures"` // γ, and then each model's value
	Steps    []Step    `json:"steps"`
	// Held are the weighted figures that only one side has. Each keeps that side's value throughout.
	Held []string `json:"held"`
	// Unvalued are the models that only one side has, or that cannot be valued at some γ on the way.
	Unvalued []string `json:"unvalued"`
	// Revenue is set where both sides have the same two or more networks.
	Revenue *Revenue `json:"total_revenue,omitempty"`
}

// Decision is one side's.
type Decision struct {
	Gamma     float64 `json:"gamma"`
	Author    string  `json:"author"`
	FromLines bool    `json:"from_line_weights"`
	// Distribution and Theta are as rounded. They are nil for a γ that is stated alone.
	Distribution *float64 `json:"distribution"`
	Theta        *float64 `json:"theta"`
}

// Measure is γ, or a model's value at it.
type Measure struct {
	Model string  `json:"model,omitempty"`
	From  float64 `json:"from"`
	To    float64 `json:"to"`
	Gap   float64 `json:"gap"`
	// Quantity says what a model's value is, such as "total allowed revenue".
	Quantity string `json:"quantity,omitempty"`
}

// Step is one factor, with its share of the gap in each measure.
type Step struct {
	Factor Factor    `json:"factor"`
	From   string    `json:"from"`
	To     string    `json:"to"`
	Shares []float64 `json:"shares"`
}

// Causes is what moves the figures from one side's to the other's.
type Causes struct {
	// Factors is one alone, or any of Settings, Data and Method.
	Factors []Factor
	// Mixed gives the figures where some of several factors, but not all, are the second side's.
	Mixed func(switched []Factor) Figures
}

// comparison is two sides that each have a decision.
type comparison struct {
	from, to *Side
	factors  []Factor
	mixes    []mix // by coalition
}

// mix is a decision that takes some factors from each side.
type mix struct {
	point          valuation.Point
	hasSecondModel bool
}

// Share gives each factor's Shapley share of the gap between the unrounded decisions. Rounding is a step apart:
// what it adds to the second, less what it adds to the first. It returns nil where neither side has a decision.
func Share(from, to Side, causes Causes) *Gap {
	g := &Gap{
		From:     from.summary(),
		To:       to.summary(),
		Measures: []Measure{},
		Steps:    []Step{},
		Held:     []string{},
		Unvalued: []string{},
	}
	if g.From == nil && g.To == nil {
		return nil
	}
	if g.From == nil || g.To == nil {
		return g
	}
	c := comparison{from: &from, to: &to, factors: []Factor{Distribution, Weights, Retained}}
	if from.isBare() || to.isBare() {
		c.factors = []Factor{Stated}
	}
	figures, moving := c.figures(causes)
	c.factors = slices.Compact(slices.Concat(c.factors, moving, []Factor{Method, Model}))
	for switched := range shapley.Coalition(1) << len(c.factors) {
		c.mixes = append(c.mixes, c.mix(switched, figures[subset(c.factors, switched, moving)]))
	}
	for _, f := range append(slices.Clone(c.factors), Rounding) {
		g.Steps = append(g.Steps, Step{Factor: f, From: from.describeChoice(f), To: to.describeChoice(f)})
	}
	c.share(g, Measure{}, func(m mix) float64 { return m.point.Gamma })
	models := PairModels(from.Settings.Valuation.Models, to.Settings.Valuation.Models)
	for _, pair := range models.Pairs {
		c.share(g, Measure{Model: pair.From.Name, Quantity: pair.From.Measure()}, pair.valuer())
	}
	for _, m := range slices.Concat(models.OnlyFrom, models.OnlyTo) {
		g.Unvalued = append(g.Unvalued, m.Name)
	}
	g.Steps = slices.DeleteFunc(g.Steps, func(s Step) bool {
		isFurther := slices.Contains([]Factor{Retained, Method, Model, Rounding}, s.Factor)
		return isFurther && s.From == s.To && !s.Moves()
	})
	g.Held = append(g.Held, slices.DeleteFunc(c.weightedIDs(), c.bothHave)...)
	return g
}

// Moves reports whether the step has a share in any measure.
func (s Step) Moves() bool {
	return slices.ContainsFunc(s.Shares, func(v float64) bool { return v != 0 })
}

func (s *Side) summary() *Decision {
	d := s.decision()
	if d == nil {
		return nil
	}
	return &Decision{
		Gamma:        d.Gamma,
		Author:       Author(s.Settings),
		FromLines:    s.Settings.Decision == nil,
		Distribution: d.Distribution,
		Theta:        d.Theta,
	}
}

func (c comparison) weightedIDs() []string {
	ids := slices.Concat(WeightedIDs(c.from.Settings), WeightedIDs(c.to.Settings))
	slices.Sort(ids)
	return slices.Compact(ids)
}

func (c comparison) bothHave(id string) bool { return c.from.Figures.has(id) && c.to.Figures.has(id) }

// subset recounts a coalition of all the factors as one of some of them.
func subset(all []Factor, switched shapley.Coalition, some []Factor) (own shapley.Coalition) {
	for i, f := range some {
		if switched.Has(slices.Index(all, f)) {
			own = own.With(i)
		}
	}
	return own
}

// figures returns the weighted figures for each coalition of the factors that move them. If a mix lacks a figure
// that both sides have, as when one's period is outside the other's data, those factors are one.
func (c comparison) figures(causes Causes) (all []Figures, moving []Factor) {
	everything := shapley.Coalition(1)<<len(causes.Factors) - 1
	for switched := range everything + 1 {
		var found Figures
		switch switched {
		case 0:
			found = c.from.Figures
		case everything:
			found = c.to.Figures
		default:
			found = causes.Mixed(slices.DeleteFunc(slices.Clone(causes.Factors), func(f Factor) bool {
				return !switched.Has(slices.Index(causes.Factors, f))
			}))
		}
		figures := Figures{}
		for _, id := range c.weightedIDs() {
			switch {
			case !c.from.Figures.has(id):
				figures[id] = c.to.Figures[id]
			case !c.to.Figures.has(id):
				figures[id] = c.from.Figures[id]
			case !found.has(id):
				return c.figures(Causes{Factors: []Factor{Evidence}})
			default:
				figures[id] = found[id]
			}
		}
		all = append(all, figures)
	}
	return all, causes.Factors
}

func (c comparison) mix(switched shapley.Coalition, figures Figures) mix {
	side := func(f Factor) *Side {
		if switched.Has(slices.Index(c.factors, f)) {
			return c.to
		}
		return c.from
	}
	var d gamma.Decision
	if slices.Contains(c.factors, Stated) {
		d = side(Stated).unroundedOn(figures)
	} else {
		d = terms{
			distribution: side(Distribution).termsOn(figures).distribution,
			theta:        side(Weights).termsOn(figures).theta,
			retained:     side(Retained).termsOn(figures).retained,
		}.decision()
	}
	return mix{point: side(Method).pointOf(d), hasSecondModel: side(Model) == c.to}
}

// valuer returns what values the model at a mix, or gives NaN. Many mixes are the same, so it remembers them.
func (p ModelPair) valuer() func(mix) float64 {
	type key struct {
		gamma, theta       float64
		hasTheta, isSecond bool
	}
	known := map[key]float64{}
	differs := p.Differs()
	return func(m mix) float64 {
		k := key{gamma: m.point.Gamma, isSecond: m.hasSecondModel && differs}
		if theta := m.point.OwnTheta(); theta != nil {
			k.theta = *theta
			k.hasTheta = true
		}
		if value, isKnown := known[k]; isKnown {
			return value
		}
		model := p.From
		if k.isSecond {
			model = p.To
		}
		known[k] = model.Dollars(m.point)
		return known[k]
	}
}

// share adds one measure to the gap, with each step's share of it.
func (c comparison) share(g *Gap, measure Measure, of func(mix) float64) {
	shares := make([]float64, len(c.factors))
	for _, s := range shapley.Steps(len(c.factors)) {
		shares[s.Factor] += s.Weight * (of(c.mixes[s.Before.With(s.Factor)]) - of(c.mixes[s.Before]))
	}
	from := of(mix{point: c.from.pointOf(*c.from.decision())})
	to := of(mix{point: c.to.pointOf(*c.to.decision()), hasSecondModel: true})
	shares = append(shares, (to-of(c.mixes[len(c.mixes)-1]))-(from-of(c.mixes[0])))
	if slices.ContainsFunc(shares, math.IsNaN) {
		g.Unvalued = append(g.Unvalued, measure.Model)
		return
	}
	measure.From = from
	measure.To = to
	measure.Gap = to - from
	g.Measures = append(g.Measures, measure)
	for i, share := range shares {
		g.Steps[i].Shares = append(g.Steps[i].Shares, share)
	}
}
