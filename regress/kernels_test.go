package regress

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// kernelResults runs every kernel, and gives all that they return as one list.
func kernelResults(s *solver, b []float64) (out []float64) {
	system := func() {
		for j := range s.system.a {
			out = append(append(out, s.system.a[j][:j+1]...), s.system.solution[j])
		}
	}
	list := func(rows []int32) {
		for _, row := range rows {
			out = append(out, float64(row))
		}
		out = append(out, -1)
	}
	s.loadFirms([]float64{2, 0, 1, 3, 0})
	out = append(out, slices.Concat(s.y, s.w, slices.Concat(s.x...))...)
	for _, row := range s.rows {
		out = append(out, float64(row))
	}
	out = append(append(out, s.size), s.spread...)
	s.residuals(s.r, s.y, b)
	out = append(out, s.r...)
	squares, cubes := s.bisquareSums(b, 0.3)
	out = append(out, squares, cubes)
	s.bisquareSystem(b, 0.3, 2.5)
	system()
	s.huberSystem(b, 0.8)
	system()
	s.huberSystem(nil, math.Inf(1))
	system()
	within, below := s.band(b, 0.4, 1.1)
	list(within)
	s.signedSums(s.trial, s.r)
	out = append(append(out, below), s.trial...)
	list(s.crossings(s.r, s.x[0], 0.7))
	return out
}

func TestTheAssemblyAgreesWithThePlainKernels(t *testing.T) {
	if !hasVectors {
		t.Skip("this processor runs only the plain kernels")
	}
	defer func() { hasVectors = true }()
	random := rand.New(rand.NewPCG(1, 1))
	normals := func(n int) (values []float64) {
		for range n {
			values = append(values, random.NormFloat64())
		}
		return values
	}
	for n := 1; n < 70; n++ {
		for p := 1; p <= 4; p++ {
			problem := Problem{Y: normals(n), Firm: []int{0}}
			for range n - 1 {
				problem.Firm = append(problem.Firm, random.IntN(5))
			}
			for range p {
				problem.X = append(problem.X, normals(n))
			}
			s := newSolver(problem, Method{Estimator: LAD})
			b := normals(p)
			hasVectors = true
			fast := kernelResults(s, b)
			hasVectors = false
			plain := kernelResults(s, b)
			if len(fast) != len(plain) {
				t.Fatalf("%d rows, %d regressors: other rows were picked out", n, p)
			}
			for i := range plain {
				if !(math.Abs(fast[i]-plain[i]) < 1e-11) {
					t.Fatalf("%d rows, %d regressors: result %d is %g, want %g", n, p, i, fast[i], plain[i])
				}
			}
		}
	}
}
