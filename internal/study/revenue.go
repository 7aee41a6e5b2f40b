package study

import (
	"cmp"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/valuation"
)

// Networks returns the models whose revenue the study adds up. Their At method gives the total at any F, θ and γ.
func (r *Result) Networks() valuation.Networks {
	return valuation.NetworksOf(r.Settings.Valuation.Models)
}

// RevenueOf returns the rows of TotalRevenue that are of a kind. Positions are in the order of Gamma.Positions.
func (r *Result) RevenueOf(kind valuation.Kind) []valuation.Total {
	return slices.DeleteFunc(slices.Clone(r.TotalRevenue), func(t valuation.Total) bool { return t.Kind != kind })
}

// TotalRevenue values the networks at each of the [Choices].
func TotalRevenue(networks valuation.Networks, g *gamma.Result) []valuation.Total {
	return networks.AtEach(Choices(g))
}

// Choices returns the decision, the γ in force, each position and each end of the main range, in that order.
// In the record of a release that had no cross-checks, every line is main.
func Choices(g *gamma.Result) (choices []valuation.Choice) {
	if g == nil {
		return nil
	}
	add := func(kind valuation.Kind, p valuation.Point) {
		choices = append(choices, valuation.Choice{Point: p, Kind: kind})
	}
	if d := g.Decision; d != nil {
		add(valuation.AtDecision, valuation.DecisionPoint(*d))
		if d.InForce != nil {
			add(valuation.AtInForce, valuation.Point{Name: "In force", Gamma: *d.InForce})
		}
	}
	for _, p := range g.Positions {
		add(valuation.AtPosition, valuation.DecisionPoint(p))
	}
	addEnd := func(kind valuation.Kind, name, line string) {
		for _, l := range g.Lines {
			if l.Name == line {
				p := valuation.LinePoint(l)
				p.Name = name
				add(kind, p)
			}
		}
	}
	if main := cmp.Or(g.Main.Overall, g.Overall); main != nil {
		addEnd(valuation.AtMainLow, "Low end of the main range", main.LowLine)
		addEnd(valuation.AtMainHigh, "High end of the main range", main.HighLine)
	}
	return choices
}

// addRevenue sets the totals, if the run has valued its models.
func (r *Result) addRevenue() {
	if r.Valuations == nil {
		return
	}
	networks := r.Networks()
	r.TotalRevenue = TotalRevenue(networks, r.Gamma)
	r.RevenueBasis = networks.Basis()
}
