package bridge

import (
	"math"
	"slices"

	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
)

// position is what a measure is read from: a study's outcome, and the differences that are the second side's.
type position struct {
	outcome
	switched []difference
}

// measure is a figure with the ways to get it, which give NaN where it cannot be had.
type measure struct {
	Measure
	words    string // that name it in a warning
	of       func(position) float64
	recorded func(study.Summary) float64
}

// end is one of the points at which a study values its models.
type end struct {
	name     string
	point    func(study.Ends) *valuation.Point
	gamma    func(study.Summary) float64 // as recorded; the summary has a range
	headline func(study.ValuationSummary) *valuation.Headline
}

var (
	lowEnd = end{
		name:     "low",
		point:    func(e study.Ends) *valuation.Point { return e.Low },
		gamma:    func(s study.Summary) float64 { return s.Gamma.Low },
		headline: func(v study.ValuationSummary) *valuation.Headline { return v.Low },
	}
	highEnd = end{
		name:     "high",
		point:    func(e study.Ends) *valuation.Point { return e.High },
		gamma:    func(s study.Summary) float64 { return s.Gamma.High },
		headline: func(v study.ValuationSummary) *valuation.Headline { return v.High },
	}
	weighted = end{ // which no summary has
		name:     "weighted",
		point:    func(e study.Ends) *valuation.Point { return e.Weighted },
		gamma:    func(study.Summary) float64 { return math.NaN() },
		headline: func(study.ValuationSummary) *valuation.Headline { return nil },
	}
)

// measures returns θ, the ends of the γ range and each model's value at them; then the weighted γ, and
// each model's value at that.
func measures(models []*modelPair) []measure {
	all := []measure{thetaMeasure(), lowEnd.gammaMeasure(), highEnd.gammaMeasure()}
	for _, pair := range models {
		all = append(all, lowEnd.valueMeasure(pair), highEnd.valueMeasure(pair))
	}
	all = append(all, weighted.gammaMeasure())
	for _, pair := range models {
		all = append(all, weighted.valueMeasure(pair))
	}
	return all
}

func thetaMeasure() measure {
	theta := func(s study.Summary) float64 {
		if s.Theta == nil {
			return math.NaN()
		}
		return s.Theta.Value
	}
	return measure{
		Measure:  Measure{Key: "theta"},
		words:    "θ",
		of:       func(p position) float64 { return theta(p.summary) },
		recorded: theta,
	}
}

func (e end) gammaMeasure() measure {
	return measure{
		Measure: Measure{Key: "gamma_" + e.name},
		words:   "the " + e.name + " γ",
		of: func(p position) float64 {
			point := e.point(p.ends)
			if point == nil {
				return math.NaN()
			}
			return point.Gamma
		},
		recorded: func(s study.Summary) float64 {
			if s.Gamma == nil {
				return math.NaN()
			}
			return e.gamma(s)
		},
	}
}

func (e end) valueMeasure(pair *modelPair) measure {
	name := pair.from.Name
	return measure{
		Measure: Measure{Key: "value_" + e.name, Model: name},
		words:   "“" + name + "” at the " + e.name + " γ",
		of: func(p position) float64 {
			point := e.point(p.ends)
			if point == nil {
				return math.NaN()
			}
			model := pair.from
			if slices.ContainsFunc(p.switched, func(d difference) bool { return d.model == pair }) {
				model = pair.to
			}
			c, err := model.AtPoint(*point)
			if err != nil {
				return math.NaN()
			}
			return c.Value
		},
		recorded: func(s study.Summary) float64 {
			named := slices.DeleteFunc(slices.Clone(s.Valuations), func(v study.ValuationSummary) bool {
				return v.Name != name
			})
			if len(named) != 1 || e.headline(named[0]) == nil {
				return math.NaN()
			}
			return e.headline(named[0]).Value
		},
	}
}
