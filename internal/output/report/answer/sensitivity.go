package answer

import (
	"cmp"
	"slices"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/valuation"
)

// sensitivityTable says what would change the answer: the decision, or else the range.
func sensitivityTable(r *study.Result) *doc.Table {
	if d := r.Decision(); d != nil && d.Distribution != nil {
		return decisionSensitivity(r, *d)
	}
	return rangeSensitivity(r)
}

const atLatestQuarter = "Ownership at its latest quarter, "

// variant is a decision with one thing changed.
type variant struct {
	change   string
	f, theta float64
}

func variantsOf(r *study.Result, d gamma.Decision) []variant {
	f := *d.Distribution
	theta := *d.Theta
	var all []variant
	for _, other := range r.Gamma.Choices.Distributions {
		if other.ID != lines.Cumulative {
			change := "F from “" + figureName(r, other.ID) + "”"
			all = append(all, variant{change: change, f: other.Value, theta: theta})
		}
	}
	latest, latestThetas := latestOwnership(r)
	atLatest := 0.0
	for _, w := range d.ThetaWeights {
		if w.Share > 0 && w.Share < 1 {
			without := (theta - w.Share*w.Value) / (1 - w.Share)
			all = append(all, variant{change: "No weight on “" + figureName(r, w.ID) + "”", f: f, theta: without})
		}
		if now, isOwnership := latestThetas[w.ID]; isOwnership {
			atLatest += w.Share * (now - w.Value)
		}
	}
	all = append(all, variant{change: atLatestQuarter + latest.String(), f: f, theta: theta + atLatest})
	if d.ThetaSE != nil {
		all = append(all,
			variant{change: "θ two standard errors lower", f: f, theta: theta - 2**d.ThetaSE},
			variant{change: "θ two standard errors higher", f: f, theta: theta + 2**d.ThetaSE},
		)
	}
	byTheta := func(a, b gamma.Estimate) int { return cmp.Compare(a.Theta.Value, b.Theta.Value) }
	lowest := slices.MinFunc(r.Gamma.Lines, byTheta)
	highest := slices.MaxFunc(r.Gamma.Lines, byTheta)
	all = append(all,
		variant{change: "The lowest θ of any line, from “" + lowest.Name + "”", f: f, theta: lowest.Theta.Value},
		variant{change: "The highest θ of any line, from “" + highest.Name + "”", f: f, theta: highest.Theta.Value},
	)
	return slices.DeleteFunc(all, func(v variant) bool { return v.f == f && v.theta == theta })
}

func decisionSensitivity(r *study.Result, d gamma.Decision) *doc.Table {
	t := doc.NewTable("sensitivity", "What would change the decision")
	lead := leadModel(r)
	for _, v := range variantsOf(r, d) {
		stated := func(value float64) []gamma.Weighting {
			return []gamma.Weighting{{Quantity: gamma.Quantity{Value: value}, Weight: 1}}
		}
		judgement := gamma.Judgement{
			Distribution: stated(v.f),
			Theta:        stated(v.theta),
			Retained:     d.Retained,
			Round:        d.Round,
		}
		changed, err := judgement.Decide()
		if err != nil {
			continue
		}
		change := doc.Dollars.Maybe(nil)
		if lead >= 0 && r.Summary.Valuations[lead].Decision != nil {
			if h := r.Valuations[lead].Model.HeadlineAt(valuation.DecisionPoint(changed)); h != nil {
				change = doc.Dollars.Of(h.Value - r.Summary.Valuations[lead].Decision.Value)
			}
		}
		row := t.NewRow()
		row.Put("Change", doc.Text(v.change))
		row.Put("F", doc.Ratio.Of(v.f))
		row.Put("θ", doc.Ratio.Of(v.theta))
		row.Put("Unrounded", unroundedCell(changed))
		row.Put("γ", doc.Ratio.Of(changed.Gamma))
		row.Put("Change in value", change)
	}
	t.Note("Each row changes one thing from the decision's γ of %s.", doc.Ratio.Format(d.Gamma))
	if slices.ContainsFunc(d.ThetaWeights, func(w gamma.Weighting) bool { return w.Redemption && w.Share > 0 }) {
		t.Note("A row that changes F keeps the redemption rate, although that was measured with its own F.")
	}
	if lead >= 0 {
		t.Note("The value is the %s in %s.", r.Valuations[lead].Measure, modelName(r.Valuations[lead].Model))
	}
	return t
}

func rangeSensitivity(r *study.Result) *doc.Table {
	t := doc.NewTable("sensitivity", "What would change the range", "Change", "Lowest γ", "Highest γ")
	all := viewOf(r.Gamma, "")
	// add gives the range of the lines as changed. A change may also leave a line out.
	add := func(change string, changed func(gamma.Estimate) (value float64, isKept bool)) {
		var values []float64
		for _, l := range all.lines {
			if value, isKept := changed(l); isKept {
				values = append(values, value)
			}
		}
		if values != nil && words.Between(slices.Min(values), slices.Max(values)) != words.Span(all.Range) {
			t.Add(doc.Text(change), doc.Ratio.Of(slices.Min(values)), doc.Ratio.Of(slices.Max(values)))
		}
	}
	for _, end := range slices.Compact([]string{all.LowLine, all.HighLine}) {
		add("Without “"+end+"”", func(l gamma.Estimate) (float64, bool) { return l.Gamma, l.Name != end })
	}
	add("Only what the market pays", func(l gamma.Estimate) (float64, bool) {
		return l.Gamma, l.Theta.View == gamma.MarketValue
	})
	add("Only what investors can use", func(l gamma.Estimate) (float64, bool) {
		return l.Gamma, l.Theta.View == gamma.Utilisation
	})
	add("F = 1, but for redemption", func(l gamma.Estimate) (float64, bool) { return atFullDistribution(l), true })
	latest, thetas := latestOwnership(r)
	add(atLatestQuarter+latest.String(), func(l gamma.Estimate) (float64, bool) {
		if theta, isOwnership := thetas[l.Theta.ID]; isOwnership {
			return l.Gamma + l.Distribution.Value*(theta-l.Theta.Value), true
		}
		return l.Gamma, true
	})
	if len(t.Rows) > 0 {
		t.Note("Each row changes one thing from the range of %s. A change that leaves the range as it is has no row.",
			words.Span(all.Range))
	}
	return t
}
