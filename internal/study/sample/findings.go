package sample

import (
	"context"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/warning"
)

// Finding is a suspected fault in the data, as it bears on this study.
type Finding struct {
	datacheck.Finding
	InSample bool `json:"in_sample"` // it affects a dividend that was kept
	Accepted bool `json:"accepted"`  // the study accepts it, or excludes all that it touches
	Events   int  `json:"events"`    // that it affects, of those kept
	// Reaches is set if it can reach the result: through those events, or by losing others from the sample.
	Reaches bool `json:"reaches_result"`
	// Theta is that of the main specification, and ThetaWithout the same without the finding's events.
	Theta        *float64 `json:"theta,omitempty"`
	ThetaWithout *float64 `json:"theta_without,omitempty"`
	// Together is shared by the open findings of one check, where there are several and they affect events.
	Together *Together `json:"together,omitempty"`

	oldCodes []string // of its firm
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

// volatilityDays is about how far before the period a price can still matter.
const volatilityDays = 380

// Check runs the data checks, and says how each finding bears on the sample, if there is one.
func Check(ctx context.Context, in evidence.Inputs, s *Sample, study settings.Study) ([]Finding, error) {
	if in.Events != nil {
		return nil, warning.New(warning.TableHasNoPrices)
	}
	if len(in.Batches) == 0 {
		return nil, warning.New(warning.NothingToCheck)
	}
	if s == nil {
		s = &Sample{}
	}
	suspected := datacheck.Run(in, s.Panel, study.Method)
	byFirm := map[string][]dropoff.Event{} // of the firms that are named
	for _, found := range suspected {
		byFirm[found.Code] = nil
	}
	for _, e := range s.Ledger.Events {
		if own, isNamed := byFirm[e.Code]; isNamed {
			byFirm[e.Code] = append(own, e)
		}
	}
	byFirm[""] = s.Ledger.Events
	findings := []Finding{}
	for _, found := range suspected {
		if found.Date != 0 && (found.Date < s.Rules.From-volatilityDays || s.Rules.To != 0 && found.Date > s.Rules.To) {
			continue
		}
		f := s.weigh(found, byFirm[found.Code], study.Method)
		for _, change := range s.CodeChanges(found.Code) {
			f.oldCodes = append(f.oldCodes, change.OldCode)
		}
		f.Accepted = slices.ContainsFunc(study.Checks.Accept, f.IsNamedBy) || s.isCuredByExclusion(f)
		findings = append(findings, f)
	}
	groups := s.groupByCheck(findings)
	return findings, s.addThetas(ctx, findings, groups, study.Spec())
}

// isCuredByExclusion reports whether the study excludes a finding's day, and so leaves nothing that it
// can touch. Of a dividend that is listed twice, one listing is sound, so it is enough to exclude the other.
func (s *Sample) isCuredByExclusion(f Finding) bool {
	if f.Code == "" || f.Date == 0 {
		return false
	}
	isExcluded := slices.ContainsFunc(s.Rules.Exclusions, func(x dropoff.Exclusion) bool {
		return x.Covers(f.Code, f.Date) || f.Other != 0 && x.Covers(f.Code, f.Other)
	})
	return isExcluded && (f.Other != 0 || !f.Reaches)
}

// weigh counts what a finding does to the events that it could concern.
func (s *Sample) weigh(found datacheck.Finding, events []dropoff.Event, method release.Method) Finding {
	// With no sample, nothing shows that a finding is harmless.
	f := Finding{Finding: found, Reaches: s.Panel == nil || found.AffectsAll()}
	if found.Check == datacheck.RejectedRows {
		return f
	}
	named := false
	for _, e := range events {
		switch {
		case !found.Affects(e):
		case e.Status == dropoff.StatusKept:
			f.Events++
			named = named || e.Code == found.Code && (e.ExDate == found.Date || e.ExDate == found.Other)
		case s.wasLostTo(found.Check, e, method):
			f.Reaches = true
		}
	}
	f.InSample = f.Events > 0
	f.Reaches = f.Reaches || f.InSample
	if !method.Rules().CountEventsInFinding {
		f.InSample = named
	}
	return f
}

// wasLostTo reports whether a dividend that is out might be in, but for a fault of that kind.
func (s *Sample) wasLostTo(kind datacheck.Kind, e dropoff.Event, method release.Method) bool {
	isWanted := filterTest(dropoff.StatusSecurityType, e, s.Rules).Passed &&
		filterTest(dropoff.StatusExcluded, e, s.Rules).Passed
	isLarge := !s.HasCaps || filterTest(dropoff.StatusSize, e, s.Rules).Passed
	switch e.Status {
	case dropoff.StatusNotTradingDay:
		return isWanted && (kind == datacheck.IndexGap || kind == datacheck.NotDaily)
	case dropoff.StatusNoTrade:
		isMisdated := kind == datacheck.WeekendBars && method.Rules().ConfineFindings
		return isWanted && isLarge && (kind == datacheck.ThinDay || isMisdated)
	case dropoff.StatusYield:
		return isWanted && isLarge && (kind == datacheck.CentsForDollars || kind == datacheck.RestatedPrices)
	}
	return false
}

// addThetas refits without the events of each finding that affects some, and not all, and of each group.
func (s *Sample) addThetas(ctx context.Context, findings []Finding, groups []*group, spec dropoff.Spec) error {
	var partial []*Finding
	for i, f := range findings {
		if f.Events > 0 && f.Events < len(s.Kept) {
			partial = append(partial, &findings[i])
		}
	}
	if partial == nil {
		return nil
	}
	whole, err := s.refitter(spec)
	if err != nil {
		return nil // the findings stand without a θ; the fit itself says why it has none
	}
	err = parallel.For(ctx, len(partial), func(i int) {
		f := partial[i]
		f.Theta = new(whole.theta())
		f.ThetaWithout = whole.ThetaWithout(func(row int) bool { return f.Affects(whole.events[row]) })
	})
	if err != nil {
		return err
	}
	return parallel.For(ctx, len(groups), func(i int) { groups[i].refit(whole) })
}

// Shift is how far θ moves without the finding's events: infinite for one that takes them all.
func (f Finding) Shift() float64 {
	switch {
	case f.ThetaWithout != nil:
		return math.Abs(*f.ThetaWithout - *f.Theta)
	case f.Events > 0:
		return math.Inf(1)
	}
	return 0
}
