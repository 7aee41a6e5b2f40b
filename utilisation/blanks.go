package utilisation

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
)

// BlankEffect is what the publisher's blank cells probably do to one measure of ownership.
type BlankEffect struct {
	Measure string   `json:"measure"`
	Holders []string `json:"holders"` // that the measure counts, and that have blank cells in its quarters
	// Shift is the mean share with the blanks filled in, less the mean as measured. It is nil where every quarter
	// has the blanks, so that nothing shows their size.
	Shift *float64 `json:"likely_shift"`
}

// BlankEffects estimates the effect of blank cells on each range whose measure counts a holder that has some.
//
// A blank cell is taken to hide the share of the market that its holder lost in the quarter when the cell went
// blank, or else gained in the quarter when it was filled.
func BlankEffects(holdings []Holding, ranges []ShareRange) (effects []BlankEffect) {
	filled := fillBlanks(holdings)
	estimated := make([]Holding, len(filled))
	for i, h := range filled {
		estimated[i] = h.Holding
	}
	quarters := Ownership(estimated)
	for _, m := range shareMeasures() {
		isOwn := func(r ShareRange) bool { return r.Measure == m.name }
		at := slices.IndexFunc(ranges, isOwn)
		if at < 0 {
			continue
		}
		measured := ranges[at]
		effect := BlankEffect{Measure: m.name}
		isSized := false
		for _, h := range filled {
			inRange := h.Quarter >= measured.From && h.Quarter <= measured.To
			if h.Blanks > 0 && inRange && m.counts(h.Holder) && (h.Listed || !m.listed) {
				effect.Holders = append(effect.Holders, h.Holder)
				isSized = isSized || h.isSized
			}
		}
		if effect.Holders == nil {
			continue
		}
		slices.Sort(effect.Holders)
		effect.Holders = slices.Compact(effect.Holders)
		whole := Ranges(quarters, measured.From, measured.To)
		if at := slices.IndexFunc(whole, isOwn); isSized && at >= 0 {
			effect.Shift = new(whole[at].Mean - measured.Mean)
		}
		effects = append(effects, effect)
	}
	return effects
}

// filledHolding is a holding whose amount includes an estimate of its blank cells, if they could be sized.
type filledHolding struct {
	Holding
	isSized bool
}

type marketQuarter struct {
	listed  bool
	quarter market.Quarter
}

func fillBlanks(holdings []Holding) (filled []filledHolding) {
	holdings = slices.Clone(holdings)
	for i := range holdings {
		holdings[i].Holder = strings.ToLower(holdings[i].Holder)
	}
	slices.SortFunc(holdings, func(a, b Holding) int {
		return cmp.Or(cmp.Compare(a.Quarter, b.Quarter), cmp.Compare(a.Holder, b.Holder), cmp.Compare(a.Amount, b.Amount))
	})
	totals := map[marketQuarter]float64{}
	for _, h := range holdings {
		totals[marketQuarter{listed: h.Listed, quarter: h.Quarter}] += h.Amount
	}
	totalOf := func(h Holding) float64 { return totals[marketQuarter{listed: h.Listed, quarter: h.Quarter}] }
	seriesOf := func(h Holding) Holding { return Holding{Listed: h.Listed, Holder: h.Holder} }
	for _, series := range lists.GroupBy(holdings, seriesOf) {
		forward := hiddenShares(series, totalOf)
		slices.Reverse(series)
		backward := hiddenShares(series, totalOf)
		slices.Reverse(forward)
		for i, h := range series {
			hidden := forward[i]
			if math.IsNaN(hidden) {
				hidden = backward[i]
			}
			isSized := !math.IsNaN(hidden)
			if isSized {
				h.Amount += hidden * totalOf(h)
			}
			filled = append(filled, filledHolding{Holding: h, isSized: isSized})
		}
	}
	return filled
}

// hiddenShares follows one holder from quarter to quarter, and returns the amount that its blank cells hide, as a
// share of what the market's other cells add up to. That is NaN until a quarter with no blanks has been passed.
func hiddenShares(series []Holding, totalOf func(Holding) float64) []float64 {
	shares := make([]float64, len(series))
	hidden := math.NaN()
	for i, h := range series {
		switch {
		case h.Blanks == 0:
			hidden = 0
		case i == 0:
		case h.Blanks > series[i-1].Blanks:
			// The holder is assumed to have grown as the other holders did.
			before := series[i-1]
			expected := before.Amount * (totalOf(h) - h.Amount) / (totalOf(before) - before.Amount)
			hidden += max(0, expected-h.Amount) / totalOf(h)
		case h.Blanks < series[i-1].Blanks:
			hidden *= float64(h.Blanks) / float64(series[i-1].Blanks)
		}
		if math.IsInf(hidden, 0) { // the market has no other holder
			hidden = math.NaN()
		}
		shares[i] = hidden
	}
	return shares
}
