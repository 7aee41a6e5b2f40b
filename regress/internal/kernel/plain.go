package kernel

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Subtract sets r = y − Xb, one regressor at a time. Of a column longer than r, it takes the last rows.
func Subtract(r []float64, x [][]float64, y, b []float64) {
	copy(r, y)
	for j, coefficient := range b {
		floats.AddScaled(r, -coefficient, x[j][len(x[j])-len(r):])
	}
}

// Accumulate sets the lower triangle of a to X'HX, and c to X'g, for any number of regressors.
func Accumulate(a [][]float64, c []float64, x [][]float64, h, g []float64) {
	for j := range x {
		c[j] = Dot(g, x[j])
		for k := range j + 1 {
			sum := 0.0
			for i, weight := range h {
				sum += weight * x[j][i] * x[k][i]
			}
			a[j][k] = sum
		}
	}
}

// Dot keeps two sums, so that the additions overlap. b may be the longer. Unlike gonum's, it is quick
// on a short vector.
func Dot(a, b []float64) float64 {
	b = b[:len(a)]
	var even, odd float64
	for i := 1; i < len(a); i += 2 {
		even += a[i-1] * b[i-1]
		odd += a[i] * b[i]
	}
	last := len(a) - 1
	if last%2 == 0 {
		even += a[last] * b[last]
	}
	return even + odd
}

// Slack returns the bisquare's max(0, 1 − k·r²). Choosing between bits, and not floats, needs no branch.
func Slack(r, k float64) float64 {
	v := 1 - r*r*k
	bits := math.Float64bits(v)
	if v < 0 {
		bits = 0
	}
	return math.Float64frombits(bits)
}

// cutTo returns r cut to ± a limit, and whether it was within it. It compares their bits, which are in the same
// order as their sizes, since that needs no branch.
func cutTo(r, limit float64) (cut float64, isWithin bool) {
	const sign = 1 << 63
	bits := math.Float64bits(r)
	size := bits &^ sign
	most := math.Float64bits(limit)
	return math.Float64frombits(min(size, most) | bits&sign), size <= most
}

// Gather sets the start of into to some rows of a column.
func Gather(into, column []float64, rows []int) {
	into = into[:len(rows)]
	for i, row := range rows {
		into[i] = column[row]
	}
}

// Count is 1 if b holds and 0 if not. It compiles without a branch, which matters where b is a coin toss.
func Count(b bool) int {
	if b {
		return 1
	}
	return 0
}

var zeroOne = [2]float64{0, 1}

// Indicator is Count as a float.
func Indicator(b bool) float64 { return zeroOne[Count(b)&1] }
