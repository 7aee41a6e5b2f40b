// Package kernel holds the inner loops of the fits, each one pass over the rows. Every method of [Rows] is
// written plainly. Where the processor has AVX2, a twin in assembly takes the rows in fours, and the plain
// loop does the few that are left. Recorded runs depend on each loop's order of operations: keep it.
package kernel

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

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
	p          int // regressors that are present
	b          [3]float64
}

// mostVectorised is the number of regressors that block can hold.
const mostVectorised = 3

// vectorRows fills an empty block with as many of the rows as the assembly can take, which may be none.
func (s *Rows) vectorRows(v *block, y, b []float64) {
	if !hasVectors || s.Plain || len(s.X) > mostVectorised || len(y) < 4 {
		return
	}
	v.x0 = &s.X[0][0]
	v.x1 = &columnOrFirst(s.X, 1)[0]
	v.x2 = &columnOrFirst(s.X, 2)[0]
	v.y = &y[0]
	v.w = &s.W[0]
	v.n = len(y) &^ 3
	v.p = len(s.X)
	copy(v.b[:], b)
}

func columnOrFirst(x [][]float64, j int) []float64 {
	if j < len(x) {
		return x[j]
	}
	return x[0]
}

// threeColumns returns n rows of the first regressors, so that a loop over n needs no checks of its bounds.
// As in block, the first stands in for an absent one.
func (s *Rows) threeColumns(from, n int) (x0, x1, x2 []float64) {
	return s.X[0][from:][:n], columnOrFirst(s.X, 1)[from:][:n], columnOrFirst(s.X, 2)[from:][:n]
}

// threeTerms writes the residuals of the rows from one on as y − b0·x0 − b1·x1 − b2·x2, so that a loop can
// work them out as it goes, with the coefficients in registers. More regressors are taken out of y first, in R.
func (s *Rows) threeTerms(from int, b []float64) (y []float64, b0, b1, b2 float64) {
	if len(b) > mostVectorised {
		Subtract(s.R[from:], s.X, s.Y[from:], b)
		return s.R[from:], 0, 0, 0
	}
	return s.Y[from:], elementOrZero(b, 0), elementOrZero(b, 1), elementOrZero(b, 2)
}

func elementOrZero(b []float64, j int) float64 {
	if j < len(b) {
		return b[j]
	}
	return 0
}

// Residuals sets r = y − Xb.
func (s *Rows) Residuals(r, y, b []float64) {
	var v block
	s.vectorRows(&v, y, b)
	if v.n > 0 {
		vectorResiduals(&v, &r[0])
	}
	s.plainResiduals(r[v.n:len(y)], y[v.n:], b, v.n)
}

// plainResiduals is Residuals for the rows from one on, which are all that r and y hold.
func (s *Rows) plainResiduals(r, y, b []float64, from int) {
	y = y[:len(r)]
	if len(b) > mostVectorised {
		Subtract(r, s.X, y, b)
		return
	}
	x0, x1, x2 := s.threeColumns(from, len(r))
	b0, b1, b2 := elementOrZero(b, 0), elementOrZero(b, 1), elementOrZero(b, 2)
	for i := range r {
		r[i] = y[i] - b0*x0[i] - b1*x1[i] - b2*x2[i]
	}
}

// Changes sets change = −X·direction, which is how a unit step in that direction moves each residual.
func (s *Rows) Changes(change, direction []float64) {
	var v block
	s.vectorRows(&v, change, direction)
	if v.n > 0 {
		vectorChanges(&v)
	}
	rest := change[v.n:]
	clear(rest)
	s.plainResiduals(rest, rest, direction, v.n)
}

// Advance adds step × change to the residuals.
func (s *Rows) Advance(change []float64, step float64) {
	var v block
	s.vectorRows(&v, s.R, nil)
	if v.n > 0 {
		vectorAdvance(&v, &change[0], step)
	}
	floats.AddScaled(s.R[v.n:], step, change[v.n:])
}

// BisquareSums returns Σw·v² and Σw·v³, where v = max(0, 1 − k·r²).
func (s *Rows) BisquareSums(b []float64, k float64) (squares, cubes float64) {
	var v block
	s.vectorRows(&v, s.Y, b)
	if v.n > 0 {
		squares, cubes = vectorBisquareSums(&v, k)
	}
	y, b0, b1, b2 := s.threeTerms(v.n, b)
	x0, x1, x2 := s.threeColumns(v.n, len(y))
	w := s.W[v.n:][:len(y)]
	for i := range y {
		slack := Slack(y[i]-b0*x0[i]-b1*x1[i]-b2*x2[i], k)
		square := w[i] * slack * slack
		squares += square
		cubes += square * slack
	}
	return squares, cubes
}

// Band returns the rows with |r| from low to high, and the weight of those below.
func (s *Rows) Band(b []float64, low, high float64) (within []int32, below float64) {
	found := 0
	var v block
	s.vectorRows(&v, s.Y, b)
	if v.n > 0 {
		found, below = vectorBand(&v, low, high, &s.Found[0])
	}
	y, b0, b1, b2 := s.threeTerms(v.n, b)
	x0, x1, x2 := s.threeColumns(v.n, len(y))
	w := s.W[v.n:][:len(y)]
	within = s.Found
	first := v.n
	for i := range y {
		size := math.Abs(y[i] - b0*x0[i] - b1*x1[i] - b2*x2[i])
		isBelow := size < low
		below += w[i] * Indicator(isBelow)
		within[found] = int32(first + i)
		found += Count(size <= high) &^ Count(isBelow)
	}
	return within[:found], below
}

// SignedSums sets sums to Σ sign(r)·w·x.
func (s *Rows) SignedSums(sums, r []float64) {
	var first [mostVectorised]float64
	var v block
	s.vectorRows(&v, r, nil)
	if v.n > 0 {
		vectorSignedSums(&v, &first)
	}
	clear(sums)
	copy(sums, first[:])
	signed := s.G[v.n:]
	w := s.W[v.n:][:len(signed)]
	r = r[v.n:][:len(signed)]
	for i := range signed {
		signed[i] = math.Copysign(w[i], r[i])
	}
	dot := floats.Dot
	if s.Plain {
		dot = Dot
	}
	for j, column := range s.X {
		sums[j] += dot(signed, column[v.n:])
	}
}

// Crossings returns the rows whose residual changes sign on the way to r + reach × change.
func (s *Rows) Crossings(r, change []float64, reach float64) []int32 {
	found := 0
	var v block
	s.vectorRows(&v, r, nil)
	if v.n > 0 {
		found = vectorCrossings(&v, &change[0], reach, &s.Found[0])
	}
	crossing := s.Found
	change = change[:len(r)]
	for i := v.n; i < len(r); i++ {
		crossing[found] = int32(i)
		found += Count(r[i]*(r[i]+reach*change[i]) < 0)
	}
	return crossing[:found]
}

// MeanSizes returns the mean |y|, and sets spread to the mean |x| of each regressor.
func (s *Rows) MeanSizes(spread []float64) float64 {
	var sums [mostVectorised + 1]float64
	var v block
	s.vectorRows(&v, s.Y, nil)
	if v.n > 0 {
		vectorSizes(&v, &sums)
	}
	y := s.Y[v.n:]
	x0, x1, x2 := s.threeColumns(v.n, len(y))
	sum0, sum1, sum2, sumY := sums[0], sums[1], sums[2], sums[mostVectorised]
	for i := range y {
		sum0 += math.Abs(x0[i])
		sum1 += math.Abs(x1[i])
		sum2 += math.Abs(x2[i])
		sumY += math.Abs(y[i])
	}
	n := float64(len(s.Y))
	copy(spread, []float64{sum0 / n, sum1 / n, sum2 / n})
	for j := mostVectorised; j < len(s.X); j++ {
		sum := 0.0
		for _, value := range s.X[j] {
			sum += math.Abs(value)
		}
		spread[j] = sum / n
	}
	return sumY / n
}

// KeepWeighted copies in the rows of x and y whose firm has a weight above zero, lists their positions, and
// returns how many there are. The columns and positions must be as long as y, and every firm have a weight.
func (s *Rows) KeepWeighted(positions []int, x [][]float64, y []float64, firms []int, weights []float64) (kept int) {
	var into block
	s.vectorRows(&into, s.Y, nil)
	if into.n > 0 {
		from := block{x0: &x[0][0], x1: &columnOrFirst(x, 1)[0], x2: &columnOrFirst(x, 2)[0], y: &y[0], n: into.n}
		kept = vectorKeepWeighted(&from, &firms[0], &weights[0], &into, &positions[0])
	}
	done := kept
	w := s.W
	// Each row is written before it is known whether to keep it, so that there is no branch to mispredict.
	for row := into.n; row < len(y); row++ {
		weight := weights[firms[row]]
		positions[kept] = row
		w[kept] = weight
		kept += Count(weight > 0)
	}
	Gather(s.Y[done:], y, positions[done:kept])
	for j, column := range x {
		Gather(s.X[j][done:], column, positions[done:kept])
	}
	return kept
}
