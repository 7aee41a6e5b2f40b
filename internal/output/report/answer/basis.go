package answer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
	"example.com/gamma/regress"
	"example.com/gamma/utilisation"
)

// This file has what the first page says of the basis of a range: its ends, years and F, and its age.

// basisSentences follow the sentence that gives a view's range.
func basisSentences(g *gamma.Result, v view) string {
	sentences := []string{endsSentence(g, v), yearsSentence(v), fullSentence(v)}
	return strings.Join(slices.DeleteFunc(sentences, func(s string) bool { return s == "" }), " ")
}

func endsSentence(g *gamma.Result, v view) string {
	name := func(line string) string {
		if hasNoWeight(g, line) {
			return "“" + line + "” (which has no weight)"
		}
		return "“" + line + "”"
	}
	if len(v.lines) == 1 {
		return "Its one line is " + name(v.LowLine) + "."
	}
	if words.Span(v.Range) == doc.Ratio.Format(v.Low) {
		return "All its lines give that figure."
	}
	return name(v.LowLine) + " sets the low end, and " + name(v.HighLine) + " the high."
}

// hasNoWeight reports whether the study weights the evidence, and gives that line none.
func hasNoWeight(g *gamma.Result, name string) bool {
	d := g.Decision
	line := g.Lines[slices.IndexFunc(g.Lines, func(l gamma.Estimate) bool { return l.Name == name })]
	if d == nil || d.FromLines {
		return g.Weighted != nil && line.Weight == 0
	}
	isFigure := func(w gamma.Weighting) bool { return w.ID != "" }
	isOwn := func(w gamma.Weighting) bool { return w.ID == line.Theta.ID && w.Share > 0 }
	return slices.ContainsFunc(d.ThetaWeights, isFigure) && !slices.ContainsFunc(d.ThetaWeights, isOwn)
}

func monthOf(d market.Date) string { return d.Time().Format("January 2006") }

// yearsOf returns the months that some figures cover, or "" unless every one is dated.
func yearsOf(figures []gamma.Quantity) string {
	var from, to []market.Date
	for _, q := range figures {
		if q.From == 0 || q.To == 0 {
			return ""
		}
		from = append(from, q.From)
		to = append(to, q.To)
	}
	first := monthOf(slices.Min(from))
	last := monthOf(slices.Max(to))
	if first == last {
		return first
	}
	return first + " to " + last
}

// distributionsUsed lists each F once, with its years, which are given once where all have the same.
func distributionsUsed(v view) string {
	var values, dated, years []string
	for _, l := range v.lines {
		f := doc.Ratio.Format(l.Distribution.Value)
		own := yearsOf([]gamma.Quantity{l.Distribution})
		if !slices.Contains(values, f) {
			values = append(values, f)
			years = append(years, own)
			dated = append(dated, strings.TrimSuffix(f+" ("+own+")", " ()"))
		}
	}
	if len(slices.Compact(years)) == 1 && years[0] != "" {
		return strings.Join(values, " or ") + " (" + years[0] + ")"
	}
	return strings.Join(dated, " or ")
}

func yearsSentence(v view) string {
	var thetas []gamma.Quantity
	for _, l := range v.lines {
		thetas = append(thetas, l.Theta)
	}
	s := "The F used is " + distributionsUsed(v) + "."
	if v.takesFullDistribution() {
		s = ""
	}
	if years := yearsOf(thetas); years != "" {
		s = strings.TrimSpace("Its data on θ cover " + years + ". " + s)
	}
	return s
}

// isRedemptionOverTax is false for a redemption rate that a study pairs with any F but that of its own measure.
func isRedemptionOverTax(l gamma.Estimate) bool {
	return l.Theta.Redemption && l.Distribution.ID == l.Theta.Measure
}

// atFullDistribution returns a line's γ with F = 1, where no credit is retained. That of redemption is R/T.
func atFullDistribution(l gamma.Estimate) float64 {
	if isRedemptionOverTax(l) {
		return l.Distribution.Value * l.Theta.Value
	}
	return l.Theta.Value
}

func fullSentence(v view) string {
	if v.takesFullDistribution() {
		return ""
	}
	var values []float64
	for _, l := range v.lines {
		values = append(values, atFullDistribution(l))
	}
	s := "At F = 1 it would be " + words.Between(slices.Min(values), slices.Max(values))
	if slices.ContainsFunc(v.lines, isRedemptionOverTax) {
		return s + "; redemption stays at credits redeemed over tax paid."
	}
	return s + "."
}

// agreementSentence says whether the market's lines measure one θ.
func agreementSentence(r *study.Result) string {
	t := r.Gamma.Together
	if t == nil {
		return untestedSentence(r)
	}
	var named []string
	for i, id := range t.IDs {
		named = append(named, doc.Ratio.Format(t.Theta[i])+" "+lines.Lookup(r.Settings, id).Compared)
	}
	test := fmt.Sprintf("θ is %s (Q = %.1f on %s of freedom, p %s)",
		words.Listed(named), t.Q, words.Counted(t.DF, "degree"), pValue(t.P))
	if viewOf(r.Gamma, gamma.MarketValue).restsOnFewFirms(r) {
		return "Too few firms stand behind the market's lines to test whether they agree."
	}
	if t.Rejects() {
		return "The market's lines do not agree: " + test + ". They measure different things, so no pooled θ is given."
	}
	return "The market's lines agree within their errors: " + test + "."
}

func pValue(p float64) string {
	if shown, isBound := strings.CutPrefix(doc.Probability.Format(p), "<"); isBound {
		return "< " + shown
	}
	return "= " + doc.Probability.Format(p)
}

func untestedSentence(r *study.Result) string {
	if r.Gamma.Choices == nil || len(viewOf(r.Gamma, gamma.MarketValue).lines) < 2 {
		return ""
	}
	if r.Dropoff != nil && r.Settings.Fit.Estimator == regress.LAD {
		return "Whether the market's lines agree is not tested, since LAD gives no joint errors."
	}
	return "Whether the market's lines agree is not tested, since the joint errors of two of them cannot be had."
}

// ageSentence says when the data behind each family of lines end, and those behind the decision.
func ageSentence(r *study.Result, now time.Time) string {
	kindOf := func(q gamma.Quantity) string {
		e := lines.Lookup(r.Settings, q.ID)
		if e.Family == lines.Quoted {
			return "the figure " + q.Source
		}
		return evidenceWords[e.Section]
	}
	dated := slices.DeleteFunc(figuresUsed(r), func(q gamma.Quantity) bool { return kindOf(q) == "" || q.To == 0 })
	var parts []string
	for _, figures := range lists.GroupBy(dated, kindOf) {
		last := slices.MaxFunc(figures, func(a, b gamma.Quantity) int { return cmp.Compare(a.To, b.To) })
		parts = append(parts, fmt.Sprintf("%s in %s (%s)", kindOf(last), monthOf(last.To), ago(last.To, now)))
	}
	if parts == nil {
		return ""
	}
	return "The evidence used ends for " + words.Listed(parts) + "."
}

// undatedSentence names the quoted figures that the decision rests on, and whose age is not known.
func undatedSentence(r *study.Result) string {
	var names []string
	for _, q := range decisionFigures(r) {
		if lines.Lookup(r.Settings, q.ID).Family == lines.Quoted && q.To == 0 {
			names = append(names, "“"+q.ID+"” ("+q.Source+")")
		}
	}
	if names == nil {
		return ""
	}
	return "The decision rests on " + words.Listed(names) + ", whose age the study does not give."
}

var evidenceWords = map[plan.Section]string{
	plan.Fit:       "share prices",
	plan.Futures:   "futures",
	plan.Tax:       "tax statistics",
	plan.Ownership: "ownership",
	plan.Accounts:  "company accounts",
}

func ago(end market.Date, now time.Time) string {
	years := int(math.Round(float64(market.DateOf(now)-end) / 365.25))
	if years < 1 {
		return "under a year ago"
	}
	return words.Counted(years, "year") + " ago"
}

// latestOwnership returns the latest quarter that is loaded, with each θ of it by id.
func latestOwnership(r *study.Result) (latest market.Quarter, thetas map[string]float64) {
	o := r.Utilisation.Ownership
	if o == nil {
		return 0, nil
	}
	latest = o.Quarters[len(o.Quarters)-1].Quarter
	thetas = map[string]float64{}
	for _, share := range utilisation.Ranges(o.Quarters, latest, latest) {
		thetas[lines.OwnershipID(share.Measure)] = share.Mean
	}
	return latest, thetas
}

// latestOwnershipSentence gives the latest quarter, where the lines do not take just that one.
func latestOwnershipSentence(r *study.Result) string {
	latest, thetas := latestOwnership(r)
	var now, used []float64
	for _, l := range r.Lines() {
		isOwnership := lines.Lookup(r.Settings, l.Theta.ID).Section == plan.Ownership
		if theta, has := thetas[l.Theta.ID]; has && isOwnership && l.Theta.From <= (latest-1).End() {
			now = append(now, theta)
			used = append(used, l.Theta.Value)
		}
	}
	if now == nil {
		return ""
	}
	return fmt.Sprintf("In its latest quarter, to %s, ownership gives a θ of %s, where the lines use %s.",
		monthOf(latest.End()),
		words.Between(slices.Min(now), slices.Max(now)), words.Between(slices.Min(used), slices.Max(used)))
}
