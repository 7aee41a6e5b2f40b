package sample

import (
	"maps"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/datacheck"
)

// Together is what the open findings of one check do when they are all left out at once. Faults of one kind push an
// estimate the same way, so each can be slight while their sum is large.
type Together struct {
	Findings   int      `json:"findings"`
	Events     int      `json:"events"`      // that any of them affects, of those kept
	Firms      int      `json:"firms"`       // that they name
	FirmEvents int      `json:"firm_events"` // all the kept events of those firms
	Theta      *float64 `json:"theta,omitempty"`
	// ThetaWithout leaves out the events that they affect, and ThetaWithoutFirms the firms.
	// Each is nil where the rest give no θ.
	ThetaWithout      *float64 `json:"theta_without,omitempty"`
	ThetaWithoutFirms *float64 `json:"theta_without_firms,omitempty"`
	// OtherEffects are on the figures other than the main θ. [Together.Effects] gives them all.
	OtherEffects []Effect `json:"effects,omitempty"`
}

// Effects returns what leaving them all out does to each figure that they affect.
func (t Together) Effects() []Effect {
	if t.Theta == nil {
		return t.OtherEffects
	}
	return append([]Effect{{Figure: DropoffTheta, With: t.Theta, Without: t.ThetaWithout}}, t.OtherEffects...)
}

// Shift is the largest move in any of those figures.
func (t Together) Shift() float64 { return Largest(t.Effects()).Shift() }

// group is the open findings of one check.
type group struct {
	Together
	members []*Finding
	byCode  map[string][]*Finding // under "", those that name no firm
}

// openByCheck returns the open findings of each check that has several.
func openByCheck(findings []Finding) (lists [][]*Finding) {
	for _, kind := range datacheck.Kinds() {
		var members []*Finding
		for i := range findings {
			if findings[i].Check == kind && findings[i].IsOpen() {
				members = append(members, &findings[i])
			}
		}
		if len(members) > 1 {
			lists = append(lists, members)
		}
	}
	return lists
}

func newGroup(members []*Finding) *group {
	g := &group{Together: Together{Findings: len(members)}, members: members, byCode: map[string][]*Finding{}}
	for _, f := range members {
		g.byCode[f.Code] = append(g.byCode[f.Code], f)
	}
	g.Firms = len(g.firms())
	return g
}

func (g *group) firms() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(g.byCode)), func(code string) bool { return code == "" })
}

// linkMembers points each member to the group.
func (g *group) linkMembers() {
	for _, f := range g.members {
		f.Together = &g.Together
	}
}

func (g *group) names(e *dropoff.Event) bool { return g.byCode[e.Code] != nil }

func (g *group) affects(e *dropoff.Event) bool {
	affects := func(f *Finding) bool { return f.Affects(*e) }
	return slices.ContainsFunc(g.byCode[e.Code], affects) || slices.ContainsFunc(g.byCode[""], affects)
}

// groupByCheck returns a group for each check with several open findings that affect kept events or trades, or the grid.
func (s *Sample) groupByCheck(findings []Finding) (groups []*group) {
	for _, members := range openByCheck(findings) {
		g := newGroup(members)
		for i := range s.Kept {
			if g.affects(&s.Kept[i]) {
				g.Events++
			}
			if g.names(&s.Kept[i]) {
				g.FirmEvents++
			}
		}
		if slices.ContainsFunc(members, (*Finding).isMeasurable) {
			g.linkMembers()
			groups = append(groups, g)
		}
	}
	return groups
}

// refit fits from scratch, since so many events can be left out that the whole fit is no guide to the rest.
func (g *group) refit(whole *Refitter) {
	if g.Events == 0 {
		return
	}
	g.Theta = new(whole.theta())
	g.ThetaWithout = whole.thetaFromScratch(func(row int) bool { return g.affects(&whole.events[row]) })
	if g.Firms > 0 {
		g.ThetaWithoutFirms = whole.thetaFromScratch(func(row int) bool { return g.names(&whole.events[row]) })
	}
}
