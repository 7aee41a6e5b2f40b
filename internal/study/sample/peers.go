package sample

import (
	"maps"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/market"
)

// period is a span of dates that includes both its ends.
type period struct{ from, to market.Date }

// peerUse says when the mean return of peers is read, and when each firm is among them.
type peerUse struct {
	read     []period
	firms    []string          // that can be peers: those that paid a dividend
	weighted map[string]period // from each firm's first cap until its last is replaced
	// equalUntil is the date of the first caps, or the last day if there are none. Until then every firm has an equal weight.
	equalUntil market.Date
}

func newPeerUse(m market.Data, calendar market.Calendar, dividends []dropoff.Event, windows []Days) (p peerUse) {
	if len(windows) == 0 {
		return p
	}
	isRead := make([]bool, len(calendar))
	for i := range dividends {
		day, _ := calendar.Day(dividends[i].ExDate)
		for _, w := range windows {
			for read := max(0, day+w.First); read <= min(day+w.Last, len(calendar)-1); read++ {
				isRead[read] = true
			}
		}
	}
	for day := 1; day < len(calendar); day++ {
		switch {
		case !isRead[day]:
		case isRead[day-1] && p.read != nil:
			p.read[len(p.read)-1].to = calendar[day].Date
		default:
			p.read = append(p.read, period{from: calendar[day-1].Date + 1, to: calendar[day].Date})
		}
	}
	payers := map[string]bool{}
	for _, d := range m.Dividends {
		payers[d.Code] = true
	}
	p.firms = slices.Sorted(maps.Keys(payers))
	p.weighted, p.equalUntil = capPeriods(m.Caps, calendar[len(calendar)-1].Date)
	return p
}

// capPeriods returns when each firm has a cap, and the date of the first caps. A firm's last cap is taken to stand until
// the next date that has any caps, and for a month more, since a cap can be carried forward.
func capPeriods(caps []market.Cap, end market.Date) (periods map[string]period, first market.Date) {
	const month = 31
	periods = map[string]period{}
	hasCaps := map[market.Date]bool{}
	for _, c := range caps {
		hasCaps[c.Date] = true
		own, isSeen := periods[c.Code]
		if !isSeen {
			own.from = c.Date
		}
		periods[c.Code] = period{from: min(own.from, c.Date), to: max(own.to, c.Date)}
	}
	dates := append(slices.Sorted(maps.Keys(hasCaps)), end)
	for code, own := range periods {
		last, _ := slices.BinarySearch(dates[:len(dates)-1], own.to)
		periods[code] = period{from: own.from, to: dates[last+1] + month}
	}
	return periods, dates[0]
}

func (p peerUse) isChangedBy(f *Finding) bool {
	firms := p.firms
	if f.Code != "" {
		if _, isPayer := slices.BinarySearch(p.firms, f.Code); !isPayer {
			return false
		}
		firms = []string{f.Code}
	}
	for _, firm := range firms {
		for _, read := range p.read {
			for _, isPeer := range []period{{to: p.equalUntil}, p.weighted[firm]} {
				from, to := max(read.from, isPeer.from), min(read.to, isPeer.to)
				if from <= to && f.ChangesPeers(firm, from, to) {
					return true
				}
			}
		}
	}
	return false
}
