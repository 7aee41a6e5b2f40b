package study

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/gamma"
)

// defaultLines pairs each θ with the distribution rate nearest to it in scope, or with F = 1 where
// none is loaded.
func (r *Result) defaultLines(q quantities) []LineSettings {
	listed, all := q.first("accounts", "balance", "dividend", full), q.first("balance", "dividend", "accounts", full)
	lines := []LineSettings{
		{Name: "Drop-off θ", Theta: "dropoff", Distribution: listed},
		{Name: "Drop-off θ/a", Theta: "dropoff-ratio", Distribution: listed},
		{Name: "Redemption, balance measure", Theta: "redemption-balance", Distribution: "balance"},
		{Name: "Redemption, dividend measure", Theta: "redemption-dividend", Distribution: "dividend"},
	}
	for _, measure := range []string{"refined", "simple"} {
		allID, listedID := ownershipPrefix+measure+"-all", ownershipPrefix+measure+"-listed"
		if q.first(allID, listedID, allID) == allID {
			lines = append(lines, LineSettings{Name: "Ownership, " + measure, Theta: allID, Distribution: all})
		}
		if _, has := q[listedID]; has && (listed == "accounts" || q.first(allID, listedID) == listedID) {
			lines = append(lines, LineSettings{Name: "Listed ownership, " + measure, Theta: listedID, Distribution: listed})
		}
	}
	if r.Utilisation.Investors != nil {
		for _, method := range investorMethods {
			lines = append(lines, LineSettings{Name: "Investor classes, " + method, Theta: investorPrefix + method, Distribution: all})
		}
	}
	return lines
}

func (l LineSettings) name() string { return cmp.Or(l.Name, l.Theta+" × "+l.Distribution) }

// combine sets the lines of evidence side by side, from the sections of r. It also says which it lacks.
func combine(r *Result) (result *gamma.Result, gaps []string, err error) {
	q := r.quantities()
	wanted := r.Settings.Gamma.Lines
	if *r.Settings.Gamma.Defaults {
		wanted = append(r.defaultLines(q), wanted...)
	}
	var lines []gamma.Line
	absent := map[Section][]string{}
	lostWeight := false
	for _, l := range wanted {
		theta, hasTheta := q[l.Theta]
		distribution, hasDistribution := q[l.Distribution]
		if hasTheta && hasDistribution {
			lines = append(lines, l.line(theta, distribution))
			continue
		}
		section := sectionOf(l.Distribution)
		if !hasTheta {
			section = sectionOf(l.Theta)
		}
		absent[section] = append(absent[section], fmt.Sprintf("%q", l.name()))
		lostWeight = lostWeight || l.Weight > 0
	}
	for _, section := range r.Settings.Everything() {
		if names := absent[section]; names != nil {
			why := cmp.Or(r.Why(section), r.whyPartial(section))
			gaps = append(gaps, fmt.Sprintf("The range lacks %s. %s", strings.Join(names, " and "), why))
		}
	}
	if lines == nil {
		return nil, gaps, errors.New("no line of evidence can be had")
	}
	combined, err := gamma.Combine(lines, q["redemption-balance"], q["redemption-dividend"])
	if err != nil {
		return nil, gaps, err
	}
	if *r.Settings.Gamma.Defaults && q.first("balance", "dividend", "accounts", full) == full {
		gaps = append(gaps, "No distribution rate could be had, so the default lines take F = 1, "+
			`which gives the highest γ for each θ; "ingest tax" adds one.`)
	}
	if lostWeight {
		combined.Weighted = nil
		gaps = append(gaps, "There is no weighted γ, because a line that has weight is missing.")
	}
	return &combined, gaps, nil
}

func (l LineSettings) line(theta, distribution gamma.Quantity) gamma.Line {
	return gamma.Line{Name: l.name(), Theta: theta, Distribution: distribution, Retained: float64(l.Retained), Weight: float64(l.Weight)}
}

// whyPartial explains a quantity that is absent although its section is not.
func (r *Result) whyPartial(section Section) string {
	var warnings []string
	switch u := r.Utilisation; {
	case section == Fit && r.Dropoff != nil:
		warnings = r.Dropoff.Warnings
	case section == Tax && u.Tax != nil:
		warnings = u.Tax.Warnings
	case section == Ownership && u.Ownership != nil:
		warnings = u.Ownership.Warnings
	}
	if len(warnings) == 0 {
		return "The loaded figures do not cover the study's window, or lack a sector or year that it needs."
	}
	return "Why: " + strings.Join(warnings, "; ") + "."
}

// Needs returns the sections behind the study's lines of evidence. With none, it needs no database.
func (s Settings) Needs() (sections []Section) {
	if s.Gamma.Defaults == nil || *s.Gamma.Defaults {
		return []Section{Fit, Tax, Ownership, Accounts}
	}
	for _, l := range s.Gamma.Lines {
		sections = append(sections, sectionOf(l.Theta), sectionOf(l.Distribution))
	}
	return slices.DeleteFunc(sections, func(s Section) bool { return s == "" })
}

func (s Settings) validateLines() error {
	g := s.Gamma
	if g.Defaults != nil && !*g.Defaults && len(g.Lines) == 0 {
		return errors.New("gamma.default_lines is false, and there is no [[gamma.line]]")
	}
	thetas, distributions := thetaIDs(), slices.Clone(distributionIDs)
	q := quantities{}
	for _, quoted := range g.Quoted {
		switch {
		case quoted.ID == "" || quoted.Source == "" || quoted.Value == nil:
			return fmt.Errorf("gamma.quoted %q needs an id, a value and a source", quoted.ID)
		case slices.Contains(thetas, quoted.ID) || slices.Contains(distributions, quoted.ID):
			return fmt.Errorf("gamma.quoted: the id %q is already taken", quoted.ID)
		case *quoted.Value < -1 || *quoted.Value > 2:
			return fmt.Errorf(`gamma.quoted %q has the value %g; write a fraction, as 0.35 or "35%%"`, quoted.ID, *quoted.Value)
		case !slices.ContainsFunc(g.Lines, func(l LineSettings) bool { return l.Theta == quoted.ID || l.Distribution == quoted.ID }):
			return fmt.Errorf("gamma.quoted %q is in no [[gamma.line]], so it would count for nothing", quoted.ID)
		case quoted.Scope != "" && quoted.Scope != gamma.Listed && quoted.Scope != gamma.AllEquity:
			return fmt.Errorf("gamma.quoted %q has the scope %q; it must be listed or all", quoted.ID, quoted.Scope)
		}
		thetas, distributions, q[quoted.ID] = append(thetas, quoted.ID), append(distributions, quoted.ID), quoted.quantity()
	}
	var lines []gamma.Line
	for _, l := range g.Lines {
		if err := cmp.Or(among("gamma.line theta", thetas, l.Theta), among("gamma.line distribution", distributions, l.Distribution)); err != nil {
			return err
		}
		if _, quoted := q[l.Theta]; !quoted && strings.HasPrefix(l.Theta, investorPrefix) && len(s.Utilisation.Classes) == 0 {
			return fmt.Errorf("gamma.line theta %q needs [[utilisation.class]] tables", l.Theta)
		}
		// A stand-in for each θ that is not yet computed lets Combine check everything else now.
		theta := cmp.Or(q[l.Theta], gamma.Quantity{View: gamma.Utilisation})
		lines = append(lines, l.line(theta, q[l.Distribution]))
	}
	_, err := gamma.Combine(lines)
	return err
}
