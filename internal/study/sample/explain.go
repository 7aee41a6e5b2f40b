package sample

import (
	"fmt"
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/support/securities"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// Explanation says why one dividend is in the sample, or out, and what it does to θ.
type Explanation struct {
	Event    dropoff.Event
	Rules    dropoff.Rules
	Sources  []Source
	Days     []dropoff.Day // none for an event table
	Filters  []FilterTest
	Findings []Finding
	Fit      *Contribution // nil where it is not in the regression
	NoFit    string        // why a kept event has none
}

// Source is a row that a dividend's figures came from, or that another has superseded.
type Source struct {
	What    string `json:"what"`
	Batch   int    `json:"batch"`
	File    string `json:"file"`
	Line    int    `json:"line"`
	Value   string `json:"value"`
	InForce bool   `json:"in_force"`
}

// Contribution is one event's part in the main regression.
type Contribution struct {
	Drop     float64 `json:"drop"` // ΔP
	Fitted   float64 `json:"fitted"`
	Residual float64 `json:"residual"` // in dollars
	// Standardised is the scaled residual over the fit's scale.
	Standardised *float64 `json:"standardised_residual"`
	Weight       *float64 `json:"robust_weight"` // 1 is full weight; LAD has none
	Theta        float64  `json:"theta"`
	ThetaWithout *float64 `json:"theta_without"`
}

// Dividends returns a firm's dividends, whether or not they are in the study's period.
func (s *Sample) Dividends(code string) []dropoff.Event {
	open := s.Rules
	open.From = 0
	open.To = 0
	events := slices.DeleteFunc(s.Apply(open).Events, func(e dropoff.Event) bool { return e.Code != code })
	s.addReasons(events)
	period := dropoff.Exclusion{From: s.Rules.From, To: s.Rules.To}.Subject()
	for i, e := range events {
		if e.ExDate < s.Rules.From || s.Rules.To != 0 && e.ExDate > s.Rules.To {
			events[i].Status = outsidePeriod
			events[i].Reason = "the study's period is " + period
		}
	}
	return events
}

// outsidePeriod is the status of a dividend that a ledger would not list at all.
const outsidePeriod dropoff.Status = "outside_period"

// Explain explains one of [Sample.Dividends]. set is what the sample came from, with every price's record.
func (s *Sample) Explain(e dropoff.Event, spec dropoff.Spec, findings []Finding, set *evidence.Set) Explanation {
	const daysEachWay = 10
	x := Explanation{Event: e, Rules: s.Rules, Findings: []Finding{}}
	if !s.HasCaps {
		x.Rules.MinCapShare = 0 // skipped, as the sample's warning says
	}
	if s.Panel != nil {
		x.Days = s.Panel.Around(e.Code, e.ExDate, daysEachWay)
	}
	for _, filter := range dropoff.Statuses() {
		if filter != dropoff.StatusKept {
			x.Filters = append(x.Filters, filterTest(filter, e, x.Rules))
		}
		if filter == dropoff.StatusNotTradingDay && e.Declared != nil {
			x.Filters = append(x.Filters, filterTest(dropoff.StatusNoExchangeRate, e, x.Rules))
		}
	}
	for _, f := range findings {
		if f.Affects(e) {
			x.Findings = append(x.Findings, f)
		}
	}
	x.Sources = s.sourcesOf(e, x.Days, set)
	if e.Status == dropoff.StatusKept {
		var err error
		x.Fit, err = s.contribution(e, spec)
		if err != nil {
			x.NoFit = err.Error()
		}
	}
	return x
}

func (s *Sample) contribution(e dropoff.Event, spec dropoff.Spec) (*Contribution, error) {
	whole, err := s.refitter(spec)
	if err != nil {
		return nil, err
	}
	row := slices.IndexFunc(whole.events, func(other dropoff.Event) bool {
		return other.Code == e.Code && other.ExDate == e.ExDate
	})
	if row < 0 {
		priced, _ := s.At(spec, []dropoff.Event{e}) // it has worked for the others
		return nil, fmt.Errorf("this specification excludes the dividend, because it lacks %s", spec.Lacks(priced[0]))
	}
	residuals, err := dropoff.Residuals(whole.events, spec)
	if err != nil {
		return nil, err
	}
	own := residuals[row]
	c := &Contribution{Drop: spec.Drop(whole.events[row]), Fitted: own.Fitted, Residual: own.Value, Theta: whole.theta()}
	if whole.fit.Scale > 0 && spec.Estimator != regress.FGLS {
		c.Standardised = new(whole.fit.Residuals()[row] / whole.fit.Scale)
	}
	if !math.IsNaN(own.Weight) {
		c.Weight = &own.Weight
	}
	c.ThetaWithout = whole.ThetaWithout(func(other int) bool { return other == row })
	return c, nil
}

// sourcesOf lists every row for the dividend, and for the prices and index of its cum and ex days.
func (s *Sample) sourcesOf(e dropoff.Event, days []dropoff.Day, set *evidence.Set) []Source {
	files := map[int]string{}
	for _, b := range set.Batches {
		files[b.ID] = b.Name
	}
	if set.Events != nil {
		return []Source{{What: "event", File: files[0], Value: "a row of the event table", InForce: true}}
	}
	var sources []Source
	add := func(what string, o evidence.Origin, format string, args ...any) {
		sources = append(sources, Source{
			What:  what,
			Batch: o.Batch,
			File:  files[o.Batch],
			Line:  o.Line,
			Value: fmt.Sprintf(format, args...),
		})
	}
	codes := s.firms.codes
	payer := market.FirmsOf(codes, set.Dividends, func(d *evidence.Dividend) (*string, market.Date) { return &d.Code, d.ExDate })
	traded := market.FirmsOf(codes, set.Prices, func(p *evidence.Price) (*string, market.Date) { return &p.Code, p.Date })
	sized := market.FirmsOf(codes, set.Caps, func(c *evidence.MarketCap) (*string, market.Date) { return &c.Code, c.Date })
	under := func(code string) string { return either(code == e.Code, "", ", under "+code) }
	for _, d := range set.Dividends {
		if d.ExDate == e.ExDate && payer(d.Code, d.ExDate) == e.Code {
			currency := either(d.Currency == "", "$", d.Currency+" ")
			unused := either(securities.IsOther(d.SecurityType, e.SecurityType), ", on "+d.SecurityType+" securities, so not used", "")
			add("dividend", d.Origin, "%s%g, franked %g%%%s%s", currency, d.Cash, d.FrankingPct, under(d.Code), unused)
		}
	}
	cumDate := e.ExDate
	for _, day := range days {
		if day.Offset != -1 && day.Offset != 0 {
			continue
		}
		cumDate = min(cumDate, day.Date)
		for _, p := range set.Prices {
			if p.Date == day.Date && traded(p.Code, p.Date) == e.Code {
				untraded := either(p.Traded, "", ", with no trade")
				add("price on "+day.Date.String(), p.Origin, "close $%g%s%s", p.Close, untraded, under(p.Code))
			}
		}
		for _, l := range set.Index {
			if l.Date == day.Date {
				add("index on "+day.Date.String(), l.Origin, "%g", l.Close)
			}
		}
	}
	var capDate market.Date
	for _, c := range set.Caps {
		if c.Date <= cumDate && e.CapShare > 0 && sized(c.Code, c.Date) == e.Code {
			capDate = max(capDate, c.Date)
		}
	}
	for _, c := range set.Caps {
		if c.Date == capDate && sized(c.Code, c.Date) == e.Code {
			add("cap on "+capDate.String(), c.Origin, "$%.1f million%s", c.Value/1e6, under(c.Code))
		}
	}
	for _, r := range set.ExchangeRates {
		isUsed := func(d dropoff.Declared) bool { return r.Currency == d.Currency && r.Date == d.RateDate }
		if e.Declared != nil && slices.ContainsFunc(e.Declared.Parts(), isUsed) {
			add(r.Currency+" on "+r.Date.String(), r.Origin, "%g to the Australian dollar", r.Rate)
		}
	}
	changes := s.CodeChanges(e.Code)
	for _, c := range set.CodeChanges {
		if slices.Contains(changes, c.CodeChange) {
			add("change of code on "+c.Date.String(), c.Origin, "%s to %s", c.OldCode, c.NewCode)
		}
	}
	for i, own := range sources {
		sources[i].InForce = !slices.ContainsFunc(sources, func(other Source) bool {
			return other.What == own.What && other.Batch > own.Batch
		})
	}
	return sources
}
