package utilisation

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"example.com/gamma/market"
)

// Holding is the Australian equity that one sector held at the end of a quarter, summed over issuers.
type Holding struct {
	Quarter market.Quarter
	Listed  bool
	Holder  string // the sector, as the ABS names it
	Amount  float64
	Blanks  int // cells that the publisher left blank, and that Amount therefore lacks
}

// The sectors that the measures single out, as the ABS names them, in lower case.
const (
	RestOfWorld  = "rest of world"
	Households   = "households"
	PensionFunds = "pension funds"
	LifeInsurers = "life insurance corporations"
)

// Shares are the domestic shares of one market. With foreign holdings W, and E the holdings of
// households, pension funds and life insurers; government is general government at all levels.
// A share is nil where a sector that it needs is absent.
type Shares struct {
	Simple                *float64 `json:"simple"`                    // 1 − W/all holders
	SimpleNoGovernment    *float64 `json:"simple_without_government"` // 1 − W/(all holders − government)
	Refined               *float64 `json:"refined"`                   // E/(E + W)
	RefinedWithGovernment *float64 `json:"refined_with_government"`   // (E + government)/(E + government + W)
	Blanks                int      `json:"blank_cells"`
}

// QuarterShares is one quarter's shares. All needs both the listed and the unlisted market.
type QuarterShares struct {
	Quarter market.Quarter `json:"quarter"`
	Listed  Shares         `json:"listed"`
	All     Shares         `json:"all"`
}

// Ownership returns the domestic shares of each quarter, in order.
func Ownership(holdings []Holding) []QuarterShares {
	byQuarter := map[market.Quarter][]Holding{}
	for _, h := range holdings {
		h.Holder = strings.ToLower(h.Holder)
		byQuarter[h.Quarter] = append(byQuarter[h.Quarter], h)
	}
	out := []QuarterShares{}
	for _, q := range slices.Sorted(maps.Keys(byQuarter)) {
		group := byQuarter[q]
		slices.SortFunc(group, func(a, b Holding) int { return cmp.Compare(a.Amount, b.Amount) })
		listed := total(group, true)
		unlisted := total(group, false)
		out = append(out, QuarterShares{Quarter: q, Listed: shares(listed), All: shares(listed, unlisted)})
	}
	return out
}

type sectorTotals struct {
	all, foreign, eligible, government float64
	hasForeign                         bool
	eligibleSectors, blanks            int
}

func total(holdings []Holding, listed bool) (t sectorTotals) {
	for _, h := range holdings {
		if h.Listed != listed {
			continue
		}
		t.all += h.Amount
		t.blanks += h.Blanks
		if h.Amount == 0 && h.Blanks > 0 {
			continue // nothing was published for the sector
		}
		switch h.Holder {
		case RestOfWorld:
			t.foreign = h.Amount
			t.hasForeign = true
		case Households, PensionFunds, LifeInsurers:
			t.eligible += h.Amount
			t.eligibleSectors++
		}
		if isGovernment(h.Holder) {
			t.government += h.Amount
		}
	}
	return t
}

func shares(markets ...sectorTotals) (s Shares) {
	var sum sectorTotals
	refined := true
	for _, m := range markets {
		if !m.hasForeign {
			return Shares{}
		}
		refined = refined && m.eligibleSectors == 3
		sum.all += m.all
		sum.foreign += m.foreign
		s.Blanks += m.blanks
		sum.eligible += m.eligible
		sum.government += m.government
	}
	share := func(domestic float64) *float64 { return ratio(&domestic, new(domestic+sum.foreign)) }
	s.Simple = share(sum.all - sum.foreign)
	s.SimpleNoGovernment = share(sum.all - sum.foreign - sum.government)
	if refined {
		s.Refined = share(sum.eligible)
		s.RefinedWithGovernment = share(sum.eligible + sum.government)
	}
	return s
}

// ShareRange is one measure of ownership over the quarters of a window that have it.
type ShareRange struct {
	Measure        string         `json:"measure"` // as refined-all or simple-without-government-listed
	Listed         bool           `json:"listed"`
	From           market.Quarter `json:"from"`
	To             market.Quarter `json:"to"`
	Min            float64        `json:"min"`
	Mean           float64        `json:"mean"`
	Max            float64        `json:"max"`
	Quarters       int            `json:"quarters"`
	QuartersBlanks int            `json:"quarters_with_blank_cells"`
}

// shareMeasure is one of the shares of one market.
type shareMeasure struct {
	name   string
	listed bool
	of     func(Shares) *float64
	counts func(holder string) bool // whether the holder's amount enters the measure
}

func isGovernment(holder string) bool { return strings.HasSuffix(holder, "government") }

func isRefinedHolder(holder string) bool {
	return slices.Contains([]string{RestOfWorld, Households, PensionFunds, LifeInsurers}, holder)
}

func shareMeasures() (all []shareMeasure) {
	kinds := []shareMeasure{
		{
			name:   "simple",
			of:     func(s Shares) *float64 { return s.Simple },
			counts: func(string) bool { return true },
		},
		{
			name:   "simple-without-government",
			of:     func(s Shares) *float64 { return s.SimpleNoGovernment },
			counts: func(holder string) bool { return !isGovernment(holder) },
		},
		{
			name:   "refined",
			of:     func(s Shares) *float64 { return s.Refined },
			counts: isRefinedHolder,
		},
		{
			name:   "refined-with-government",
			of:     func(s Shares) *float64 { return s.RefinedWithGovernment },
			counts: func(holder string) bool { return isRefinedHolder(holder) || isGovernment(holder) },
		},
	}
	for _, k := range kinds {
		k.name += "-listed"
		k.listed = true
		all = append(all, k)
	}
	for _, k := range kinds {
		k.name += "-all"
		all = append(all, k)
	}
	return all
}

// ShareMeasures returns the name of every measure that [Ranges] can give.
func ShareMeasures() (names []string) {
	for _, m := range shareMeasures() {
		names = append(names, m.name)
	}
	return names
}

// Ranges returns each measure's range over the quarters from and to, inclusive.
func Ranges(quarters []QuarterShares, from, to market.Quarter) []ShareRange {
	out := []ShareRange{}
	for _, m := range shareMeasures() {
		r := ShareRange{Measure: m.name, Listed: m.listed}
		for _, q := range quarters {
			s := q.All
			if r.Listed {
				s = q.Listed
			}
			v := m.of(s)
			if v == nil || q.Quarter < from || q.Quarter > to {
				continue
			}
			r.Quarters++
			if r.Quarters == 1 {
				r.From = q.Quarter
				r.Min = *v
				r.Max = *v
			}
			r.To = q.Quarter
			r.Min = min(r.Min, *v)
			r.Max = max(r.Max, *v)
			r.Mean += (*v - r.Mean) / float64(r.Quarters)
			r.QuartersBlanks += min(1, s.Blanks)
		}
		if r.Quarters > 0 {
			out = append(out, r)
		}
	}
	return out
}
