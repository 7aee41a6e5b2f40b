package valuation

import (
	"cmp"
	"math"

	"example.com/gamma/gamma"
)

// DecisionPoint returns a decision or a position as a point, with its own F and θ if it has them.
// A rounded γ keeps the F, and takes the θ that gives it.
func DecisionPoint(d gamma.Decision) Point {
	p := Point{Name: cmp.Or(d.Name, "The decision"), Gamma: d.Gamma, Distribution: d.Distribution, Theta: d.Theta}
	if d.FromLines {
		p.Name = "The weighted γ"
	}
	if d.Gamma != d.Product() && d.Distribution != nil {
		p.Theta = nil
		if breakEven := d.BreakEvenWith(d.Gamma, nil); breakEven != nil {
			p.Theta = &breakEven.Theta
			p.Rounded = true
		}
	}
	return p
}

// Dollars is the value of [Model.HeadlineAt], or NaN.
func (m Model) Dollars(p Point) float64 {
	return cmp.Or(m.HeadlineAt(p), &Headline{Value: math.NaN()}).Value
}

// HeadlineAt values the model at a point, or returns nil where it cannot be, as outside 0 to 1.
func (m Model) HeadlineAt(p Point) *Headline {
	if !(p.Gamma >= 0 && p.Gamma <= 1) {
		return nil
	}
	c, err := m.AtPoint(p)
	if err != nil {
		return nil
	}
	return &c.Headline
}
