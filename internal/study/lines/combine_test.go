package lines

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/notation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

func having(ids ...string) Figures {
	q := Figures{}
	for _, id := range ids {
		q[id] = Figure{}
	}
	return q
}

func pairings(lines []settings.LineSettings) (out []string) {
	for _, l := range lines {
		out = append(out, l.Name+": "+l.Theta+" × "+l.Distribution)
	}
	return out
}

// blank is a result with no evidence, whose study has the default lines, or else those given.
func blank(lines ...settings.LineSettings) *Inputs {
	r := &Inputs{Settings: settings.Default(), Gaps: func(...plan.Section) []warning.Warning { return nil }}
	r.Settings.Gamma.Lines = lines
	r.Settings.Complete(nil)
	return r
}

func quote(id string, value notation.Rate) settings.Quoted {
	return settings.Quoted{ID: id, Source: "a paper", Value: &value, View: gamma.MarketValue}
}

func TestEachDefaultLineTakesTheNearestF(t *testing.T) {
	const all, listed = "ownership-simple-all", "ownership-simple-listed"
	const refined = "Ownership, refined: ownership-refined-all × "
	for _, c := range []struct {
		has       Figures
		dropoffF  string
		ownership []string
	}{
		{having(), "full", []string{refined + "full", "Ownership, simple: " + all + " × full"}},
		{having(listed, "dividend"), "dividend", []string{refined + "dividend", "Listed ownership, simple: " + listed + " × dividend"}},
		{having(all, listed, "balance", "dividend"), "balance", []string{refined + "balance", "Ownership, simple: " + all + " × balance"}},
		{having(all, listed, "balance", "accounts"), "accounts", []string{
			refined + "balance",
			"Ownership, simple: " + all + " × balance",
			"Listed ownership, simple: " + listed + " × accounts",
		}},
	} {
		lines := blank().wanted(c.has)
		Equal(t, "F of the drop-off", lines[0].Distribution, c.dropoffF)
		Equal(t, "ownership", pairings(lines[4:]), c.ownership)
	}
	r := blank()
	r.Utilisation.Investors = &sections.Investors{}
	Equal(t, "investors", pairings(r.wanted(having("balance"))[6:]), []string{
		"Investor classes, simple: investors-simple × balance",
		"Investor classes, wealth-weighted: investors-wealth-weighted × balance",
		"Investor classes, monkhouse: investors-monkhouse × balance",
	})
}

func TestALaterLineRepeatsNoOther(t *testing.T) {
	later := func(r *Inputs) (ids []string) {
		for _, l := range r.wanted(having())[6+len(r.Settings.Gamma.Lines):] {
			ids = append(ids, l.Theta)
		}
		return ids
	}
	r := blank()
	Equal(t, "with no evidence", later(r), nil)
	r.Futures = &sections.FuturesResult{Ledger: []futures.Entry{{Trade: futures.Trade{Underlying: futures.Index}}}}
	Equal(t, "with the index alone", later(r), nil)
	r.Futures.Ledger[0].Underlying = futures.Share
	withFit(r)
	Equal(t, "with all", later(r), []string{"dropoff-close-peers", "dropoff-open-peers", ShareFutures})
	r.Settings.Method = release.Method1
	Equal(t, "by the first method", later(r), nil)
	r.Settings.Method = release.Method2
	r.Settings.Fit.Benchmark = dropoff.Peers
	r.Settings.Gamma.Lines = []settings.LineSettings{{Name: "Futures θ"}}
	Equal(t, "with the close as the main window, and a name taken", later(r), []string{"dropoff-open-peers"})
	r.Settings.Fit.ExPrice = dropoff.Open
	r.Settings.Gamma.Lines = nil
	r.Settings.Gamma.Quoted = []settings.Quoted{{ID: ShareFutures}}
	Equal(t, "with the open, and an id taken", later(r), []string{"dropoff-close-peers"})
}

func TestAMissingLineIsNamed(t *testing.T) {
	own := settings.LineSettings{Theta: "q", Distribution: Full, Weight: 1, Retained: 0.1}
	with := func(lines ...settings.LineSettings) *Inputs {
		r := blank(lines...)
		r.Settings.Gamma.Quoted = []settings.Quoted{quote("q", 0.4)}
		r.Gaps = func(of ...plan.Section) []warning.Warning {
			return map[plan.Section][]warning.Warning{plan.Tax: saying("No tax."), plan.Fit: saying("No fit.")}[of[0]]
		}
		return r
	}
	g, gaps, err := Combine(*with(own, settings.LineSettings{Theta: "q", Distribution: "balance"}))
	Equal(t, "the error", err, nil)
	Equal(t, "the gaps", sentences(gaps...), []string{`The range does not include "q × balance". No tax.`})
	Equal(t, "the weighted γ", g.Weighted, &gamma.Weighted{Gamma: 0.4})
	Equal(t, "the retained θ", g.Lines[0].Retained, 0.1)

	lost := settings.LineSettings{Name: "L", Theta: "dropoff", Distribution: "balance", Weight: 1}
	g, gaps, _ = Combine(*with(own, lost, settings.LineSettings{Name: "M", Theta: "dropoff", Distribution: Full}))
	Equal(t, "the weighted γ, less a line", g.Weighted, nil)
	Equal(t, "the gaps", sentences(gaps...), []string{
		`The range does not include "L" and "M". No fit.`,
		"There is no weighted γ, because a line that has weight is missing.",
	})

	_, gaps, err = Combine(*with(lost))
	Equal(t, "the gaps, with no range", sentences(gaps...), []string{`"L" cannot be estimated. No fit.`})
	Equal(t, "with no line", fmt.Sprint(err), "there is not enough data to estimate γ")
	_, _, err = Combine(*with(own, own))
	Equal(t, "with one twice", fmt.Sprint(err), `two lines are named "q × full"`)
}

func TestFIsSetToOneOnlyForWantOfAny(t *testing.T) {
	r := withFit(blank())
	_, gaps, _ := Combine(*r)
	Equal(t, "the last gap", gaps[len(gaps)-1].Code, warning.NoDistribution)
	Equal(t, "with tax", withTax(r).LacksDistribution(), false)
	Equal(t, "with lines of its own", blank(settings.LineSettings{}).LacksDistribution(), false)
}

func TestWhyAQuantityIsAbsentFromASectionThatIsNot(t *testing.T) {
	code := func(in *Inputs, id string) warning.Code { return in.whyPartial(builtIn(id)).Code }
	Equal(t, "a fit", code(blank(), MainTheta), warning.NotEstimated)
	Equal(t, "futures", code(blank(), ShareFutures), warning.NotEstimated)
	Equal(t, "tax", code(blank(), Cumulative), warning.NotCovered)

	r := withTax(withFit(blank()))
	r.Dropoff.WarningDetails = saying("fit")
	r.Utilisation.Tax.WarningDetails = saying("tax")
	r.Utilisation.Ownership = &sections.OwnershipResult{List: warning.ListOf(saying("owners")...)}
	r.Windows = []sections.WindowResult{{Window: dropoff.OpenPeers, Failure: errors.New("no opens")}}
	r.Futures = &sections.FuturesResult{List: warning.ListOf(saying("futures")...)}
	r.Futures.Shares = &futures.Result{WarningDetails: saying("shares")}
	r.Futures.Index = &futures.Result{WarningDetails: saying("index")}
	Equal(t, "accounts", code(r, accounts), warning.NotCovered)
	Equal(t, "a study with no controls", code(r, controlled), warning.NoControls)
	Equal(t, "an estimator with no constant", code(r, RiskTheta), warning.NoRiskConstant)
	for id, cause := range map[string]string{
		Cumulative:             "tax",
		"ownership-simple-all": "owners",
		"dropoff-ratio":        "fit",
		"dropoff-open-peers":   "no opens",
		ShareFutures:           "futures; shares",
		IndexFutures:           "futures; index",
	} {
		Equal(t, id, r.whyPartial(builtIn(id)).Figures[0].Text, cause)
	}
}

func TestWhatTheLinesNeed(t *testing.T) {
	all := []plan.Section{plan.Fit, plan.Futures, plan.Tax, plan.Ownership, plan.Accounts}
	Equal(t, "before it is complete", Needs(settings.Default()), all)
	Equal(t, "by default", Needs(blank().Settings), all)
	s := blank(
		settings.LineSettings{Theta: "dropoff-ratio", Distribution: "accounts"},
		settings.LineSettings{Theta: "ownership-simple-all", Distribution: "cumulative"},
		settings.LineSettings{Theta: IndexFutures, Distribution: Full},
		settings.LineSettings{Theta: "investors-monkhouse-before-refunds", Distribution: "unknown"},
		settings.LineSettings{Theta: ShareFutures, Distribution: Full},
	).Settings
	s.Gamma.Quoted = []settings.Quoted{{ID: ShareFutures}}
	Equal(t, "with lines of its own", Needs(s), []plan.Section{plan.Fit, plan.Accounts, plan.Ownership, plan.Tax, plan.Futures})
}

func TestWhichLinesAreValid(t *testing.T) {
	changed := func(change func(*settings.Quoted)) []settings.Quoted {
		q := quote("q", 0.4)
		change(&q)
		return []settings.Quoted{q}
	}
	for _, c := range []struct {
		quoted   []settings.Quoted
		theta, f string
		want     string // in the error, or "" for none
	}{
		{nil, "dropoff", "balance", ""},
		{[]settings.Quoted{quote("q", -1)}, "q", Full, ""},
		{[]settings.Quoted{quote("q", 2)}, "dropoff", "q", ""},
		{[]settings.Quoted{quote(ShareFutures, 0.4)}, ShareFutures, Full, ""},
		{[]settings.Quoted{quote("investors-mine", 0.4)}, "investors-mine", Full, ""},
		{[]settings.Quoted{quote("q", -1.01)}, "q", Full, "has the value -1.01"},
		{[]settings.Quoted{quote("q", 2.01)}, "q", Full, "has the value 2.01"},
		{[]settings.Quoted{quote("q", 0.4), quote("q", 0.5)}, "q", Full, "already taken"},
		{[]settings.Quoted{quote("dropoff", 0.4)}, "dropoff", Full, "already taken"},
		{[]settings.Quoted{quote("balance", 0.4)}, "dropoff", "balance", "already taken"},
		{[]settings.Quoted{quote("q", 0.4)}, "dropoff", Full, "would have no effect"},
		{changed(func(q *settings.Quoted) { q.ID = "" }), "q", Full, "needs an id"},
		{changed(func(q *settings.Quoted) { q.Source = "" }), "q", Full, "needs an id"},
		{changed(func(q *settings.Quoted) { q.Value = nil }), "q", Full, "needs an id"},
		{changed(func(q *settings.Quoted) { q.Scope = gamma.Listed }), "q", Full, ""},
		{changed(func(q *settings.Quoted) { q.Scope = gamma.AllEquity }), "q", Full, ""},
		{changed(func(q *settings.Quoted) { q.Scope = "some" }), "q", Full, "listed or all"},
		{changed(func(q *settings.Quoted) { q.View = "" }), "q", Full, "market-value or utilisation"},
		{nil, "other", Full, "gamma.line theta"},
		{nil, "dropoff", "other", "gamma.line distribution"},
		{nil, "investors-simple", Full, "needs [[utilisation.class]]"},
	} {
		s := blank(settings.LineSettings{Theta: c.theta, Distribution: c.f}).Settings
		s.Gamma.Quoted = c.quoted
		err := Validate(s)
		if (err == nil) != (c.want == "") || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s × %s: got %v, want %q", c.theta, c.f, err, c.want)
		}
	}
	s := settings.Default()
	Equal(t, "the defaults", Validate(s), nil)
	s.Gamma.Defaults = new(false)
	Equal(t, "no line", fmt.Sprint(Validate(s)), "gamma.default_lines is false, and there is no [[gamma.line]]")
}

func TestDistantPeriodsAreFlagged(t *testing.T) {
	year := func(y int) market.Date { return market.NewDate(y, 1, 1) }
	warnings := func(thetaFrom, thetaTo, fFrom, fTo market.Date) []string {
		theta := gamma.Quantity{From: thetaFrom, To: thetaTo}
		return append([]string(nil), warning.Strings(distantPeriods(theta, gamma.Quantity{From: fFrom, To: fTo}))...)
	}
	Equal(t, "θ later", warnings(year(2010), year(2014), year(2000), year(2010)), []string{
		"the periods of θ (2010-01-01 to 2014-01-01) and F (2000-01-01 to 2010-01-01) are centred 7 years apart",
	})
	Equal(t, "θ earlier", len(warnings(year(2000), year(2010), year(2010), year(2014))), 1)
	Equal(t, "near", warnings(year(2008), year(2011), year(2000), year(2010)), nil)
	Equal(t, "apart, which gamma itself flags", warnings(year(2011), year(2014), year(2000), year(2010)), nil)
	Equal(t, "a day within five years", warnings(year(2000), year(2000)+3652, year(2000), year(2000)), nil)
	Equal(t, "a day beyond", len(warnings(year(2000), year(2000)+3653, year(2000), year(2000))), 1)
	Equal(t, "with F undated", warnings(year(2010), year(2014), 0, year(2010)), nil)
	Equal(t, "undated", warnings(0, year(2014), year(2000), year(2010)), nil)
}

func TestALineCarriesTheWarningsOfItsFit(t *testing.T) {
	r := withFit(blank(
		settings.LineSettings{Theta: "dropoff-open-peers", Distribution: Full},
		settings.LineSettings{Theta: ShareFutures, Distribution: Full},
		settings.LineSettings{Theta: IndexFutures, Distribution: Full},
		settings.LineSettings{Theta: "dropoff", Distribution: Full},
	))
	theta := r.Dropoff.Theta
	r.Windows = []sections.WindowResult{
		{Window: dropoff.ClosePeers},
		{Window: dropoff.OpenPeers, Result: dropoff.Result{Converged: true, Theta: theta, WarningDetails: saying("peers")}},
	}
	r.Futures = &sections.FuturesResult{
		Shares: &futures.Result{Converged: true, Theta: theta, WarningDetails: saying("shares")},
		Index:  &futures.Result{Converged: true, Theta: theta, WarningDetails: saying("index")},
		List:   warning.ListOf(saying("both")...),
	}
	carried := func() (out []string) {
		g, _, _ := Combine(*r)
		for _, l := range g.Lines {
			out = append(out, strings.Join(l.Warnings, " "))
		}
		return out
	}
	r.Settings.Method = release.Method2
	Equal(t, "each", carried(), []string{"peers", "shares both", "index both", ""})
	r.Settings.Gamma.Quoted = []settings.Quoted{quote(ShareFutures, 0.4)}
	Equal(t, "with one quoted", carried(), []string{"peers", "", "index both", ""})
}

// saying returns warnings that are just those words.
func saying(texts ...string) (warnings []warning.Warning) {
	for _, text := range texts {
		warnings = append(warnings, warning.Of(errors.New(text)))
	}
	return warnings
}

func sentences(warnings ...warning.Warning) []string {
	return warning.Sentences(warnings, warning.Warning.String)
}
