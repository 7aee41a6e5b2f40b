package worth

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/valuation"
)

// pairsSection shows what it is worth to read the drop-off consistently with the CAPM, summed over the networks.
func pairsSection(s *doc.Section, r Revenue) {
	pairs := totalPairs(r.results)
	if pairs == nil || len(r.results) < len(r.networks) {
		return
	}
	s.Subheading("Matching θ to the cost of equity")
	s.Say("%s", "The standard capital asset pricing model (CAPM) values a dollar of cash dividend at one dollar. A drop-off "+
		"study estimates that value (a) together with θ, so the two are inconsistent unless a is 1 (Handley 2008, §2.5). "+
		"The first row below ignores this, and each other row corrects it in one way.")
	if finding := pairsFinding(pairs); finding != "" {
		s.Say("%s", finding)
	}
	t := doc.NewTable("total-pairs", "Consistent pairs of θ and the CAPM")
	for _, p := range pairs {
		row := t.NewRow()
		row.Put("Pairing", t.Cite(doc.Text(pairingOf(p.Worth)), p.Error))
		row.Put("Constant", doc.Text(p.Constant))
		row.Put("θ", doc.Ratio.Maybe(p.Theta))
		row.Put("γ", doc.Ratio.Maybe(gammaOf(p.Worth)))
		row.Put("Revenue", doc.Millions.Maybe(p.revenue))
	}
	t.Retitle("Constant", "Regression's constant")
	s.Show(t.Note("Every row uses the drop-off line's F of %s. Brennan's CAPM allows for a tax penalty (τ) on dividends.",
		doc.Ratio.Format(*pairs[0].Distribution)))
}

// totalPair is one pair with the networks' total revenue, which is nil if any of them cannot be valued at it.
type totalPair struct {
	valuation.Worth
	revenue *float64
}

func totalPairs(networks []valuation.ModelResult) (totals []totalPair) {
	if len(networks) == 0 {
		return nil
	}
	for i, pair := range networks[0].Pairs {
		total := totalPair{Worth: pair}
		revenue := 0.0
		for _, v := range networks {
			total.Error = cmp.Or(total.Error, v.Pairs[i].Error)
			if v.Pairs[i].Effect != nil {
				revenue += v.Pairs[i].Revenue
			}
		}
		if total.Error == "" {
			total.revenue = &revenue
		}
		totals = append(totals, total)
	}
	return totals
}

// pairsFinding gives, for each constant, the range of θ over the consistent pairs.
func pairsFinding(pairs []totalPair) string {
	var constants []dropoff.Constant
	thetas := map[dropoff.Constant][]float64{}
	for _, p := range pairs[1:] { // the first is the inconsistent one
		if p.Theta == nil {
			continue
		}
		if thetas[p.Constant] == nil {
			constants = append(constants, p.Constant)
		}
		thetas[p.Constant] = append(thetas[p.Constant], *p.Theta)
	}
	var sentences []string
	for _, constant := range constants {
		with := fmt.Sprintf("With the %s constant", constant)
		if constant == dropoff.NoConstant {
			with = "With no constant"
		}
		low := fmt.Sprintf("%.2f", slices.Min(thetas[constant]))
		high := fmt.Sprintf("%.2f", slices.Max(thetas[constant]))
		result := fmt.Sprintf("a θ from %s to %s", low, high)
		if low == high {
			result = "the same θ, " + low
		}
		sentences = append(sentences, fmt.Sprintf("%s in the regression, the corrections give %s.", with, result))
	}
	return strings.Join(sentences, " ")
}

// pairingOf is a pair's name without its constant, which has a column of its own.
func pairingOf(p valuation.Worth) string {
	return strings.TrimSuffix(p.Name, valuation.WithConstant(p.Constant))
}

func gammaOf(p valuation.Worth) *float64 {
	if p.Theta == nil {
		return nil
	}
	return &p.Gamma
}

// pairTable gives one network's pairs in full.
func pairTable(v valuation.ModelResult) *doc.Table {
	t := doc.NewTable("pairs", "Consistent pairs of θ and the CAPM: "+v.Name)
	for _, p := range v.Pairs {
		ifValued := func(c doc.Cell) doc.Cell {
			if p.Effect == nil {
				return doc.Ratio.Maybe(nil)
			}
			return c
		}
		effect := cmp.Or(p.Effect, new(valuation.Effect))
		row := t.NewRow()
		row.Put("Pairing", t.Cite(doc.Text(p.Name), p.Error))
		row.Put("θ", doc.Ratio.Maybe(p.Theta))
		row.Put("γ", ifValued(doc.Ratio.Of(p.Gamma)))
		row.Put("τ", doc.Ratio.Maybe(p.Tau))
		row.Put("Cost of equity", ifValued(doc.Percent.Of(effect.CostOfEquity)))
		row.Put("Revenue", ifValued(doc.Dollars.Of(effect.Revenue)))
		row.Put("Change", ifValued(doc.Dollars.Of(effect.Change.Total)))
		row.Put("Constant", doc.Text(p.Constant))
	}
	if len(v.Pairs) > 0 {
		t.Added = 1
		t.Note("The first row is inconsistent, because the standard CAPM takes a to be 1 (Handley 2008, §2.5). " +
			"Each other row corrects that in one way.")
	}
	return t
}
