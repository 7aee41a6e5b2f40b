package dropoff

import (
	"context"

	"gonum.org/v1/gonum/stat"

	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/regress"
)

// Variant is a specification with the events priced for it.
type Variant struct {
	Spec   Spec
	Events []Event
}

// Contrast is the fit of one variant, set against the first. One that failed has an Error and no estimates.
type Contrast struct {
	Result
	Identification Identification `json:"identification"`
	// Difference is this θ less the first variant's. It is nil for the first, and where either has none.
	Difference *Estimate `json:"difference"`
	P          *float64  `json:"p"` // two-sided, of no difference
	Error      string    `json:"error,omitempty"`
}

// ContrastVariants fits each variant. They share firms, so their errors move together: the error of a difference
// comes from one firm bootstrap that all of them share, whatever the kind of their own errors.
func ContrastVariants(ctx context.Context, variants []Variant, in Inference) ([]Contrast, error) {
	samples := make([][]Event, len(variants))
	for i, v := range variants {
		samples[i] = v.Events
	}
	firms := numberFirms(samples...)
	draws := regress.Draws{Firms: len(firms), Replicates: in.Replicates, Seed: in.Seed}
	contrasts := make([]Contrast, len(variants))
	fits := make([]*fitted, len(variants))
	err := parallel.For(ctx, len(variants), func(i int) {
		f, failure := attempt(ctx, newSample(sorted(samples[i]), firms), variants[i].Spec, in)
		f.warnOfFewFirms()
		if f.usable() && f.replicates.Coef == nil && draws.Replicates > 0 {
			f.replicates, _ = f.fit.Bootstrap(ctx, draws) // without them, a difference has no error
		}
		fits[i] = f
		contrasts[i] = Contrast{Result: f.Result, Identification: f.identification(), Error: failure}
	})
	if err != nil {
		return nil, err
	}
	for i := 1; i < len(fits); i++ {
		if fits[0].usable() && fits[i].usable() {
			contrasts[i].Difference, contrasts[i].P = difference(fits[i], fits[0])
		}
	}
	return contrasts, ctx.Err()
}

// difference returns f's θ less the base's, with the standard deviation of that over their shared replicates.
func difference(f, base *fitted) (*Estimate, *float64) {
	e := &Estimate{Value: f.Theta.Value - base.Theta.Value}
	var replicates []float64
	for r := range min(len(f.replicates.Coef), len(base.replicates.Coef)) {
		if f.replicates.Coef[r] != nil && base.replicates.Coef[r] != nil {
			replicates = append(replicates, f.replicates.Coef[r][1]-base.replicates.Coef[r][1])
		}
	}
	df := float64(min(len(replicates), f.Firms, base.Firms) - 1)
	if df < 1 {
		return e, nil
	}
	const rounding = 1e-10
	se := stat.StdDev(replicates, nil)
	if !(se > rounding) {
		return e, nil
	}
	e.SE = &se
	e.DF = &df
	e.Low = new(e.Value - criticalT(df)*se)
	e.High = new(e.Value + criticalT(df)*se)
	t := e.Value / se
	return e, new(fSurvival(t*t, 1, df))
}
