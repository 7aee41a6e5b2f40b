package regress

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"
)

// CR2 (Bell and McCaffrey 2002) multiplies each cluster's residuals by (I − H)^−½, where H is its block
// of the hat matrix. With orthonormal regressors Z = XL, that block is Zg·Zg', and so
//
//	Zg'·(I − H)^−½ = (I − B)^−½·Zg',  where B = Zg'·Zg
//
// which needs only p × p matrices.

// adjustedCluster is one cluster in those terms.
type adjustedCluster struct {
	leverage *mat.SymDense // B
	root     *mat.Dense    // (I − B)^−½
	score    *mat.VecDense // Zg'·r
}

// adjustClusters returns L, and the clusters in order of first appearance.
func (f *Fit) adjustClusters() (*mat.TriDense, []adjustedCluster, error) {
	if f.method.Estimator != OLS || f.problem.Firm == nil {
		return nil, nil, errors.New("cr2 is for least squares, and needs each row's cluster")
	}
	x := dense(f.problem.X)
	var gram mat.SymDense
	gram.SymOuterK(1, x.T())
	var cholesky mat.Cholesky
	if !cholesky.Factorize(&gram) {
		return nil, nil, ErrSingular
	}
	var upper, basis mat.TriDense
	cholesky.UTo(&upper)
	if err := basis.InverseTri(&upper); err != nil {
		return nil, nil, ErrSingular
	}
	var z mat.Dense
	z.Mul(x, &basis)

	p := len(f.Coef)
	var clusters []adjustedCluster
	position := map[int]int{}
	for i, r := range f.Residuals() {
		at, seen := position[f.problem.Firm[i]]
		if !seen {
			at = len(clusters)
			position[f.problem.Firm[i]] = at
			clusters = append(clusters, adjustedCluster{
				leverage: mat.NewSymDense(p, nil),
				score:    mat.NewVecDense(p, nil),
			})
		}
		c := clusters[at]
		c.leverage.SymRankOne(c.leverage, 1, z.RowView(i))
		c.score.AddScaledVec(c.score, r, z.RowView(i))
	}
	if len(clusters) < 2 {
		return nil, nil, errors.New("clustered errors need at least two clusters")
	}
	for i := range clusters {
		root, err := inverseRoot(clusters[i].leverage)
		if err != nil {
			return nil, nil, err
		}
		clusters[i].root = root
	}
	return &basis, clusters, nil
}

// inverseRoot returns (I − B)^−½.
func inverseRoot(b *mat.SymDense) (*mat.Dense, error) {
	var eigen mat.EigenSym
	if !eigen.Factorize(b, true) {
		return nil, ErrSingular
	}
	scales := eigen.Values(nil)
	for j, leverage := range scales {
		if leverage > 1-1e-10 {
			return nil, errors.New("cr2 is undefined, because one firm alone decides a coefficient")
		}
		scales[j] = 1 / math.Sqrt(1-leverage)
	}
	var vectors, root mat.Dense
	eigen.VectorsTo(&vectors)
	root.Product(&vectors, mat.NewDiagDense(len(scales), scales), vectors.T())
	return &root, nil
}

// cr2 returns Σ u·u', with u = L·(I − B)^−½·Zg'·r. Its degrees of freedom are the least of any coefficient.
func (f *Fit) cr2() (Covariance, error) {
	basis, clusters, err := f.adjustClusters()
	if err != nil {
		return Covariance{}, err
	}
	var pulls [][]float64
	for _, c := range clusters {
		var adjusted, pull mat.VecDense
		adjusted.MulVec(c.root, c.score)
		pull.MulVec(basis, &adjusted)
		pulls = append(pulls, pull.RawVector().Data)
	}
	p := len(f.Coef)
	v := Covariance{Matrix: matrix(p, p), DF: math.Inf(1)}
	addOuter(v.Matrix, pulls, 1)
	for j := range p {
		unit := make([]float64, p)
		unit[j] = 1
		v.DF = min(v.DF, satterthwaite(basis, clusters, unit))
	}
	return v, nil
}

// Satterthwaite returns the degrees of freedom of the [CR2] variance of Σ wⱼ·bⱼ. Weights that are not
// given are zero.
func (f *Fit) Satterthwaite(weights []float64) (float64, error) {
	basis, clusters, err := f.adjustClusters()
	if err != nil {
		return 0, err
	}
	contrast := make([]float64, len(f.Coef))
	copy(contrast, weights)
	return satterthwaite(basis, clusters, contrast), nil
}

// satterthwaite is (trace P)²/ΣP². With t = (I − B)^−½·L'w and q = B·t for each cluster, P has
// t'q − q'q on its diagonal, and −q'q of the two clusters elsewhere.
func satterthwaite(basis *mat.TriDense, clusters []adjustedCluster, contrast []float64) float64 {
	var direction mat.VecDense
	direction.MulVec(basis.T(), mat.NewVecDense(len(contrast), contrast))
	var trace, squares float64
	outer := mat.NewSymDense(len(contrast), nil) // Σ q·q'
	for _, c := range clusters {
		var t, q mat.VecDense
		t.MulVec(c.root, &direction)
		q.MulVec(c.leverage, &t)
		own := mat.Dot(&q, &q)
		diagonal := mat.Dot(&t, &q) - own
		trace += diagonal
		squares += diagonal*diagonal - own*own
		outer.SymRankOne(outer, 1, &q)
	}
	size := mat.Norm(outer, 2) // its square is Σ(q'q)² over every pair of clusters
	return trace * trace / (squares + size*size)
}
