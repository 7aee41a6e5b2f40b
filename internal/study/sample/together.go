package sample

import (
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/datacheck"
)

// Together is what the open findings of one check do to θ when they are all left out at once. Faults of one
// kind push θ one way, so each can be slight and their sum large.
type Together struct {
	Findings   int      `json:"findings"`
	Events     int      `json:"events"`      // that any of them affects, of those kept
	Firms      int      `json:"firms"`       // that they name
	FirmEvents int      `json:"firm_events"` // all the kept events of those firms
	Theta      *float64 `json:"theta,omitempty"`
	// ThetaWithout leaves out the events that they affect, and ThetaWithoutFirms the firms.
	// Each is nil where what is left gives no θ.
	ThetaWithout      *float64 `json:"theta_without,omitempty"`
	ThetaWithoutFirms *float64 `json:"theta_without_firms,omitempty"`
}

// Shift is how far θ moves without the events: infinite where there is then none.
func (t Together) Shift() float64 {
	switch {
	case t.Theta == nil:
		return 0
	case t.ThetaWithout == nil:
		return math.Inf(1)
	}
	return math.Abs(*t.ThetaWithout - *t.Theta)
}

// group is the open findings of one check.
type group struct {
	Together
	byCode map[string][]datacheck.Finding // under "", those that name no firm
}

func (g *group) names(e dropoff.Event) bool { return g.byCode[e.Code] != nil }

func (g *group) affects(e dropoff.Event) bool {
	affects := func(f datacheck.Finding) bool { return f.Check != datacheck.RejectedRows && f.Affects(e) }
	return slices.ContainsFunc(g.byCode[e.Code], affects) || slices.ContainsFunc(g.byCode[""], affects)
}

// groupByCheck returns a group for each check whose several open findings affect events, and points them to it.
func (s *Sample) groupByCheck(findings []Finding) (groups []*group) {
	for _, kind := range datacheck.Kinds() {
		var members []*Finding
		for i, f := range findings {
			if f.Check == kind && f.IsOpen() {
				members = append(members, &findings[i])
			}
		}
		if len(members) < 2 {
			continue
		}
		g := s.newGroup(members)
		if g.Events == 0 {
			continue
		}
		for _, f := range members {
			f.Together = &g.Together
		}
		groups = append(groups, g)
	}
	return groups
}

func (s *Sample) newGroup(members []*Finding) *group {
	g := &group{Together: Together{Findings: len(members)}, byCode: map[string][]datacheck.Finding{}}
	for _, f := range members {
		if f.Code != "" && g.byCode[f.Code] == nil {
			g.Firms++
		}
		g.byCode[f.Code] = append(g.byCode[f.Code], f.Finding)
	}
	for _, e := range s.Kept {
		if g.affects(e) {
			g.Events++
		}
		if g.names(e) {
			g.FirmEvents++
		}
	}
	return g
}

// refit fits afresh, since so many events can be left out that the whole fit is no guide to the rest.
func (g *group) refit(whole *Refitter) {
	g.Theta = new(whole.theta())
	g.ThetaWithout = whole.thetaAfresh(func(row int) bool { return g.affects(whole.events[row]) })
	if g.Firms > 0 {
		g.ThetaWithoutFirms = whole.thetaAfresh(func(row int) bool { return g.names(whole.events[row]) })
	}
}
