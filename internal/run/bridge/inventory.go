package bridge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/market"
)

// This file says, in firms and periods, how two sides' data of one kind differ.

// subject is what a row of data is about. Either part may be empty, as an index has no firm.
type subject struct {
	firm string
	date market.Date // the day, or the end of the quarter or income year
}

// inventory holds the figures of each subject, as text.
type inventory map[subject]string

// ignoredColumns say where a row came from, and not what it holds.
var ignoredColumns = []string{"batch", "line", "edition", "edition_starting"}

func inventoryOf(kind evidence.Kind, rows frame.Frame) inventory {
	figures := map[subject][]string{}
	for i := range rows.Len() {
		rows.Seek(i)
		var s subject
		var values []string
		for _, column := range rows.Columns {
			switch {
			case slices.Contains(ignoredColumns, column.Name):
			case s.firm == "" && strings.HasSuffix(column.Name, "code") && kind != evidence.Index:
				s.firm = *column.Text
			case column.Name == "year_starting":
				s.date = market.IncomeYear(*column.Whole).End()
			case s.date == 0 && column.Date != nil:
				s.date = *column.Date
			default:
				values = append(values, column.String())
			}
		}
		figures[s] = append(figures[s], strings.Join(values, ","))
	}
	held := inventory{}
	for s, each := range figures {
		slices.Sort(each)
		held[s] = strings.Join(each, ";")
	}
	return held
}

// dataChange is the subjects that only one side has, and those that both have with different figures.
type dataChange struct {
	kind               evidence.Kind
	onlyFrom, onlyTo   []subject
	revised            []subject
	fromFirms, toFirms map[string]bool
}

func compareData(kind evidence.Kind, from, to side) dataChange {
	c := dataChange{kind: kind, fromFirms: map[string]bool{}, toFirms: map[string]bool{}}
	if kind == evidence.Prices { // too many to hold as text, so they are compared a firm at a time
		first := from.inputs.Market.Prices
		second := to.inputs.Market.Prices
		for code, bars := range first {
			comparePrices(&c, code, bars, second[code])
		}
		for code, bars := range second {
			if first[code] == nil {
				comparePrices(&c, code, nil, bars)
			}
		}
		return c
	}
	compareInventories(&c, from.inventory(kind), to.inventory(kind))
	return c
}

func (s side) inventory(kind evidence.Kind) inventory {
	if kind != evidence.EventTable {
		return inventoryOf(kind, s.Set.InForce(kind).Frame(kind))
	}
	held := inventory{}
	for _, e := range s.inputs.Events {
		held[subject{firm: e.Code, date: e.ExDate}] = fmt.Sprint(e)
	}
	return held
}

func comparePrices(c *dataChange, code string, from, to []market.Bar) {
	bySubject := func(bars []market.Bar) map[subject]market.Bar {
		held := make(map[subject]market.Bar, len(bars))
		for _, bar := range bars {
			held[subject{firm: code, date: bar.Date}] = bar
		}
		return held
	}
	if len(from) > 0 && slices.Equal(from, to) {
		from, to = from[:1], to[:1] // enough to show that both have the firm
	}
	compareInventories(c, bySubject(from), bySubject(to))
}

func compareInventories[T comparable](c *dataChange, from, to map[subject]T) {
	for s, figures := range from {
		c.fromFirms[s.firm] = true
		theirs, isShared := to[s]
		if !isShared {
			c.onlyFrom = append(c.onlyFrom, s)
		} else if theirs != figures {
			c.revised = append(c.revised, s)
		}
	}
	for s := range to {
		c.toFirms[s.firm] = true
		if _, isShared := from[s]; !isShared {
			c.onlyTo = append(c.onlyTo, s)
		}
	}
}

// describe says what each side has that the other does not.
func (c dataChange) describe() (from, to string) {
	if len(c.onlyFrom)+len(c.onlyTo)+len(c.revised) == 0 {
		return "one edition", "another edition"
	}
	side := func(own, others []string, version string, hasData bool) string {
		var parts []string
		if own != nil {
			parts = append(parts, "with "+strings.Join(own, ", and "))
		}
		if c.revised != nil {
			parts = append(parts, version+" figures for "+c.name(c.revised))
		}
		if !hasData {
			return "none"
		}
		return cmp.Or(strings.Join(parts, "; "), "without "+strings.Join(others, ", or "))
	}
	onlyFrom := c.extras(c.onlyFrom, c.toFirms)
	onlyTo := c.extras(c.onlyTo, c.fromFirms)
	return side(onlyFrom, onlyTo, "original", len(c.fromFirms) > 0), side(onlyTo, onlyFrom, "revised", len(c.toFirms) > 0)
}

// extras names what only one side has: further periods, and then firms that the other side lacks altogether.
func (c dataChange) extras(own []subject, otherFirms map[string]bool) (names []string) {
	var ofOwnFirms, ofSharedFirms []subject
	for _, s := range own {
		if s.firm != "" && !otherFirms[s.firm] {
			ofOwnFirms = append(ofOwnFirms, s)
		} else {
			ofSharedFirms = append(ofSharedFirms, s)
		}
	}
	if ofSharedFirms != nil {
		names = append(names, c.name(ofSharedFirms))
	}
	if ofOwnFirms != nil {
		names = append(names, firmNames(ofOwnFirms))
	}
	return names
}

// name gives the periods of some subjects, and their firms.
func (c dataChange) name(subjects []subject) string {
	var dates []market.Date
	for _, s := range subjects {
		dates = append(dates, s.date)
	}
	periods := c.periodNames(onlyIn(dates, []market.Date{0}))
	firms := firmNames(subjects)
	if periods == "" || firms == "" {
		return periods + firms
	}
	return periods + " for " + firms
}

func (c dataChange) periodNames(dates []market.Date) string {
	var quarters []market.Quarter
	var years []market.IncomeYear
	for _, date := range dates {
		quarters = append(quarters, date.Quarter())
		years = append(years, date.IncomeYear())
	}
	switch {
	case len(dates) == 0:
		return ""
	case c.kind == evidence.Ownership:
		return strings.Join(spans(quarters), ", ")
	case c.kind == evidence.Tax || c.kind == evidence.Accounts:
		return strings.Join(spans(years), ", ")
	case len(dates) > 2:
		return "days from " + span(dates[0], dates[len(dates)-1])
	}
	return strings.Replace(span(dates[0], dates[len(dates)-1]), " to ", " and ", 1)
}

func firmNames(subjects []subject) string {
	const mostNamed = 8
	var codes []string
	for _, s := range subjects {
		codes = append(codes, s.firm)
	}
	codes = onlyIn(codes, []string{""})
	if len(codes) > mostNamed {
		return fmt.Sprintf("%d firms", len(codes))
	}
	return strings.Join(codes, ", ")
}
