// Package answer has the first page of a report, the brief, and the chapters that lead from the evidence to one γ.
package answer

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/prose"
)

// The first page has room for this many findings, and this many words apart from the author's own text, the table and
// the figure. The findings that do not fit are listed in the chapter of limits.
const (
	mostFindings = 3
	mostWords    = 150
)

const definition = "γ is the share of company tax that shareholders get back as franking credits."

// Page is a document with only the first page, as it stands at a time. It must stay within [mostWords] and 12 numbers,
// so a new result belongs in its own chapter.
func Page(r *study.Result, now time.Time) *doc.Document {
	first, rest := rankedFindings(r, now)
	d := &doc.Document{
		Headline: headline(r),
		Answer:   append([]string{definition}, answerSentences(r)...),
		Findings: first,
	}
	if len(rest) > 0 {
		d.MoreLimits = doc.Finding{Detail: moreLimits(len(rest)) + " under", Chapter: words.LimitsChapter}
	}
	if r.Gamma != nil {
		d.Summary = partyTable(r)
		d.Figure = evidenceFigure(r)
	}
	if decision := r.Decision(); decision != nil {
		d.Reason = paragraphs(decision.Reason)
	}
	return d
}

// pageWords is the most words that the first page can have with some findings.
func pageWords(r *study.Result, findings []doc.Finding) int {
	const (
		frameWords  = 20 // the default title, the date, the findings' heading and the count of other limits
		bannerWords = 10 // that mark a simulated market
		linkWords   = 3  // the longest name of a chapter that a finding links to
	)
	text := append([]string{headline(r), definition}, answerSentences(r)...)
	for _, f := range findings {
		text = append(text, f.String())
	}
	count := frameWords + linkWords*len(findings) + len(strings.Fields(strings.Join(text, " ")))
	if r.Simulated {
		count += bannerWords
	}
	return count
}

// paragraphs splits a user's text at its blank lines.
func paragraphs(text string) []string { return settings.ReportSettings{Preface: text}.Paragraphs() }

func moreLimits(n int) string {
	verb := " are listed"
	if n == 1 {
		verb = " is listed"
	}
	return prose.Capitalised(words.Spelled(n, "more limit")) + verb
}

// headline is the answer in one line. Where F is 1 only because none was measured, the figure is θ and not γ.
func headline(r *study.Result) string {
	if r.Gamma == nil {
		return "No estimate of γ"
	}
	if d := r.Decision(); d != nil {
		return "γ = " + words.Short(d.Gamma)
	}
	main := r.Gamma.Main.Overall
	if isThetaOnly(r) {
		return "θ = " + words.ShortRange(main.Low, main.High)
	}
	return "γ = " + words.ShortRange(main.Low, main.High)
}

func isThetaOnly(r *study.Result) bool { return r.LacksDistribution() && allSetFToOne(mainRows(r, "")) }

func answerSentences(r *study.Result) []string {
	if r.Gamma == nil {
		return append([]string{"There is not enough data to estimate it."}, distributionSentences(r.Utilisation)...)
	}
	d := r.Decision()
	switch {
	case d == nil:
		return rangeSentences(r)
	case d.FromLines:
		return []string{"The decision is a weighted mean of the estimates below" + restsOnClause(r) + "."}
	case d.Distribution == nil:
		return []string{"The decision states γ directly, and the evidence below is for comparison."}
	}
	return []string{productSentence(*d), sourceSentence(r, *d)}
}

// distributionSentences give F, where there is no θ to multiply it by.
func distributionSentences(u sections.Utilisation) []string {
	const sentence = "%s show that companies pay out %s of their credits."
	switch {
	case u.Accounts != nil && u.Accounts.Pooled.Rate != nil:
		return []string{fmt.Sprintf(sentence, "Company accounts", doc.Share.Format(*u.Accounts.Pooled.Rate))}
	case u.Tax != nil && u.Tax.Balance.DistributionRate != nil:
		return []string{fmt.Sprintf(sentence, "Tax statistics", doc.Share.Format(*u.Tax.Balance.DistributionRate))}
	}
	return nil
}

// rangeSentences give each view's main range. With one view, that is the headline's, and is not repeated.
func rangeSentences(r *study.Result) []string {
	product := "It is the share of credits paid out (F) times their value (θ)."
	if allSetFToOne(mainRows(r, "")) {
		product = "It is the share of credits paid out (F), here set to 1, times their value (θ)."
	}
	market := r.Gamma.Main.MarketValue
	use := r.Gamma.Main.Utilisation
	switch {
	case use == nil:
		return []string{product, "This estimate rests on what the market pays for credits."}
	case market == nil:
		return []string{product, "This estimate rests on how many credits investors can use."}
	}
	both := fmt.Sprintf("What the market pays gives %s; what investors can use gives %s.",
		words.ShortRange(market.Low, market.High), words.ShortRange(use.Low, use.High))
	return []string{product, both}
}

// productSentence gives a decision's F and θ, and says whatever keeps γ from being just their product.
func productSentence(d gamma.Decision) string {
	theta := "a value per credit"
	isOtherView := func(w gamma.Weighting) bool { return w.Share > 0 && w.View != gamma.Utilisation }
	if !slices.ContainsFunc(d.ThetaWeights, isOtherView) {
		theta = "a utilisation rate"
	}
	s := fmt.Sprintf("The decision is a distribution rate (F) of %s times %s (θ) of %s",
		words.Short(*d.Distribution), theta, words.Short(*d.Theta))
	if d.Retained != 0 {
		s += ", plus retained credits"
	}
	if d.Gamma != d.Product() {
		s += ", rounded"
	}
	return s + "."
}

// sourceSentence says what evidence a decision's F and θ rest on.
func sourceSentence(r *study.Result, d gamma.Decision) string {
	f := sourcesOf(r, d.DistributionWeights)
	theta := sourcesOf(r, d.ThetaWeights)
	switch {
	case f == "" && theta == "":
		return "Both are stated, not estimated."
	case f == "":
		return "F, the share of credits paid out, is stated; θ, their value, rests on " + theta + "."
	case theta == "":
		return "F, the share of credits paid out, rests on " + f + "; θ, their value, is stated."
	case f == theta:
		return "F, the share of credits paid out, and θ, their value, both rest on " + f + "."
	}
	return "F, the share of credits paid out, rests on " + f + "; θ, their value, on " + theta + "."
}

// restsOnClause names the evidence behind a weighted mean of lines.
func restsOnClause(r *study.Result) string {
	var weights []gamma.Weighting
	for _, row := range r.Gamma.Evidence.Rows {
		weights = append(weights, gamma.Weighting{Quantity: row.Theta, Share: row.Share})
	}
	return ", resting on " + sourcesOf(r, weights)
}
