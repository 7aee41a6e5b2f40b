package study

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/market"
)

// SampleResult sums up the ledger.
type SampleResult struct {
	From      market.Date     `json:"from"` // of the kept events
	To        market.Date     `json:"to"`
	Dividends int             `json:"dividends"`
	Kept      int             `json:"kept"`
	Firms     int             `json:"firms"`
	Funnel    []dropoff.Count `json:"funnel"`
	// SHA256 is of the kept events' values to nine digits, so it does not depend on how they were filed.
	SHA256   string   `json:"sha256"`
	Warnings []string `json:"warnings"`
}

func securityTypes(names []string) (types []string) {
	for _, name := range names {
		if strings.EqualFold(name, AllTypes) {
			return nil
		}
		types = append(types, evidence.SecurityTypeOf(name))
	}
	return types
}

// looksBeyondKept reports whether any filter is set that a user might expect to let more events in.
func (s Settings) looksBeyondKept() bool {
	return *s.Sample.MaxYield != 0 || *s.Sample.MinCapShare != 0 || securityTypes(s.Sample.SecurityTypes) != nil ||
		len(s.Grid.MaxYields)+len(s.Grid.MinCapShares)+len(s.Grid.SecurityTypes) > 0
}

// sample is a market or an event table, priced once, with the study's rules applied to it.
type sample struct {
	panel   *dropoff.Panel  // nil for a ready-made table
	table   []dropoff.Event // that table
	hasCaps bool
	rules   dropoff.Rules
	ledger  dropoff.Ledger
	kept    []dropoff.Event
}

func buildSample(in evidence.Inputs, settings Settings) (*sample, error) {
	s := &sample{table: in.Events, hasCaps: in.Events != nil || len(in.Market.Caps) > 0}
	if s.table == nil {
		if err := checkMarket(in.Market); err != nil {
			return nil, err
		}
		s.panel = dropoff.NewPanel(in.Market)
	}
	s.rules = s.rulesOf(settings.Sample)
	s.ledger = s.apply(s.rules)
	s.kept = dropoff.Kept(s.ledger.Events)
	if s.table != nil {
		s.ledger.Warnings = append(s.ledger.Warnings, s.tableWarnings(in.Batches, settings)...)
	}
	for _, name := range s.rules.SecurityTypes {
		occurs := slices.ContainsFunc(s.ledger.Events, func(e dropoff.Event) bool { return e.SecurityType == name })
		if len(s.ledger.Events) > 0 && !occurs {
			s.warn("no dividend has the security type %q; check its spelling", name)
		}
	}
	return s, nil
}

func (s *sample) warn(format string, args ...any) {
	s.ledger.Warnings = append(s.ledger.Warnings, fmt.Sprintf(format, args...))
}

func checkMarket(m market.Data) error {
	var absent []string
	if len(m.Dividends) == 0 {
		absent = append(absent, `"ingest dividends"`)
	}
	if len(m.Prices) == 0 {
		absent = append(absent, `"ingest prices"`)
	}
	if len(m.Index) == 0 {
		absent = append(absent, `"ingest index"`)
	}
	if absent != nil {
		return fmt.Errorf("a drop-off study needs dividends, prices and an index: load them with %s", strings.Join(absent, ", "))
	}
	return nil
}

func (s *sample) rulesOf(settings SampleSettings) dropoff.Rules {
	rules := dropoff.Rules{
		From:              settings.From,
		To:                settings.To,
		SecurityTypes:     securityTypes(settings.SecurityTypes),
		DropAnnouncements: settings.DropAnnouncements,
		MaxYield:          float64(*settings.MaxYield),
		MinCapShare:       float64(*settings.MinCapShare),
		NeedVolatility:    s.panel != nil,
	}
	for _, x := range settings.Exclusions {
		x.Code, _ = evidence.ParseCode(x.Code) // Validate has checked it
		rules.Exclusions = append(rules.Exclusions, x)
	}
	if settings.LastYears == 0 {
		return rules
	}
	// The data ends at the last dividend that has prices: those announced for later do not count.
	last := settings.To
	if priced := dropoff.Kept(s.apply(dropoff.Rules{}).Events); last == 0 && priced != nil {
		last = priced[len(priced)-1].ExDate
	}
	if last != 0 {
		rules.From = market.DateOf(last.Time().AddDate(-settings.LastYears, 0, 1))
	}
	return rules
}

// apply returns the ledger under any rules.
func (s *sample) apply(rules dropoff.Rules) dropoff.Ledger {
	if s.panel != nil {
		return s.panel.Ledger(rules)
	}
	return rules.Apply(s.table)
}

func (s *sample) tableWarnings(batches []evidence.Batch, settings Settings) (warnings []string) {
	for _, b := range batches {
		warnings = append(warnings, b.Warnings...)
	}
	if s.rules.DropAnnouncements {
		warnings = append(warnings, "the announcement filter was skipped: an event table has no announcements")
	}
	if len(s.kept) < len(s.ledger.Events) && settings.looksBeyondKept() {
		warnings = append(warnings, "filters can only narrow an event table: rows that it does not mark as kept stay out")
	}
	return warnings
}

func (s *sample) summary() *SampleResult {
	r := &SampleResult{
		Dividends: len(s.ledger.Events),
		Kept:      len(s.kept),
		Funnel:    s.ledger.Funnel(),
		Warnings:  append([]string{}, s.ledger.Warnings...),
	}
	if len(s.kept) == 0 {
		return r
	}
	hash := sha256.New()
	firms := map[string]bool{}
	for _, e := range s.kept {
		firms[e.Code] = true
		values := []float64{e.Dividend, e.Credit, e.CumPrice, e.ExPrice, e.MarketReturn, e.Volatility}
		_, _ = fmt.Fprintf(hash, "%s %s %.9g\n", e.Code, e.ExDate, values) // a hash takes every write
	}
	r.From = s.kept[0].ExDate
	r.To = s.kept[len(s.kept)-1].ExDate
	r.Firms = len(firms)
	r.SHA256 = fmt.Sprintf("%x", hash.Sum(nil))
	return r
}

func (s *sample) checkNotEmpty() error {
	if len(s.kept) > 0 {
		return nil
	}
	if len(s.ledger.Events) == 0 {
		return errors.New("no dividend went ex in the period; widen --from and --to")
	}
	var reasons []string
	for _, c := range s.ledger.Funnel() {
		if c.Events > 0 {
			reasons = append(reasons, fmt.Sprintf("%d as %s", c.Events, c.Status))
		}
	}
	return fmt.Errorf(`every dividend was left out (%s); "estimate events" lists them`, strings.Join(reasons, ", "))
}
