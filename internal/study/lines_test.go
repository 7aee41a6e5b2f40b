package study

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/support/setting"
	"example.com/gamma/internal/support/warning"
	"example.com/gamma/market"
)

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func having(ids ...string) quantities {
	q := quantities{}
	for _, id := range ids {
		q[id] = gamma.Quantity{}
	}
	return q
}

func pairings(lines []LineSettings) (out []string) {
	for _, l := range lines {
		out = append(out, l.Name+": "+l.Theta+" × "+l.Distribution)
	}
	return out
}

// blank is a result with no evidence, whose study has the default lines, or else those given.
func blank(lines ...LineSettings) *Result {
	r := &Result{Settings: Default()}
	r.Settings.Gamma.Lines = lines
	r.Settings.Complete(nil)
	return r
}

func quote(id string, value setting.Rate) Quoted {
	return Quoted{ID: id, Source: "a paper", Value: &value, View: gamma.MarketValue}
}

func TestEachDefaultLineTakesTheNearestF(t *testing.T) {
	const all, listed = "ownership-simple-all", "ownership-simple-listed"
	const refined = "Ownership, refined: ownership-refined-all × "
	for _, c := range []struct {
		has       quantities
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
		lines := blank().defaultLines(c.has)
		equal(t, "F of the drop-off", lines[0].Distribution, c.dropoffF)
		equal(t, "ownership", pairings(lines[4:]), c.ownership)
	}
	r := blank()
	r.Utilisation.Investors = &Investors{}
	equal(t, "investors", pairings(r.defaultLines(having("balance"))[6:]), []string{
		"Investor classes, simple: investors-simple × balance",
		"Investor classes, wealth-weighted: investors-wealth-weighted × balance",
		"Investor classes, monkhouse: investors-monkhouse × balance",
	})
}

func TestALaterLineRepeatsNoOther(t *testing.T) {
	later := func(r *Result) (ids []string) {
		for _, l := range r.laterLines(having()) {
			ids = append(ids, l.Theta)
		}
		return ids
	}
	r := blank()
	equal(t, "with no evidence", later(r), nil)
	r.Futures = &FuturesResult{Ledger: []futures.Entry{{Trade: futures.Trade{Underlying: futures.Index}}}}
	equal(t, "with the index alone", later(r), nil)
	r.Futures.Ledger[0].Underlying = futures.Share
	r.peerFits = map[string]WindowResult{}
	equal(t, "with all", later(r), []string{closeAgainstPeers, openAgainstPeers, fromShareFutures})
	r.Settings.Fit.Benchmark = dropoff.Peers
	r.Settings.Gamma.Lines = []LineSettings{{Name: "Futures θ"}}
	equal(t, "with the close as the main window, and a name taken", later(r), []string{openAgainstPeers})
	r.Settings.Fit.ExPrice = dropoff.Open
	r.Settings.Gamma.Lines = nil
	r.Settings.Gamma.Quoted = []Quoted{{ID: fromShareFutures}}
	equal(t, "with the open, and an id taken", later(r), []string{closeAgainstPeers})
}

func TestAMissingLineIsNamed(t *testing.T) {
	own := LineSettings{Theta: "q", Distribution: full, Weight: 1, Retained: 0.1}
	with := func(lines ...LineSettings) *Result {
		r := blank(lines...)
		r.Settings.Gamma.Quoted = []Quoted{quote("q", 0.4)}
		r.lacks(Tax, saying("No tax.")...)
		r.lacks(Fit, saying("No fit.")...)
		return r
	}
	g, gaps, err := combine(with(own, LineSettings{Theta: "q", Distribution: "balance"}))
	equal(t, "the error", err, nil)
	equal(t, "the gaps", sentences(gaps...), []string{`The range lacks "q × balance". No tax.`})
	equal(t, "the weighted γ", g.Weighted, &gamma.Weighted{Gamma: 0.4})
	equal(t, "the retained θ", g.Lines[0].Retained, 0.1)

	lost := LineSettings{Name: "L", Theta: "dropoff", Distribution: "balance", Weight: 1}
	g, gaps, _ = combine(with(own, lost, LineSettings{Name: "M", Theta: "dropoff", Distribution: full}))
	equal(t, "the weighted γ, less a line", g.Weighted, nil)
	equal(t, "the gaps", sentences(gaps...), []string{
		`The range lacks "L" and "M". No fit.`,
		"There is no weighted γ, because a line that has weight is missing.",
	})

	_, _, err = combine(with(lost))
	equal(t, "with no line", fmt.Sprint(err), "no line of evidence can be had")
	_, _, err = combine(with(own, own))
	equal(t, "with one twice", fmt.Sprint(err), `two lines are named "q × full"`)
}

func TestFIsSetToOneOnlyForWantOfAny(t *testing.T) {
	r := withFit(blank())
	_, gaps, _ := combine(r)
	equal(t, "the last gap", sentences(gaps...)[len(gaps)-1], "No distribution rate could be had, so the default lines take F = 1, "+
		`and their γ is θ itself; "ingest tax" adds one.`)
	equal(t, "with tax", withTax(r).LacksDistribution(), false)
	equal(t, "with lines of its own", blank(LineSettings{}).LacksDistribution(), false)
}

func TestWhyAQuantityIsAbsentFromASectionThatIsNot(t *testing.T) {
	const uncovered = "The loaded figures do not cover the study's window, or lack a sector or year that it needs."
	for _, section := range []Section{Fit, Futures, Tax, Ownership} {
		equal(t, string(section), sentences(blank().whyPartial(section))[0], uncovered)
	}
	r := withTax(withFit(blank()))
	r.Dropoff.WarningDetails = saying("fit")
	r.Utilisation.Tax.WarningDetails = saying("tax")
	r.Utilisation.Ownership = &OwnershipResult{List: warning.ListOf(saying("owners")...)}
	r.Futures = &FuturesResult{List: warning.ListOf(saying("futures")...)}
	equal(t, "tax", sentences(r.whyPartial(Tax))[0], "Why: tax.")
	equal(t, "ownership", sentences(r.whyPartial(Ownership))[0], "Why: owners.")
	equal(t, "accounts", sentences(r.whyPartial(Accounts))[0], uncovered)

	equal(t, "the fit", sentences(r.whyPartial(Fit))[0], "Why: fit.")
	r.peerFits = map[string]WindowResult{closeAgainstPeers: {}, openAgainstPeers: {failure: errors.New("no opens")}}
	equal(t, "peers", sentences(r.whyPartial(Fit))[0], "Why: no opens.")
	r.Dropoff.ThetaOverA = nil
	equal(t, "both", sentences(r.whyPartial(Fit))[0], "Why: no opens; fit.")

	equal(t, "futures", sentences(r.whyPartial(Futures))[0], "Why: futures.")
	r.Futures.Shares = &futures.Result{WarningDetails: saying("shares")}
	r.Futures.Index = &futures.Result{WarningDetails: saying("index")}
	equal(t, "shares", sentences(r.whyPartial(Futures))[0], "Why: futures; shares.")
	r.Settings.Gamma.Lines = []LineSettings{{Theta: fromIndexFutures}}
	equal(t, "the index", sentences(r.whyPartial(Futures))[0], "Why: futures; shares; index.")
}

func TestWhatTheLinesNeed(t *testing.T) {
	all := []Section{Fit, Futures, Tax, Ownership, Accounts}
	equal(t, "before it is complete", Default().Needs(), all)
	equal(t, "by default", blank().Settings.Needs(), all)
	s := blank(
		LineSettings{Theta: "dropoff-ratio", Distribution: "accounts"},
		LineSettings{Theta: "ownership-simple-all", Distribution: "cumulative"},
		LineSettings{Theta: fromIndexFutures, Distribution: full},
		LineSettings{Theta: "investors-monkhouse-before-refunds", Distribution: "unknown"},
		LineSettings{Theta: fromShareFutures, Distribution: full},
	).Settings
	s.Gamma.Quoted = []Quoted{{ID: fromShareFutures}}
	equal(t, "with lines of its own", s.Needs(), []Section{Fit, Accounts, Ownership, Tax, Futures})
}

func TestWhichLinesAreValid(t *testing.T) {
	changed := func(change func(*Quoted)) []Quoted {
		q := quote("q", 0.4)
		change(&q)
		return []Quoted{q}
	}
	for _, c := range []struct {
		quoted   []Quoted
		theta, f string
		want     string // in the error, or "" for none
	}{
		{nil, "dropoff", "balance", ""},
		{[]Quoted{quote("q", -1)}, "q", full, ""},
		{[]Quoted{quote("q", 2)}, "dropoff", "q", ""},
		{[]Quoted{quote(fromShareFutures, 0.4)}, fromShareFutures, full, ""},
		{[]Quoted{quote("investors-mine", 0.4)}, "investors-mine", full, ""},
		{[]Quoted{quote("q", -1.01)}, "q", full, "has the value -1.01"},
		{[]Quoted{quote("q", 2.01)}, "q", full, "has the value 2.01"},
		{[]Quoted{quote("q", 0.4), quote("q", 0.5)}, "q", full, "already taken"},
		{[]Quoted{quote("dropoff", 0.4)}, "dropoff", full, "already taken"},
		{[]Quoted{quote("balance", 0.4)}, "dropoff", "balance", "already taken"},
		{[]Quoted{quote("q", 0.4)}, "dropoff", full, "count for nothing"},
		{changed(func(q *Quoted) { q.ID = "" }), "q", full, "needs an id"},
		{changed(func(q *Quoted) { q.Source = "" }), "q", full, "needs an id"},
		{changed(func(q *Quoted) { q.Value = nil }), "q", full, "needs an id"},
		{changed(func(q *Quoted) { q.Scope = gamma.Listed }), "q", full, ""},
		{changed(func(q *Quoted) { q.Scope = gamma.AllEquity }), "q", full, ""},
		{changed(func(q *Quoted) { q.Scope = "some" }), "q", full, "listed or all"},
		{changed(func(q *Quoted) { q.View = "" }), "q", full, "market-value or utilisation"},
		{nil, "other", full, "gamma.line theta"},
		{nil, "dropoff", "other", "gamma.line distribution"},
		{nil, "investors-simple", full, "needs [[utilisation.class]]"},
	} {
		s := blank(LineSettings{Theta: c.theta, Distribution: c.f}).Settings
		s.Gamma.Quoted = c.quoted
		err := s.validateLines()
		if (err == nil) != (c.want == "") || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s × %s: got %v, want %q", c.theta, c.f, err, c.want)
		}
	}
	s := Default()
	equal(t, "the defaults", s.validateLines(), nil)
	s.Gamma.Defaults = new(false)
	equal(t, "no line", fmt.Sprint(s.validateLines()), "gamma.default_lines is false, and there is no [[gamma.line]]")
}

func TestDistantPeriodsAreFlagged(t *testing.T) {
	year := func(y int) market.Date { return market.NewDate(y, 1, 1) }
	warnings := func(thetaFrom, thetaTo, fFrom, fTo market.Date) []string {
		lines := []gamma.Estimate{{Line: gamma.Line{
			Theta:        gamma.Quantity{From: thetaFrom, To: thetaTo},
			Distribution: gamma.Quantity{From: fFrom, To: fTo},
		}}}
		blank().warnOfLines(lines)
		return lines[0].Warnings
	}
	equal(t, "θ later", warnings(year(2010), year(2014), year(2000), year(2010)), []string{
		"the middles of the periods of θ (2010-01-01 to 2014-01-01) and F (2000-01-01 to 2010-01-01) are 7 years apart",
	})
	equal(t, "θ earlier", len(warnings(year(2000), year(2010), year(2010), year(2014))), 1)
	equal(t, "near", warnings(year(2008), year(2011), year(2000), year(2010)), nil)
	equal(t, "apart, which gamma itself flags", warnings(year(2011), year(2014), year(2000), year(2010)), nil)
	equal(t, "undated", warnings(0, year(2014), year(2000), year(2010)), nil)
}

func TestALineCarriesTheWarningsOfItsFit(t *testing.T) {
	r := withFit(blank(
		LineSettings{Theta: openAgainstPeers, Distribution: full},
		LineSettings{Theta: fromShareFutures, Distribution: full},
		LineSettings{Theta: fromIndexFutures, Distribution: full},
		LineSettings{Theta: "dropoff", Distribution: full},
	))
	theta := r.Dropoff.Theta
	r.peerFits = map[string]WindowResult{
		openAgainstPeers: {Result: dropoff.Result{Converged: true, Theta: theta, WarningDetails: saying("peers")}},
	}
	r.Futures = &FuturesResult{
		Shares: &futures.Result{Converged: true, Theta: theta, WarningDetails: saying("shares")},
		Index:  &futures.Result{Converged: true, Theta: theta, WarningDetails: saying("index")},
		List:   warning.ListOf(saying("both")...),
	}
	carried := func() (out []string) {
		g, _, _ := combine(r)
		for _, l := range g.Lines {
			out = append(out, strings.Join(l.Warnings, " "))
		}
		return out
	}
	r.Settings.Method = withWindows
	equal(t, "each", carried(), []string{"peers", "shares both", "index both", ""})
	r.Settings.Gamma.Quoted = []Quoted{quote(fromShareFutures, 0.4)}
	equal(t, "with one quoted", carried(), []string{"peers", "", "index both", ""})
	r.Settings.Method = firstMethod
	equal(t, "by the first method", carried(), []string{"", "", "", ""})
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
