package study

import (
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

// TotalRevenue values the networks at the decision, the γ in force, each position and each end of the main range.
func TotalRevenue(networks valuation.Networks, g *gamma.Result) (totals []valuation.Total) {
	if g == nil || len(networks) == 0 {
		return nil
	}
	add := func(kind valuation.Kind, p valuation.Point) {
		total := networks.At(p)
		total.Kind = kind
		totals = append(totals, total)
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
	if main := g.Main.Overall; main != nil {
		addEnd(valuation.AtMainLow, "Low end of the main range", main.LowLine)
		addEnd(valuation.AtMainHigh, "High end of the main range", main.HighLine)
	}
	return totals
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
