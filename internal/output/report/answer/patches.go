package answer

import (
	"math"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/valuation"
)

// The page has no model of its own. It interpolates among values that package wacc gives. A value is smooth
// in γ. It is smooth in θ too, but for a kink wherever a tax loss starts or runs out, so θ is cut there.
const (
	gammaNodes  = 21
	thetaNodes  = 9
	mostPatches = 24    // bounds the size of the page
	patchError  = 2e-13 // the most that a patch may miss by, as a share of the value
)

// surface is a model's value at a θ and a γ, or NaN where it has none.
type surface func(theta, gamma float64) float64

func surfaceOf(m valuation.Model) surface {
	return func(theta, gamma float64) float64 { return m.Dollars(valuation.Point{Gamma: gamma, Theta: &theta}) }
}

// chebyshev returns n points from low to high, both included, or for n = 1 only low.
func chebyshev(low, high float64, n int) []float64 {
	nodes := []float64{low}
	for i := 1; i < n-1; i++ {
		nodes = append(nodes, low+(high-low)*(1-math.Cos(math.Pi*float64(i)/float64(n-1)))/2)
	}
	if n > 1 {
		nodes = append(nodes, high)
	}
	return nodes
}

// midway returns the points halfway between nodes, where interpolation is at its worst.
func midway(nodes []float64) (points []float64) {
	if len(nodes) == 1 {
		return nodes
	}
	for i, node := range nodes[1:] {
		points = append(points, (nodes[i]+node)/2)
	}
	return points
}

// patch tabulates the surface, and reports whether that gives it between the nodes to a share of its size.
func (s surface) patch(thetas, gammas []float64, share float64) (p doc.Patch, holds bool) {
	p = doc.Patch{Thetas: thetas, Gammas: gammas}
	size := 0.0
	for _, theta := range thetas {
		var row []float64
		for _, gamma := range gammas {
			value := s(theta, gamma)
			size = max(size, math.Abs(value))
			row = append(row, value)
		}
		p.Values = append(p.Values, row)
	}
	for _, theta := range midway(thetas) {
		for _, gamma := range midway(gammas) {
			if miss := math.Abs(p.At(theta, gamma) - s(theta, gamma)); !(miss <= share*size) {
				return p, false
			}
		}
	}
	return p, true
}

// smoothUntil finds by bisection the highest θ, up to high, that one patch from low can reach.
// It looks at γ = 0, where tax matters most, and so a kink is sharpest.
func (s surface) smoothUntil(low, high float64) float64 {
	reaches := func(end float64) bool {
		_, holds := s.patch(chebyshev(low, end, thetaNodes), []float64{0}, patchError/8)
		return holds
	}
	if reaches(high) {
		return high
	}
	reached := low
	for high-reached > 1e-12 {
		middle := (reached + high) / 2
		if reaches(middle) {
			reached = middle
		} else {
			high = middle
		}
	}
	return reached
}

// patches covers θ from low to high, less any stretch where the model has no value or a patch fails its check.
// With low equal to high, it gives one patch of one θ.
func (s surface) patches(low, high float64) []doc.Patch {
	const narrowest, skip = 1e-9, 1.0 / 32
	all := []doc.Patch{}
	add := func(thetas []float64) {
		if p, holds := s.patch(thetas, chebyshev(0, 1, gammaNodes), patchError); holds {
			all = append(all, p)
		}
	}
	if low == high {
		add([]float64{low})
	}
	for tried := 0; low < high && tried < mostPatches; {
		if math.IsNaN(s(low, 0)) {
			low += skip
			continue
		}
		tried++
		end := s.smoothUntil(low, high)
		if end-low < narrowest {
			low += skip
			continue
		}
		add(chebyshev(low, end, thetaNodes))
		low = end
	}
	return all
}
