package bridge

import (
	"math"
	"slices"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
)

// mixedStudy is what a measure is read from: a study's outcome, and the differences that are the second side's.
type mixedStudy struct {
	outcome
	switched []difference
}

// measure is a figure with the ways to get it, which give NaN where it cannot be computed.
type measure struct {
	Measure
	label    string // that name it in a warning
	of       func(mixedStudy) float64
	recorded func(study.Summary) float64
}

// end is one of the points at which a study values its models.
type end struct {
	name     string
	label    string
	point    func(outcome) *valuation.Point
	gamma    func(study.Summary) float64 // as recorded; the summary has a range
	headline func(study.ValuationSummary) *valuation.Headline
}

var (
	lowEnd = end{
		name:     "low",
		label:    "the low γ",
		point:    func(o outcome) *valuation.Point { return o.ends.Low },
		gamma:    func(s study.Summary) float64 { return s.Gamma.Low },
		headline: func(v study.ValuationSummary) *valuation.Headline { return v.Low },
	}
	highEnd = end{
		name:     "high",
		label:    "the high γ",
		point:    func(o outcome) *valuation.Point { return o.ends.High },
		gamma:    func(s study.Summary) float64 { return s.Gamma.High },
		headline: func(v study.ValuationSummary) *valuation.Headline { return v.High },
	}
	weighted = end{ // which no summary has
		name:     "weighted",
		label:    "the weighted γ",
		point:    func(o outcome) *valuation.Point { return o.ends.Weighted },
		gamma:    func(study.Summary) float64 { return math.NaN() },
		headline: func(study.ValuationSummary) *valuation.Headline { return nil },
	}
	dropoffLine = end{ // nor this
		name:     "dropoff",
		label:    "the drop-off line's γ",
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

// IsOfMainRange reports whether the measure is an end of the range without the cross-checks.
func (m Measure) IsOfMainRange() bool { return strings.HasPrefix(m.Key, "gamma_main_") }

// mainMeasures returns the ends of the main range of γ.
func mainMeasures() []measure {
	atEnd := func(name string, value func(gamma.Range) float64) measure {
		return measure{
			Measure: Measure{Key: "gamma_main_" + name},
			label:   "the " + name + " end of the main range",
			of: func(p mixedStudy) float64 {
				if p.main == nil {
					return math.NaN()
				}
				return value(*p.main)
			},
			recorded: func(s study.Summary) float64 {
				if s.Main.Overall == nil {
					return math.NaN()
				}
				return value(*s.Main.Overall)
			},
		}
	}
	return []measure{
		atEnd("low", func(r gamma.Range) float64 { return r.Low }),
		atEnd("high", func(r gamma.Range) float64 { return r.High }),
	}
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
		label:    "θ",
		of:       func(p mixedStudy) float64 { return theta(p.summary) },
		recorded: theta,
	}
}

func (e end) gammaMeasure() measure {
	return measure{
		Measure: Measure{Key: "gamma_" + e.name},
		label:   e.label,
		of: func(p mixedStudy) float64 {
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
		label:   "“" + name + "” at " + e.label,
		of: func(p mixedStudy) float64 {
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
