package release

import (
	"slices"
	"testing"
)

func TestEveryMethodHasARowAndEveryReleaseItsKeys(t *testing.T) {
	for i, r := range releases {
		isLast := i == len(releases)-1
		if r.Method != Method(i+1) || r.Method.IsCurrent() != isLast || !r.Method.IsKnown() {
			t.Errorf("row %d is of method %d", i, r.Method)
		}
		if !isLast && (r.Commit == "" || r.Method.Keys() == nil) {
			t.Errorf("method %d lacks its commit or its list of keys", r.Method)
		}
	}
	if Method(0).IsKnown() || (Current + 1).IsKnown() {
		t.Error("a method with no row is known")
	}
}

// A released method's rules decide recorded figures, so a new rule must leave them as they are.
func TestReleasedRulesNeverChange(t *testing.T) {
	second := Rules{
		CarryCaps:            true,
		RefilterEventTable:   true,
		CountEventsInFinding: true,
		MainPlaceboInterval:  true,
		ValueDetermination:   true,
	}
	third := second
	third.KnownScale = true
	third.ConfineFindings = true
	third.ExamineFutures = true
	third.ValueAtOwnRates = true
	for method, want := range map[Method]Rules{
		Method1: {FirstArithmetic: true, FirstInfluence: true},
		Method2: second,
		Method3: third,
	} {
		if got := method.Rules(); got != want {
			t.Errorf("method %d: %+v", method, got)
		}
	}
}

func TestKeysSayWhichReleaseBroughtWhat(t *testing.T) {
	for name, c := range map[string]struct {
		has   func(Keys) bool
		since Method
	}{
		"θ":                 {has: func(k Keys) bool { return k.Has("summary", "theta") }, since: Method1},
		"futures":           {has: func(k Keys) bool { return k.Has("", "futures") }, since: Method2},
		"a decision":        {has: func(k Keys) bool { return k.Has("settings", "decision") }, since: Method3},
		"few firms":         {has: func(k Keys) bool { return k.HasWarning("dropoff", "few_firms") }, since: Method2},
		"residuals":         {has: func(k Keys) bool { return k.HasColumn("residual") }, since: Method3},
		"account_break":     {has: func(k Keys) bool { return k.HasCheck("account_break") }, since: Method4},
		"the risk constant": {has: func(k Keys) bool { return k.HasValue("settings.fit.constant", "risk") }, since: Method4},
	} {
		for _, r := range releases {
			if got := c.has(r.Method.Keys()); got != r.Method.Includes(c.since) {
				t.Errorf("method %d has %s: %v", r.Method, name, got)
			}
		}
	}
}

func TestAnErratumNamesTheReleasesThatHadIt(t *testing.T) {
	errata := Errata()
	i := slices.IndexFunc(errata, func(e Erratum) bool { return e.ID == "mm-scale-equation" })
	if want := []string{"03b37bf", "0684ee5", "13f2f4f"}; !slices.Equal(errata[i].Releases, want) {
		t.Errorf("got %v, want %v", errata[i].Releases, want)
	}
	for _, r := range releases {
		if got := len(r.Method.Errata()); got != len(r.Errata) {
			t.Errorf("method %d has %d errata, and its row %d", r.Method, got, len(r.Errata))
		}
	}
	// The first erratum that covers a difference takes it, so a changed count must not be put down to a changed estimate.
	first := slices.IndexFunc(errata, func(e Erratum) bool { return e.CanChangeEstimates })
	if slices.ContainsFunc(errata[first:], func(e Erratum) bool { return !e.CanChangeEstimates }) {
		t.Error("an erratum of counts or words follows one of estimates")
	}
}
