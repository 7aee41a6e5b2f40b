package study

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/support/warning"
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
	SHA256 string `json:"sha256"`
	warning.List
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

// sample is a market or an event table, priced once, with the study's rules applied to it.
type sample struct {
	panel   *dropoff.Panel  // nil for a ready-made table
	table   []dropoff.Event // that table
	hasCaps bool
	rules   dropoff.Rules
	ledger  dropoff.Ledger
	kept    []dropoff.Event
	fits    map[dropoff.Spec]dropoff.Result // so that no stage repeats another's
}

// newPanel prices a market, or returns nil where there is none.
func newPanel(in evidence.Inputs, method Method) *dropoff.Panel {
	if in.Events != nil || checkMarket(in.Market) != nil {
		return nil
	}
	if method >= withWindows {
		in.Market.Caps = market.CarryCaps(in.Market.Caps)
	}
	return dropoff.NewPanel(in.Market)
}

func buildSample(in evidence.Inputs, panel *dropoff.Panel, settings Settings) (*sample, error) {
	if in.Events == nil && panel == nil {
		return nil, checkMarket(in.Market)
	}
	s := &sample{panel: panel, table: in.Events, fits: map[dropoff.Spec]dropoff.Result{}}
	s.hasCaps = in.Events != nil || len(in.Market.Caps) > 0
	s.rules = s.rulesOf(settings.Sample)
	if s.table != nil && settings.Method >= withWindows {
		behind := rulesBehind(s.table)
		s.table = reopened(s.table, behind)
		s.rules.NeedVolatility = behind.NeedVolatility
	}
	s.ledger = s.apply(s.rules)
	s.kept = dropoff.Kept(s.ledger.Events)
	if settings.Method >= withWindows {
		giveReasons(s.ledger.Events, s.rules)
	}
	if s.table != nil {
		s.warn(s.tableWarnings(in)...)
	}
	for _, name := range s.rules.SecurityTypes {
		occurs := slices.ContainsFunc(s.ledger.Events, func(e dropoff.Event) bool { return e.SecurityType == name })
		if len(s.ledger.Events) > 0 && !occurs {
			s.warn(warning.New(warning.UnknownSecurityType, warning.Text("type", strconv.Quote(name))))
		}
	}
	return s, nil
}

func (s *sample) warn(warnings ...warning.Warning) {
	warning.Add(&s.ledger.Warnings, &s.ledger.WarningDetails, warnings...)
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
		return warning.New(warning.NoMarket, warning.Text("commands", strings.Join(absent, ", ")))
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
		each, _ := x.each() // Validate has checked it
		rules.Exclusions = append(rules.Exclusions, each...)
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

func (s *sample) summary() *SampleResult {
	r := &SampleResult{
		Dividends: len(s.ledger.Events),
		Kept:      len(s.kept),
		Funnel:    s.ledger.Funnel(),
		List:      warning.ListOf(s.ledger.WarningDetails...),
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
		return warning.New(warning.EmptyPeriod)
	}
	var reasons []string
	for _, c := range s.ledger.Funnel() {
		if c.Events > 0 {
			reasons = append(reasons, fmt.Sprintf("%d as %s", c.Events, c.Status))
		}
	}
	counts := strings.Join(reasons, ", ")
	return warning.New(warning.AllLeftOut, warning.Term("reasons", counts, strings.ReplaceAll(counts, "_", " ")))
}

// at returns some of the sample's events, priced at a specification's horizon.
func (s *sample) at(spec dropoff.Spec, events []dropoff.Event) ([]dropoff.Event, error) {
	if spec.Horizon == 0 {
		return events, nil
	}
	if s.panel == nil {
		return nil, errors.New("a horizon needs the prices of later days, which an event table lacks")
	}
	return s.panel.Extend(events, spec.Horizon), nil
}

// fit fits the kept events, with the main specification's kind of errors.
func (s *sample) fit(ctx context.Context, spec dropoff.Spec, settings Settings) (dropoff.Result, error) {
	if result, done := s.fits[spec]; done {
		return result, nil
	}
	events, err := s.at(spec, s.kept)
	if err != nil {
		return dropoff.Result{}, err
	}
	result, err := dropoff.Fit(ctx, events, spec, settings.inference(settings.Fit.Cov))
	if err == nil {
		s.fits[spec] = result
	}
	return result, err
}
