package valuation

import (
	"cmp"
	"slices"

	"example.com/gamma/warning"
)

// Networks are the models whose revenue is added up, sorted so that no sum depends on the order of a study's list.
type Networks []Model

// NetworksOf returns the user's own [network] models, each once. If there are none, it returns one of the built-in
// illustrations, since those are alternative pictures of a network and their sum would mean nothing.
func NetworksOf(models []Model) Networks {
	var own, illustrations Networks
	for _, m := range models {
		switch {
		case m.Network == nil:
		case m.IsExample():
			illustrations = append(illustrations, m)
		default:
			own = append(own, m)
		}
	}
	if own != nil {
		return own.sorted()
	}
	if illustrations == nil {
		return nil
	}
	illustrations = illustrations.sorted()
	fullest := max(0, slices.IndexFunc(illustrations, Model.IsDetermination))
	return illustrations[fullest : fullest+1]
}

// AllNetworks returns every [network] model, each once, whether or not it is built in.
func AllNetworks(models []Model) Networks {
	return Networks(slices.DeleteFunc(slices.Clone(models), func(m Model) bool { return m.Network == nil })).sorted()
}

// SharedGamma returns the γ that the networks' own files give, or nil unless they all give the same one.
func (n Networks) SharedGamma() *float64 {
	differs := func(m Model) bool { return m.Gamma == nil || value(m.Gamma) != value(n[0].Gamma) }
	if len(n) == 0 || slices.ContainsFunc(n, differs) {
		return nil
	}
	return new(value(n[0].Gamma))
}

func (n Networks) sorted() Networks {
	slices.SortFunc(n, func(a, b Model) int {
		if a.Name != b.Name {
			return cmp.Compare(a.Name, b.Name)
		}
		return cmp.Compare(a.recorded(), b.recorded())
	})
	return slices.CompactFunc(n, Model.SameAs)
}

// Contains reports whether the model is one of the networks.
func (n Networks) Contains(m Model) bool { return slices.ContainsFunc(n, m.SameAs) }

// WarnIfRepeated warns of a network that is the same as one listed earlier, since a total counts it only once.
func (r *ModelResult) WarnIfRepeated(earlier []Model) {
	if r.Model.Network != nil && Networks(earlier).Contains(r.Model) {
		r.Warn(warning.New(warning.RepeatedNetwork))
	}
}

// Basis says what a total of revenue covers. Its dollars are always nominal and undiscounted.
type Basis struct {
	Networks []NetworkBasis `json:"networks"`
	// Years is the length of the networks' regulatory period, or zero if their periods differ.
	Years int `json:"years"`
	// Customers is the sum over the networks, or nil unless every network gives its number.
	Customers *float64 `json:"customers"`
	// MadeUp is set if every network is built into the program, and so describes no real business.
	MadeUp bool `json:"made_up"`
	// MovesWithTheta is set if any network's cost of equity depends on θ, so that γ alone does not settle revenue.
	MovesWithTheta bool `json:"return_moves_with_theta"`
}

// NetworkBasis is one network's part of a [Basis].
type NetworkBasis struct {
	Name      string   `json:"name"`
	Years     int      `json:"years"`
	Customers *float64 `json:"customers"`
	MadeUp    bool     `json:"made_up"`
}

// Basis describes the networks, or returns nil if there are none.
func (n Networks) Basis() *Basis {
	if len(n) == 0 {
		return nil
	}
	b := &Basis{Years: n[0].Network.Years, Customers: n.customers(), MadeUp: true}
	for _, m := range n {
		one := NetworkBasis{Name: m.Name, Years: m.Network.Years, Customers: m.Network.Customers, MadeUp: m.IsMadeUp()}
		b.Networks = append(b.Networks, one)
		if one.Years != b.Years {
			b.Years = 0
		}
		b.MadeUp = b.MadeUp && one.MadeUp
		b.MovesWithTheta = b.MovesWithTheta || m.MovesWithTheta()
	}
	return b
}

func (n Networks) customers() *float64 {
	total := 0.0
	for _, m := range n {
		if m.Network.Customers == nil {
			return nil
		}
		total += *m.Network.Customers
	}
	return &total
}

// Kind says whose γ a [Total] is valued at.
type Kind string

// The kinds.
const (
	AtDecision Kind = "decision"
	AtInForce  Kind = "in-force"
	AtPosition Kind = "position"
	AtMainLow  Kind = "main-low"
	AtMainHigh Kind = "main-high"
)

// IsEnd reports whether it is an end of the main range, and not someone's choice.
func (k Kind) IsEnd() bool { return k == AtMainLow || k == AtMainHigh }

// Choice is a point at which models are compared, with whose it is.
type Choice struct {
	Point
	Kind Kind
}

// Total is the networks' allowed revenue at one γ, over their regulatory period.
type Total struct {
	Name         string   `json:"name"`
	Kind         Kind     `json:"kind,omitempty"`
	Gamma        float64  `json:"gamma"`
	Distribution *float64 `json:"distribution"` // with Theta, as valued; nil for a bare γ
	Theta        *float64 `json:"theta"`
	// Revenue is nil, and Networks empty, if γ is outside 0 to 1 or any network cannot be valued at it.
	Revenue *float64 `json:"revenue"`
	// PerCustomer is the mean yearly revenue for each customer. It is nil unless every network gives its customers.
	PerCustomer *float64         `json:"revenue_per_customer_a_year"`
	Networks    []NetworkRevenue `json:"networks"` // in the order of [Basis.Networks]
}

// NetworkRevenue is one network's part of a [Total].
type NetworkRevenue struct {
	Name         string   `json:"name"`
	Revenue      float64  `json:"revenue"`
	PerCustomer  *float64 `json:"revenue_per_customer_a_year"`
	WACC         float64  `json:"vanilla_wacc"` // nominal, in year 1
	CostOfEquity float64  `json:"cost_of_equity"`
}

// Choice returns what the total was valued at.
func (t Total) Choice() Choice {
	return Choice{Point: Point{Name: t.Name, Gamma: t.Gamma, Distribution: t.Distribution, Theta: t.Theta}, Kind: t.Kind}
}

// AtEach adds up the networks' revenue at each choice. It returns nil if there is no network.
func (n Networks) AtEach(choices []Choice) (totals []Total) {
	if len(n) == 0 {
		return nil
	}
	for _, c := range choices {
		total := n.At(c.Point)
		total.Kind = c.Kind
		totals = append(totals, total)
	}
	return totals
}

// At adds up the networks' revenue at any F, θ and γ.
func (n Networks) At(p Point) Total {
	total := Total{Name: p.Name, Gamma: p.Gamma, Distribution: p.Distribution, Theta: p.OwnTheta(), Networks: []NetworkRevenue{}}
	var parts []NetworkRevenue
	var revenue, yearlyRevenue float64
	for _, m := range n {
		c, err := m.AtPoint(p)
		if err != nil {
			return total
		}
		yearly := c.Value / float64(m.Network.Years)
		part := NetworkRevenue{Name: m.Name, Revenue: c.Value, WACC: c.Network.WACC, CostOfEquity: c.Network.CostOfEquity}
		if customers := m.Network.Customers; customers != nil {
			part.PerCustomer = new(yearly / *customers)
		}
		parts = append(parts, part)
		revenue += c.Value
		yearlyRevenue += yearly
	}
	if parts == nil {
		return total
	}
	total.Networks = parts
	total.Revenue = &revenue
	if customers := n.customers(); customers != nil {
		total.PerCustomer = new(yearlyRevenue / *customers)
	}
	return total
}
