package study

import (
	"context"
	"errors"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study/check"
	"example.com/gamma/market"
)

// Finding is a suspected fault in the data, as it bears on this study.
type Finding struct {
	check.Finding
	InSample bool `json:"in_sample"` // it names a dividend that was kept
	Accepted bool `json:"accepted"`  // the study accepts it, or excludes its dividend
}

// volatilityDays is about how far before the period a price can still matter.
const volatilityDays = 380

// checks runs the data checks, and says how each finding bears on the sample, if there is one.
func checks(_ context.Context, in evidence.Inputs, s *sample, settings Settings) ([]Finding, error) {
	if in.Events != nil {
		return nil, errors.New(`an event table has no daily prices to check; load the market with "ingest"`)
	}
	if len(in.Batches) == 0 {
		return nil, errors.New("no data is loaded, so there is nothing to check")
	}
	if s == nil {
		s = &sample{}
	}
	kept := map[market.Notice]bool{}
	for _, e := range s.kept {
		kept[market.Notice{Code: e.Code, Date: e.ExDate}] = true
	}
	findings := []Finding{}
	for _, f := range check.Run(in, s.panel) {
		if f.Date != 0 && (f.Date < s.rules.From-volatilityDays || s.rules.To != 0 && f.Date > s.rules.To) {
			continue
		}
		accepted := slices.ContainsFunc(settings.Checks.Accept, func(entry string) bool {
			return strings.HasPrefix(f.Label()+" ", entry+" ")
		})
		excluded := slices.ContainsFunc(s.rules.Exclusions, func(x dropoff.Exclusion) bool {
			return x.Code == f.Code && (x.ExDate == f.Date || x.ExDate == f.Other)
		})
		inSample := kept[market.Notice{Code: f.Code, Date: f.Date}] || kept[market.Notice{Code: f.Code, Date: f.Other}]
		findings = append(findings, Finding{Finding: f, InSample: inSample, Accepted: accepted || excluded})
	}
	return findings, nil
}
