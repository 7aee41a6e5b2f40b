package reference

import "example.com/gamma/regress"

// Resample copies each row as often as its firm was drawn: the plain way to build a replicate.
func Resample(p regress.Problem, weights []float64) regress.Problem {
	copies := func(column []float64) (out []float64) {
		for i, v := range column {
			for range int(weights[p.Firm[i]]) {
				out = append(out, v)
			}
		}
		return out
	}
	out := regress.Problem{Y: copies(p.Y)}
	for _, column := range p.X {
		out.X = append(out.X, copies(column))
	}
	for _, column := range p.Variance {
		out.Variance = append(out.Variance, copies(column))
	}
	return out
}
