package market

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
)

// Codes tells which firm a code meant on a date. Its zero value knows of no change.
type Codes struct {
	departures map[string][]*change // by old code, in order of date
	arrivals   map[string][]*change // by new code, in order of date
}

type change struct {
	CodeChange
	isContested bool // the new code was another firm's until then
}

// NewCodes reads changes of code against the prices, as they were loaded. Where the new code has a price before the
// change on a day on which the firm has one under an old code, the new code was then another firm's. Otherwise what
// is filed under it is the firm's own history, restated.
func NewCodes(changes []CodeChange, prices map[string][]Bar) Codes {
	c := Codes{departures: map[string][]*change{}, arrivals: map[string][]*change{}}
	inOrder := slices.SortedFunc(slices.Values(changes), func(a, b CodeChange) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(a.OldCode, b.OldCode), cmp.Compare(a.NewCode, b.NewCode))
	})
	for _, given := range slices.Compact(inOrder) {
		if given.OldCode == given.NewCode {
			continue
		}
		ch := &change{CodeChange: given}
		c.departures[ch.OldCode] = append(c.departures[ch.OldCode], ch)
		c.arrivals[ch.NewCode] = append(c.arrivals[ch.NewCode], ch)
	}
	handedOn := c.restatedHandovers(func(code string) []Date {
		var dates []Date
		for _, bar := range prices[code] {
			dates = append(dates, bar.Date)
		}
		return dates
	})
	for _, given := range inOrder { // each rests on those before it
		for _, ch := range c.arrivals[given.NewCode] {
			if ch.CodeChange == given && handedOn[ch] == nil {
				ch.isContested = c.isContested(ch, prices)
			}
		}
	}
	return c
}

// restatedHandovers finds the codes that one firm gave up and another took, and under which some rows hold the
// second firm's history from the start. They do if the second has no rows under its own old code, and either the
// first has rows under its new code too early, or the code has rows while it was nobody's.
// It maps the first firm's change to the second's.
func (c Codes) restatedHandovers(datesOf func(code string) []Date) map[*change]*change {
	has := func(code string, from, before Date) bool {
		return slices.ContainsFunc(datesOf(code), func(d Date) bool { return d >= from && d < before })
	}
	handovers := map[*change]*change{}
	for code, departures := range c.departures {
		for _, leaves := range departures {
			takes := firstAfter(c.arrivals[code], leaves.Date-1, func(*change) bool { return true })
			if takes == nil || c.Firm(leaves.NewCode, leaves.Date) == c.Firm(code, takes.Date) ||
				has(takes.OldCode, c.lastRetired(takes.OldCode, takes.Date-1), takes.Date) {
				continue
			}
			isEarly := !leaves.isContested && has(leaves.NewCode, c.lastRetired(leaves.NewCode, leaves.Date), leaves.Date)
			if isEarly || has(code, leaves.Date, takes.Date) && !takes.isContested {
				handovers[leaves] = takes
			}
		}
	}
	return handovers
}

// leastDaysOfACopy is how many equal closes show that two codes' prices are one history filed twice, even if
// the price never moves.
const leastDaysOfACopy = 20

func (c Codes) isContested(ch *change, prices map[string][]Bar) bool {
	if len(prices[ch.NewCode]) == 0 {
		return false
	}
	own := map[Date]float64{}
	c.addHistory(own, ch, prices)
	lastRetired := c.lastRetired(ch.NewCode, ch.Date)
	var shared []float64
	for _, bar := range prices[ch.NewCode] {
		price, isShared := own[bar.Date]
		if !isShared || bar.Date < lastRetired {
			continue
		}
		if price != bar.Close {
			return true
		}
		shared = append(shared, price)
	}
	return len(shared) > 0 && len(shared) < leastDaysOfACopy && slices.Min(shared) == slices.Max(shared)
}

// addHistory adds the closes that a firm has under its old codes, before a change.
func (c Codes) addHistory(closes map[Date]float64, ch *change, prices map[string][]Bar) {
	from := c.lastRetired(ch.OldCode, ch.Date-1)
	for _, earlier := range slices.Backward(c.arrivals[ch.OldCode]) {
		if earlier.Date >= ch.Date || earlier.Date < from {
			continue
		}
		c.addHistory(closes, earlier, prices)
		if earlier.isContested {
			from = earlier.Date
		}
		break
	}
	for _, bar := range prices[ch.OldCode] {
		if bar.Date >= from && bar.Date < ch.Date {
			closes[bar.Date] = bar.Close
		}
	}
}

// lastRetired returns the latest date, up to one that is given, on which a firm gave up a code.
func (c Codes) lastRetired(code string, by Date) Date {
	latest := Date(math.MinInt32)
	for _, ch := range c.departures[code] {
		if ch.Date <= by {
			latest = ch.Date
		}
	}
	return latest
}

// Firm returns the latest code of the firm whose row has that code and date. A firm that merely lost its code to
// another is named by the code and the year in which the other took it, such as ABC2014.
func (c Codes) Firm(code string, on Date) string {
	leaves := firstAfter(c.departures[code], on, func(*change) bool { return true })
	taken := firstAfter(c.arrivals[code], on, func(ch *change) bool { return ch.isContested })
	switch {
	case taken != nil && (leaves == nil || taken.Date < leaves.Date):
		return fmt.Sprint(code, taken.Date.Time().Year())
	case leaves != nil:
		return c.Firm(leaves.NewCode, leaves.Date)
	}
	return code
}

func firstAfter(changes []*change, date Date, counts func(*change) bool) *change {
	for _, ch := range changes {
		if ch.Date > date && counts(ch) {
			return ch
		}
	}
	return nil
}

// Holders returns every firm that has had a code, the latest first. The first may be one that does not exist: the
// code itself, as it would be were it used again.
func (c Codes) Holders(code string) []string {
	holders := []string{code}
	changes := slices.Concat(c.departures[code], c.arrivals[code])
	slices.SortStableFunc(changes, func(a, b *change) int { return cmp.Compare(b.Date, a.Date) })
	for _, ch := range changes {
		if firm := c.Firm(code, ch.Date-1); !slices.Contains(holders, firm) {
			holders = append(holders, firm)
		}
	}
	return holders
}

// ChangesOf returns a firm's changes of code, in order of date. The firm is named by its latest code.
func (c Codes) ChangesOf(firm string) (changes []CodeChange) {
	for _, old := range slices.Sorted(maps.Keys(c.departures)) {
		for _, ch := range c.departures[old] {
			if c.Firm(ch.NewCode, ch.Date) == firm {
				changes = append(changes, ch.CodeChange)
			}
		}
	}
	slices.SortStableFunc(changes, func(a, b CodeChange) int { return cmp.Compare(a.Date, b.Date) })
	return changes
}

// isRestated reports whether a row is filed under a code that its firm took only later.
func (c Codes) isRestated(code string, on Date) bool {
	leaves := firstAfter(c.departures[code], on, func(*change) bool { return true })
	arrives := firstAfter(c.arrivals[code], on, func(*change) bool { return true })
	return arrives != nil && !arrives.isContested && (leaves == nil || arrives.Date < leaves.Date)
}

func (c Codes) involves(code string) bool {
	return c.departures[code] != nil || c.arrivals[code] != nil
}

// FirmsOf is [Codes.Firm] for the rows of one kind of data, which may have been restated where others were not.
// key points at a row's code, and gives its date.
func FirmsOf[T any](c Codes, rows []T, key func(*T) (*string, Date)) func(code string, on Date) string {
	if len(c.departures) == 0 {
		return c.Firm
	}
	dates := map[string][]Date{}
	for i := range rows {
		if code, date := key(&rows[i]); c.involves(*code) {
			dates[*code] = append(dates[*code], date)
		}
	}
	handovers := c.restatedHandovers(func(code string) []Date { return dates[code] })
	return func(code string, on Date) string {
		leaves := firstAfter(c.departures[code], on, func(*change) bool { return true })
		if takes := handovers[leaves]; takes != nil {
			return c.Firm(code, takes.Date)
		}
		return c.Firm(code, on)
	}
}

// Rename returns the rows under their firms' latest codes, as [FirmsOf] gives them. Where a firm has rows of one
// date under the code of that time and under a later one, the later are copies, and are left out.
func Rename[T any](c Codes, rows []T, key func(*T) (*string, Date)) []T {
	if len(c.departures) == 0 || rows == nil {
		return rows
	}
	firmOf := FirmsOf(c, rows, key)
	best := map[Notice]string{} // the code whose rows stand for a firm on a date
	for i := range rows {
		code, date := key(&rows[i])
		if !c.involves(*code) {
			continue
		}
		firm := Notice{Code: firmOf(*code, date), Date: date}
		if rival, hasRival := best[firm]; !hasRival || c.isPreferredCode(*code, rival, date) {
			best[firm] = *code
		}
	}
	renamed := make([]T, 0, len(rows))
	for _, row := range rows {
		code, date := key(&row)
		if c.involves(*code) {
			firm := firmOf(*code, date)
			if best[Notice{Code: firm, Date: date}] != *code {
				continue
			}
			*code = firm
		}
		renamed = append(renamed, row)
	}
	return renamed
}

// isPreferredCode prefers the code of the time, and otherwise goes by the alphabet, so that order does not matter.
func (c Codes) isPreferredCode(code, rival string, on Date) bool {
	if c.isRestated(code, on) != c.isRestated(rival, on) {
		return c.isRestated(rival, on)
	}
	return code < rival
}

// UnderLatestCodes returns the market with each firm under its latest code. [Data.Codes] then tells which firm an
// old code means. Calling it again changes nothing.
func (d Data) UnderLatestCodes() Data {
	if len(d.CodeChanges) == 0 || d.codes != nil {
		return d
	}
	c := NewCodes(d.CodeChanges, d.Prices)
	d.codes = &c
	ofNotice := func(n *Notice) (*string, Date) { return &n.Code, n.Date }
	d.Dividends = Rename(c, d.Dividends, func(row *Dividend) (*string, Date) { return &row.Code, row.ExDate })
	d.Caps = Rename(c, d.Caps, func(row *Cap) (*string, Date) { return &row.Code, row.Date })
	d.CapitalChanges = Rename(c, d.CapitalChanges, ofNotice)
	d.Announcements = Rename(c, d.Announcements, ofNotice)
	d.Prices = c.renamePrices(d.Prices)
	return d
}

// Codes returns what [Data.UnderLatestCodes] went by.
func (d Data) Codes() Codes {
	if d.codes == nil {
		return Codes{}
	}
	return *d.codes
}

func (c Codes) renamePrices(prices map[string][]Bar) map[string][]Bar {
	type coded struct {
		code string
		Bar
	}
	renamed := maps.Clone(prices)
	var rows []coded
	for _, code := range slices.Sorted(maps.Keys(prices)) {
		if !c.involves(code) {
			continue
		}
		delete(renamed, code)
		for _, bar := range prices[code] {
			rows = append(rows, coded{code: code, Bar: bar})
		}
	}
	rows = Rename(c, rows, func(row *coded) (*string, Date) { return &row.code, row.Date })
	slices.SortStableFunc(rows, func(a, b coded) int { return cmp.Compare(a.Date, b.Date) })
	for _, row := range rows {
		renamed[row.code] = append(renamed[row.code], row.Bar)
	}
	return renamed
}
