package valuation

import (
	"math"
	"slices"

	"example.com/gamma/gamma"
)

// Point is a γ at which to value a model, with the F and θ that it came from. With F alone, θ is γ/F.
// With neither it is bare, and takes the model's equity.distribution as its F.
type Point struct {
	Name         string   `json:"point,omitempty"`
	Gamma        float64  `json:"gamma"`
	Distribution *float64 `json:"distribution,omitempty"`
	Theta        *float64 `json:"theta,omitempty"`
	// Rounded is set where θ is not the party's own, but that which gives its rounded γ at its F.
	Rounded bool `json:"-"`
}

// IsBare reports whether the point is only a γ.
func (p Point) IsBare() bool { return p.Distribution == nil && p.Theta == nil }

// OwnTheta returns the θ that the point brings with it, or nil if it leaves that to the model.
func (p Point) OwnTheta() *float64 {
	if p.Theta == nil && p.Distribution != nil && *p.Distribution != 0 {
		return new(p.Gamma / *p.Distribution)
	}
	return p.Theta
}

// SameAs reports whether two points have one γ and one θ, and so give every model the same value.
func (p Point) SameAs(other Point) bool {
	a := p.OwnTheta()
	b := other.OwnTheta()
	if p.Gamma != other.Gamma || (a == nil) != (b == nil) {
		return false
	}
	return a == nil || math.Abs(*a-*b) <= 1e-14
}

// Distinct returns the points in their order, less each that is the same as an earlier one.
func Distinct(points []Point) (kept []Point) {
	for _, p := range points {
		if !slices.ContainsFunc(kept, p.SameAs) {
			kept = append(kept, p)
		}
	}
	return kept
}

// LinePoint returns the point of a line of evidence.
func LinePoint(l gamma.Estimate) Point {
	return Point{Name: l.Name, Gamma: l.Gamma, Distribution: &l.Distribution.Value, Theta: &l.Theta.Value}
}
