package study

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/support/warning"
)

// defaultLines pairs each θ with the distribution rate nearest to it in scope, or with F = 1 where
// none is loaded.
func (r *Result) defaultLines(q quantities) []LineSettings {
	listed := q.first("accounts", "balance", "dividend", full)
	all := q.first("balance", "dividend", "accounts", full)
	lines := []LineSettings{
		{Name: "Drop-off θ", Theta: "dropoff", Distribution: listed},
		{Name: "Drop-off θ/a", Theta: "dropoff-ratio", Distribution: listed},
		{Name: "Redemption, balance measure", Theta: "redemption-balance", Distribution: "balance"},
		{Name: "Redemption, dividend measure", Theta: "redemption-dividend", Distribution: "dividend"},
	}
	for _, measure := range []string{"refined", "simple"} {
		allID := ownershipPrefix + measure + "-all"
		listedID := ownershipPrefix + measure + "-listed"
		if q.first(allID, listedID, allID) == allID {
			lines = append(lines, LineSettings{Name: "Ownership, " + measure, Theta: allID, Distribution: all})
		}
		if _, has := q[listedID]; has && (listed == "accounts" || q.first(allID, listedID) == listedID) {
			lines = append(lines, LineSettings{
				Name:         "Listed ownership, " + measure,
				Theta:        listedID,
				Distribution: listed,
			})
		}
	}
	if r.Utilisation.Investors != nil {
		for _, method := range investorMethods {
			lines = append(lines, LineSettings{
				Name:         "Investor classes, " + method,
				Theta:        investorPrefix + method,
				Distribution: all,
			})
		}
	}
	return lines
}

// laterLines are the default lines that come after the study's own, so that those keep their places.
// One is left out where the study has a line of its name, or where it would repeat the main drop-off.
func (r *Result) laterLines(q quantities) (lines []LineSettings) {
	add := func(name, theta string, wanted bool) {
		isTaken := slices.ContainsFunc(r.Settings.Gamma.Lines, func(l LineSettings) bool { return l.name() == name })
		if wanted && !isTaken && !r.Settings.quotes(theta) {
			lines = append(lines, LineSettings{
				Name:         name,
				Theta:        theta,
				Distribution: q.first("accounts", "balance", "dividend", full),
			})
		}
	}
	main := r.Settings.Spec().Window()
	add("Drop-off θ, close against peers", closeAgainstPeers, r.peerFits != nil && main != dropoff.ClosePeers)
	add("Drop-off θ, open against peers", openAgainstPeers, r.peerFits != nil && main != dropoff.OpenPeers)
	hasShareFutures := r.Futures != nil && slices.ContainsFunc(r.Futures.Ledger, func(e futures.Entry) bool {
		return e.Underlying == futures.Share
	})
	add("Futures θ", fromShareFutures, hasShareFutures)
	return lines
}

// uses reports whether one of the study's own lines takes that θ or distribution rate.
func (s Settings) uses(id string) bool {
	return slices.ContainsFunc(s.Gamma.Lines, func(l LineSettings) bool { return l.Theta == id || l.Distribution == id })
}

// quotes reports whether the study gives an id to a figure of its own.
func (s Settings) quotes(id string) bool {
	return slices.ContainsFunc(s.Gamma.Quoted, func(q Quoted) bool { return q.ID == id })
}

func (l LineSettings) name() string { return cmp.Or(l.Name, l.Theta+" × "+l.Distribution) }

// combine sets the lines of evidence side by side, from the sections of r. It also says which it lacks.
func combine(r *Result) (result *gamma.Result, gaps []warning.Warning, err error) {
	q := r.quantities()
	wanted := r.Settings.Gamma.Lines
	if *r.Settings.Gamma.Defaults {
		wanted = slices.Concat(r.defaultLines(q), wanted, r.laterLines(q))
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
			why := r.Gaps(section)
			if why == nil {
				why = []warning.Warning{r.whyPartial(section)}
			}
			lacking := warning.Text("lines", strings.Join(names, " and "))
			gaps = append(gaps, warning.New(warning.LinesAbsent, lacking, warning.Explanation(why...)))
		}
	}
	if lines == nil {
		return nil, gaps, errors.New("no line of evidence can be had")
	}
	combined, err := gamma.Combine(lines, q["redemption-balance"], q["redemption-dividend"])
	if err != nil {
		return nil, gaps, err
	}
	if r.LacksDistribution() {
		gaps = append(gaps, warning.New(warning.NoDistribution))
	}
	if r.Settings.Method >= withWindows {
		r.warnOfLines(combined.Lines)
	}
	if lostWeight {
		combined.Weighted = nil
		gaps = append(gaps, warning.New(warning.NoWeightedGamma))
	}
	return &combined, gaps, nil
}

// LacksDistribution reports whether the default lines take F = 1 for want of any measured F.
func (r *Result) LacksDistribution() bool {
	return *r.Settings.Gamma.Defaults && r.quantities().first("balance", "dividend", "accounts", full) == full
}

func (l LineSettings) line(theta, distribution gamma.Quantity) gamma.Line {
	return gamma.Line{
		Name:         l.name(),
		Theta:        theta,
		Distribution: distribution,
		Retained:     float64(l.Retained),
		Weight:       float64(l.Weight),
	}
}

// whyPartial explains a quantity that is absent although its section is not.
func (r *Result) whyPartial(section Section) warning.Warning {
	var warnings []warning.Warning
	switch u := r.Utilisation; {
	case section == Fit && r.Dropoff != nil:
		for _, id := range slices.Sorted(maps.Keys(r.peerFits)) {
			if failure := r.peerFits[id].failure; failure != nil {
				warnings = append(warnings, warning.Of(failure))
			}
		}
		if warnings == nil || r.Dropoff.ThetaOverA == nil {
			warnings = append(warnings, r.Dropoff.WarningDetails...)
		}
	case section == Futures && r.Futures != nil:
		warnings = r.Futures.WarningDetails
		if r.Futures.Shares != nil {
			warnings = slices.Concat(warnings, r.Futures.Shares.WarningDetails)
		}
		if r.Futures.Index != nil && r.Settings.uses(fromIndexFutures) {
			warnings = slices.Concat(warnings, r.Futures.Index.WarningDetails)
		}
	case section == Tax && u.Tax != nil:
		warnings = u.Tax.WarningDetails
	case section == Ownership && u.Ownership != nil:
		warnings = u.Ownership.WarningDetails
	}
	if len(warnings) == 0 {
		return warning.New(warning.NotCovered)
	}
	return warning.New(warning.PartlyAbsent, warning.Cause("; ", warnings...))
}

// Needs returns the sections behind the study's lines of evidence. With none, it needs no database.
func (s Settings) Needs() (sections []Section) {
	if s.Gamma.Defaults == nil || *s.Gamma.Defaults {
		return []Section{Fit, Futures, Tax, Ownership, Accounts}
	}
	for _, l := range s.Gamma.Lines {
		for _, id := range []string{l.Theta, l.Distribution} {
			if !s.quotes(id) {
				sections = append(sections, sectionOf(id))
			}
		}
	}
	return slices.DeleteFunc(sections, func(s Section) bool { return s == "" })
}

func (s Settings) validateLines() error {
	g := s.Gamma
	if g.Defaults != nil && !*g.Defaults && len(g.Lines) == 0 {
		return errors.New("gamma.default_lines is false, and there is no [[gamma.line]]")
	}
	thetas := thetaIDs()
	distributions := slices.Clone(distributionIDs)
	q := quantities{}
	for _, quoted := range g.Quoted {
		_, isRepeated := q[quoted.ID]
		// Studies were free to use these ids before they were built in, and the study's own figure wins.
		isFree := slices.Contains(
			[]string{closeAgainstPeers, openAgainstPeers, fromShareFutures, fromIndexFutures},
			quoted.ID,
		)
		isTaken := isRepeated ||
			!isFree && (slices.Contains(thetas, quoted.ID) || slices.Contains(distributions, quoted.ID))
		switch {
		case quoted.ID == "" || quoted.Source == "" || quoted.Value == nil:
			return fmt.Errorf("gamma.quoted %q needs an id, a value and a source", quoted.ID)
		case isTaken:
			return fmt.Errorf("gamma.quoted: the id %q is already taken", quoted.ID)
		case *quoted.Value < -1 || *quoted.Value > 2:
			return fmt.Errorf(
				`gamma.quoted %q has the value %g; write a fraction, as 0.35 or "35%%"`,
				quoted.ID,
				*quoted.Value,
			)
		case !s.uses(quoted.ID):
			return fmt.Errorf("gamma.quoted %q is in no [[gamma.line]], so it would count for nothing", quoted.ID)
		case quoted.Scope != "" && quoted.Scope != gamma.Listed && quoted.Scope != gamma.AllEquity:
			return fmt.Errorf("gamma.quoted %q has the scope %q; it must be listed or all", quoted.ID, quoted.Scope)
		}
		thetas = append(thetas, quoted.ID)
		distributions = append(distributions, quoted.ID)
		q[quoted.ID] = quoted.quantity()
	}
	var lines []gamma.Line
	for _, l := range g.Lines {
		err := cmp.Or(
			among("gamma.line theta", thetas, l.Theta),
			among("gamma.line distribution", distributions, l.Distribution),
		)
		if err != nil {
			return err
		}
		if _, quoted := q[l.Theta]; !quoted && strings.HasPrefix(l.Theta, investorPrefix) &&
			len(s.Utilisation.Classes) == 0 {
			return fmt.Errorf("gamma.line theta %q needs [[utilisation.class]] tables", l.Theta)
		}
		// A stand-in for each θ that is not yet computed lets Combine check everything else now.
		theta := cmp.Or(q[l.Theta], gamma.Quantity{View: gamma.Utilisation})
		lines = append(lines, l.line(theta, q[l.Distribution]))
	}
	_, err := gamma.Combine(lines)
	return err
}

// distantYears is how far apart the middles of two periods may be before a line that joins them is flagged.
const distantYears = 5

// warnOfLines adds what only the study knows: that a line's θ and F are of distant years, or its fit is in doubt.
func (r *Result) warnOfLines(lines []gamma.Estimate) {
	for i := range lines {
		l := &lines[i]
		warn := func(warnings ...warning.Warning) { warning.Add(&l.Warnings, &l.WarningDetails, warnings...) }
		theta := l.Theta
		f := l.Distribution
		if theta.From != 0 && theta.To != 0 && f.From != 0 && f.To != 0 && theta.From <= f.To && f.From <= theta.To {
			apart := math.Abs(float64(theta.From+theta.To-f.From-f.To)) / 2 / 365.25
			if apart > distantYears {
				warn(warning.New(
					warning.DistantPeriods,
					warning.Period("theta_period", theta.From, theta.To),
					warning.Period("distribution_period", f.From, f.To),
					warning.Number("years", apart, 0),
				))
			}
		}
		switch fit, isAgainstPeers := r.peerFits[theta.ID]; {
		case r.Settings.quotes(theta.ID):
		case isAgainstPeers:
			warn(fit.WarningDetails...)
		case theta.ID == fromShareFutures:
			warn(slices.Concat(r.Futures.Shares.WarningDetails, r.Futures.WarningDetails)...)
		case theta.ID == fromIndexFutures:
			warn(slices.Concat(r.Futures.Index.WarningDetails, r.Futures.WarningDetails)...)
		}
	}
}
