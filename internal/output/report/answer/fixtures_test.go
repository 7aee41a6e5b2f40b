package answer

import (
	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
)

// pays is a θ from prices, and uses a share of credits. Either may be given the ends of an interval.
func pays(value float64, ends ...float64) gamma.Line {
	return lineOf(gamma.Quantity{ID: "dropoff", View: gamma.MarketValue, Value: value}, "95% interval", ends)
}

func uses(value float64, ends ...float64) gamma.Line {
	return lineOf(gamma.Quantity{ID: "ownership", View: gamma.Utilisation, Value: value}, "range over quarters", ends)
}

func lineOf(theta gamma.Quantity, interval string, ends []float64) gamma.Line {
	if ends != nil {
		theta.Low = &ends[0]
		theta.High = &ends[1]
		theta.Interval = interval
	}
	return gamma.Line{Theta: theta, Distribution: gamma.FullDistribution()}
}

func withF(f float64, l gamma.Line) gamma.Line {
	l.Distribution = gamma.Quantity{ID: "balance", Value: f}
	return l
}

func withID(id string, l gamma.Line) gamma.Line {
	l.Theta.ID = id
	return l
}

func unbounded(l gamma.Line) gamma.Line {
	l.Theta.Unbounded = true
	return l
}

// resultOf names the lines A, B, C and so on.
func resultOf(lines ...gamma.Line) *study.Result {
	r := &study.Result{}
	r.Settings.Method = release.Current
	r.Settings.Gamma.Defaults = new(false)
	if lines == nil {
		return r
	}
	for i := range lines {
		lines[i].Name = string(rune('A' + i))
	}
	g, err := gamma.Combine(lines)
	if err != nil {
		panic(err)
	}
	var rows []gamma.EvidenceRow
	for _, l := range g.Lines {
		rows = append(rows, gamma.EvidenceRow{Estimate: l, Label: l.Name})
	}
	g.Evidence = new(gamma.NewEvidence(nil, rows))
	r.Gamma = &g
	return r
}

func estimate(value, low, high float64) *dropoff.Estimate {
	return &dropoff.Estimate{Value: value, Low: &low, High: &high}
}

func fitOf(theta *dropoff.Estimate, effectiveFirms float64) *sections.Dropoff {
	d := &sections.Dropoff{Result: dropoff.Result{Events: 1200, Firms: 90, Converged: true, Theta: theta}}
	d.Identification.EffectiveFirms = effectiveFirms
	return d
}

func onFirms(effective float64, r *study.Result) *study.Result {
	r.Sample = &sample.Summary{}
	r.Dropoff = fitOf(estimate(0.2, 0.1, 0.3), effective)
	return r
}

func withFutures(shareFirms, indexContracts float64, r *study.Result) *study.Result {
	fit := futures.Result{Converged: true, Theta: estimate(0.2, 0.1, 0.3)}
	r.Futures = &sections.FuturesResult{Shares: new(fit), Index: new(fit)}
	r.Futures.Shares.Identification.EffectiveFirms = shareFirms
	r.Futures.Index.Identification.EffectiveFirms = indexContracts
	return r
}
