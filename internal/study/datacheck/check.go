// Package datacheck looks for faults in market data and company accounts that would bias θ or F. It changes nothing.
package datacheck

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/market"
)

// Finding is one suspected fault. Code and Date are empty where it concerns many.
type Finding struct {
	Check   Kind        `json:"check"`
	Code    string      `json:"code"`
	Date    market.Date `json:"date"`
	Other   market.Date `json:"other_date,omitempty"` // the second date of a dividend that is listed twice
	Message string      `json:"message"`
	// From and To bound the ex-dates that the fault can affect, where those are not just Date and Other.
	From market.Date `json:"from,omitempty"`
	To   market.Date `json:"to,omitempty"`

	scope              faultScope
	affectedExDates    firmSpans // if it is set, no other dividend is affected
	onlyIfPriceMissing bool      // a dividend that has both its prices is not affected
	suspectDays        firmSpans // the days whose prices are in doubt, where those differ from the affected ex-dates

	years []market.IncomeYear // for company accounts, the years whose distribution rate uses the suspect figure
}

// Subject names the security and day, as far as the finding has them.
func (f Finding) Subject() string {
	if f.Code == "" || f.Date == 0 {
		return f.Code + f.Date.String()
	}
	return f.Code + " " + f.Date.String()
}

// Label names the check and its subject, as a study's list of accepted findings does.
func (f Finding) Label() string { return strings.TrimSpace(string(f.Check) + " " + f.Subject()) }

// checker holds the market data, and collects the findings of the checks.
type checker struct {
	method   release.Method
	data     market.Data
	calendar market.Calendar
	panel    *dropoff.Panel
	events   []dropoff.Event // every dividend, whatever its status
	codes    []string
	findings []Finding
}

func (c *checker) add(kind Kind, code string, date market.Date, format string, args ...any) {
	c.findings = append(c.findings, Finding{
		Check:   kind,
		Code:    code,
		Date:    date,
		Message: fmt.Sprintf(format, args...),
		scope:   kind.describe().scope,
	})
}

// setPeriod sets the ex-dates that the last finding can affect.
func (c *checker) setPeriod(from, to market.Date) {
	c.last().From = from
	c.last().To = to
}

// limitToDividends limits the last finding to some ex-dates. A run of an earlier method applies the finding to the
// others too.
func (c *checker) limitToDividends(to firmSpans) {
	if c.method.Rules().ConfineFindings {
		c.last().affectedExDates = to
	}
}

func (c *checker) last() *Finding { return &c.findings[len(c.findings)-1] }

// tradingDay returns the date that many trading days after d, or before it if days is negative. It stops at the ends of
// the calendar.
func (c *checker) tradingDay(d market.Date, days int) market.Date {
	if len(c.calendar) == 0 {
		return d
	}
	day, _ := c.calendar.Day(d)
	return c.calendar[max(0, min(day+days, len(c.calendar)-1))].Date
}

// Run returns the findings, by kind. Each code's bars must be in order of date.
// panel is that of in.Market, or nil where the caller has not built it.
func Run(in evidence.Inputs, panel *dropoff.Panel, method release.Method) []Finding {
	if panel == nil {
		panel = dropoff.NewSharingPanel(in.Market)
	}
	c := &checker{
		method:   method,
		data:     in.Market,
		calendar: market.NewCalendar(in.Market.Index),
		panel:    panel,
		events:   panel.Events(),
		codes:    slices.Sorted(maps.Keys(in.Market.Prices)),
		findings: []Finding{},
	}
	checks := []func(*checker){
		(*checker).checkRepeatedListings,
		(*checker).checkDates,
		(*checker).checkPaddedPrices,
		(*checker).checkPriceJumps,
	}
	isUnitWrong := c.checkUnitOfWholeMarket()
	if !isUnitWrong { // otherwise every comparison of a price drop with its dividend would fail
		dropChecks := []func(*checker){
			(*checker).checkDropTiming,
			(*checker).checkDividendUnits,
			(*checker).checkLargeFalls,
			(*checker).checkRestatedPrices,
		}
		checks = append(dropChecks, checks...)
	}
	c.findings = append(c.findings, c.runAll(checks)...)
	for _, n := range in.Revised {
		c.add(Revised, n.Code, n.Date, "a later file gives a different amount or franking for this dividend")
	}
	for _, b := range in.Batches {
		switch {
		case b.Rejected == 1:
			c.add(RejectedRows, "", 0, "1 row of %s (batch %d) could not be read, and was skipped", b.Name, b.ID)
		case b.Rejected > 1:
			c.add(RejectedRows, "", 0, "%d rows of %s (batch %d) could not be read, and were skipped", b.Rejected, b.Name, b.ID)
		}
	}
	sortFindings(c.findings)
	return c.findings
}

// sortFindings orders findings by kind, date and code.
func sortFindings(findings []Finding) {
	order := Kinds()
	slices.SortStableFunc(findings, func(a, b Finding) int {
		return cmp.Or(
			slices.Index(order, a.Check)-slices.Index(order, b.Check),
			cmp.Compare(a.Date, b.Date),
			cmp.Compare(a.Code, b.Code),
		)
	})
}

// runAll runs the checks in parallel, each on its own copy of c, and returns their findings in the order of the checks.
func (c *checker) runAll(checks []func(*checker)) []Finding {
	found := make([][]Finding, len(checks))
	parallel.Each(len(checks), func(i int) {
		worker := *c
		worker.findings = nil
		checks[i](&worker)
		found[i] = worker.findings
	})
	return slices.Concat(found...)
}

func (c *checker) checkDates() {
	c.checkWeekends()
	c.checkTradingDays()
	c.checkDailySpacing() // last, since it allows for the index gaps that have been found
}
