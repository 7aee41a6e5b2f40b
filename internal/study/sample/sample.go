// Package sample chooses the events of a study, says why each is in or out, and measures what the data checks' findings do.
package sample

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// Summary sums up the ledger.
type Summary struct {
	From      market.Date     `json:"from"` // of the kept events
	To        market.Date     `json:"to"`
	Dividends int             `json:"dividends"`
	Kept      int             `json:"kept"`
	Firms     int             `json:"firms"`
	Funnel    []dropoff.Count `json:"funnel"`
	// SHA256 is of the kept events' values to nine digits, so it does not depend on how they were filed.
	SHA256 string `json:"sha256"`
	warning.List
}

// Sample is a market or an event table, priced once, with the study's rules applied to it.
type Sample struct {
	Panel   *dropoff.Panel  // nil for a ready-made table
	table   []dropoff.Event // that table
	HasCaps bool
	Rules   dropoff.Rules
	Ledger  dropoff.Ledger
	Kept    []dropoff.Event
	Fits    map[dropoff.Spec]dropoff.Result // so that no stage repeats another's

	firms     firms
	excluded  map[string][]dropoff.Exclusion // the rules' exclusions by code, with those of every firm under ""
	hasPrices func(code string) bool         // nil for an event table
	fitRows   func() ([]fitRow, error)       // of the main specification, worked out when first wanted
}

// NewPanel prices a market that is [UnderLatestCodes], or returns nil where there is none.
func NewPanel(in evidence.Inputs, method release.Method) *dropoff.Panel {
	if in.Events != nil || checkMarket(in.Market) != nil {
		return nil
	}
	if method.Rules().CarryCaps {
		in.Market.Caps = market.CarryCaps(in.Market.Caps)
	}
	return dropoff.NewSharingPanel(in.Market)
}

// Build applies the study's rules to a priced market, or to an event table.
func Build(in evidence.Inputs, panel *dropoff.Panel, study settings.Study) (*Sample, error) {
	if in.Events == nil && panel == nil {
		return nil, checkMarket(in.Market)
	}
	s := &Sample{Panel: panel, table: in.Events, Fits: map[dropoff.Spec]dropoff.Result{}}
	s.HasCaps = in.Events != nil || len(in.Market.Caps) > 0
	s.Rules = s.rulesOf(study.Sample)
	if s.table != nil && study.Method.Rules().RefilterEventTable {
		behind := settings.RulesBehind(s.table)
		s.table = withFiltersUndone(s.table, behind)
		s.Rules.NeedVolatility = behind.NeedVolatility
	}
	s.firms = firmsOf(in)
	if err := s.CheckFirmList("a split by sector or country"); err != nil && study.Periods.NeedsFirmList() {
		return nil, err
	}
	ofExclusions, err := s.resolveExclusions(study.Sample.Exclusions)
	if err != nil {
		return nil, err
	}
	if panel != nil {
		s.hasPrices = func(code string) bool { return len(in.Market.Prices[code]) > 0 }
	}
	s.Ledger = s.Apply(s.Rules)
	if hasSimulatedPrices(in) { // which have no splits to list
		s.Ledger.WarningDetails = warning.Without(s.Ledger.WarningDetails, warning.NoCapitalChanges)
		s.Ledger.Warnings = warning.Strings(s.Ledger.WarningDetails)
	}
	s.Kept = dropoff.Kept(s.Ledger.Events)
	s.fitRows = sync.OnceValues(func() ([]fitRow, error) { return s.fitLedger(study.Spec()) })
	s.addReasons(s.Ledger.Events)
	s.warn(ofExclusions...)
	s.warn(s.UnknownTraits(study.Sample.Exclusions, codesOf(s.Kept), "dividends")...)
	s.warn(s.lossWarnings()...)
	if s.table != nil {
		s.warn(s.tableWarnings(in)...)
	}
	for _, name := range s.Rules.SecurityTypes {
		occurs := slices.ContainsFunc(s.Ledger.Events, func(e dropoff.Event) bool { return e.SecurityType == name })
		if len(s.Ledger.Events) > 0 && !occurs {
			s.warn(warning.New(warning.UnknownSecurityType, warning.Text("type", strconv.Quote(name))))
		}
	}
	return s, nil
}

// hasSimulatedPrices reports whether every price is from a simulated market.
func hasSimulatedPrices(in evidence.Inputs) bool {
	isReal := func(b evidence.Batch) bool { return b.Kind == evidence.Prices && b.Simulation == "" }
	return in.Simulation != "" && in.Events == nil && !slices.ContainsFunc(in.Batches, isReal)
}

func codesOf(events []dropoff.Event) []string {
	codes := make([]string, len(events))
	for i := range events {
		codes[i] = events[i].Code
	}
	return codes
}

func (s *Sample) warn(warnings ...warning.Warning) {
	warning.Add(&s.Ledger.Warnings, &s.Ledger.WarningDetails, warnings...)
}

func checkMarket(m market.Data) error {
	var absent []string
	if len(m.Dividends) == 0 {
		absent = append(absent, "dividends")
	}
	if len(m.Prices) == 0 {
		absent = append(absent, "prices")
	}
	if len(m.Index) == 0 {
		absent = append(absent, "index")
	}
	if absent != nil {
		return warning.New(warning.NoMarket, warning.Text("commands", strings.Join(absent, ", ")))
	}
	return nil
}

func (s *Sample) rulesOf(chosen settings.SampleSettings) dropoff.Rules {
	rules := dropoff.Rules{
		From:              chosen.From,
		To:                chosen.To,
		SecurityTypes:     settings.SecurityTypes(chosen.SecurityTypes),
		DropAnnouncements: chosen.DropAnnouncements,
		MaxYield:          float64(*chosen.MaxYield),
		MinCapShare:       float64(*chosen.MinCapShare),
		NeedVolatility:    s.Panel != nil,
	}
	if chosen.LastYears == 0 {
		return rules
	}
	// The data ends at the last dividend that has prices: those announced for later do not count.
	last := chosen.To
	if priced := dropoff.Kept(s.Apply(dropoff.Rules{}).Events); last == 0 && priced != nil {
		last = priced[len(priced)-1].ExDate
	}
	if last != 0 {
		rules.From = market.DateOf(last.Time().AddDate(-chosen.LastYears, 0, 1))
	}
	return rules
}

// Apply returns the ledger under any rules.
func (s *Sample) Apply(rules dropoff.Rules) dropoff.Ledger {
	if s.Panel != nil {
		return s.Panel.Ledger(rules)
	}
	return rules.Apply(s.table)
}

// Summary sums up the ledger.
func (s *Sample) Summary() *Summary {
	r := &Summary{
		Dividends: len(s.Ledger.Events),
		Kept:      len(s.Kept),
		Funnel:    s.Ledger.Funnel(),
		List:      warning.ListOf(s.Ledger.WarningDetails...),
	}
	if len(s.Kept) == 0 {
		return r
	}
	hash := sha256.New()
	firms := map[string]bool{}
	for _, e := range s.Kept {
		firms[e.Code] = true
		values := []float64{e.Dividend, e.Credit, e.CumPrice, e.ExPrice, e.MarketReturn, e.Volatility}
		_, _ = fmt.Fprintf(hash, "%s %s %.9g\n", e.Code, e.ExDate, values) // a hash takes every write
	}
	r.From = s.Kept[0].ExDate
	r.To = s.Kept[len(s.Kept)-1].ExDate
	r.Firms = len(firms)
	r.SHA256 = fmt.Sprintf("%x", hash.Sum(nil))
	return r
}

// CheckNotEmpty says why no dividend is kept, if none is.
func (s *Sample) CheckNotEmpty() error {
	if len(s.Kept) > 0 {
		return nil
	}
	if len(s.Ledger.Events) == 0 {
		return warning.New(warning.EmptyPeriod)
	}
	var reasons []string
	for _, c := range s.Ledger.Funnel() {
		if c.Events > 0 {
			reasons = append(reasons, fmt.Sprintf("%d as %s", c.Events, c.Status))
		}
	}
	counts := strings.Join(reasons, ", ")
	return warning.New(warning.AllLeftOut, warning.Term("reasons", counts, strings.ReplaceAll(counts, "_", " ")))
}

// At returns some of the sample's events, priced from a specification's first day to its last.
func (s *Sample) At(spec dropoff.Spec, events []dropoff.Event) ([]dropoff.Event, error) {
	switch {
	case s.Panel != nil:
		return s.Panel.Extend(s.Panel.StartEarlier(events, spec.DaysBefore), spec.Horizon), nil
	case spec.Horizon > 0:
		return nil, errors.New("a horizon needs the prices of later days, which an event table lacks")
	case spec.DaysBefore > 0:
		return nil, errors.New("an earlier start needs the prices of earlier days, which an event table lacks")
	}
	return events, nil
}

// Fit fits the kept events, with the main specification's kind of errors.
func (s *Sample) Fit(ctx context.Context, spec dropoff.Spec, study settings.Study) (dropoff.Result, error) {
	if result, done := s.Fits[spec]; done {
		return result, nil
	}
	events, err := s.At(spec, s.Kept)
	if err != nil {
		return dropoff.Result{}, err
	}
	result, err := dropoff.Fit(ctx, events, spec, study.Inference(study.Fit.Cov))
	if err == nil {
		s.Fits[spec] = result
	}
	return result, err
}

// withFiltersUndone clears the status of each row that the table's own filters explain, so that other rules can
// be applied to it. A row that was excluded by hand remains excluded.
func withFiltersUndone(table []dropoff.Event, behind dropoff.Rules) []dropoff.Event {
	events := slices.Clone(table)
	for i, e := range events {
		if !settings.IsFiltered(e.Status) || e.Status == dropoff.StatusAnnouncement {
			continue
		}
		fresh := e
		fresh.Status = ""
		if behind.Apply([]dropoff.Event{fresh}).Events[0].Status == e.Status {
			events[i] = fresh
		}
	}
	return events
}

func (s *Sample) tableWarnings(in evidence.Inputs) (warnings []warning.Warning) {
	for _, b := range in.Batches {
		warnings = append(warnings, b.CodedWarnings()...)
	}
	has := func(test func(dropoff.Event) bool) bool { return slices.ContainsFunc(in.Events, test) }
	hasNews := has(func(e dropoff.Event) bool { return e.Announced })
	switch leftOut := has(func(e dropoff.Event) bool { return e.Status == dropoff.StatusAnnouncement }); {
	case leftOut && !s.Rules.DropAnnouncements:
		warnings = append(warnings, warning.New(warning.TableKeepsAnnouncementFilter))
	case s.Rules.DropAnnouncements && !hasNews && !leftOut:
		warnings = append(warnings, warning.New(warning.TableLacksAnnouncements))
	}
	if len(s.Kept) > len(dropoff.Kept(in.Events)) {
		unmarked := has(func(e dropoff.Event) bool {
			return e.Status == dropoff.StatusCapitalChange && !e.NearCapitalChange
		})
		if unmarked || has(func(e dropoff.Event) bool { return e.Status == dropoff.StatusExcluded }) {
			warnings = append(warnings, warning.New(warning.TableLoosened))
		}
	}
	return warnings
}
