package dispute

import (
	"slices"

	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
)

// Revenue is the total of several networks at each decision, with each step's share of the gap.
type Revenue struct {
	Networks []string  `json:"networks"`
	Years    int       `json:"years"` // of the regulatory period, or zero unless it is the same for all
	From     float64   `json:"from"`
	To       float64   `json:"to"`
	Gap      float64   `json:"gap"`
	Shares   []float64 `json:"shares"` // one for each of the gap's steps
}

// AddRevenue adds up the networks, if both studies have the same two or more and each has been valued.
func (g *Gap) AddRevenue(from, to settings.Study) {
	names := networkNames(from)
	if len(names) < 2 || !slices.Equal(names, networkNames(to)) {
		return
	}
	total := Revenue{Years: sharedYears(from, to), Shares: make([]float64, len(g.Steps))}
	for i, m := range g.Measures {
		if !slices.Contains(names, m.Model) {
			continue
		}
		total.Networks = append(total.Networks, m.Model)
		total.From += m.From
		total.To += m.To
		for j, step := range g.Steps {
			total.Shares[j] += step.Shares[i]
		}
	}
	total.Gap = total.To - total.From
	slices.Sort(total.Networks)
	if slices.Equal(total.Networks, names) {
		g.Revenue = &total
	}
}

func sharedYears(from, to settings.Study) int {
	networks := slices.Concat(valuation.NetworksOf(from.Valuation.Models), valuation.NetworksOf(to.Valuation.Models))
	years := networks[0].Network.Years
	if slices.ContainsFunc(networks, func(m valuation.Model) bool { return m.Network.Years != years }) {
		return 0
	}
	return years
}

func networkNames(s settings.Study) (names []string) {
	for _, m := range valuation.NetworksOf(s.Valuation.Models) {
		names = append(names, m.Name)
	}
	slices.Sort(names)
	return names
}
