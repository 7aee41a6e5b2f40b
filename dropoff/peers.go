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

func (d *peerDay) to(price ExPrice) *peerSums {
	if price == Open {
		return &d.toOpen
	}
	return &d.toClose
}

// asPeer returns a firm's return from the last close to a price of the day, and its weight among
// peers: its cap as on the day before, or 1 where no firm has one. The weight is zero if it is no peer.
func (p *Panel) asPeer(s *series, day int, price ExPrice) (r, weight float64) {
	end := s.close[day]
	if price == Open {
		end = s.open[day]
	}
	r = end/s.close[day-1] - 1
	if !(math.Abs(r) <= largestPeerReturn) || s.flags[day]&(wentEx|changedCapital) != 0 {
		return 0, 0
	}
	list := p.capList[day-1]
	if list < 0 {
		return r, 1
	}
	return r, s.capShare[list]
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
			s := p.firms[code]
			for day := first; day < end; day++ {
				p.peers[day].toOpen.add(p.asPeer(s, day, Open))
				p.peers[day].toClose.add(p.asPeer(s, day, Close))
			}
		}
	})
}

func (s *peerSums) add(r, weight float64) {
	if weight > 0 {
		s.firms++
		s.weight += weight
		s.weighted += weight * r
	}
}

// peerReturn is the weighted mean return of the firms other than s, or NaN where there are none.
func (p *Panel) peerReturn(s *series, day int, price ExPrice) float64 {
	others := *p.peers[day].to(price)
	if r, weight := p.asPeer(s, day, price); weight > 0 {
		others.firms--
		others.weight -= weight
		others.weighted -= weight * r
	}
	if others.firms == 0 {
		return math.NaN()
	}
	return others.weighted / others.weight
}
