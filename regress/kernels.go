package regress

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// The kernels here are the inner loops of the robust fits, each one pass over the rows. Every one is
// written plainly below. Where the processor has AVX2, a twin in assembly takes the rows in fours, and
// the plain loop does the few that are left; tests hold the two together.

// rows is a regression of up to three regressors, as the assembly takes it. One that is absent is a
// copy of the first, with a coefficient of zero.
type rows struct {
	x0, x1, x2 *float64
	y, w       *float64
	n          int // a multiple of four
	b          [3]float64
}

// mostVectorised is the number of regressors that rows can hold.
const mostVectorised = 3

// vectorRows returns as many of the loaded rows as the assembly can take, which may be none.
func (s *solver) vectorRows(y, b []float64) rows {
	p := len(s.x)
	if !hasVectors || s.method.FirstArithmetic || p > mostVectorised || len(y) < 4 {
		return rows{}
	}
	v := rows{x0: &s.x[0][0], x1: &s.x[1%p][0], x2: &s.x[2%p][0], y: &y[0], w: &s.w[0], n: len(y) &^ 3}
	copy(v.b[:], b)
	return v
}

func (s *solver) residual(i int, y, b []float64) float64 {
	r := y[i]
	for j, column := range s.x {
		r -= b[j] * column[i]
	}
	return r
}

// residuals sets r = y − Xb.
func (s *solver) residuals(r, y, b []float64) {
	v := s.vectorRows(y, b)
	if v.n > 0 {
		vectorResiduals(&v, &r[0])
	}
	s.plainResiduals(v.n, r, y, b)
}

// plainResiduals does the rows from one on, and returns their residuals. Two and three regressors, the
// usual cases, are written out, so that the coefficients stay in registers.
func (s *solver) plainResiduals(from int, r, y, b []float64) []float64 {
	r = r[from:len(y)]
	y = y[from:][:len(r)]
	if len(b) != 2 && len(b) != 3 {
		copy(r, y)
		for j, coefficient := range b {
			floats.AddScaled(r, -coefficient, s.x[j][from:])
		}
		return r
	}
	x0, x1, x2 := s.threeColumns(from, len(r))
	b0 := b[0]
	b1 := b[1]
	b2 := 0.0
	if len(b) == 3 {
		b2 = b[2]
	}
	for i := range r {
		r[i] = y[i] - b0*x0[i] - b1*x1[i] - b2*x2[i]
	}
	return r
}

// threeColumns returns n rows of the regressors, so that a loop over n needs no checks of its bounds.
// As in rows, the first stands in for an absent one.
func (s *solver) threeColumns(from, n int) (x0, x1, x2 []float64) {
	p := len(s.x)
	return s.x[0][from:][:n], s.x[1%p][from:][:n], s.x[2%p][from:][:n]
}

// bisquareSums returns Σw·v² and Σw·v³, where v = max(0, 1 − k·r²).
func (s *solver) bisquareSums(b []float64, k float64) (squares, cubes float64) {
	v := s.vectorRows(s.y, b)
	if v.n > 0 {
		squares, cubes = vectorBisquareSums(&v, k)
	}
	w := s.w[v.n:]
	for i, r := range s.plainResiduals(v.n, s.r, s.y, b) {
		slack := slack(r, k)
		square := w[i] * slack * slack
		squares += square
		cubes += square * slack
	}
	return squares, cubes
}

// systemSums is the lower triangle of X'HX, row by row, and then X'g.
type systemSums [9]float64

// finishSystem sets the system to the sums so far, and adds the rows from one on, with weights h in
// X'HX and g in X'g. The nine sums are written out, so that they stay in registers.
func (s *solver) finishSystem(sums *systemSums, from int, h, g []float64) {
	if len(s.x) > mostVectorised {
		s.system.accumulate(s.x, h, g)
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
	for j, row := range s.system.a {
		at += copy(row[:j+1], sums[at:])
		s.system.solution[j] = sums[6+j]
	}
}

// bisquareSystem builds the system with h = w·v·(v − curve·(1 − v)) and g = w·v²·r.
func (s *solver) bisquareSystem(b []float64, k, curve float64) {
	var sums systemSums
	v := s.vectorRows(s.y, b)
	if v.n > 0 {
		vectorBisquareSystem(&v, k, curve, &sums)
	}
	w := s.w[v.n:]
	h := s.h[v.n:]
	g := s.g[v.n:]
	for i, r := range s.plainResiduals(v.n, s.r, s.y, b) {
		slack := slack(r, k)
		weighted := w[i] * slack
		h[i] = weighted * (slack - curve*(1-slack))
		g[i] = weighted * slack * r
	}
	s.finishSystem(&sums, v.n, h, g)
}

// huberSystem builds the system with h = w where |r| is within the limit, and g = w × r cut to it. With
// no limit and b = nil, that is least squares.
func (s *solver) huberSystem(b []float64, limit float64) {
	var sums systemSums
	v := s.vectorRows(s.y, b)
	if v.n > 0 {
		vectorHuberSystem(&v, limit, &sums)
	}
	w := s.w[v.n:]
	h := s.h[v.n:]
	g := s.g[v.n:]
	for i, r := range s.plainResiduals(v.n, s.r, s.y, b) {
		h[i] = w[i] * indicator(math.Abs(r) <= limit)
		g[i] = w[i] * max(-limit, min(limit, r))
	}
	s.finishSystem(&sums, v.n, h, g)
}

// band returns the rows with |r| from low to high, and the weight of those below.
func (s *solver) band(b []float64, low, high float64) (within []int32, below float64) {
	found := 0
	v := s.vectorRows(s.y, b)
	if v.n > 0 {
		found, below = vectorBand(&v, low, high, &s.found[0])
	}
	w := s.w[v.n:]
	for i, r := range s.plainResiduals(v.n, s.r, s.y, b) {
		size := math.Abs(r)
		below += w[i] * indicator(size < low)
		s.found[found] = int32(v.n + i)
		found += count(size >= low) & count(size <= high)
	}
	return s.found[:found], below
}

// signedSums sets sums to Σ sign(r)·w·x.
func (s *solver) signedSums(sums, r []float64) {
	var first [mostVectorised]float64
	v := s.vectorRows(r, nil)
	if v.n > 0 {
		vectorSignedSums(&v, &first)
	}
	clear(sums)
	copy(sums, first[:])
	signed := s.g[v.n:]
	for i := range signed {
		signed[i] = math.Copysign(s.w[v.n+i], r[v.n+i])
	}
	for j, column := range s.x {
		sums[j] += dot(signed, column[v.n:])
	}
}

// crossings returns the rows whose residual changes sign on the way to r + reach × change.
func (s *solver) crossings(r, change []float64, reach float64) []int32 {
	found := 0
	v := s.vectorRows(r, nil)
	if v.n > 0 {
		found = vectorCrossings(&v, &change[0], reach, &s.found[0])
	}
	for i := v.n; i < len(r); i++ {
		s.found[found] = int32(i)
		found += count(r[i]*(r[i]+reach*change[i]) < 0)
	}
	return s.found[:found]
}

// measure sets the mean size of y, and of each regressor.
func (s *solver) measure() {
	var sums [mostVectorised + 1]float64
	v := s.vectorRows(s.y, nil)
	if v.n > 0 {
		vectorSizes(&v, &sums)
	}
	mean := func(sum float64, column []float64) float64 {
		for _, value := range column[v.n:] {
			sum += math.Abs(value)
		}
		return sum / float64(len(column))
	}
	s.size = mean(sums[mostVectorised], s.y)
	for j, column := range s.x {
		s.spread[j] = mean(sums[j%mostVectorised], column)
	}
}

// keepWeighted loads the rows whose firm has a weight above zero, and returns how many there are.
func (s *solver) keepWeighted(weights []float64) (kept int) {
	source := s.problem
	s.resize(len(source.Y))
	into := s.vectorRows(s.y, nil)
	if into.n > 0 {
		p := len(source.X)
		from := rows{x0: &source.X[0][0], x1: &source.X[1%p][0], x2: &source.X[2%p][0], y: &source.Y[0], n: into.n}
		kept = vectorKeepWeighted(&from, &source.Firm[0], &weights[0], &into, &s.rows[0])
	}
	// Each row is written before it is known whether to keep it, so that there is no branch to mispredict.
	for row := into.n; row < len(source.Y); row++ {
		s.rows[kept] = row
		s.w[kept] = weights[source.Firm[row]]
		s.y[kept] = source.Y[row]
		for j, column := range source.X {
			s.x[j][kept] = column[row]
		}
		kept += count(s.w[kept] > 0)
	}
	return kept
}
