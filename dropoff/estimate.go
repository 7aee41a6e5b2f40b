package dropoff

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a value with its standard error and 95% interval. They are nil where there are no
// errors; the interval alone is nil where it is unbounded.
type Estimate struct {
	Value float64  `json:"value"`
	SE    *float64 `json:"se"`
	Low   *float64 `json:"low"`
	High  *float64 `json:"high"`
}

// Covers reports whether the interval exists and holds x.
func (e Estimate) Covers(x float64) bool { return e.Low != nil && *e.Low <= x && x <= *e.High }

// criticalT is the t that bounds a two-sided 95% interval.
func criticalT(df float64) float64 { return distuv.StudentsT{Sigma: 1, Nu: df}.Quantile(0.975) }

// combination returns Σ wⱼ·bⱼ over the first coefficients.
func (f *fitted) combination(w ...float64) *Estimate {
	e, variance := &Estimate{}, 0.0
	for j := range w {
		e.Value += w[j] * f.fit.Coef[j]
	}
	if f.Matrix == nil {
		return e
	}
	for j := range w {
		for k := range w {
			variance += w[j] * w[k] * f.Matrix[j][k]
		}
	}
	se := math.Sqrt(max(variance, 0))
	half := f.critical * se
	e.SE, e.Low, e.High = &se, new(e.Value-half), new(e.Value+half)
	return e
}

// ratio sets θ/a (Handley 2008, §2.4). Fieller's interval is the set of r for which
// (θ − r·a)² ≤ t²·Var(θ − r·a).
func (f *fitted) ratio() {
	a, theta, v := f.A.Value, f.Theta.Value, f.Matrix
	if v != nil && v[0][0]*v[1][1] > 0 {
		f.Correlation = new(v[0][1] / math.Sqrt(v[0][0]*v[1][1]))
	}
	if math.Abs(a) < 1e-9 {
		f.warn("the estimate of a is zero, so θ/a is undefined")
		return
	}
	r := theta / a
	f.ThetaOverA = &Estimate{Value: r}
	if v == nil {
		return
	}
	f.ThetaOverA.SE = new(*f.combination(-r, 1).SE / math.Abs(a))
	q := f.critical * f.critical
	k2, k1, k0 := a*a-q*v[0][0], a*theta-q*v[0][1], theta*theta-q*v[1][1]
	if k2 <= 0 {
		f.warn("the estimate of a cannot be told from zero, so the interval for θ/a is unbounded")
		return
	}
	root := math.Sqrt(max(k1*k1-k2*k0, 0))
	f.ThetaOverA.Low, f.ThetaOverA.High = new((k1-root)/k2), new((k1+root)/k2)
}
