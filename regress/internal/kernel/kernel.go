// Package kernel holds the inner loops of the fits, each one pass over the rows. Every method of [Rows] is
// written plainly. Where the processor has AVX2, a twin in assembly takes the rows in fours, and the plain
// loop does the few that are left. Recorded runs depend on each loop's order of operations: keep it.
package kernel

import "math"

// Rows is a weighted regression, with room to work in. The assembly checks no bounds, so each column,
// here or given to a method, must be as long as Y.
type Rows struct {
	X       [][]float64 // one slice a regressor
	Y, W    []float64
	R, H, G []float64 // residuals, and row weights of the Hessian and the gradient; a kernel may overwrite them
	Found   []int32   // rows that Band or Crossings has picked out; only they need it
	Plain   bool      // use no assembly, which keeps the first release's order of operations
}

// block is a regression of up to three regressors, as the assembly takes it. One that is absent is a
// copy of the first, with a coefficient of zero.
type block struct {
	x0, x1, x2 *float64
	y, w       *float64
	n          int // a multiple of four
	b          [3]float64
}

// mostVectorised is the number of regressors that block can hold.
const mostVectorised = 3

// vectorRows returns as many of the rows as the assembly can take, which may be none.
func (s *Rows) vectorRows(y, b []float64) block {
	p := len(s.X)
	if !hasVectors || s.Plain || p > mostVectorised || len(y) < 4 {
		return block{}
	}
	v := block{x0: &s.X[0][0], x1: &s.X[1%p][0], x2: &s.X[2%p][0], y: &y[0], w: &s.W[0], n: len(y) &^ 3}
	copy(v.b[:], b)
	return v
}

// Residuals sets r = y − Xb.
func (s *Rows) Residuals(r, y, b []float64) {
	v := s.vectorRows(y, b)
	if v.n > 0 {
		vectorResiduals(&v, &r[0])
	}
	s.plainResiduals(v.n, r, y, b)
}

// plainResiduals does the rows from one on, and returns their residuals. Two and three regressors, the
// usual cases, are written out, so that the coefficients stay in registers.
func (s *Rows) plainResiduals(from int, r, y, b []float64) []float64 {
	r = r[from:len(y)]
	y = y[from:][:len(r)]
	if len(b) != 2 && len(b) != 3 {
		Subtract(r, s.X, y, b)
		return r
	}
	x0, x1, x2 := s.threeColumns(from, len(r))
	b0, b1, b2 := b[0], b[1], 0.0
	if len(b) == 3 {
		b2 = b[2]
	}
	for i := range r {
		r[i] = y[i] - b0*x0[i] - b1*x1[i] - b2*x2[i]
	}
	return r
}

// threeColumns returns n rows of the regressors, so that a loop over n needs no checks of its bounds.
// As in block, the first stands in for an absent one.
func (s *Rows) threeColumns(from, n int) (x0, x1, x2 []float64) {
	p := len(s.X)
	return s.X[0][from:][:n], s.X[1%p][from:][:n], s.X[2%p][from:][:n]
}

// BisquareSums returns Σw·v² and Σw·v³, where v = max(0, 1 − k·r²).
func (s *Rows) BisquareSums(b []float64, k float64) (squares, cubes float64) {
	v := s.vectorRows(s.Y, b)
	if v.n > 0 {
		squares, cubes = vectorBisquareSums(&v, k)
	}
	w := s.W[v.n:]
	for i, r := range s.plainResiduals(v.n, s.R, s.Y, b) {
		slack := Slack(r, k)
		square := w[i] * slack * slack
		squares += square
		cubes += square * slack
	}
	return squares, cubes
}

// systemSums is the lower triangle of X'HX, row by row, and then X'g.
type systemSums [9]float64

// System sets the lower triangle of a to X'HX, and c to X'g. So do the other systems, with their own h and g.
func (s *Rows) System(a [][]float64, c, h, g []float64) { s.finishSystem(a, c, &systemSums{}, 0, h, g) }

// finishSystem sets the system to the sums so far, and adds the rows from one on, with weights h in
// X'HX and g in X'g. The nine sums are written out, so that they stay in registers.
func (s *Rows) finishSystem(a [][]float64, c []float64, sums *systemSums, from int, h, g []float64) {
	if len(s.X) > mostVectorised {
		Accumulate(a, c, s.X, h, g)
		return
	}
	x0, x1, x2 := s.threeColumns(from, len(h))
	g = g[:len(h)]
	var a00, a10, a11, a20, a21, a22, b0, b1, b2 float64
	for i, weight := range h {
		a00 += weight * x0[i] * x0[i]
		a10 += weight * x0[i] * x1[i]
		a11 += weight * x1[i] * x1[i]
		a20 += weight * x0[i] * x2[i]
		a21 += weight * x1[i] * x2[i]
		a22 += weight * x2[i] * x2[i]
		b0 += g[i] * x0[i]
		b1 += g[i] * x1[i]
		b2 += g[i] * x2[i]
	}
	for i, sum := range [...]float64{a00, a10, a11, a20, a21, a22, b0, b1, b2} {
		sums[i] += sum
	}
	at := 0
	for j, row := range a {
		at += copy(row[:j+1], sums[at:])
		c[j] = sums[6+j]
	}
}

// BisquareSystem builds the system with h = w·v·(v − curve·(1 − v)) and g = w·v²·r.
func (s *Rows) BisquareSystem(a [][]float64, c, b []float64, k, curve float64) {
	var sums systemSums
	v := s.vectorRows(s.Y, b)
	if v.n > 0 {
		vectorBisquareSystem(&v, k, curve, &sums)
	}
	w := s.W[v.n:]
	h := s.H[v.n:]
	g := s.G[v.n:]
	for i, r := range s.plainResiduals(v.n, s.R, s.Y, b) {
		slack := Slack(r, k)
		weighted := w[i] * slack
		h[i] = weighted * (slack - curve*(1-slack))
		g[i] = weighted * slack * r
	}
	s.finishSystem(a, c, &sums, v.n, h, g)
}

// HuberSystem builds the system with h = w where |r| is within the limit, and g = w × r cut to it. With
// no limit and b = nil, that is least squares.
func (s *Rows) HuberSystem(a [][]float64, c, b []float64, limit float64) {
	var sums systemSums
	v := s.vectorRows(s.Y, b)
	if v.n > 0 {
		vectorHuberSystem(&v, limit, &sums)
	}
	w := s.W[v.n:]
	h := s.H[v.n:]
	g := s.G[v.n:]
	for i, r := range s.plainResiduals(v.n, s.R, s.Y, b) {
		h[i] = w[i] * Indicator(math.Abs(r) <= limit)
		g[i] = w[i] * max(-limit, min(limit, r))
	}
	s.finishSystem(a, c, &sums, v.n, h, g)
}

// Band returns the rows with |r| from low to high, and the weight of those below.
func (s *Rows) Band(b []float64, low, high float64) (within []int32, below float64) {
	found := 0
	v := s.vectorRows(s.Y, b)
	if v.n > 0 {
		found, below = vectorBand(&v, low, high, &s.Found[0])
	}
	w := s.W[v.n:]
	for i, r := range s.plainResiduals(v.n, s.R, s.Y, b) {
		size := math.Abs(r)
		below += w[i] * Indicator(size < low)
		s.Found[found] = int32(v.n + i)
		found += Count(size >= low) & Count(size <= high)
	}
	return s.Found[:found], below
}

// SignedSums sets sums to Σ sign(r)·w·x.
func (s *Rows) SignedSums(sums, r []float64) {
	var first [mostVectorised]float64
	v := s.vectorRows(r, nil)
	if v.n > 0 {
		vectorSignedSums(&v, &first)
	}
	clear(sums)
	copy(sums, first[:])
	signed := s.G[v.n:]
	for i := range signed {
		signed[i] = math.Copysign(s.W[v.n+i], r[v.n+i])
	}
	for j, column := range s.X {
		sums[j] += Dot(signed, column[v.n:])
	}
}

// Crossings returns the rows whose residual changes sign on the way to r + reach × change.
func (s *Rows) Crossings(r, change []float64, reach float64) []int32 {
	found := 0
	v := s.vectorRows(r, nil)
	if v.n > 0 {
		found = vectorCrossings(&v, &change[0], reach, &s.Found[0])
	}
	for i := v.n; i < len(r); i++ {
		s.Found[found] = int32(i)
		found += Count(r[i]*(r[i]+reach*change[i]) < 0)
	}
	return s.Found[:found]
}

// MeanSizes returns the mean |y|, and sets spread to the mean |x| of each regressor.
func (s *Rows) MeanSizes(spread []float64) float64 {
	var sums [mostVectorised + 1]float64
	v := s.vectorRows(s.Y, nil)
	if v.n > 0 {
		vectorSizes(&v, &sums)
	}
	mean := func(sum float64, column []float64) float64 {
		for _, value := range column[v.n:] {
			sum += math.Abs(value)
		}
		return sum / float64(len(column))
	}
	for j, column := range s.X {
		spread[j] = mean(sums[j%mostVectorised], column)
	}
	return mean(sums[mostVectorised], s.Y)
}

// KeepWeighted copies in the rows of x and y whose firm has a weight above zero, lists their positions, and
// returns how many there are. The columns and positions must be as long as y, and every firm have a weight.
func (s *Rows) KeepWeighted(positions []int, x [][]float64, y []float64, firms []int, weights []float64) (kept int) {
	into := s.vectorRows(s.Y, nil)
	if into.n > 0 {
		p := len(x)
		from := block{x0: &x[0][0], x1: &x[1%p][0], x2: &x[2%p][0], y: &y[0], n: into.n}
		kept = vectorKeepWeighted(&from, &firms[0], &weights[0], &into, &positions[0])
	}
	// Each row is written before it is known whether to keep it, so that there is no branch to mispredict.
	for row := into.n; row < len(y); row++ {
		positions[kept] = row
		s.W[kept] = weights[firms[row]]
		s.Y[kept] = y[row]
		for j, column := range x {
			s.X[j][kept] = column[row]
		}
		kept += Count(s.W[kept] > 0)
	}
	return kept
}
