package regress

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gamma/regress/internal/kernel"
)

// searchSize returns how many random exact fits are tried for the S-estimate, and how many of the best are refined.
func (m Method) searchSize() (subsets, finalists int) {
	if m.SmallSearch {
		return 100, 3
	}
	return 500, 12
}

// warmStarts is the most distinct local minima that are kept for refits.
const warmStarts = 3

// sameMinimum, as a share of the scale, is the distance within which two local minima count as one.
const sameMinimum = 1e-2

// candidate is a trial S-estimate.
type candidate struct {
	coef  []float64
	scale float64
}

// searchS returns the best distinct local S-estimates, best first. Its random numbers are fixed, so
// that a point estimate never depends on the bootstrap's seed.
func (s *solver) searchS(leastSquares []float64) [][]float64 {
	subsets, finalists := s.method.searchSize()
	random := rand.New(rand.NewPCG(1, 2))
	byScale := func(a, b candidate) int { return cmp.Compare(a.scale, b.scale) }
	var pool []candidate
	b := make([]float64, len(s.X))
	basis := matrix(len(s.X), len(s.X))
	screen := s.newScreen()
	if screen != nil {
		defer screen.release()
	}
	for range subsets {
		if !s.exactFit(b, basis, random) || len(pool) == finalists && screen.rejects(b, pool[finalists-1]) {
			continue
		}
		var scale float64
		if len(pool) < finalists {
			scale = s.mScale(b, 0, 1e-6)
		} else {
			// One pass shows whether the scale is below the worst finalist's.
			worst := pool[finalists-1].scale
			if worst == 0 {
				break
			}
			sum, slope := s.loss(b, s.method.ScaleC*worst)
			if sum >= s.lossTarget() {
				continue
			}
			scale = s.mScaleFrom(b, worst, sum, slope, 1e-6)
			pool = pool[:finalists-1]
		}
		pool = append(pool, candidate{coef: slices.Clone(b), scale: scale})
		slices.SortStableFunc(pool, byScale)
	}
	pool = append(pool, candidate{coef: slices.Clone(leastSquares)})
	minima := s.refine(pool)
	slices.SortStableFunc(minima, byScale)
	var starts [][]float64
	for _, c := range minima {
		seen := slices.ContainsFunc(starts, func(start []float64) bool {
			return s.distance(start, c.coef) <= sameMinimum*c.scale
		})
		if !seen && len(starts) < warmStarts {
			starts = append(starts, c.coef)
		}
	}
	return starts
}

// refine moves each candidate to a local minimum of the scale. Most reach the same one, so a candidate is dropped
// as soon as it comes close to a minimum that another has reached.
func (s *solver) refine(pool []candidate) (minima []candidate) {
	var known []candidate
	for _, c := range pool {
		var converged bool
		c.scale, converged = s.minimiseScale(c.coef, c.scale, 1e-5, known)
		if math.IsInf(c.scale, 1) {
			continue
		}
		minima = append(minima, c)
		if converged && !s.method.ConfirmEveryStep {
			known = append(known, c)
		}
	}
	return minima
}

// isNearAny reports whether b is within that share of a candidate's scale of it.
func (s *solver) isNearAny(b []float64, candidates []candidate, share float64) bool {
	for _, c := range candidates {
		if s.distance(b, c.coef) <= share*c.scale {
			return true
		}
	}
	return false
}

// distance returns about how far apart the fitted values of two sets of coefficients are.
func (s *solver) distance(a, b []float64) float64 {
	size := 0.0
	for j := range a {
		size += math.Abs(a[j]-b[j]) * s.spread[j]
	}
	return size
}

// screen is a few hundred evenly spaced rows, on which most random fits can be rejected cheaply.
type screen struct {
	*solver
	scale, limit float64 // of the finalist last compared with
}

// screenMargin, in mean ρ, allows for the screen's rows not being typical.
const screenRows, screenMargin = 256, 0.03

// newScreen returns nil where there are too few rows for a screen to save time.
func (s *solver) newScreen() *screen {
	stride := len(s.Y) / screenRows
	if stride < 3 {
		return nil
	}
	few := newSolver(s.problem, s.method)
	few.load(func(row int) float64 { return kernel.Indicator(row%stride == 0) })
	return &screen{solver: few}
}

// rejects reports whether b is clearly worse than the worst finalist.
func (s *screen) rejects(b []float64, worst candidate) bool {
	if s == nil || worst.scale == 0 {
		return false
	}
	loss := func(b []float64) float64 {
		sum, _ := s.loss(b, s.method.ScaleC*worst.scale)
		return sum
	}
	if s.scale != worst.scale {
		s.scale = worst.scale
		s.limit = loss(worst.coef) + screenMargin*s.total
	}
	return loss(b) > s.limit
}

// exactFit sets b to the fit through p random rows. A row that adds no rank is passed over, not
// made to spoil the subset, so the search works where nearly all rows are collinear.
func (s *solver) exactFit(b []float64, basis [][]float64, random *rand.Rand) bool {
	clear(b)
	n := len(s.Y)
	found := 0
	row := s.trial
	lengths := s.best      // squared, of the basis
	const randomTries = 50 // then walk the rows in turn, to be sure of meeting a rare one
	i := 0
	for try := 0; try < randomTries+n*len(b) && found < len(b); try++ {
		if try <= randomTries {
			i = random.IntN(n)
		} else {
			i = (i + 1) % n
		}
		// Gram-Schmidt on rows in common units: v is the part of this row that is new.
		v := basis[found]
		for j := range v {
			row[j] = s.X[j][i] / s.spread[j]
			v[j] = row[j]
		}
		for k, u := range basis[:found] {
			along := kernel.Dot(u, v) / lengths[k]
			for j := range v {
				v[j] -= along * u[j]
			}
		}
		length := kernel.Dot(v, v)
		if !(length > 1e-10*kernel.Dot(row, row)) {
			continue
		}
		// Moving b along v fits this row, and keeps the earlier rows fitted.
		along := (s.Y[i] - kernel.Dot(row, b)) / length
		for j := range b {
			b[j] += along * v[j]
		}
		lengths[found] = length
		found++
	}
	for j := range b {
		b[j] /= s.spread[j]
	}
	return found == len(b)
}
