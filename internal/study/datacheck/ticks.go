package datacheck

import (
	"slices"

	"example.com/gamma/market"
)

// quarter is about three months of one firm's closes, set against the ASX's price steps.
type quarter struct {
	bars      []market.Bar
	odd       int  // closes that are off their steps
	tooFine   int  // those of them with more than three decimals, at which nothing trades
	isSuspect bool // many closes, at many prices, are odd. A few real ones are, from trades at the mid price.
}

const (
	quarterDays  = 60
	suspectShare = 1.0 / 3
)

func (q quarter) oddShare() float64 { return float64(q.odd) / float64(len(q.bars)) }

// season numbers the 91 days in which most of the quarter lies.
func (q quarter) season() int { return int(q.bars[len(q.bars)/2].Date) / 91 }

func quartersOf(bars []market.Bar) (quarters []quarter) {
	const manyPrices = 8
	for block := range slices.Chunk(bars, quarterDays) {
		q := quarter{bars: block}
		var odd []float64
		for _, bar := range block {
			n, whole := tenths(bar.Close)
			if !whole {
				q.tooFine++
			}
			if !whole || n%stepOf(bar.Close) != 0 {
				odd = append(odd, bar.Close)
			}
		}
		q.odd = len(odd)
		slices.Sort(odd)
		q.isSuspect = 3*q.odd >= len(block) && len(slices.Compact(odd)) >= manyPrices
		quarters = append(quarters, q)
	}
	return quarters
}

// seasonNorm is how the firms of one season kept to the steps. Before April 2002, a fifth of a large firm's
// closes could have three decimals.
type seasonNorm struct {
	suspects int
	others   []float64 // the odd shares of the rest, in order
}

func seasonNorms(firms map[string][]quarter) map[int]seasonNorm {
	norms := map[int]seasonNorm{}
	for _, quarters := range firms {
		for _, q := range quarters {
			c := norms[q.season()]
			if q.isSuspect {
				c.suspects++
			} else if 3*len(q.bars) >= quarterDays {
				c.others = append(c.others, q.oddShare())
			}
			norms[q.season()] = c
		}
	}
	for _, c := range norms {
		slices.Sort(c.others)
	}
	return norms
}

// explains reports whether a suspect quarter is much like the other firms'. It is judged against the upper
// quartile of those that are not suspect, so that firms which are restated together do not excuse each other.
func (c seasonNorm) explains(q quarter) bool {
	const enough = 10 // firms, for nearly all of them to mean anything
	switch {
	case 3*q.tooFine >= len(q.bars):
		return false
	case c.suspects >= enough && nearlyAll(c.suspects, c.suspects+len(c.others)):
		return true
	case len(c.others) == 0:
		return false
	}
	return q.oddShare() < suspectShare+c.others[3*len(c.others)/4]
}

func nearlyAll(some, all int) bool { return 10*some >= 9*all }

// offSteps returns each firm's stretch of closes that are off their steps, and whether that singles any out.
// It does not where nearly every firm has one, as with mid prices.
func (c *checker) offSteps(codes []string) (stretches map[string]stretch, areEvidence bool) {
	firms := map[string][]quarter{}
	suspects := 0
	for _, code := range codes {
		firms[code] = quartersOf(c.traded(code))
		if slices.ContainsFunc(firms[code], func(q quarter) bool { return q.isSuspect }) {
			suspects++
		}
	}
	norms := seasonNorms(firms)
	standsOut := func(q quarter) bool { return !c.method.Rules().ConfineFindings || !norms[q.season()].explains(q) }
	stretches = map[string]stretch{}
	for code, quarters := range firms {
		var s stretch
		for _, run := range suspectRuns(quarters) {
			if !slices.ContainsFunc(run, standsOut) {
				continue
			}
			for _, q := range run {
				s.add(q.bars, q.odd)
			}
		}
		stretches[code] = s
	}
	return stretches, !nearlyAll(suspects, len(codes))
}

// suspectRuns returns the unbroken runs of suspect quarters. A restatement lasts, so a run is judged as one.
func suspectRuns(quarters []quarter) (runs [][]quarter) {
	for i, q := range quarters {
		switch {
		case !q.isSuspect:
		case i > 0 && quarters[i-1].isSuspect:
			runs[len(runs)-1] = append(runs[len(runs)-1], q)
		default:
			runs = append(runs, []quarter{q})
		}
	}
	return runs
}
