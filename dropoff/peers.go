package dropoff

import (
	"maps"
	"math"
	"slices"

	"example.com/gamma/internal/support/parallel"
)

// largestPeerReturn leaves out likely splits. It allows for rounding in a move of exactly 25%.
const largestPeerReturn = 0.25 + 1e-9

// peerSums is one day's weighted returns, of every firm that can be a peer.
type peerSums struct {
	firms            int
	weight, weighted float64
}

// peerDay has those sums from the last close to the open, and to the close.
type peerDay struct{ toOpen, toClose peerSums }

// peerWeight is the weight of a firm's return since the last close: its cap as on the day before, or 1 where no
// firm has one. It is zero if the firm is no peer.
func (p *Panel) peerWeight(s *series, day int, r float64) float64 {
	if !(math.Abs(r) <= largestPeerReturn) || s.flags[day]&(wentEx|changedCapital) != 0 {
		return 0
	}
	list := p.capList[day-1]
	if list < 0 {
		return 1
	}
	return s.capShare[list]
}

// sumPeers adds the firms in order of code, so that the last digit does not depend on a map's order.
// The cores share out the days.
func (p *Panel) sumPeers() {
	const daysPerJob = 256
	days := len(p.calendar)
	codes := slices.Sorted(maps.Keys(p.firms))
	p.peers = make([]peerDay, days)
	parallel.Each(days/daysPerJob+1, func(job int) {
		first := max(1, job*daysPerJob)
		end := min(days, (job+1)*daysPerJob)
		for _, code := range codes {
			p.addPeer(p.firms[code], first, end)
		}
	})
}

func (p *Panel) addPeer(s *series, first, end int) {
	if first >= end {
		return
	}
	before := p.pricesOn(s, first-1)
	for day := first; day < end; day++ {
		today := p.pricesOn(s, day)
		toOpen := today.open/before.close - 1
		toClose := today.close/before.close - 1
		p.peers[day].toOpen.add(toOpen, p.peerWeight(s, day, toOpen))
		p.peers[day].toClose.add(toClose, p.peerWeight(s, day, toClose))
		before = today
	}
}

func (s *peerSums) add(r, weight float64) {
	if weight > 0 {
		s.firms++
		s.weight += weight
		s.weighted += weight * r
	}
}

// peerReturn is the weighted mean return to the close of the firms other than s, or NaN where there are none.
func (p *Panel) peerReturn(s *series, day int) float64 {
	r := p.pricesOn(s, day).close/p.pricesOn(s, day-1).close - 1
	return p.peers[day].toClose.meanWithout(r, p.peerWeight(s, day, r))
}

// meanWithout is the mean return without one firm's, or NaN where there is no other firm.
func (s *peerSums) meanWithout(r, weight float64) float64 {
	others := *s
	if weight > 0 {
		others.firms--
		others.weight -= weight
		others.weighted -= weight * r
	}
	if others.firms == 0 {
		return math.NaN()
	}
	return others.weighted / others.weight
}
