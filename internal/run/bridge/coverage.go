package bridge

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// CoverageChange names the quarters, years or firms that one run used for some evidence, and the other did not.
// Consecutive periods are one item, as "2023-24 to 2024-25".
type CoverageChange struct {
	Section plan.Section `json:"section"`
	Unit    string       `json:"unit"` // quarters, years or firms
	Added   []string     `json:"added"`
	Removed []string     `json:"removed"`
}

// period is a quarter or an income year.
type period interface {
	market.Quarter | market.IncomeYear
	fmt.Stringer
}

// window is the first and last periods that a section used. The zero window is empty.
type window[T period] struct {
	From T `json:"from"`
	To   T `json:"to"`
}

func (w window[T]) periods() (all []T) {
	for p := w.From; p != 0 && p <= w.To; p++ {
		all = append(all, p)
	}
	return all
}

// coverage is the part of results.json that says what each rate was measured over.
type coverage struct {
	Settings struct {
		Utilisation struct {
			Quarter market.Quarter `json:"quarter"` // if set, it is used in place of a mean
		} `json:"utilisation"`
	} `json:"settings"`
	Utilisation struct {
		Tax       window[market.IncomeYear] `json:"tax"`
		Ownership struct {
			Ranges   []window[market.Quarter] `json:"ranges"`
			Quarters []struct {
				Quarter market.Quarter `json:"quarter"`
			} `json:"quarters"` // all that are loaded
		} `json:"ownership"`
		Accounts struct {
			Firms  []utilisation.Payout      `json:"firms"`
			Pooled window[market.IncomeYear] `json:"pooled"`
		} `json:"accounts"`
	} `json:"utilisation"`
}

// quarters returns those behind θ. A window can span quarters for which there are no figures.
func (c coverage) quarters() (used []market.Quarter) {
	ownership := c.Utilisation.Ownership
	if chosen := c.Settings.Utilisation.Quarter; chosen != 0 && ownership.Quarters != nil {
		return []market.Quarter{chosen}
	}
	for _, loaded := range ownership.Quarters {
		spansIt := func(w window[market.Quarter]) bool { return w.From <= loaded.Quarter && loaded.Quarter <= w.To }
		if slices.ContainsFunc(ownership.Ranges, spansIt) {
			used = append(used, loaded.Quarter)
		}
	}
	return used
}

func (c coverage) accountFirms() (codes []string) {
	for _, firm := range c.Utilisation.Accounts.Firms {
		codes = append(codes, firm.Code)
	}
	return codes
}

// coverageChanges compares what two runs measured their evidence over. It leaves out what did not change.
func coverageChanges(a, b records.Record) ([]CoverageChange, error) {
	var from, to coverage
	if err := json.Unmarshal(a.Result, &from); err != nil {
		return nil, fmt.Errorf("the first result cannot be read: %w", err)
	}
	if err := json.Unmarshal(b.Result, &to); err != nil {
		return nil, fmt.Errorf("the second result cannot be read: %w", err)
	}
	firmsFrom, firmsTo, err := sampleFirms(a.Events, b.Events)
	if err != nil {
		return nil, err
	}
	changes := []CoverageChange{
		periodChange(plan.Ownership, "quarters", from.quarters(), to.quarters()),
		periodChange(plan.Accounts, "years", from.Utilisation.Accounts.Pooled.periods(), to.Utilisation.Accounts.Pooled.periods()),
		firmChange(plan.Accounts, from.accountFirms(), to.accountFirms()),
		periodChange(plan.Tax, "years", from.Utilisation.Tax.periods(), to.Utilisation.Tax.periods()),
		firmChange(plan.Sample, firmsFrom, firmsTo),
	}
	return slices.DeleteFunc(changes, func(c CoverageChange) bool { return len(c.Added)+len(c.Removed) == 0 }), nil
}

// sampleFirms returns the firms that have a kept event in each ledger.
func sampleFirms(a, b []byte) (from, to []string, err error) {
	ledgers, err := compare.OpenLedgers(a, b)
	if err != nil {
		return nil, nil, err
	}
	err = ledgers.Walk(func(e compare.Event) {
		if e.From["status"] == string(dropoff.StatusKept) {
			from = append(from, e.From["code"])
		}
		if e.To["status"] == string(dropoff.StatusKept) {
			to = append(to, e.To["code"])
		}
	})
	return from, to, err
}

func periodChange[T period](section plan.Section, unit string, from, to []T) CoverageChange {
	return CoverageChange{Section: section, Unit: unit, Added: spans(onlyIn(to, from)), Removed: spans(onlyIn(from, to))}
}

func firmChange(section plan.Section, from, to []string) CoverageChange {
	return CoverageChange{Section: section, Unit: "firms", Added: onlyIn(to, from), Removed: onlyIn(from, to)}
}

// onlyIn returns the items that the others lack, in order and each once. It is never nil.
func onlyIn[T ~int | ~int32 | ~string](items, others []T) []T {
	own := map[T]bool{}
	for _, item := range items {
		own[item] = true
	}
	for _, item := range others {
		delete(own, item)
	}
	return append([]T{}, slices.Sorted(maps.Keys(own))...)
}

// spans writes sorted periods, with consecutive ones as one.
func spans[T period](periods []T) []string {
	all := []string{}
	for start := 0; start < len(periods); {
		end := start
		for end+1 < len(periods) && periods[end+1] == periods[end]+1 {
			end++
		}
		all = append(all, span(periods[start], periods[end]))
		start = end + 1
	}
	return all
}

func span(first, last fmt.Stringer) string {
	if first == last {
		return first.String()
	}
	return first.String() + " to " + last.String()
}
