package answer

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/prose"
)

// mostPositionsFirst is how many positions the first page has room for.
const mostPositionsFirst = 5

const lowEnd = "Low end"

// party is one row of the first page's table.
type party struct {
	name     string
	f, theta *float64 // nil for a bare γ
	gamma    float64
	revenue  *float64
}

// revenueAt returns the networks' total for the i-th γ of a kind, or an empty one.
func revenueAt(r *study.Result, kind valuation.Kind, i int) valuation.Total {
	totals := r.RevenueOf(kind)
	if i >= len(totals) {
		return valuation.Total{}
	}
	return totals[i]
}

func partyOf(name string, d gamma.Decision, total valuation.Total) party {
	return party{name: name, f: d.Distribution, theta: d.Theta, gamma: d.Gamma, revenue: total.Revenue}
}

func rangeEnd(r *study.Result, name, line string, kind valuation.Kind) party {
	l := r.Gamma.Lines[slices.IndexFunc(r.Gamma.Lines, func(l gamma.Estimate) bool { return l.Name == line })]
	revenue := revenueAt(r, kind, 0).Revenue
	return party{name: name, f: &l.Distribution.Value, theta: &l.Theta.Value, gamma: l.Gamma, revenue: revenue}
}

// tableParties returns the decision and the γ in force, or else the ends of the main range; and then the positions.
func tableParties(r *study.Result) (parties []party) {
	main := r.Gamma.Main.Overall
	switch d := r.Decision(); {
	case d != nil:
		parties = append(parties, partyOf(cmp.Or(d.Name, "Decision"), *d, revenueAt(r, valuation.AtDecision, 0)))
		if d.InForce != nil {
			revenue := revenueAt(r, valuation.AtInForce, 0).Revenue
			parties = append(parties, party{name: "In force", gamma: *d.InForce, revenue: revenue})
		}
	case main.LowLine == main.HighLine:
		parties = append(parties, rangeEnd(r, "Estimate", main.LowLine, valuation.AtMainLow))
	default:
		parties = append(parties,
			rangeEnd(r, lowEnd, main.LowLine, valuation.AtMainLow),
			rangeEnd(r, "High end", main.HighLine, valuation.AtMainHigh),
		)
	}
	for i, p := range r.Gamma.Positions[:min(len(r.Gamma.Positions), mostPositionsFirst)] {
		parties = append(parties, partyOf(p.Name, p, revenueAt(r, valuation.AtPosition, i)))
	}
	return parties
}

func cellOrBlank(style doc.Style, v *float64) doc.Cell {
	if v == nil {
		return doc.Blank()
	}
	return style.Of(*v)
}

// partyTable is the first page's one table. It has no column that would be empty.
func partyTable(r *study.Result) *doc.Table {
	parties := tableParties(r)
	first := parties[0]
	hasRates := slices.ContainsFunc(parties, func(p party) bool { return p.f != nil })
	hasRevenue := slices.ContainsFunc(parties, func(p party) bool { return p.revenue != nil })
	hasChange := first.revenue != nil && len(parties) > 1

	t := doc.NewTable("answer", "", "")
	if hasRates {
		t.Columns = append(t.Columns, "F", "θ")
	}
	t.Columns = append(t.Columns, "γ")
	if hasRevenue {
		t.Columns = append(t.Columns, "Revenue")
	}
	if hasChange {
		t.Columns = append(t.Columns, "Change")
	}
	for i, p := range parties {
		row := []doc.Cell{doc.Text(p.name)}
		if hasRates {
			row = append(row, cellOrBlank(doc.Short, p.f), cellOrBlank(doc.Short, p.theta))
		}
		row = append(row, doc.Short.Of(p.gamma))
		if hasRevenue {
			row = append(row, doc.Millions.Maybe(p.revenue))
		}
		if hasChange && i > 0 && p.revenue != nil {
			row = append(row, doc.MillionsChange.Of(*p.revenue-*first.revenue))
		} else if hasChange {
			row = append(row, doc.Blank())
		}
		if i == 0 && r.Decision() != nil {
			t.AddStrong(row...)
		} else {
			t.Add(row...)
		}
	}
	if hasChange && r.Decision() != nil {
		t.Retitle("Change", "vs decision")
	}
	if hasChange && first.name == lowEnd {
		t.Retitle("Change", "vs low end")
	}
	if hasRevenue {
		t.Note("%s %s", revenueBasis(r), revenueDirection(r.RevenueBasis))
	}
	if rest := len(r.Gamma.Positions) - mostPositionsFirst; rest > 0 {
		t.Note("%s", prose.Sentence("the submissions include "+words.Spelled(rest, "more position")))
	}
	return t
}

// revenueDirection says how γ acts on revenue. Where θ also moves the rate of return, a higher γ can give more revenue.
func revenueDirection(b *valuation.Basis) string {
	if b.MovesWithTheta {
		return "A higher γ lowers the allowance for tax, but here a higher θ also raises the rate of return."
	}
	return "A higher γ lowers the allowance for tax."
}

// revenueBasis says whose revenue is given, over what period and in what dollars.
func revenueBasis(r *study.Result) string {
	b := r.RevenueBasis
	noun := "network"
	if b.MadeUp {
		noun = "made-up network"
	}
	subject := words.Spelled(len(b.Networks), noun)
	if !b.MadeUp && slices.ContainsFunc(b.Networks, func(n valuation.NetworkBasis) bool { return n.MadeUp }) {
		subject += ", not all real,"
	}
	return "Allowed revenue of " + subject + " " + revenuePeriod(b) + "; nominal, undiscounted."
}

func revenuePeriod(b *valuation.Basis) string {
	if b.Years == 0 {
		byYears := func(a, b valuation.NetworkBasis) int { return cmp.Compare(a.Years, b.Years) }
		shortest := slices.MinFunc(b.Networks, byYears).Years
		longest := slices.MaxFunc(b.Networks, byYears).Years
		return fmt.Sprintf("over regulatory periods of %d to %d years", shortest, longest)
	}
	return "over " + words.Spelled(b.Years, "year")
}
