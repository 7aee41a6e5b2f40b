package datacheck

import (
	"slices"

	"example.com/gamma/market"
)

// quarter is about three months of one firm's closes, compared with the ASX's tick sizes.
type quarter struct {
	bars      []market.Bar
	offTick   int  // closes that are not a multiple of their tick size
	subTenth  int  // those that have more than three decimals, at which nothing trades
	isSuspect bool // many different closes are off tick; a few real ones are, from trades at the mid price
}

const (
	quarterDays  = 60
	suspectShare = 1.0 / 3
)

func (q quarter) offTickShare() float64 { return float64(q.offTick) / float64(len(q.bars)) }

// calendarQuarter numbers the 91-day period that holds the quarter's middle day, so that firms can be compared.
func (q quarter) calendarQuarter() int { return int(q.bars[len(q.bars)/2].Date) / 91 }

func quartersOf(bars []market.Bar) (quarters []quarter) {
	const manyPrices = 8
	for block := range slices.Chunk(bars, quarterDays) {
		q := quarter{bars: block}
		var offTick []float64
		for _, bar := range block {
			n, isWhole := inTenthsOfCents(bar.Close)
			if !isWhole {
				q.subTenth++
			}
			if !isWhole || n%tickSize(bar.Close) != 0 {
				offTick = append(offTick, bar.Close)
			}
		}
		q.offTick = len(offTick)
		slices.Sort(offTick)
		distinctPrices := len(slices.Compact(offTick))
		q.isSuspect = isThirdOrMore(q.offTick, len(block)) && distinctPrices >= manyPrices
		quarters = append(quarters, q)
	}
	return quarters
}

// marketNorm is how closely all firms kept to the tick sizes in one calendar quarter. That has changed over time:
// before April 2002, a fifth of a large firm's closes could have three decimals.
type marketNorm struct {
	suspectFirms int
	otherShares  []float64 // the off-tick shares of the firms that are not suspect, sorted
}

func marketNorms(firms map[string][]quarter) map[int]marketNorm {
	norms := map[int]marketNorm{}
	for _, quarters := range firms {
		for _, q := range quarters {
			c := norms[q.calendarQuarter()]
			if q.isSuspect {
				c.suspectFirms++
			} else if isThirdOrMore(len(q.bars), quarterDays) {
				c.otherShares = append(c.otherShares, q.offTickShare())
			}
			norms[q.calendarQuarter()] = c
		}
	}
	for _, c := range norms {
		slices.Sort(c.otherShares)
	}
	return norms
}

// explains reports whether a suspect quarter is much like the other firms'. It is judged against the upper
// quartile of those that are not suspect, so that firms which are restated together do not excuse each other.
func (c marketNorm) explains(q quarter) bool {
	const minFirms = 10 // firms, for nearly all of them to mean anything
	switch {
	case isThirdOrMore(q.subTenth, len(q.bars)):
		return false
	case c.suspectFirms >= minFirms && nearlyAll(c.suspectFirms, c.suspectFirms+len(c.otherShares)):
		return true
	case len(c.otherShares) == 0:
		return false
	}
	upperQuartile := c.otherShares[3*len(c.otherShares)/4]
	return q.offTickShare() < suspectShare+upperQuartile
}

func isThirdOrMore(some, all int) bool { return 3*some >= all }

// nearlyAll is true of 90% or more.
func nearlyAll(some, all int) bool { return 10*some >= 9*all }

// offTickPeriods returns each firm's period of closes that are off tick. areEvidence is false if nearly every firm has
// one, as when the source gives mid prices.
func (c *checker) offTickPeriods(codes []string) (periods map[string]suspectPeriod, areEvidence bool) {
	firms := map[string][]quarter{}
	suspectFirms := 0
	for _, code := range codes {
		firms[code] = quartersOf(c.traded(code))
		if slices.ContainsFunc(firms[code], func(q quarter) bool { return q.isSuspect }) {
			suspectFirms++
		}
	}
	norms := marketNorms(firms)
	standsOut := func(q quarter) bool {
		return !c.method.Rules().ConfineFindings || !norms[q.calendarQuarter()].explains(q)
	}
	periods = map[string]suspectPeriod{}
	for code, quarters := range firms {
		var s suspectPeriod
		for _, run := range suspectRuns(quarters) {
			if !slices.ContainsFunc(run, standsOut) {
				continue
			}
			for _, q := range run {
				s.add(q.bars, q.offTick)
			}
		}
		periods[code] = s
	}
	return periods, !nearlyAll(suspectFirms, len(codes))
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
