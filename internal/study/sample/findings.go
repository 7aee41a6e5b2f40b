package sample

import (
	"context"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

// Finding is a suspected fault in the data, with what it means for this study.
type Finding struct {
	datacheck.Finding
	InSample bool `json:"in_sample"` // it affects a dividend that was kept
	Accepted bool `json:"accepted"`  // the study accepts it, or excludes everything that it affects
	Events   int  `json:"events"`    // that it affects, of those kept
	// Reaches is set if it can change an estimate that the run reports, and Routes says how.
	Reaches bool    `json:"reaches_result"`
	Routes  []Route `json:"reaches_through,omitempty"`
	// Theta is that of the main specification, and ThetaWithout the same without the finding's events.
	Theta        *float64 `json:"theta,omitempty"`
	ThetaWithout *float64 `json:"theta_without,omitempty"`
	// OtherEffects are on the figures other than the main θ. [Finding.Effects] gives them all.
	OtherEffects []Effect `json:"effects,omitempty"`
	// Together is shared by the open findings of one check, where there are several and they have an effect.
	Together *Together `json:"together,omitempty"`

	oldCodes []string // of its firm
	window   *window  // of the main specification, where that is longer than the ex-day
	trades   []int    // the rows of the futures ledger that it affects, of those kept
}

// IsNamedBy reports whether an entry of checks.accept names the finding, under any code of its firm, or its kind.
func (f Finding) IsNamedBy(entry string) bool {
	return slices.ContainsFunc(append([]string{f.Code}, f.oldCodes...), func(code string) bool {
		named := f.Finding
		named.Code = code
		return strings.HasPrefix(named.Label()+" ", entry+" ")
	})
}

// IsOpen reports whether the finding can reach the result, and the study has not accepted it.
func (f Finding) IsOpen() bool { return f.Reaches && !f.Accepted }

// Affects reports whether the fault could have changed a dividend's figures in the main specification.
func (f Finding) Affects(e dropoff.Event) bool {
	if f.Check == datacheck.RejectedRows { // nothing says which dividends those rows concern
		return false
	}
	return f.Finding.Affects(e) || f.window != nil && f.window.isChangedBy(&f.Finding, &e)
}

// Find runs the checks on the market data. The findings are complete only after [Weigh]. s is nil if there is no sample.
func Find(in evidence.Inputs, s *Sample, method release.Method) ([]Finding, error) {
	if in.Events != nil {
		return nil, warning.New(warning.TableHasNoPrices)
	}
	if len(in.Batches) == 0 {
		return nil, warning.New(warning.NothingToCheck)
	}
	if s == nil {
		s = &Sample{}
	}
	findings := []Finding{}
	for _, found := range datacheck.Run(in, s.Panel, method) {
		findings = append(findings, Finding{Finding: found, oldCodes: s.oldCodes(found.Code)})
	}
	return findings, nil
}

// Weigh works out which of a run's figures each finding can reach, whether the study accepts it, and how far it moves
// them. It drops the findings that are outside the study's period and reach nothing. s is nil if there is no sample.
func Weigh(
	ctx context.Context,
	found []Finding,
	in evidence.Inputs,
	s *Sample,
	study settings.Study,
	reported Reported,
) ([]Finding, error) {
	if s == nil {
		s = &Sample{}
	}
	findings := []Finding{}
	if len(found) == 0 {
		return findings, nil
	}
	t := newTracer(in, s, study, reported)
	for _, f := range found {
		t.trace(&f)
		isInPeriod := f.Date == 0 || f.Date >= s.Rules.From-volatilityDays && (s.Rules.To == 0 || f.Date <= s.Rules.To)
		if !isInPeriod && f.Routes == nil {
			continue
		}
		f.Accepted = slices.ContainsFunc(study.Checks.Accept, f.IsNamedBy) || t.isResolvedByExclusion(f)
		findings = append(findings, f)
	}
	groups := s.groupByCheck(findings)
	if err := s.addThetas(ctx, findings, groups, study.Spec()); err != nil {
		return nil, err
	}
	return findings, s.addOtherEffects(ctx, findings, groups, study, reported)
}

// volatilityDays is about how many calendar days before the period a price can still enter a volatility.
const volatilityDays = 380

// Check runs the checks on the accounts. A finding reaches the result if a year that F counts would read its figure.
func (a *Accounts) Check(accept []string) (findings []Finding) {
	counted := map[string][]utilisation.Account{}
	for _, account := range a.Counted() {
		counted[account.Code] = append(counted[account.Code], account)
	}
	rates := a.Rates()
	without := func(firms ...string) []Effect {
		return []Effect{{Figure: AccountsDistribution, With: rates.Pooled.Rate, Without: rates.RateWithout(firms...)}}
	}
	excluded := a.excludedFirms()
	for _, found := range datacheck.Accounts(a.All) {
		f := Finding{Finding: found, oldCodes: a.OldCodes(found.Code)}
		f.Accepted = excluded[f.Code] || slices.ContainsFunc(accept, f.IsNamedBy)
		if slices.ContainsFunc(counted[f.Code], found.AffectsYear) {
			f.Reaches = true
			f.Routes = []Route{ThroughAccounts}
			f.OtherEffects = without(f.Code)
		}
		findings = append(findings, f)
	}
	for _, members := range openByCheck(findings) {
		g := newGroup(members)
		g.OtherEffects = without(g.firms()...)
		g.linkMembers()
	}
	return findings
}
