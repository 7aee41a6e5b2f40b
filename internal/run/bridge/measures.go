package bridge

import (
	"math"
	"slices"

	"example.com/gamma/internal/run/dispute"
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
	words    string
	point    func(outcome) *valuation.Point
	gamma    func(study.Summary) float64 // as recorded; the summary has a range
	headline func(study.ValuationSummary) *valuation.Headline
}

var (
	lowEnd = end{
		name:     "low",
		words:    "the low γ",
		point:    func(o outcome) *valuation.Point { return o.ends.Low },
		gamma:    func(s study.Summary) float64 { return s.Gamma.Low },
		headline: func(v study.ValuationSummary) *valuation.Headline { return v.Low },
	}
	highEnd = end{
		name:     "high",
		words:    "the high γ",
		point:    func(o outcome) *valuation.Point { return o.ends.High },
		gamma:    func(s study.Summary) float64 { return s.Gamma.High },
		headline: func(v study.ValuationSummary) *valuation.Headline { return v.High },
	}
	weighted = end{ // which no summary has
		name:     "weighted",
		words:    "the weighted γ",
		point:    func(o outcome) *valuation.Point { return o.ends.Weighted },
		gamma:    func(study.Summary) float64 { return math.NaN() },
		headline: func(study.ValuationSummary) *valuation.Headline { return nil },
	}
	dropoffLine = end{ // nor this
		name:     "dropoff",
		words:    "the drop-off line's γ",
		point:    func(o outcome) *valuation.Point { return o.dropoff },
		gamma:    weighted.gamma,
		headline: weighted.headline,
	}
)

// measures returns θ, the ends of the γ range and each model's value at them; then the weighted γ and the
// main drop-off line's, each with the models' values.
func measures(models []*dispute.ModelPair) []measure {
	all := []measure{thetaMeasure(), lowEnd.gammaMeasure(), highEnd.gammaMeasure()}
	for _, pair := range models {
		all = append(all, lowEnd.valueMeasure(pair), highEnd.valueMeasure(pair))
	}
	for _, e := range []end{weighted, dropoffLine} {
		all = append(all, e.gammaMeasure())
		for _, pair := range models {
			all = append(all, e.valueMeasure(pair))
		}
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
		words:   e.words,
		of: func(p position) float64 {
			point := e.point(p.outcome)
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

func (e end) valueMeasure(pair *dispute.ModelPair) measure {
	name := pair.From.Name
	return measure{
		Measure: Measure{Key: "value_" + e.name, Model: name},
		words:   "“" + name + "” at " + e.words,
		of: func(p position) float64 {
			point := e.point(p.outcome)
			if point == nil {
				return math.NaN()
			}
			model := pair.From
			if slices.ContainsFunc(p.switched, func(d difference) bool { return d.model == pair }) {
				model = pair.To
			}
			return model.Dollars(*point)
		},
		recorded: recordedValue(name, e.headline),
	}
}

// recordedValue returns what reads a model's value from a summary.
func recordedValue(name string, at func(study.ValuationSummary) *valuation.Headline) func(study.Summary) float64 {
	return func(s study.Summary) float64 {
		named := slices.DeleteFunc(slices.Clone(s.Valuations), func(v study.ValuationSummary) bool {
			return v.Name != name
		})
		if len(named) != 1 || at(named[0]) == nil {
			return math.NaN()
		}
		return at(named[0]).Value
	}
}
