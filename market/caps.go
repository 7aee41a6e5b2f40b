package market

import (
	"maps"
	"slices"
)

// CarryCaps returns the caps with each firm's carried forward to the later dates on which only other
// firms have one. Where every date lists the whole market, it returns them as they are.
//
// A cap lapses when a later date lists most of the firms that shared its date, and not this one, as
// when a firm leaves a list of the largest. It also lapses after three times its firm's usual spacing.
func CarryCaps(caps []Cap) []Cap {
	lists := capLists(caps)
	firms, usualGap := capFirms(caps, lists)
	var carried []Cap
	var current []*capFirm
	for _, list := range lists {
		date := caps[list[0]].Date
		renewed := map[Date]int{} // how many of this date's firms last had a cap on each earlier date
		for _, i := range list {
			f := firms[caps[i].Code]
			if f.latest.Date != 0 {
				renewed[f.latest.Date]++
			}
			if !f.current {
				current = append(current, f)
			}
			f.current = true
			f.latest = caps[i]
			f.listedWith = len(list)
		}
		for _, f := range current {
			if f.latest.Date == date {
				continue
			}
			f.current = !f.lapses(date, renewed[f.latest.Date], usualGap)
			if f.current {
				carried = append(carried, Cap{Code: f.latest.Code, Date: date, Value: f.latest.Value})
			}
		}
		current = slices.DeleteFunc(current, func(f *capFirm) bool { return !f.current })
	}
	if carried == nil {
		return caps
	}
	return append(carried, caps...)
}

// capFirm is one firm, as the dates are walked.
type capFirm struct {
	gaps       []Date // between its caps, shortest first
	latest     Cap
	listedWith int // firms, on the date of that cap
	current    bool
}

func (f *capFirm) lapses(date Date, renewed int, usualGap Date) bool {
	const enoughGaps = 5
	age := date - f.latest.Date
	spacing := usualGap
	if len(f.gaps) >= enoughGaps {
		spacing = max(usualGap, f.gaps[len(f.gaps)/2])
		// A firm that is always listed less often than the rest is not yet missed.
		if shortest := f.gaps[0]; shortest >= 2*usualGap && age < spacing {
			return false
		}
	}
	isLeftOut := 2*renewed > f.listedWith-1 && renewed >= min(3, f.listedWith)
	return isLeftOut || age > 3*spacing
}

// capLists returns the positions of each date's caps, in order of date.
func capLists(caps []Cap) (lists [][]int32) {
	byDate := map[Date][]int32{}
	for i, c := range caps {
		byDate[c.Date] = append(byDate[c.Date], int32(i))
	}
	for _, date := range slices.Sorted(maps.Keys(byDate)) {
		lists = append(lists, byDate[date])
	}
	return lists
}

// capFirms returns each firm's spacing, and the median of them all: a year where no firm has two caps.
func capFirms(caps []Cap, lists [][]int32) (firms map[string]*capFirm, usualGap Date) {
	firms = map[string]*capFirm{}
	for _, list := range lists {
		for _, i := range list {
			f := firms[caps[i].Code]
			if f == nil {
				f = &capFirm{}
				firms[caps[i].Code] = f
			} else {
				f.gaps = append(f.gaps, caps[i].Date-f.latest.Date)
			}
			f.latest = caps[i]
		}
	}
	var typical []Date
	for _, f := range firms {
		f.latest = Cap{}
		slices.Sort(f.gaps)
		if f.gaps != nil {
			typical = append(typical, f.gaps[len(f.gaps)/2])
		}
	}
	if typical == nil {
		return firms, 365
	}
	slices.Sort(typical)
	return firms, typical[len(typical)/2]
}
