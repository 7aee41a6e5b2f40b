package kernel

import "gonum.org/v1/gonum/floats"

// systemSums is the lower triangle of X'HX, row by row, and then X'g.
type systemSums [9]float64

// System sets the lower triangle of a to X'HX, and c to X'g. So do the other systems, with their own h and g.
func (s *Rows) System(a [][]float64, c, h, g []float64) { s.finishSystem(a, c, &systemSums{}, 0, h, g) }

// finishSystem sets the system to the sums so far, and adds the rows from one on, with weights h in
// X'HX and g in X'g.
func (s *Rows) finishSystem(a [][]float64, c []float64, sums *systemSums, from int, h, g []float64) {
	switch {
	case len(s.X) < mostVectorised:
		s.addTwoColumns(sums, from, h, g)
	case len(s.X) == mostVectorised:
		s.addTwoColumns(sums, from, h, g)
		s.addThirdColumn(sums, from, h, g)
	case s.Plain:
		Accumulate(a, c, s.X, h, g)
		return
	default:
		s.wideSystem(a, c, h, g)
		return
	}
	at := 0
	for j, row := range a {
		for k := range j + 1 {
			row[k] = sums[at]
			at++
		}
		c[j] = sums[6+j]
	}
}

// addTwoColumns has its sums written out, so that they stay in registers. All nine would not, so
// addThirdColumn makes a pass of its own.
func (s *Rows) addTwoColumns(sums *systemSums, from int, h, g []float64) {
	x0, x1, _ := s.threeColumns(from, len(h))
	g = g[:len(h)]
	var a00, a10, a11, b0, b1 float64
	for i, weight := range h {
		a00 += weight * x0[i] * x0[i]
		a10 += weight * x0[i] * x1[i]
		a11 += weight * x1[i] * x1[i]
		b0 += g[i] * x0[i]
		b1 += g[i] * x1[i]
	}
	sums.add(&systemSums{a00, a10, a11, 0, 0, 0, b0, b1, 0})
}

func (s *Rows) addThirdColumn(sums *systemSums, from int, h, g []float64) {
	x0, x1, x2 := s.threeColumns(from, len(h))
	g = g[:len(h)]
	var a20, a21, a22, b2 float64
	for i, weight := range h {
		a20 += weight * x0[i] * x2[i]
		a21 += weight * x1[i] * x2[i]
		a22 += weight * x2[i] * x2[i]
		b2 += g[i] * x2[i]
	}
	sums.add(&systemSums{0, 0, 0, a20, a21, a22, 0, 0, b2})
}

func (s *systemSums) add(more *systemSums) {
	for i, sum := range more {
		s[i] += sum
	}
}

// wideSystem is Accumulate by gonum's quicker sums. It works in R.
func (s *Rows) wideSystem(a [][]float64, c, h, g []float64) {
	for j, column := range s.X {
		c[j] = floats.Dot(g, column)
		weighted := floats.MulTo(s.R, h, column)
		for k := range j + 1 {
			a[j][k] = floats.Dot(weighted, s.X[k])
		}
	}
}

// BisquareSystem builds the system with h = w·v·(v − curve·(1 − v)) and g = w·v²·r.
func (s *Rows) BisquareSystem(a [][]float64, c, b []float64, k, curve float64) {
	var sums systemSums
	var v block
	s.vectorRows(&v, s.Y, b)
	if v.n > 0 {
		vectorBisquareSystem(&v, k, curve, &sums)
	}
	y, b0, b1, b2 := s.threeTerms(v.n, b)
	x0, x1, x2 := s.threeColumns(v.n, len(y))
	w := s.W[v.n:][:len(y)]
	h := s.H[v.n:][:len(y)]
	g := s.G[v.n:][:len(y)]
	for i := range y {
		r := y[i] - b0*x0[i] - b1*x1[i] - b2*x2[i]
		slack := Slack(r, k)
		weighted := w[i] * slack
		h[i] = weighted * (slack - curve*(1-slack))
		g[i] = weighted * slack * r
	}
	s.finishSystem(a, c, &sums, v.n, h, g)
}

// HuberSystem builds the system with h = w where |r| is within the limit, and g = w × r cut to it.
func (s *Rows) HuberSystem(a [][]float64, c, b []float64, limit float64) {
	var sums systemSums
	var v block
	s.vectorRows(&v, s.Y, b)
	if v.n > 0 {
		vectorHuberSystem(&v, limit, &sums)
	}
	y, b0, b1, b2 := s.threeTerms(v.n, b)
	x0, x1, x2 := s.threeColumns(v.n, len(y))
	w := s.W[v.n:][:len(y)]
	h := s.H[v.n:][:len(y)]
	g := s.G[v.n:][:len(y)]
	for i := range y {
		cut, isWithin := cutTo(y[i]-b0*x0[i]-b1*x1[i]-b2*x2[i], limit)
		h[i] = w[i] * Indicator(isWithin)
		g[i] = w[i] * cut
	}
	s.finishSystem(a, c, &sums, v.n, h, g)
}

// LeastSquaresSystem builds the system with h = w and g = w·y.
func (s *Rows) LeastSquaresSystem(a [][]float64, c []float64) {
	var sums systemSums
	var v block
	s.vectorRows(&v, s.Y, nil)
	if v.n > 0 {
		vectorLeastSquaresSystem(&v, &sums)
	}
	w := s.W[v.n:]
	s.finishSystem(a, c, &sums, v.n, w, floats.MulTo(s.G[v.n:], w, s.Y[v.n:]))
}
