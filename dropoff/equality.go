package dropoff

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"example.com/gamma/regress"
)

// equalTheta is the Wald test that the q differences from the first part's θ are zero. With the covariance on m
// degrees of freedom, W·(m − q + 1)/(m·q) is taken as F(q, m − q + 1), after Hotelling.
//
// That rejects too often where a part's θ rests on few firms, because the part's variance is then both too low and
// noisy. With allowForFewFirms, a part of G effective firms has its variance multiplied by G/(G − 1), and the
// statistic takes Welch's correction. untested counts the parts that were left out for having too few firms.
func equalTheta(ctx context.Context, fits []*fitted, untested int, draws regress.Draws, allowForFewFirms bool) (*Test, error) {
	q := len(fits) - 1
	switch {
	case q < 1 && untested > 0:
		return nil, fmt.Errorf("fewer than two parts have a θ that rests on %d or more effective firms", MinEffectiveFirms)
	case q < 1:
		return nil, errors.New("fewer than two parts have a θ")
	}
	thetas, err := sharedReplicates(ctx, fits, draws)
	if err != nil {
		return nil, err
	}
	m := min(len(thetas[0]), draws.Firms) - 1
	if m <= q {
		return nil, errors.New("there are too few firms or bootstrap replicates")
	}
	divisor := 1.0
	df := float64(m - q + 1)
	if allowForFewFirms {
		parts := make([]partVariance, len(fits))
		for i, f := range fits {
			parts[i] = correctVariance(thetas[i], f.identification().EffectiveFirms)
		}
		var welchDF float64
		divisor, welchDF = welchCorrection(parts)
		df = min(df, welchDF)
	}
	wald, err := waldStatistic(fits, thetas)
	if err != nil {
		return nil, err
	}
	f := max(0, wald*float64(m-q+1)/float64(m*q)) / divisor
	null := fmt.Sprintf("θ is equal in %d parts", len(fits))
	if untested > 0 {
		null = fmt.Sprintf("θ is equal in the %d of %d parts that rest on enough firms", len(fits), len(fits)+untested)
	}
	return &Test{Null: null, Statistic: f, P: fSurvival(f, float64(q), df)}, nil
}

// sharedReplicates returns each fit's θ in the bootstrap replicates in which every fit succeeded.
func sharedReplicates(ctx context.Context, fits []*fitted, draws regress.Draws) ([][]float64, error) {
	for _, f := range fits {
		if f.replicates.Coef != nil {
			continue
		}
		var err error
		f.replicates, err = f.fit.Bootstrap(ctx, draws)
		if err != nil {
			return nil, err
		}
	}
	thetas := make([][]float64, len(fits))
	for r := range draws.Replicates {
		if slices.ContainsFunc(fits, func(f *fitted) bool { return f.replicates.Coef[r] == nil }) {
			continue
		}
		for i, f := range fits {
			thetas[i] = append(thetas[i], f.replicates.Coef[r][1])
		}
	}
	return thetas, nil
}

// waldStatistic is d'V⁻¹d, for the differences d from the first fit's θ and their covariance V over the replicates.
func waldStatistic(fits []*fitted, thetas [][]float64) (float64, error) {
	q := len(fits) - 1
	difference := mat.NewVecDense(q, nil)
	replicates := mat.NewDense(len(thetas[0]), q, nil)
	for j := range q {
		difference.SetVec(j, fits[j+1].Theta.Value-fits[0].Theta.Value)
		for r, first := range thetas[0] {
			replicates.Set(r, j, thetas[j+1][r]-first)
		}
	}
	var covariance mat.SymDense
	var solved mat.VecDense
	stat.CovarianceMatrix(&covariance, replicates, nil)
	if err := solved.SolveVec(&covariance, difference); err != nil {
		return 0, errors.New("the covariance matrix of the differences is singular")
	}
	return mat.Dot(difference, &solved), nil
}

// partVariance is the variance of one part's θ, with its degrees of freedom.
type partVariance struct{ variance, df float64 }

// correctVariance scales a part's replicates in place, so that their variance grows by G/(G − 1) for G effective firms.
func correctVariance(thetas []float64, firms float64) partVariance {
	floats.Scale(math.Sqrt(firms/(firms-1)), thetas)
	return partVariance{variance: stat.Variance(thetas, nil), df: firms - 1}
}

// welchCorrection is that of Welch's analysis of variance for k means with unequal variances. With weights
// w = 1/variance and Λ = Σ(1 − w/Σw)²/df, F is divided by 1 + 2Λ(k − 2)/(k² − 1), and its denominator has
// (k² − 1)/3Λ degrees of freedom.
func welchCorrection(parts []partVariance) (divisor, df float64) {
	const leastVariance = 1e-300 // so that a part which fits exactly takes all the weight, and gives no NaN
	weight := func(p partVariance) float64 { return 1 / max(p.variance, leastVariance) }
	total := 0.0
	for _, p := range parts {
		total += weight(p)
	}
	lambda := 0.0
	for _, p := range parts {
		rest := 1 - weight(p)/total
		lambda += rest * rest / p.df
	}
	k := float64(len(parts))
	return 1 + 2*lambda*(k-2)/(k*k-1), (k*k - 1) / (3 * lambda)
}
