package e2e

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"example.com/gamma/gamma"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// This file has the claims on the basis of a range: its ends, years and F, its age, and whether its lines agree.

const noWeight = " (which has no weight)"

func month(d market.Date) string { return d.Time().Format("January 2006") }

func months(from, to market.Date) string {
	return strings.Join(slices.Compact([]string{month(from), month(to)}), " to ")
}

func spanOf(values []float64) string { return fromTo(slices.Min(values), slices.Max(values)) }

func inWords(items []string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// isUnweighted goes by the study as it was written.
func (r facts) isUnweighted(l gamma.Estimate) bool {
	if d := r.Settings.Decision; d != nil && r.Gamma.Decision != nil {
		return d.Theta.ByID != nil && d.Theta.ByID[l.Theta.ID] == 0
	}
	return l.Weight == 0 && r.all().some(func(other gamma.Estimate) bool { return other.Weight > 0 })
}

// namesLineAt reports whether the words name a line of the paragraph's view with that γ.
func (r facts) namesLineAt(said string, value float64) bool {
	return r.topic.some(func(l gamma.Estimate) bool {
		name := "“" + l.Name + "”"
		if r.isUnweighted(l) {
			name += noWeight
		}
		return said == name && l.Gamma == value
	})
}

func isRedemptionOverTax(l gamma.Estimate) bool { return l.Theta.ID == "redemption-"+l.Distribution.ID }

func (ls lines) atFull() string {
	var values []float64
	for _, l := range ls {
		if isRedemptionOverTax(l) {
			values = append(values, l.Gamma-(1-l.Distribution.Value)*l.Retained)
		} else {
			values = append(values, l.Theta.Value)
		}
	}
	return spanOf(values)
}

var threePlaces = regexp.MustCompile(`\d\.\d{3}`)

// haveF reports whether the words give each F and no other, and then the years of each that has any.
func (ls lines) haveF(said string) bool {
	var values []string
	for _, l := range ls {
		f := l.Distribution
		_, after, _ := strings.Cut(said, figure(f.Value))
		_, years, _ := strings.Cut(after, "(")
		if f.From != 0 && !strings.HasPrefix(years, months(f.From, f.To)+")") {
			return false
		}
		if !slices.Contains(values, figure(f.Value)) {
			values = append(values, figure(f.Value))
		}
	}
	return slices.Equal(threePlaces.FindAllString(said, -1), values)
}

// pairwiseQ works Q out another way: from each θ less the first, and the covariance of those differences.
func pairwiseQ(t *gamma.Together) float64 {
	v := t.Covariance
	with := func(i, k int) float64 { return v[i][k] - v[i][0] - v[0][k] + v[0][0] }
	x := t.Theta[1] - t.Theta[0]
	if len(t.Theta) == 2 {
		return x * x / with(1, 1)
	}
	y := t.Theta[2] - t.Theta[0]
	return (x*x*with(2, 2) - 2*x*y*with(1, 2) + y*y*with(1, 1)) / (with(1, 1)*with(2, 2) - with(1, 2)*with(1, 2))
}

// tested checks the θs, Q, degrees of freedom and p that were said, and whether the test rejects.
func (r facts) tested(said []string, rejects bool) bool {
	t := r.Gamma.Together
	where := map[string]string{
		"dropoff-close-peers": "at the close",
		"dropoff-open-peers":  "at the open",
		"futures":             "from futures",
	}
	var thetas []string
	for _, id := range t.IDs {
		i := slices.IndexFunc(r.Gamma.Lines, func(l gamma.Estimate) bool { return l.Theta.ID == id })
		if i < 0 {
			return false
		}
		thetas = append(thetas, figure(r.Gamma.Lines[i].Theta.Value)+" "+where[id])
	}
	q := pairwiseQ(t)
	p := math.Exp(-q / 2)
	if len(thetas) == 2 {
		p = math.Erfc(math.Sqrt(q / 2))
	}
	var shown float64
	var sign string
	_, err := fmt.Sscan(said[3], &sign, &shown)
	hasP := err == nil && (sign == "<" && p < shown || sign == "=" && math.Abs(p-shown) < 0.00051)
	want := []string{inWords(thetas), fmt.Sprintf("%.1f", q), countOf(len(thetas)-1, "degree")}
	return slices.Equal(said[:3], want) && hasP && rejects == (p < 0.05) && !r.isThin()
}

func kindOfEvidence(id string) string {
	prefix, _, _ := strings.Cut(id, "-")
	return map[string]string{
		"dropoff":    "share prices",
		"futures":    "futures",
		"redemption": "tax statistics",
		"balance":    "tax statistics",
		"dividend":   "tax statistics",
		"ownership":  "ownership",
		"accounts":   "company accounts",
	}[prefix]
}

// restsOn returns the figures that the decision gives weight to.
func (r facts) restsOn() (figures []gamma.Quantity) {
	if d := r.Gamma.Decision; d != nil && d.FromLines {
		for _, l := range r.all() {
			if l.Weight > 0 {
				figures = append(figures, l.Theta, l.Distribution)
			}
		}
		return figures
	}
	if d := r.Gamma.Decision; d != nil {
		for _, w := range slices.Concat(d.ThetaWeights, d.DistributionWeights) {
			if w.Weight > 0 {
				figures = append(figures, w.Quantity)
			}
		}
	}
	return figures
}

func (r facts) endsAsSaid(said string) bool {
	ends := map[string]market.Date{}
	used := r.restsOn()
	for _, l := range r.all() {
		used = append(used, l.Theta, l.Distribution)
	}
	for _, q := range used {
		kind := kindOfEvidence(q.ID)
		if r.Settings.Quotes(q.ID) && q.To != 0 {
			kind = "the figure " + q.Source
		}
		ends[kind] = max(ends[kind], q.To)
	}
	delete(ends, "")
	for kind, end := range ends {
		// The run's day and today may differ, so either is right.
		isSaid := func(now time.Time) bool {
			days := float64(market.DateOf(now) - end)
			age := countOf(int(days/365.25+0.5), "year")
			return strings.Contains(said, kind+" in "+month(end)+" ("+age+" ago)")
		}
		if !isSaid(time.Now()) && !isSaid(time.Now().Add(-time.Hour)) {
			return false
		}
	}
	return strings.Count(said, " ago)") == len(ends)
}

func (r facts) latestOwnershipIs(said []string) bool {
	quarters := r.Utilisation.Ownership.Quarters
	last := quarters[len(quarters)-1]
	shares := map[string]*float64{"ownership-refined-all": last.All.Refined, "ownership-simple-all": last.All.Simple}
	var latest, used []float64
	for _, l := range r.all() {
		if share := shares[l.Theta.ID]; share != nil {
			latest = append(latest, *share)
			used = append(used, l.Theta.Value)
		}
	}
	return slices.Equal(said, []string{month(last.Quarter.End()), spanOf(latest), spanOf(used)})
}

var basisClaims = []claim{
	{"Its one line is _.", func(r facts, said []string) bool {
		return len(r.topic) == 1 && r.namesLineAt(said[0], r.topic[0].Gamma)
	}},
	{"All its lines give that figure.", func(r facts, _ []string) bool {
		low, high := r.topic.ends(false)
		return figure(low) == figure(high)
	}},
	{"_ sets the low end, and _ the high.", func(r facts, said []string) bool {
		low, high := r.topic.ends(false)
		return r.namesLineAt(said[0], low) && r.namesLineAt(said[1], high)
	}},
	{"Its data on θ cover _.", func(r facts, said []string) bool {
		from, to := r.topic[0].Theta.From, r.topic[0].Theta.To
		for _, l := range r.topic {
			from = min(from, l.Theta.From)
			to = max(to, l.Theta.To)
		}
		return said[0] == months(from, to)
	}},
	{"The F used is _.", func(r facts, said []string) bool { return r.topic.haveF(said[0]) }},
	{"At F = 1 it would be _; redemption stays at credits redeemed over tax paid.", func(r facts, said []string) bool {
		return said[0] == r.topic.atFull() && r.topic.some(isRedemptionOverTax)
	}},
	{"At F = 1 it would be _.", func(r facts, said []string) bool {
		return said[0] == r.topic.atFull() && !r.topic.some(isRedemptionOverTax)
	}},
	{"The market's lines agree within their errors: θ is _ (Q = _ on _ of freedom, p _).",
		func(r facts, said []string) bool { return r.tested(said, false) }},
	{"The market's lines do not agree: θ is _ (Q = _ on _ of freedom, p _).",
		func(r facts, said []string) bool { return r.tested(said, true) }},
	{"They measure different things, so no pooled θ is given.", func(r facts, _ []string) bool {
		return r.Gamma.Together.P < 0.05 && r.Gamma.Together.Pooled == nil
	}},
	{"Too few firms stand behind the market's lines to test whether they agree.",
		func(r facts, _ []string) bool { return r.isThin() }},
	{"Whether the market's lines agree is not tested, since LAD gives no joint errors.",
		func(r facts, _ []string) bool {
			return r.Gamma.Together == nil && r.Settings.Fit.Estimator == regress.LAD
		}},
	{"Whether the market's lines agree is not tested, since the joint errors of two of them cannot be had.",
		func(r facts, _ []string) bool { return r.Gamma.Together == nil && len(r.market()) > 1 }},
	{"The evidence used ends for _.", func(r facts, said []string) bool { return r.endsAsSaid(said[0]) }},
	{"The decision rests on _, whose age the study does not give.", func(r facts, said []string) bool {
		var undated []string
		for _, q := range r.restsOn() {
			if r.Settings.Quotes(q.ID) && q.To == 0 {
				undated = append(undated, "“"+q.ID+"” ("+q.Source+")")
			}
		}
		return undated != nil && said[0] == inWords(undated)
	}},
	{"In its latest quarter, to _, ownership gives a θ of _, where the lines use _.", facts.latestOwnershipIs},
}
