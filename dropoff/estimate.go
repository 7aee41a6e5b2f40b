package dropoff

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// Estimate is a value with its standard error and 95% interval. They are nil where there are no
// errors; the interval alone is nil where it is unbounded.
type Estimate struct {
	Value float64  `json:"value"`
	SE    *float64 `json:"se"`
	Low   *float64 `json:"low"`
	High  *float64 `json:"high"`
	DF    *float64 `json:"df"` // degrees of freedom of the interval
}

// Covers reports whether the interval exists and holds x.
func (e Estimate) Covers(x float64) bool { return e.Low != nil && *e.Low <= x && x <= *e.High }

// criticalValues keeps each t for whole degrees of freedom, since thousands of fits ask for the same few.
var criticalValues sync.Map

// criticalT is the t that bounds a two-sided 95% interval.
func criticalT(df float64) float64 {
	if t, known := criticalValues.Load(df); known {
		return t.(float64)
	}
	t := distuv.StudentsT{Sigma: 1, Nu: df}.Quantile(0.975)
	if df == math.Trunc(df) {
		criticalValues.Store(df, t)
	}
	return t
}

// combination returns Σ wⱼ·bⱼ over the first coefficients.
func (f *fitted) combination(w ...float64) *Estimate {
	e := &Estimate{}
	for j := range w {
		e.Value += w[j] * f.fit.Coef[j]
	}
	if f.Matrix == nil {
		return e
	}
	variance := 0.0
	for j := range w {
		for k := range w {
			variance += w[j] * w[k] * f.Matrix[j][k]
		}
	}
	df := f.DF
	if f.Covariance == regress.CR2 {
		df, _ = f.fit.Satterthwaite(w) // it fails only where there is no Matrix
	}
	se := math.Sqrt(max(variance, 0))
	half := criticalT(df) * se
	e.SE = &se
	e.DF = &df
	e.Low = new(e.Value - half)
	e.High = new(e.Value + half)
	return e
}

func (f *fitted) coefficient(column int) *Estimate {
	weights := make([]float64, column+1)
	weights[column] = 1
	return f.combination(weights...)
}

// ratio sets θ/a (Handley 2008, §2.4). Its error is by the delta method. Its interval is Fieller's:
// the set of r for which (θ − r·a)² ≤ t²·Var(θ − r·a).
func (f *fitted) ratio() {
	a := f.A.Value
	theta := f.Theta.Value
	if f.Matrix != nil && f.Matrix[0][0]*f.Matrix[1][1] > 0 {
		f.Correlation = new(f.Matrix[0][1] / math.Sqrt(f.Matrix[0][0]*f.Matrix[1][1]))
	}
	if math.Abs(a) < 1e-9 {
		f.warn(warning.ZeroA)
		return
	}
	r := theta / a
	f.ThetaOverA = &Estimate{Value: r}
	if f.Matrix == nil {
		return
	}
	difference := f.combination(-r, 1) // θ − r·a
	f.ThetaOverA.SE = new(*difference.SE / math.Abs(a))
	f.ThetaOverA.DF = difference.DF

	// The inequality is k2·r² − 2·k1·r + k0 ≤ 0.
	varianceOfA := f.Matrix[0][0]
	varianceOfTheta := f.Matrix[1][1]
	covariance := f.Matrix[0][1]
	t := criticalT(*difference.DF)
	t2 := t * t
	k2 := a*a - t2*varianceOfA
	k1 := a*theta - t2*covariance
	k0 := theta*theta - t2*varianceOfTheta
	if k2 <= 0 {
		f.warn(warning.UnboundedRatio)
		return
	}
	root := math.Sqrt(max(k1*k1-k2*k0, 0))
	f.ThetaOverA.Low = new((k1 - root) / k2)
	f.ThetaOverA.High = new((k1 + root) / k2)
}
