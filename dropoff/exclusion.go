package dropoff

import (
	"slices"
	"strings"

	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// Exclusion takes dividends out of the sample by hand: one, a firm's, a period's, or a firm's in a
// period. A field that is not set leaves that open.
type Exclusion struct {
	Code   string      `json:"code" toml:"code"`
	ExDate market.Date `json:"ex_date" toml:"ex_date"`
	Reason string      `json:"reason" toml:"reason"`
	From   market.Date `json:"from,omitempty" toml:"from"` // ex-dates, inclusive
	To     market.Date `json:"to,omitempty" toml:"to"`
}

// Covers reports whether the exclusion takes out a firm's dividend of that date. One that names no
// firm and no date takes out nothing.
func (x Exclusion) Covers(code string, exDate market.Date) bool {
	if x.Code == "" && x.ExDate == 0 && x.From == 0 && x.To == 0 {
		return false
	}
	isFirm := x.Code == "" || x.Code == code
	isDate := x.ExDate == 0 || x.ExDate == exDate
	return isFirm && isDate && Rules{From: x.From, To: x.To}.covers(exDate)
}

// Subject says what is excluded.
func (x Exclusion) Subject() string {
	words := x.Code + " " + x.ExDate.String()
	if x.From != 0 {
		words += " from " + x.From.String()
	}
	if x.To != 0 {
		words += " to " + x.To.String()
	}
	return strings.Join(strings.Fields(words), " ")
}

// exclusionIndex finds a firm's exclusions without a walk through all of them.
type exclusionIndex struct {
	exclusions []Exclusion
	byCode     map[string][]int // positions in exclusions; "" has those that cover every firm
}

func indexExclusions(exclusions []Exclusion) exclusionIndex {
	index := exclusionIndex{exclusions: exclusions, byCode: map[string][]int{}}
	for i, x := range exclusions {
		index.byCode[x.Code] = append(index.byCode[x.Code], i)
	}
	return index
}

// first returns the first exclusion that covers the event, or nil.
func (index exclusionIndex) first(e *Event) *Exclusion {
	first := len(index.exclusions)
	for _, code := range [...]string{e.Code, ""} {
		for _, i := range index.byCode[code] {
			if index.exclusions[i].Covers(e.Code, e.ExDate) {
				first = min(first, i)
				break
			}
		}
	}
	if first == len(index.exclusions) {
		return nil
	}
	return &index.exclusions[first]
}

// unmatchedExclusions warns of each exclusion that covers no event, unless its ex-date is outside the period.
func (r Rules) unmatchedExclusions(events []Event) (warnings []warning.Warning) {
	if len(r.Exclusions) == 0 {
		return nil
	}
	exDates := map[string][]market.Date{} // "" has those of every firm
	for i := range events {
		e := &events[i]
		exDates[e.Code] = append(exDates[e.Code], e.ExDate)
		exDates[""] = append(exDates[""], e.ExDate)
	}
	slices.Sort(exDates[""])
	exDates[""] = slices.Compact(exDates[""])
	for _, x := range r.Exclusions {
		matches := slices.ContainsFunc(exDates[x.Code], func(d market.Date) bool { return x.Covers(x.Code, d) })
		if !matches && (x.ExDate == 0 || r.covers(x.ExDate)) {
			warnings = append(warnings, warning.New(warning.UnmatchedExclusion, warning.Text("subject", x.Subject())))
		}
	}
	return warnings
}
