package prices

import (
	"fmt"
	"math"
	"slices"

	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/prose"
)

// FuturesSection writes the chapter on futures. rest says where the rows are that a long table leaves out.
func FuturesSection(s *doc.Section, r *study.Result, rest string) {
	f := r.Futures
	if f == nil {
		return
	}
	sayAll(s, FuturesOpening(r))
	sayAll(s, "A future carries no dividend and no credit, so its discount to the share shows what the market pays for both. "+
		"The method follows Cannavan, Finn and Gray (2004).", tuningSentence(r.Settings.FuturesMethod()))
	s.Show(futuresTable(f), typesTable(r), tradeExclusionsTable(f, r.Settings.Futures.Exclusions))
	s.Draw(regionsChart(r)...)
	s.Subheading("The trades, and their limits")
	sayAll(s, futuresLimits(r)...)
	s.Show(tradeTable(f))
	details := []*doc.Table{carryTable(f)}
	if x := f.Examination; x != nil {
		details = append(details, clusteringTable(f.Shares, x), futuresYearsTable(x), futuresFirmsTable(f).First(5, rest))
	}
	s.Fold("Further checks on the futures", details...)
	s.Attach(words.Listing("Trades", doc.TableOf("trade-ledger", "Every trade", sections.FuturesFrame(&f.Ledger, r.Simulation))))
}

// separatesTheta reports whether a fit has a θ that is distinct from a.
func separatesTheta(fit *futures.Result) bool {
	return fit != nil && fit.Converged && fit.Theta != nil && !fit.Collinear
}

// isNearZero reports whether θ is small, and its interval includes zero but is not so wide as to say nothing.
func isNearZero(fit *futures.Result) bool {
	const small, widest = 0.1, 0.3
	if !separatesTheta(fit) || fit.Identification.HasFewFirms() || !fit.Theta.Covers(0) {
		return false
	}
	return math.Abs(fit.Theta.Value) <= small && *fit.Theta.High < widest
}

// FuturesOpening gives the finding on shares, or on the index where there are no trades on shares.
func FuturesOpening(r *study.Result) string {
	f := r.Futures
	subject := "Futures on shares"
	fit := f.OfLine()
	if fit == nil {
		subject = "Index futures"
		fit = f.Index
	}
	switch {
	case fit == nil:
		return "No regression can be fitted to the futures trades, so they give no θ."
	case !fit.Converged:
		return subject + " give no θ, because the regression did not converge."
	case !separatesTheta(fit) && fit.Package != nil:
		return subject + " value a fully franked dollar of dividend at " + withInterval(fit.Package) +
			". Their franking differs too little to give a θ."
	case !separatesTheta(fit):
		return subject + " give no θ, because none of their dividends is franked."
	}
	return prose.Joined(futuresFinding(r, subject, fit), typesSentence(f), roleSentence(r, lines.Derivatives))
}

func futuresFinding(r *study.Result, subject string, fit *futures.Result) string {
	theta := fit.Theta
	switch {
	case fit.Identification.HasFewFirms():
		return fmt.Sprintf("%s give θ = %s, but it rests on too few firms to rely on.", subject, words.Short(theta.Value))
	case isNearZero(fit):
		return fmt.Sprintf("%s put the value of a credit near zero: the 95%% interval for θ is %s. "+
			"On this evidence, the credits paid out add almost nothing to γ.", subject, words.ShortRange(*theta.Low, *theta.High))
	case theta.Covers(0):
		return subject + " give θ = " + withInterval(theta) + ", which is too imprecise to distinguish from zero."
	case !isPossible(theta.Value):
		return subject + " give θ = " + withInterval(theta) + ", which is outside 0 to 1 and so cannot be the value of a credit."
	}
	finding := subject + " value a dollar of credit at θ = " + withInterval(theta) + "."
	return prose.Joined(finding, gammaSentence(r, lines.Derivatives, theta.Value))
}

// typesSentence gives the fit on the drop-off sample's security types, where those are other trades.
func typesSentence(f *sections.FuturesResult) string {
	at := slices.IndexFunc(f.OtherTypes, func(other sections.FuturesOfTypes) bool { return other.OfSample })
	if at < 0 {
		return ""
	}
	fit := f.OtherTypes[at].Fit
	var finding string
	switch {
	case !separatesTheta(fit):
		finding = "there is no θ"
	case fit.Identification.HasFewFirms():
		finding = "θ rests on too few firms to rely on"
	case isNearZero(fit) && isNearZero(f.OfLine()):
		finding = "θ is also near zero"
	case isNearZero(fit):
		finding = "θ is near zero"
	default:
		finding = "θ is " + withInterval(fit.Theta)
	}
	return fmt.Sprintf("On %s, as in the drop-off sample, %s.", typesName(f.OtherTypes[at].SecurityTypes), finding)
}

// futuresLimits returns those limits of the method that apply to these trades.
func futuresLimits(r *study.Result) []string {
	limits := []string{"Dividends are assumed to be known in advance."}
	isCrossCheck := slices.ContainsFunc(evidenceRows(r, lines.Derivatives), func(row gamma.EvidenceRow) bool {
		return row.Theta.ID == lines.ShareFutures && row.Role == gamma.CrossCheck
	})
	if !isCrossCheck { // or else this is among the reasons that the chapter on the evidence gives
		limits = append(limits, "If the share's price is its close, and not its price at the moment of the trade, the discount is noisy.")
	}
	if r.Futures.Shares != nil {
		limits = append(limits, "The ASX adjusts option contracts for special dividends, "+
			"so the cash of a special dividend may not appear in the discount.")
	}
	hasCalls := slices.ContainsFunc(r.Futures.Ledger, func(e futures.Entry) bool {
		return e.Status == futures.StatusKept && e.Strike > 0
	})
	if hasCalls {
		limits = append(limits, "The trades include call options with a tiny strike price. Any that can be exercised early "+
			"(American calls) would be worth the share whatever it pays, and would pull a and θ toward zero.")
	}
	if r.Futures.Index != nil {
		limits = append(limits, "The index's dividends are estimated from its firms' dividends and market values.")
	}
	return limits
}
