package e2e

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
)

// A claim is a sentence that the first page may have, and when it is true of results.json. In its form,
// each _ stands for some words or figures, which holds is given in order.
type claim struct {
	form  string
	holds func(r facts, said []string) bool
}

// facts is results.json.
type facts struct {
	*study.Result
	topic    lines // the view that the paragraph is about, if any
	position int   // the one that it is about, if any
}

// about notes what a paragraph is about, since its later sentences say only "it".
func (r facts) about(paragraph string) facts {
	if r.Gamma == nil {
		return r
	}
	if strings.HasPrefix(paragraph, "If γ is what the market pays") {
		r.topic = r.market()
	} else if strings.HasPrefix(paragraph, "If γ is the share") {
		r.topic = r.use()
	}
	r.position = slices.IndexFunc(r.Gamma.Positions, func(p gamma.Decision) bool {
		return strings.HasPrefix(paragraph, "The position of “"+p.Name+"”")
	})
	return r
}

func figure(v float64) string { return document.Ratio.Format(v) }

func fromTo(low, high float64) string {
	return strings.Join(slices.Compact([]string{figure(low), figure(high)}), " to ")
}

func estimated(e *dropoff.Estimate) string {
	if e.Low == nil {
		return figure(e.Value)
	}
	return figure(e.Value) + " (95% interval " + fromTo(*e.Low, *e.High) + ")"
}

func countOf(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return document.Count.Format(float64(n)) + " " + noun
}

func millions(v float64) string {
	return strings.TrimSuffix(document.Billions.Format(v*1e3), "bn") + "m"
}

// lines is some of the lines of evidence. Its ranges are worked out afresh from them.
type lines []gamma.Estimate

func (r facts) view(view gamma.View) lines {
	return slices.DeleteFunc(slices.Clone(r.Gamma.Lines), func(l gamma.Estimate) bool { return l.Theta.View != view })
}

func (r facts) all() lines    { return r.Gamma.Lines }
func (r facts) market() lines { return r.view(gamma.MarketValue) }
func (r facts) use() lines    { return r.view(gamma.Utilisation) }

func (ls lines) some(test func(gamma.Estimate) bool) bool { return slices.ContainsFunc(ls, test) }

func (ls lines) ends(withIntervals bool) (low, high float64) {
	var values []float64
	for _, l := range ls {
		values = append(values, l.Gamma)
		if withIntervals && l.Low != nil {
			values = append(values, *l.Low, *l.High)
		}
	}
	return slices.Min(values), slices.Max(values)
}

func (ls lines) isBelow(other lines, withIntervals bool) bool {
	_, high := ls.ends(withIntervals)
	low, _ := other.ends(withIntervals)
	return high < low
}

func (ls lines) setFToOne() bool {
	return !ls.some(func(l gamma.Estimate) bool { return l.Distribution.ID != "full" })
}

func (ls lines) areImpossible() bool {
	return ls.some(func(l gamma.Estimate) bool { return l.Theta.Value < 0 || l.Theta.Value > 1 })
}

// namesIntervals reports whether the words name just the kinds of interval that the lines have.
func (ls lines) namesIntervals(said string) bool {
	for interval, name := range map[string]string{
		"95% interval":        "sampling error",
		"range over quarters": "ownership over quarters",
		"quoted range":        "quoted ranges",
	} {
		has := ls.some(func(l gamma.Estimate) bool { return l.Theta.Interval == interval })
		if has != strings.Contains(said, name) {
			return false
		}
	}
	return true
}

func (ls lines) areQualifiedBy(said string) bool {
	said = strings.ToLower(said)
	ends, kinds, _ := strings.Cut(said, " with ")
	switch {
	case ls.some(func(l gamma.Estimate) bool { return l.Theta.Unbounded }):
		return said == "with no bound on its sampling error"
	case !ls.some(func(l gamma.Estimate) bool { return l.Low != nil }):
		return said == "with no measure of its error"
	case ends == "no wider":
		ends = fromTo(ls.ends(false))
	}
	return ends == fromTo(ls.ends(true)) && ls.namesIntervals(kinds)
}

func (r facts) hasF() bool { return r.Utilisation.Tax != nil || r.Utilisation.Accounts != nil }

func (r facts) isThin() bool {
	return r.market().some(func(l gamma.Estimate) bool {
		if l.Theta.ID == "futures" {
			return r.Futures.Shares.Identification.EffectiveFirms < 4
		}
		return strings.HasPrefix(l.Theta.ID, "dropoff") && r.Dropoff.Identification.EffectiveFirms < 4
	})
}

func (r facts) hasTrustedIntervals() bool {
	return !r.isThin() && !r.market().some(func(l gamma.Estimate) bool { return l.Low == nil })
}

func (r facts) lies(side string, withIntervals bool) bool {
	return side == "below" && r.market().isBelow(r.use(), withIntervals) ||
		side == "above" && r.use().isBelow(r.market(), withIntervals)
}

func (r facts) differs(side string) bool {
	return r.lies(side, true) && r.hasTrustedIntervals() && !r.all().areImpossible()
}

func (r facts) fitted(dividends string) bool {
	return r.Dropoff.Converged && dividends == countOf(r.Dropoff.Events, "dividend")
}

func (r facts) allAre(group dropoff.FrankingGroup) bool {
	return r.Dropoff.Theta == nil && slices.ContainsFunc(r.Dropoff.Ratios, func(g dropoff.GroupRatio) bool {
		return g.Group == group && g.Events == r.Dropoff.Events
	})
}

func (r facts) thetaIsPossible() bool {
	return r.Dropoff.Theta.Value >= 0 && r.Dropoff.Theta.Value <= 1
}

func always(facts, []string) bool { return true }

func viewClaim(meaning string, of func(facts) lines) claim {
	return claim{"If γ is " + meaning + "_it is _ (_).", func(r facts, said []string) bool {
		ls := of(r)
		return ls.setFToOne() == (said[0] == ", and F is 1, ") && said[1] == fromTo(ls.ends(false)) &&
			ls.areQualifiedBy(said[2])
	}}
}

// claims are tried in order, and the first whose form fits decides.
var claims = []claim{
	{"The evidence gives no γ", func(r facts, _ []string) bool { return r.Gamma == nil }},
	{"No line of evidence has both a θ and a distribution rate.", func(r facts, _ []string) bool { return r.Gamma == nil }},
	{"The evidence puts γ at _", func(r facts, said []string) bool {
		return said[0] == fromTo(r.all().ends(false)) && !r.all().setFToOne()
	}},
	{"The evidence puts θ at _", func(r facts, said []string) bool {
		return said[0] == fromTo(r.all().ends(false)) && r.all().setFToOne()
	}},
	{"With F set to 1, the evidence puts γ at _", func(r facts, said []string) bool {
		return said[0] == fromTo(r.all().ends(false)) && r.all().setFToOne()
	}},
	{"No distribution rate F could be had, so F is set to 1 here, and γ is shown as θ itself.", func(r facts, _ []string) bool {
		return !r.hasF() && r.all().setFToOne()
	}},
	{"A θ behind it rests on too few firms to rely on.", func(r facts, _ []string) bool { return r.isThin() }},
	{"γ is what a dollar of company tax is worth to shareholders as franking credits: " +
		"the share of credits that is paid out, F, times θ, the worth of one that is.", always},
	viewClaim("what the market pays for credits", facts.market),
	viewClaim("the share of credits that investors can use", facts.use),
	{"The views differ in what they ask: the first reads prices, which those who trade around a dividend set; " +
		"the second counts who holds shares and who claims credits.", func(r facts, _ []string) bool {
		return len(r.market()) > 0 && len(r.use()) > 0
	}},
	{"Here their ranges overlap.", func(r facts, _ []string) bool { return !r.lies("below", false) && !r.lies("above", false) }},
	{"Here the market pays less than investors can use.", func(r facts, _ []string) bool { return r.differs("below") }},
	{"Here the market pays more than investors can use, which should not last.", func(r facts, _ []string) bool {
		return r.differs("above")
	}},
	{
		"Here the market's range lies _ the other, but it rests on a θ outside 0 to 1, which cannot be what the market pays.",
		func(r facts, said []string) bool { return r.lies(said[0], false) && r.market().areImpossible() },
	},
	{
		"Here the market's range lies _ the other, but without intervals that can be trusted, that shows no difference.",
		func(r facts, said []string) bool { return r.lies(said[0], false) && !r.hasTrustedIntervals() },
	},
	{"Here the market's range lies _ the other, but by no more than their intervals allow.", func(r facts, said []string) bool {
		return r.lies(said[0], false) && !r.lies(said[0], true)
	}},
	{"With the study's own weights, γ is _ (_, weighting the ends of the lines' intervals alike).", func(r facts, said []string) bool {
		w := r.Gamma.Weighted
		return said[0] == figure(w.Gamma) && said[1] == fromTo(*w.Low, *w.High)
	}},
	{"From company accounts, F is _.", func(r facts, said []string) bool {
		return said[0] == figure(*r.Utilisation.Accounts.Pooled.Rate)
	}},
	{
		"Across _, share prices value a dollar of credit at θ = _; without the study's exclusions θ is _.",
		func(r facts, said []string) bool {
			d := r.Dropoff
			return r.fitted(said[0]) && said[1] == estimated(d.Theta) && said[2] == figure(d.WithExcluded.Theta.Value)
		},
	},
	{"Across _, share prices value a dollar of credit at θ = _.", func(r facts, said []string) bool {
		return r.fitted(said[0]) && said[1] == estimated(r.Dropoff.Theta) && r.thetaIsPossible() &&
			r.Dropoff.Identification.EffectiveFirms >= 4
	}},
	{"Across _, the regression gives θ = _, from _ effective firms, too few to rely on.", func(r facts, said []string) bool {
		firms := r.Dropoff.Identification.EffectiveFirms
		return r.fitted(said[0]) && said[1] == figure(r.Dropoff.Theta.Value) && said[2] == fmt.Sprintf("%.1f", firms) && firms < 4
	}},
	{
		"Across _, the regression gives θ = _, which is outside 0 to 1 and so cannot be the value of a credit.",
		func(r facts, said []string) bool {
			return r.fitted(said[0]) && said[1] == estimated(r.Dropoff.Theta) && !r.thetaIsPossible()
		},
	},
	{"Across _, the regression did not converge, so share prices give no θ.", func(r facts, _ []string) bool {
		return !r.Dropoff.Converged
	}},
	{"Across _, share prices value a fully franked dollar of dividend at _.", func(r facts, said []string) bool {
		return r.fitted(said[0]) && said[1] == estimated(r.Dropoff.Package)
	}},
	{"All are fully franked, so cash and credit cannot be told apart, and they give no θ.", func(r facts, _ []string) bool {
		return r.allAre(dropoff.FullyFranked)
	}},
	{"Across _, share prices value a dollar of cash at _.", func(r facts, said []string) bool {
		return r.fitted(said[0]) && said[1] == estimated(r.Dropoff.A)
	}},
	{"None is franked, so they give no θ.", func(r facts, _ []string) bool { return r.allAre(dropoff.Unfranked) }},
	{"The sample keeps _ of _, from which no drop-off regression can be fitted.", func(r facts, said []string) bool {
		return r.Dropoff == nil && said[0] == fmt.Sprint(r.Sample.Kept) && said[1] == countOf(r.Sample.Dividends, "dividend")
	}},
	{"The choice that moves θ most is _ (_): by _ on average, and by up to _.", func(r facts, said []string) bool {
		most := slices.MaxFunc(r.Grid.Effects, func(a, b dropoff.Effect) int { return cmp.Compare(a.Mean, b.Mean) })
		return strings.HasSuffix(said[0], most.Choice) && said[2] == figure(most.Mean) && said[3] == figure(most.Max)
	}},
	{"Across _, futures value a fully franked dollar of dividend at _.", func(r facts, said []string) bool {
		return said[0] == countOf(r.Futures.Shares.Trades, "trade") && said[1] == estimated(r.Futures.Shares.Package)
	}},
	{"Their franking differs too little to give a θ.", func(r facts, _ []string) bool {
		return r.Futures.Shares.Theta == nil || r.Futures.Shares.Collinear
	}},
	{"In the made-up model “_”, the _ is _ across the range.", func(r facts, said []string) bool {
		v := r.Summary.Valuations[0]
		return slices.Equal(said, []string{v.Name, v.Measure, millions(v.Low.Value)}) && said[2] == millions(v.High.Value)
	}},
	{
		"In the made-up model “_”, going from the lowest γ to the highest _s the _ by _, from _ to _.",
		func(r facts, said []string) bool {
			v := r.Summary.Valuations[0]
			change := math.Abs(v.High.Value - v.Low.Value)
			return said[0] == v.Name && (said[1] == "lower") == (v.High.Value < v.Low.Value) && said[2] == v.Measure &&
				(said[3] == millions(change) || said[3] == document.Dollars.Format(change)) &&
				slices.Equal(said[4:], []string{millions(v.Low.Value), millions(v.High.Value)})
		},
	},
	{"Each mark is one line of evidence, and the thick bar is their range.", always},
	{"The thin bar adds _.", func(r facts, said []string) bool { return r.all().namesIntervals(said[0]) }},
}

// judge returns why a sentence is not known to be true, or "".
func (r facts) judge(sentence string) string {
	for _, c := range slices.Concat(decisionClaims, basisClaims, comparedClaims, claims) {
		form := regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(c.form), "_", "(.+?)") + "$")
		said := form.FindStringSubmatch(sentence)
		if said != nil && c.holds(r, said[1:]) {
			return ""
		} else if said != nil {
			return "false"
		}
	}
	return "unknown"
}

func sentences(paragraphs ...string) (all []string) {
	for _, p := range paragraphs {
		all = append(all, strings.Split(strings.ReplaceAll(p, ". ", ".\n"), "\n")...)
	}
	return all
}

func (p published) header() string {
	header, _, _ := strings.Cut(p.page, "</header>")
	return header
}

// cautions returns each once, though the page has the lesser ones again for printing.
func (p published) cautions() []string {
	_, box, _ := strings.Cut(p.header(), `<div class="cautions">`)
	box, _, _ = strings.Cut(box, `<ul class="print"`)
	return parts(box, `<li>(.*?)</li>`)
}

func (p published) checkFirstPage(t *testing.T) {
	t.Helper()
	r := facts{Result: p.result}
	top, _, _ := strings.Cut(p.header(), `<div class="cautions">`)
	qualifier := sentences(parts(top, `<p class="qualifier">(.*?)</p>`)...)
	if r.Gamma != nil && r.Gamma.Decision == nil {
		if !r.all().areQualifiedBy(strings.TrimSuffix(qualifier[0], ".")) {
			t.Errorf("false: %s", qualifier[0])
		}
		qualifier = qualifier[1:]
	}
	answer := parts(top, `<li>(.*?)</li>`)
	if len(answer) < 2 {
		t.Errorf("the answer is only %q", answer)
	}
	said := slices.Concat(parts(top, `<h1>(.*?)</h1>`), qualifier, answer, parts(top, `<p>(.*?)</p>`))
	for _, paragraph := range said {
		for _, sentence := range sentences(paragraph) {
			if why := r.about(paragraph).judge(sentence); why != "" {
				t.Errorf("%s: %s", why, sentence)
			}
		}
	}
	p.checkCautions(t)
}

var decimal = regexp.MustCompile(`\d+\.\d+`)

// checkCautions finds each of the command's warnings in results.json. The page has the same ones, with the
// same figures, in words for readers.
func (p published) checkCautions(t *testing.T) {
	t.Helper()
	shown := p.cautions()
	if len(shown) != len(p.warnings) {
		t.Fatalf("the page has the cautions %q, and the command %q", shown, p.warnings)
	}
	known := facts{Result: p.result}.cautions()
	for i, caution := range p.warnings {
		for _, number := range decimal.FindAllString(shown[i], -1) {
			if !strings.Contains(caution, number) {
				t.Errorf("the page says %q, and the command %q", shown[i], caution)
			}
		}
		if !slices.ContainsFunc(known, func(form *regexp.Regexp) bool { return form.MatchString(caution) }) {
			t.Errorf("results.json does not bear out the caution: %s", caution)
		}
	}
}

// cautions returns the form of each caution that results.json bears out.
func (r facts) cautions() (forms []*regexp.Regexp) {
	add := func(prefix string, warnings ...string) {
		for _, w := range warnings {
			form := regexp.QuoteMeta(prefix + strings.TrimSuffix(w, "."))
			forms = append(forms, regexp.MustCompile(`(?i)^`+form+`\.$`))
		}
	}
	for _, gap := range r.Missing {
		add("", gap.Advice)
	}
	if r.Gamma != nil && r.Gamma.Decision != nil {
		add("as to the decision, ", r.Gamma.Decision.Warnings...)
	}
	if r.Sample != nil {
		add("", r.Sample.Warnings...)
	}
	if r.Dropoff != nil {
		add("in the main regression, ", r.Dropoff.Warnings...)
	}
	if r.Utilisation.Tax != nil {
		add("", r.Utilisation.Tax.Warnings...)
	}
	for warning, names := range r.linesByWarning() {
		add("in "+strings.Join(names, " and ")+", ", warning)
		add(fmt.Sprintf("in %d lines of evidence, ", len(names)), warning)
	}
	open, closing := r.thetaIn(dropoff.OpenPeers), r.thetaIn(dropoff.ClosePeers)
	if open != nil && closing != nil && closing.Low != nil && !closing.Covers(open.Value) {
		add("", "the same dividends give a θ of "+figure(open.Value)+" at the open and "+figure(closing.Value)+
			" at the close, so share prices alone do not settle it")
	}
	for _, f := range r.Checks {
		if f.Reaches && !f.Accepted {
			forms = append(forms, regexp.MustCompile(`^Data check .*: `+regexp.QuoteMeta(f.Message)))
		}
	}
	return forms
}

func (r facts) linesByWarning() map[string][]string {
	names := map[string][]string{}
	if r.Gamma == nil {
		return names
	}
	for _, l := range r.Gamma.Lines {
		for _, warning := range l.Warnings {
			names[warning] = append(names[warning], "“"+l.Name+"”")
		}
	}
	return names
}

func (r facts) thetaIn(window dropoff.Window) *dropoff.Estimate {
	for _, w := range r.Windows {
		if w.Window == window && w.Horizon == 0 {
			return w.Theta
		}
	}
	return nil
}

func TestASentenceThatIsFalseOrUnknownIsCaught(t *testing.T) {
	r := facts{Result: &study.Result{Gamma: &gamma.Result{Lines: []gamma.Estimate{{Gamma: 0.25}}}}}
	for sentence, want := range map[string]string{
		"The evidence puts γ at 0.250": "",
		"The evidence puts γ at 0.350": "false",
		"The evidence puts θ at 0.250": "false",
		"The evidence is strong.":      "unknown",
	} {
		if got := r.judge(sentence); got != want {
			t.Errorf("%s: got %q, want %q", sentence, got, want)
		}
	}
}
