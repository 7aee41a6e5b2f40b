// Package lines knows each θ and distribution rate F by its id, and pairs them into lines of evidence. A new one
// is an entry in the table, and the function that computes it.
package lines

import (
	"cmp"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
)

// Family is a way to estimate θ, as data/published.toml names it.
type Family string

// The families. An F that is built in has none.
const (
	DropOff     Family = "drop-off"
	Derivatives Family = "derivatives"
	Utilisation Family = "utilisation"
	Quoted      Family = "quoted"
)

// Entry is all that is known of a θ or an F before there is any evidence.
type Entry struct {
	ID      string
	Label   string     // of its default line, if it has one
	View    gamma.View // empty for an F
	Scope   gamma.Scope
	Family  Family
	Section plan.Section // that gives it; none if it needs no data
	// Since is the method that introduced it, if not the first. Such a line follows the study's own, so that
	// those keep their places. Studies were free to use its id, so a quoted figure of that id wins.
	Since release.Method
	// Compared says where it is measured, if it is in the joint test of whether the market's lines agree.
	Compared string

	name     string                     // of the figure, where that is not its Label
	short    string                     // a plain name for a chart's column of names
	pairing  []string                   // its default F: the first of these that the run has, or else the last
	isWanted func(Inputs, Figures) bool // whether this run takes the default line; nil for always
	window   dropoff.Window             // in which the main specification must be fitted for it, if any
	constant dropoff.Constant           // with which it must be fitted, if not its own
	compute  computation
	// whyCrossCheck is set for a θ that is a cross-check by default, and gives the reason.
	whyCrossCheck func(Inputs) string
}

// The ids that other code names.
const (
	MainTheta    = "dropoff"
	RiskTheta    = "dropoff-risk"
	ShareFutures = "futures"
	IndexFutures = "futures-index"
	Full         = "full"
	Cumulative   = "cumulative"

	controlled = "dropoff-controlled"

	balance  = "balance"
	dividend = "dividend"
	accounts = "accounts"
)

// The distribution rates nearest in scope to a θ, best first.
var (
	listedF    = []string{accounts, balance, dividend, Full}
	allEquityF = []string{balance, dividend, accounts, Full}
)

// table has every θ and F that is built in. Default lines come in this order.
var table = []Entry{
	mainFit(MainTheta, "Drop-off θ", func(d *sections.Dropoff) *dropoff.Estimate { return d.Theta }).
		withShortName("Drop-off"),
	mainFit("dropoff-ratio", "Drop-off θ/a", func(d *sections.Dropoff) *dropoff.Estimate { return d.ThetaOverA }).
		withShortName("Drop-off, relative to cash (θ/a)"),
	inWindow("dropoff-close-peers", "Drop-off θ, close against peers", "from closing prices", dropoff.ClosePeers).
		withShortName("Drop-off, against other firms"),
	inWindow("dropoff-open-peers", "Drop-off θ, open against peers", "from opening prices", dropoff.OpenPeers).
		withShortName("Drop-off at the open").
		asCrossCheck(whyOpenIsCrossCheck),
	controlledFit(controlled).withShortName("Drop-off, the study's specification"),
	futuresOn(ShareFutures, "Futures θ", futures.Share).withShortName("Futures").asCrossCheck(whyFuturesAreCrossCheck),
	futuresOn(IndexFutures, noLine, futures.Index).withShortName("Index futures"),

	redemption(balance, "Redemption, balance measure"),
	redemption(dividend, "Redemption, dividend measure"),

	ownership("refined", gamma.AllEquity, "Ownership, refined"),
	ownership("refined", gamma.Listed, "Listed ownership, refined"),
	ownership("simple", gamma.AllEquity, "Ownership, simple"),
	ownership("simple", gamma.Listed, "Listed ownership, simple"),
	ownership("refined-with-government", gamma.AllEquity, noLine),
	ownership("refined-with-government", gamma.Listed, noLine),
	ownership("simple-without-government", gamma.AllEquity, noLine),
	ownership("simple-without-government", gamma.Listed, noLine),

	investors("simple", "Investor classes, simple", func(i investorRates) float64 { return i.After.Simple }),
	investors("simple-before-refunds", noLine, func(i investorRates) float64 { return i.Before.Simple }),
	investors("wealth-weighted", "Investor classes, wealth-weighted",
		func(i investorRates) float64 { return i.After.WealthWeighted }),
	investors("wealth-weighted-before-refunds", noLine,
		func(i investorRates) float64 { return i.Before.WealthWeighted }),
	investors("monkhouse", "Investor classes, monkhouse", func(i investorRates) float64 { return i.After.Market }),
	investors("monkhouse-before-refunds", noLine, func(i investorRates) float64 { return i.Before.Market }),

	withRiskConstant(RiskTheta, "Drop-off θ, with the risk constant").withShortName("Drop-off, allowing for risk"),

	distribution(balance, "Balance measure", gamma.AllEquity, plan.Tax, distributionRate(balance)),
	distribution(dividend, "Dividend measure", gamma.AllEquity, plan.Tax, distributionRate(dividend)),
	distribution(Cumulative, "Balance, since 1987", gamma.AllEquity, plan.Tax, cumulativeRate),
	distribution(accounts, "Company accounts", gamma.Listed, plan.Accounts, accountsRate),
	distribution(Full, "All paid out", "", "", fullDistribution),
}

// noLine is the label of a θ that only a study's own line takes.
const noLine = ""

// Table returns every θ and F that is built in.
func Table() []Entry { return slices.Clone(table) }

// IsTheta reports whether it is a θ, and not an F.
func (e Entry) IsTheta() bool { return e.View != "" }

// Name names the figure for people.
func (e Entry) Name() string { return cmp.Or(e.name, e.Label) }

// ShortName names the figure in plain words, briefly enough for a chart.
func (e Entry) ShortName() string { return cmp.Or(e.short, e.Name()) }

func (e Entry) withShortName(short string) Entry {
	e.short = short
	return e
}

func (e Entry) asCrossCheck(why func(Inputs) string) Entry {
	e.whyCrossCheck = why
	return e
}

func (e Entry) isLater() bool { return !e.Since.IsFirst() }

// Lookup returns what an id means in a study: its own quoted figure, or else one that is built in. The entry of an
// unknown id is empty.
func Lookup(s settings.Study, id string) Entry {
	for _, q := range s.Gamma.Quoted {
		if q.ID == id {
			return Entry{ID: id, View: q.View, Scope: q.Scope, Family: Quoted, name: "Quoted: " + id}
		}
	}
	return builtIn(id)
}

func builtIn(id string) Entry {
	for _, e := range table {
		if e.ID == id {
			return e
		}
	}
	return Entry{}
}

// Needs returns the sections behind the study's lines of evidence. With none, it needs no database.
func Needs(s settings.Study) (needed []plan.Section) {
	if s.Gamma.Defaults == nil || *s.Gamma.Defaults {
		return allSections()
	}
	for _, id := range s.NamedIDs() {
		needed = append(needed, Lookup(s, id).Section)
	}
	return slices.DeleteFunc(needed, func(s plan.Section) bool { return s == "" })
}

func allSections() (all []plan.Section) {
	for _, e := range table {
		if e.Section != "" && !slices.Contains(all, e.Section) {
			all = append(all, e.Section)
		}
	}
	return all
}

// Windows returns those in which the study's lines need the main specification fitted.
func Windows(s settings.Study) (windows []dropoff.Window) {
	for _, e := range table {
		if e.window != "" && s.Method.Includes(e.Since) && (*s.Gamma.Defaults || s.Uses(e.ID)) {
			windows = append(windows, e.window)
		}
	}
	return windows
}

// SampledIDs returns the estimates whose firms' influences are needed: those of the joint test, and the main θ or
// the θ with the risk constant if someone gives it weight.
func SampledIDs(s settings.Study) (ids []string) {
	hasWeight := func(id string) bool {
		return slices.ContainsFunc(s.Judgements(), func(j settings.Judgement) bool { return j.Theta.ByID[id] > 0 })
	}
	for _, e := range table {
		isWeightedFit := (e.ID == MainTheta || e.ID == RiskTheta) && hasWeight(e.ID)
		if (e.Compared != "" || isWeightedFit) && !s.Quotes(e.ID) {
			ids = append(ids, e.ID)
		}
	}
	return ids
}

// Spec returns the specification behind a θ from drop-offs.
func (e Entry) Spec(main dropoff.Spec) dropoff.Spec {
	main.Constant = cmp.Or(e.constant, main.Constant)
	if e.window == "" {
		return main
	}
	return main.In(e.window)
}
