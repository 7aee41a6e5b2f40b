package gamma

import (
	"errors"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Sampled is a θ that was estimated from firms, with each firm's influence on it, by code.
type Sampled struct {
	ID        string
	Theta     float64
	Influence map[string]float64
}

// covariance is Σ of the products of the firms' influences. A firm that is absent from a fit has none.
func (s Sampled) covariance(other Sampled) (sum float64) {
	for _, code := range slices.Sorted(maps.Keys(s.Influence)) {
		sum += s.Influence[code] * other.Influence[code]
	}
	return sum
}

// Together tests whether estimates that share firms measure one θ.
type Together struct {
	IDs        []string    `json:"ids"`
	Theta      []float64   `json:"theta"`
	Covariance [][]float64 `json:"covariance"` // V
	// Q = (θ − m)′V⁻¹(θ − m), where m is the V-weighted mean. If there is one θ, it is χ² on DF degrees of freedom.
	Q  float64 `json:"q"`
	DF int     `json:"df"`
	P  float64 `json:"p"`
	// Pooled is m, and PooledSE its error. They are nil where Q rejects, since there is then no one θ to pool.
	Pooled   *float64 `json:"pooled_theta"`
	PooledSE *float64 `json:"pooled_se"`
	// PooledOutside is set where m lies outside the estimates, which takes a negative weight on one of them.
	PooledOutside bool `json:"pooled_outside,omitempty"`
	// NearlySingular is set where the errors move almost as one, so that a small change in V moves m and its error far.
	NearlySingular bool `json:"nearly_singular,omitempty"`
}

// Rejects reports whether, at the 5% level, the estimates measure different things.
func (t Together) Rejects() bool { return t.P < 0.05 }

// Compare tests two or more estimates against each other.
func Compare(estimates []Sampled) (Together, error) {
	n := len(estimates)
	if n < 2 {
		return Together{}, errors.New("there are fewer than two estimates to compare")
	}
	t := Together{DF: n - 1}
	for _, one := range estimates {
		var row []float64
		for _, other := range estimates {
			row = append(row, one.covariance(other))
		}
		t.IDs = append(t.IDs, one.ID)
		t.Theta = append(t.Theta, one.Theta)
		t.Covariance = append(t.Covariance, row)
	}
	const worstCondition = 1e10
	var v mat.Cholesky
	if !v.Factorize(mat.NewSymDense(n, slices.Concat(t.Covariance...))) || v.Cond() > worstCondition {
		return Together{}, errors.New("the covariance matrix of the estimates is singular")
	}
	// V is well conditioned, so neither solution fails.
	var weights, scaled mat.VecDense
	_ = v.SolveVecTo(&weights, mat.NewVecDense(n, slices.Repeat([]float64{1}, n)))
	mean := mat.Dot(&weights, mat.NewVecDense(n, t.Theta)) / mat.Sum(&weights)
	off := mat.NewVecDense(n, nil)
	for i, theta := range t.Theta {
		off.SetVec(i, theta-mean)
	}
	_ = v.SolveVecTo(&scaled, off)
	t.Q = mat.Dot(off, &scaled)
	t.P = distuv.ChiSquared{K: float64(t.DF)}.Survival(t.Q)
	t.NearlySingular = isNearlySingular(t.Covariance)
	if !t.Rejects() {
		const hair = 1e-12
		t.PooledOutside = mean < slices.Min(t.Theta)-hair || mean > slices.Max(t.Theta)+hair
		t.Pooled = &mean
		t.PooledSE = new(1 / math.Sqrt(mat.Sum(&weights)))
	}
	return t, nil
}

// isNearlySingular goes by the correlations, so that errors of unlike size do not count. For two estimates
// the limit is a correlation of 0.95.
func isNearlySingular(v [][]float64) bool {
	const worstCondition = (1 + 0.95) / (1 - 0.95)
	correlations := mat.NewDense(len(v), len(v), nil)
	for i, row := range v {
		for k, covariance := range row {
			correlations.Set(i, k, covariance/math.Sqrt(v[i][i]*v[k][k]))
		}
	}
	return mat.Cond(correlations, 2) > worstCondition
}
