package answer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/valuation"
)

// This file has the tables that lead from the evidence to one γ.

// figureName names a θ or an F for people. A number that is simply stated has no id.
func figureName(r *study.Result, id string) string {
	entry := lines.Lookup(r.Settings, id)
	if entry.Section == plan.Tax { // both redemption rates have one short name
		return entry.Name()
	}
	return cmp.Or(entry.ShortName(), id, "As stated")
}

func figureCell(r *study.Result, id string) doc.Cell {
	return doc.Cell{Text: cmp.Or(id, "stated"), Words: figureName(r, id)}
}

// weightTable gives each weight as it was written, and its share of their sum.
func weightTable(r *study.Result) *doc.Table {
	t := doc.NewTable("weights", "The weights")
	add := func(whose, of string, figure doc.Cell, value, weight, share float64) {
		row := t.NewRow()
		row.Put("Whose", doc.Text(whose))
		row.Put("Of", doc.Text(of))
		row.Put("Figure", figure)
		row.Put("Value", doc.Ratio.Of(value))
		row.Put("Weight", doc.Exact.Of(weight))
		row.Put("Share", doc.Ratio.Of(share))
	}
	for _, d := range Parties(r) {
		for _, w := range d.DistributionWeights {
			add(PartyName(d), "F", figureCell(r, w.ID), w.Value, w.Weight, w.Share)
		}
		for _, w := range d.ThetaWeights {
			add(PartyName(d), "θ", figureCell(r, w.ID), w.Value, w.Weight, w.Share)
		}
	}
	total := 0.0
	for _, l := range r.Gamma.Lines {
		total += l.Weight
	}
	for _, l := range r.Gamma.Lines {
		if total > 0 && r.Gamma.Weighted != nil {
			add("The weighted γ", "γ", doc.Text(l.Name), l.Gamma, l.Weight, l.Weight/total)
		}
	}
	if len(t.Rows) > 0 {
		t.Note("A share is a weight divided by the sum of the weights beside it.")
	}
	return t
}

// Parties returns the decision, if there is one, and then the positions.
func Parties(r *study.Result) []gamma.Decision {
	if d := r.Decision(); d != nil {
		return append([]gamma.Decision{*d}, r.Gamma.Positions...)
	}
	return r.Gamma.Positions
}

// partyHeadlines returns a model's value at each of [Parties], or nil for one that has none.
func partyHeadlines(r *study.Result, model int) []*valuation.Headline {
	v := r.Summary.Valuations[model]
	if r.Decision() != nil {
		return append([]*valuation.Headline{v.Decision}, v.Positions...)
	}
	return v.Positions
}

// unroundedCell has more places where three would seem to round the other way.
func unroundedCell(d gamma.Decision) doc.Cell {
	isWhatIsRounded := d.RoundDistribution == 0 && d.RoundTheta == 0
	if isWhatIsRounded && beforeRounding(d.Unrounded, d.Round) != doc.Ratio.Format(d.Unrounded) {
		return doc.Fine.Of(d.Unrounded)
	}
	return doc.Ratio.Of(d.Unrounded)
}

func positionTable(r *study.Result) *doc.Table {
	t := doc.NewTable("positions", "The decision and the positions")
	for _, d := range Parties(r) {
		row := t.NewRow()
		row.Put("Whose", t.CiteWarnings(doc.Text(PartyName(d)), d.WarningDetails, ""))
		row.Put("F", doc.Ratio.Maybe(d.Distribution))
		row.Put("θ", doc.Ratio.Maybe(d.Theta))
		row.Put("Unrounded", unroundedCell(d))
		row.Put("γ", doc.Ratio.Of(d.Gamma))
		row.Put("SE", doc.Ratio.Maybe(d.SE))
	}
	for _, d := range Parties(r) {
		if d.Retained != 0 {
			t.Note("“%s” values a retained credit at %s.", PartyName(d), doc.Ratio.Format(d.Retained))
		}
		if reason := strings.Join(strings.Fields(d.Reason), " "); reason != "" {
			t.Note("The reason of “%s”: %s", PartyName(d), reason)
		}
	}
	if len(t.Rows) > 0 {
		t.Note("SE is the standard error of θ, times F.")
	}
	return t
}

// PositionDollarTable values each party's γ in every model, beside the first party's.
func PositionDollarTable(r *study.Result) *doc.Table {
	t := doc.NewTable("position-dollars", "Each model at each party's γ", "Model", "Whose", "γ", "Value", "Difference")
	all := Parties(r)
	for model, v := range r.Summary.Valuations {
		headlines := partyHeadlines(r, model)
		for i, h := range headlines {
			value := doc.Dollars.Maybe(nil)
			difference := doc.Dollars.Maybe(nil)
			if h != nil {
				value = doc.Dollars.Of(h.Value)
			}
			if h != nil && i > 0 && headlines[0] != nil {
				difference = doc.Dollars.Of(h.Value - headlines[0].Value)
			}
			t.Add(doc.Text(v.Name), doc.Text(PartyName(all[i])), doc.Ratio.Of(all[i].Gamma), value, difference)
		}
		t.Note("In “%s”, the value is the %s.", v.Name, v.Measure)
	}
	if len(t.Rows) > 1 && len(all) > 1 {
		t.Note("Each difference is from “%s”. A γ that has its own F and θ is valued with them.", PartyName(all[0]))
	}
	return t
}

// PartyName names a decision or a position in a table.
func PartyName(d gamma.Decision) string { return valuation.DecisionPoint(d).Name }

func breakEvenTable(r *study.Result) *doc.Table {
	t := doc.NewTable("break-even", "The θ at which each position would give the decision's γ")
	for _, p := range r.Gamma.Positions {
		if b := p.BreakEven; b != nil {
			row := t.NewRow()
			row.Put("Position", doc.Text(p.Name))
			row.Put("Its F", doc.Ratio.Maybe(p.Distribution))
			row.Put("Its θ", doc.Ratio.Maybe(p.Theta))
			row.Put("Break-even θ", doc.Ratio.Of(b.Theta))
			row.Put("Lines whose interval holds it", doc.Text(cmp.Or(strings.Join(b.Lines, "; "), "none")))
		}
	}
	return t
}

const (
	mixedPair  = "this pair mixes the two measures of the tax statistics, so it is not redemption over tax paid"
	notItsOwnF = "the redemption rate was measured with another F, so this is not redemption over tax paid"
)

// pairCell is F × θ, with a mark where θ is a redemption rate and F is not its own.
func pairCell(t *doc.Table, c *gamma.Choices, f, theta gamma.Quantity) doc.Cell {
	shown := doc.Ratio.Of(f.Value * theta.Value)
	isItsOwn := func(own gamma.Quantity) bool {
		return own.ID == theta.Measure && doc.Ratio.Format(own.Value) == doc.Ratio.Format(f.Value)
	}
	switch {
	case f.MixesMeasuresWith(theta):
		return t.Cite(shown, mixedPair)
	case theta.Redemption && !slices.ContainsFunc(c.Distributions, isItsOwn):
		return t.Cite(shown, notItsOwnF)
	}
	return shown
}

// ownDistribution returns the decision's F, unless it has none or the choices have it already.
func ownDistribution(g *gamma.Result) *float64 {
	if g.Decision == nil || g.Decision.Distribution == nil {
		return nil
	}
	own := g.Decision.Distribution
	if slices.ContainsFunc(g.Choices.Distributions, func(f gamma.Quantity) bool { return f.Value == *own }) {
		return nil
	}
	return own
}

// choiceTable gives γ for every F against every θ.
func choiceTable(r *study.Result) *doc.Table {
	t := doc.NewTable("choices", "γ for each F against each θ", "θ from", "θ")
	c := r.Gamma.Choices
	if c == nil {
		return t
	}
	for _, f := range c.Distributions {
		heading := cmp.Or(f.ID, "stated")
		t.Columns = append(t.Columns, heading)
		t.Retitle(heading, fmt.Sprintf("%s, F = %s", figureName(r, f.ID), doc.Ratio.Format(f.Value)))
	}
	distributions := slices.Clone(c.Distributions)
	if own := ownDistribution(r.Gamma); own != nil {
		const heading = "the decision's"
		distributions = append(distributions, gamma.Quantity{Value: *own})
		t.Columns = append(t.Columns, heading)
		t.Retitle(heading, "The decision, F = "+doc.Ratio.Format(*own))
	}
	for _, theta := range c.Thetas {
		row := []doc.Cell{figureCell(r, theta.ID), doc.Ratio.Of(theta.Value)}
		for _, f := range distributions {
			row = append(row, pairCell(t, c, f, theta))
		}
		t.Add(row...)
	}
	return t.Note("Each cell is F × θ, with a retained credit worth nothing.")
}
