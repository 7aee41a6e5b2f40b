package study

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/internal/study/check"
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
		types = append(types, vocabulary.SecurityTypeOf(name))
	}
	return types
}

func (r *runner) sampleRules() dropoff.Rules {
	s := r.Settings.Sample
	rules := dropoff.Rules{From: s.From, To: s.To, SecurityTypes: securityTypes(s.SecurityTypes), DropAnnouncements: s.DropAnnouncements,
		MaxYield: float64(*s.MaxYield), MinCapShare: float64(*s.MinCapShare), NeedVolatility: r.panel != nil}
	for _, x := range s.Exclusions {
		x.Code, _ = vocabulary.ParseCode(x.Code) // Validate has checked it
		rules.Exclusions = append(rules.Exclusions, x)
	}
	if s.LastYears > 0 {
		// The data ends at the last dividend that has prices: those announced for later do not count.
		var last market.Date
		for _, e := range r.ledger(dropoff.Rules{}).Events {
			if e.Status == dropoff.StatusKept {
				last = e.ExDate
			}
		}
		if last = cmp.Or(s.To, last); last != 0 {
			rules.From = market.DateOf(last.Time().AddDate(-s.LastYears, 0, 1))
		}
	}
	return rules
}

func (r *runner) ledger(rules dropoff.Rules) dropoff.Ledger {
	if r.panel != nil {
		return r.panel.Ledger(rules)
	}
	ledger := rules.Apply(r.data.Events)
	for _, b := range r.data.Batches {
		ledger.Warnings = append(ledger.Warnings, b.Warnings...)
	}
	if rules.DropAnnouncements {
		ledger.Warnings = append(ledger.Warnings, "the announcement filter was skipped: an event table has no announcements")
	}
	return ledger
}

func (r *runner) sample(context.Context) error {
	if m := r.data.Market; r.data.Events == nil {
		var absent []string
		for i, rows := range []int{len(m.Dividends), len(m.Prices), len(m.Index)} {
			if rows == 0 {
				absent = append(absent, `"ingest `+[...]string{"dividends", "prices", "index"}[i]+`"`)
			}
		}
		if absent != nil {
			return fmt.Errorf("a drop-off study needs dividends, prices and an index: load them with %s", strings.Join(absent, ", "))
		}
		r.panel = dropoff.NewPanel(m)
	}
	r.rules = r.sampleRules()
	ledger := r.ledger(r.rules)
	r.Ledger, r.kept = ledger.Events, dropoff.Kept(ledger.Events)
	r.Sample = &SampleResult{Dividends: len(r.Ledger), Kept: len(r.kept), Funnel: ledger.Funnel(), Warnings: append([]string{}, ledger.Warnings...)}
	for _, name := range r.rules.SecurityTypes {
		if len(r.Ledger) > 0 && !slices.ContainsFunc(r.Ledger, func(e dropoff.Event) bool { return e.SecurityType == name }) {
			r.Sample.Warnings = append(r.Sample.Warnings, fmt.Sprintf("no dividend has the security type %q; check its spelling", name))
		}
	}
	if r.panel == nil && len(r.kept) < len(r.Ledger) && r.Settings.looksBeyondKept() {
		r.Sample.Warnings = append(r.Sample.Warnings, "filters can only narrow an event table: rows that it does not mark as kept stay out")
	}
	if len(r.kept) == 0 {
		return r.whyEmpty()
	}
	hash, firms := sha256.New(), map[string]bool{}
	for _, e := range r.kept {
		firms[e.Code] = true
		_, _ = fmt.Fprintf(hash, "%s %s %.9g\n", e.Code, e.ExDate, []float64{e.Dividend, e.Credit, e.CumPrice, e.ExPrice, e.MarketReturn, e.Volatility})
	}
	r.Sample.From, r.Sample.To, r.Sample.Firms, r.Sample.SHA256 = r.kept[0].ExDate, r.kept[len(r.kept)-1].ExDate, len(firms), fmt.Sprintf("%x", hash.Sum(nil))
	return nil
}

// looksBeyondKept reports whether any filter is set that a user might expect to let more events in.
func (s Settings) looksBeyondKept() bool {
	return *s.Sample.MaxYield != 0 || *s.Sample.MinCapShare != 0 || securityTypes(s.Sample.SecurityTypes) != nil ||
		len(s.Grid.MaxYields)+len(s.Grid.MinCapShares)+len(s.Grid.SecurityTypes) > 0
}

func (r *runner) whyEmpty() error {
	if len(r.Ledger) == 0 {
		return errors.New("no dividend went ex in the period; widen --from and --to")
	}
	var reasons []string
	for _, c := range r.Sample.Funnel {
		if c.Events > 0 {
			reasons = append(reasons, fmt.Sprintf("%d as %s", c.Events, c.Status))
		}
	}
	return fmt.Errorf("every dividend was left out (%s); \"estimate events\" lists them", strings.Join(reasons, ", "))
}

// volatilityDays is about how far before the period a price can still matter.
const volatilityDays = 380

func (r *runner) checks(context.Context) error {
	if r.data.Events != nil {
		return errors.New("an event table has no daily prices to check; load the market with \"ingest\"")
	}
	if len(r.data.Batches) == 0 {
		return errors.New("no data is loaded, so there is nothing to check")
	}
	status := map[market.Notice]dropoff.Status{}
	for _, e := range r.Ledger {
		status[market.Notice{Code: e.Code, Date: e.ExDate}] = e.Status
	}
	r.Checks = []Finding{}
	for _, f := range check.Run(r.data.Inputs, r.panel) {
		if f.Date != 0 && (f.Date < r.rules.From-volatilityDays || r.rules.To != 0 && f.Date > r.rules.To) {
			continue
		}
		accepted := slices.ContainsFunc(r.Settings.Checks.Accept, func(entry string) bool {
			return strings.HasPrefix(f.Label()+" ", entry+" ")
		})
		excluded := slices.ContainsFunc(r.rules.Exclusions, func(x dropoff.Exclusion) bool {
			return x.Code == f.Code && (x.ExDate == f.Date || x.ExDate == f.Other)
		})
		kept := func(d market.Date) bool { return status[market.Notice{Code: f.Code, Date: d}] == dropoff.StatusKept }
		r.Checks = append(r.Checks, Finding{f, kept(f.Date) || kept(f.Other), accepted || excluded})
	}
	return nil
}
