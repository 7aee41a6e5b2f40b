package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// Each kernel is held to its formula, with and without the assembly, for every remainder of rows.
func TestTheKernelsGiveTheirFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := 1; n < 70; n++ {
		for p := 1; p <= 7; p++ {
			checkKernels(t, random, n, p, true)
			checkKernels(t, random, n, p, false)
		}
	}
}

func checkKernels(t *testing.T, random *rand.Rand, n, p int, plain bool) {
	check := func(what string, got, want []float64) {
		if !floats.EqualApprox(got, want, 1e-11) {
			t.Fatalf("%d rows, %d regressors, plain %t: %s is %v, want %v", n, p, plain, what, got, want)
		}
	}
	normals := func(n int) []float64 { return each(n, func(int) float64 { return random.NormFloat64() }) }
	columns := func(n int) [][]float64 { return each(p, func(int) []float64 { return normals(n) }) }
	x, y, b := columns(n), normals(n), normals(p)
	weights := []float64{2, 0, 1, 3, 0}
	firms := each(n, func(i int) int { return min(i, random.IntN(len(weights))) })
	all := Rows{X: columns(n), Y: normals(n), W: normals(n), Plain: plain}
	positions := make([]int, n)
	m := all.KeepWeighted(positions, x, y, firms, weights)
	kept := where(n, func(i int) bool { return weights[firms[i]] > 0 })
	take := func(column []float64) []float64 { return each(m, func(i int) float64 { return column[int(kept[i])] }) }
	s := Rows{Y: all.Y[:m], W: all.W[:m], R: take(y), H: normals(m), G: normals(m), Found: make([]int32, m), Plain: plain}
	check("positions", numbers(positions[:m]), kept)
	check("y", s.Y, take(y))
	check("w", s.W, take(each(n, func(i int) float64 { return weights[firms[i]] })))
	r := take(y)
	for j := range p {
		s.X = append(s.X, all.X[j][:m])
		check("x", s.X[j], take(x[j]))
		floats.AddScaled(r, -b[j], s.X[j])
	}
	s.Residuals(s.R, s.Y, b)
	check("r", s.R, r)
	s.Changes(s.H, b)
	check("changes", s.H, floats.SubTo(normals(m), r, s.Y))
	s.Advance(s.H, -1)
	check("the residuals after a step back to zero", s.R, s.Y)
	weigh := func(f func(r float64) float64) []float64 {
		return each(m, func(i int) float64 { return s.W[i] * f(r[i]) })
	}
	a, c := columns(p), normals(p)
	system := func(what string, h, g func(r float64) float64) {
		check(what+" X'g", c, each(p, func(j int) float64 { return floats.Dot(weigh(g), s.X[j]) }))
		for j := range p {
			hx := floats.MulTo(normals(m), weigh(h), s.X[j])
			check(what+" X'HX", a[j][:j+1], each(j+1, func(k int) float64 { return floats.Dot(hx, s.X[k]) }))
		}
	}
	v := func(r float64) float64 { return max(0, 1-0.3*r*r) }
	power := func(e float64) float64 {
		return floats.Sum(weigh(func(r float64) float64 { return math.Pow(v(r), e) }))
	}
	squares, cubes := s.BisquareSums(b, 0.3)
	check("the bisquare's sums", []float64{squares, cubes}, []float64{power(2), power(3)})
	s.BisquareSystem(a, c, b, 0.3, 2.5)
	system("bisquare", func(r float64) float64 { return v(r) * (3.5*v(r) - 2.5) },
		func(r float64) float64 { return v(r) * v(r) * r })
	s.HuberSystem(a, c, b, 0.8)
	system("Huber", func(r float64) float64 { return Indicator(math.Abs(r) <= 0.8) },
		func(r float64) float64 { return max(-0.8, min(0.8, r)) })
	s.LeastSquaresSystem(a, c)
	wy := floats.MulTo(normals(m), s.W, s.Y)
	check("least squares X'g", c, each(p, func(j int) float64 { return floats.Dot(wy, s.X[j]) }))
	wx := floats.MulTo(normals(m), s.W, s.X[p-1])
	check("least squares X'HX", a[p-1][:p], each(p, func(j int) float64 { return floats.Dot(wx, s.X[j]) }))
	s.SignedSums(c, r)
	signs := weigh(func(r float64) float64 { return math.Copysign(1, r) })
	check("the signed sums", c, each(p, func(j int) float64 { return floats.Dot(signs, s.X[j]) }))
	meanSize := func(column []float64) float64 { return floats.Norm(column, 1) / float64(m) }
	within, below := s.Band(b, 0.4, 1.1)
	weightBelow := floats.Sum(weigh(func(r float64) float64 { return Indicator(math.Abs(r) < 0.4) }))
	check("band", numbers(within), where(m, func(i int) bool { return math.Abs(r[i]) >= 0.4 && math.Abs(r[i]) <= 1.1 }))
	check("mean |y|, and the weight below", []float64{s.MeanSizes(c), below}, []float64{meanSize(s.Y), weightBelow})
	check("mean |x|", c, each(p, func(j int) float64 { return meanSize(s.X[j]) }))
	crossing := where(m, func(i int) bool { return r[i]*(r[i]+0.7*s.Y[i]) < 0 })
	check("crossings", numbers(s.Crossings(r, s.Y, 0.7)), crossing)
}

func each[T any](n int, value func(i int) T) (values []T) {
	for i := range n {
		values = append(values, value(i))
	}
	return values
}

func numbers[T int | int32](rows []T) []float64 {
	return each(len(rows), func(i int) float64 { return float64(rows[i]) })
}

func where(n int, holds func(i int) bool) []float64 {
	return numbers(slices.DeleteFunc(each(n, func(i int) int { return i }), func(i int) bool { return !holds(i) }))
}
