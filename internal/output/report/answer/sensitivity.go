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

// sensitivityTable says what would change the answer: the decision, or else the main range.
func sensitivityTable(r *study.Result) *doc.Table {
	if d := r.Decision(); d != nil && d.Distribution != nil {
		return decisionSensitivity(r, *d)
	} else if d != nil {
		return bareSensitivity(r, *d)
	}
	return rangeSensitivity(r)
}

func atLatestQuarter(r *study.Result) string {
	latest, _ := latestOwnership(r)
	return "Ownership in the latest quarter, to " + monthOf(latest.End())
}

// variant is a decision with one thing changed. Its F and θ are before any rounding.
type variant struct {
	change   string
	f, theta float64
	// isUnrounded sets aside the decision's rounding.
	isUnrounded bool
}

var distributionChanges = map[string]string{
	"balance":  "F from the tax statistics' franking balances",
	"dividend": "F from the tax statistics' franked dividends",
	"accounts": "F from company accounts",
	lines.Full: "F = 1: all credits are paid out",
}

func variantsOf(r *study.Result, d gamma.Decision) []variant {
	f := *cmp.Or(d.UnroundedDistribution, d.Distribution)
	theta := *cmp.Or(d.UnroundedTheta, d.Theta)
	var all []variant
	withTheta := func(change string, other float64) { all = append(all, variant{change: change, f: f, theta: other}) }
	for _, other := range r.Gamma.Choices.Distributions {
		change := distributionChanges[other.ID]
		if change == "" || r.Settings.Quotes(other.ID) {
			change = "F from “" + figureName(r, other.ID) + "”"
		}
		if other.ID != lines.Cumulative {
			all = append(all, variant{change: change, f: other.Value, theta: theta})
		}
	}
	_, latest := latestOwnership(r)
	toLatest := 0.0
	for _, w := range d.ThetaWeights {
		if w.Share > 0 && w.Share < 1 {
			withTheta("No weight on “"+figureName(r, w.ID)+"”", (theta-w.Share*w.Value)/(1-w.Share))
		}
		if now, isOwnership := latest[w.ID]; isOwnership {
			toLatest += w.Share * (now - w.Value)
		}
	}
	withTheta(atLatestQuarter(r), theta+toLatest)
	if d.ThetaSE != nil {
		withTheta("θ at the low end of its sampling error", theta-2**d.ThetaSE)
		withTheta("θ at the high end of its sampling error", theta+2**d.ThetaSE)
	}
	for _, row := range endsOfViews(r) {
		switch {
		case !keepsOwnDistribution(row):
			withTheta("θ from “"+row.Label+"”", row.Theta.Value)
		case d.Retained == 0: // with retained credits, its γ would no longer be credits redeemed over tax paid
			all = append(all, variant{change: "F and θ from “" + row.Label + "”", f: row.Distribution.Value, theta: row.Theta.Value})
		}
	}
	all = slices.DeleteFunc(all, func(v variant) bool { return v.f == f && v.theta == theta })
	if words.Short(d.Unrounded) != words.Short(d.Gamma) {
		all = append(all, variant{change: "No rounding", f: f, theta: theta, isUnrounded: true})
	}
	return all
}

// endsOfViews returns the rows that set the ends of each view's main range.
func endsOfViews(r *study.Result) (ends []gamma.EvidenceRow) {
	for _, view := range views(r) {
		span := mainRange(r, view)
		for _, row := range mainRows(r, view) {
			if row.Name == span.LowLine || row.Name == span.HighLine {
				ends = append(ends, row)
			}
		}
	}
	return ends
}

// putRevenueChange adds the change from the decision in the networks' total revenue, if that is valued.
func putRevenueChange(row doc.Row, r *study.Result, p valuation.Point) {
	decided := revenueAt(r, valuation.AtDecision, 0).Revenue
	if decided == nil {
		return
	}
	change := doc.MillionsChange.Maybe(nil)
	if revenue := r.Networks().At(p).Revenue; revenue != nil {
		change = doc.MillionsChange.Of(*revenue - *decided)
	}
	row.Put("Change in value", change)
}

func finishSensitivity(t *doc.Table, r *study.Result) *doc.Table {
	if slices.Contains(t.Columns, "Change in value") {
		t.Retitle("Change in value", "Change in revenue").Note("%s", revenueBasis(r))
	}
	return t
}

func decisionSensitivity(r *study.Result, d gamma.Decision) *doc.Table {
	stated := func(value float64) []gamma.Weighting {
		return []gamma.Weighting{{Quantity: gamma.Quantity{Value: value}, Weight: 1}}
	}
	t := doc.NewTable("sensitivity", "What would change the decision")
	for _, v := range variantsOf(r, d) {
		judgement := gamma.Judgement{Distribution: stated(v.f), Theta: stated(v.theta), Retained: d.Retained}
		if !v.isUnrounded {
			judgement.Round = d.Round
			judgement.RoundDistribution = d.RoundDistribution
			judgement.RoundTheta = d.RoundTheta
		}
		changed, err := judgement.Decide()
		if err != nil { // the decision's rounding cannot be applied to it
			continue
		}
		row := t.NewRow()
		row.Put("Change", doc.Text(v.change))
		row.Put("F", doc.Short.Maybe(changed.Distribution))
		row.Put("θ", doc.Short.Maybe(changed.Theta))
		if isRounded(d) {
			row.Put("Unrounded", unroundedCell(changed))
		}
		row.Put("γ", doc.Short.Of(changed.Gamma))
		putRevenueChange(row, r, valuation.DecisionPoint(changed))
	}
	if len(t.Rows) == 0 {
		return t
	}
	if isRounded(d) {
		t.Retitle("Unrounded", "γ with no rounding")
		t.Note("Each row changes one thing. F, θ and γ are shown after the decision's rounding, unless the row says otherwise.")
	}
	if slices.ContainsFunc(d.ThetaWeights, func(w gamma.Weighting) bool { return w.Redemption && w.Share > 0 }) {
		t.Note("A row that changes F keeps the redemption rate, although that was measured with its own F.")
	}
	return finishSensitivity(t, r)
}

func isRounded(d gamma.Decision) bool {
	return d.Round != 0 || d.RoundDistribution != 0 || d.RoundTheta != 0
}

// bareSensitivity sets a γ that is simply stated against the ends of each view's main range.
func bareSensitivity(r *study.Result, d gamma.Decision) *doc.Table {
	t := doc.NewTable("sensitivity", "What would change the decision")
	for _, end := range endsOfViews(r) {
		if end.Gamma == d.Gamma {
			continue
		}
		row := t.NewRow()
		row.Put("Change", doc.Text("γ from “"+end.Label+"”"))
		row.Put("F", doc.Short.Of(end.Distribution.Value))
		row.Put("θ", doc.Short.Of(end.Theta.Value))
		row.Put("γ", doc.Short.Of(end.Gamma))
		putRevenueChange(row, r, valuation.LinePoint(end.Estimate))
	}
	return finishSensitivity(t, r)
}

func rangeSensitivity(r *study.Result) *doc.Table {
	t := doc.NewTable("sensitivity", "What would change the range", "Change", "Lowest γ", "Highest γ")
	main := r.Gamma.Evidence.Main.Overall
	span := words.ShortRange(main.Low, main.High)
	// add gives the range of some rows as changed. A change may also leave a row out.
	add := func(change string, rows []gamma.EvidenceRow, changed func(gamma.EvidenceRow) (value float64, isKept bool)) {
		var values []float64
		for _, row := range rows {
			if value, isKept := changed(row); isKept {
				values = append(values, value)
			}
		}
		if values != nil && words.ShortRange(slices.Min(values), slices.Max(values)) != span {
			t.Add(doc.Text(change), doc.Short.Of(slices.Min(values)), doc.Short.Of(slices.Max(values)))
		}
	}
	unchanged := func(row gamma.EvidenceRow) (float64, bool) { return row.Gamma, true }
	rows := mainRows(r, "")
	for _, view := range views(r) {
		add("Only "+viewNames[view], mainRows(r, view), unchanged)
	}
	for _, end := range rows {
		if end.Name == main.LowLine || end.Name == main.HighLine {
			add("Without “"+end.Label+"”", rows, func(row gamma.EvidenceRow) (float64, bool) {
				return row.Gamma, row.Name != end.Name
			})
		}
	}
	add("With the cross-checks", r.Gamma.Evidence.Rows, unchanged)
	add(distributionChanges[lines.Full], rows, func(row gamma.EvidenceRow) (float64, bool) {
		if keepsOwnDistribution(row) {
			return row.Distribution.Value * row.Theta.Value, true
		}
		return row.Theta.Value, true
	})
	_, latest := latestOwnership(r)
	add(atLatestQuarter(r), rows, func(row gamma.EvidenceRow) (float64, bool) {
		if theta, isOwnership := latest[row.Theta.ID]; isOwnership {
			return row.Gamma + row.Distribution.Value*(theta-row.Theta.Value), true
		}
		return row.Gamma, true
	})
	if len(t.Rows) > 0 {
		t.Note("Each row changes one thing from the main range of %s.", span)
	}
	if len(t.Rows) > 0 && slices.ContainsFunc(rows, keepsOwnDistribution) {
		t.Note("Credits redeemed over tax paid do not depend on F.")
	}
	return t
}
