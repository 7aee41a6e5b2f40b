package answer

import (
	"slices"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/dataquality"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
)

// unsafeFindings returns what makes the answer unsafe. Simulated data, too few firms, a data fault and a missing F
// must each have a place on the first page, so where all four hold, the first two share one.
func unsafeFindings(r *study.Result) []doc.Finding {
	hasFewFirms := restsOnFewFirms(r, mainRows(r, ""))
	others := slices.Concat(dataFault(r), missingDistribution(r))
	var all []doc.Finding
	if r.Simulated && hasFewFirms && len(others) > 1 {
		all = append(all, doc.Finding{
			Claim:   "The market data are simulated, and cover too few firms to rely on.",
			Chapter: words.DropoffChapter,
		})
		return slices.Concat(all, others, impossibleTheta(r))
	}
	if r.Simulated {
		all = append(all, doc.Finding{
			Claim:   "The market data are simulated.",
			Detail:  "They only illustrate the method.",
			Chapter: words.InputsChapter,
		})
	}
	if hasFewFirms {
		all = append(all, doc.Finding{Claim: "The market evidence rests on too few firms to rely on.", Chapter: marketChapter(r)})
	}
	return slices.Concat(all, others, impossibleTheta(r))
}

// marketChapter is the chapter that has the main evidence from prices.
func marketChapter(r *study.Result) string {
	if GivesMainEvidence(r, plan.Fit) {
		return words.DropoffChapter
	}
	return words.FuturesChapter
}

var figureSections = map[sample.Figure]plan.Section{
	sample.DropoffTheta:         plan.Fit,
	sample.FuturesTheta:         plan.Futures,
	sample.AccountsDistribution: plan.Accounts,
}

// dataFault speaks where leaving out suspect data moves a headline figure, or a fault is of a kind that biases θ.
func dataFault(r *study.Result) []doc.Finding {
	const seriousShift = 0.02
	found := doc.Finding{Claim: "A suspected fault in the data could change the answer.", Chapter: words.ChecksChapter}
	fault, _ := r.LargestFault(sample.DecisionGamma)
	if fault.Shift() < noticeable {
		fault, _ = r.LargestFault()
	}
	movesDecision := fault.Figure == sample.DecisionGamma && fault.Shift() >= noticeable
	movesFigure := movesDecision || fault.Shift() >= seriousShift
	if !movesFigure && !dataquality.HasBiasingFault(r) {
		return nil
	}
	reachesAnswer := movesDecision
	if !movesFigure {
		isStated := r.Decision() != nil && !slices.ContainsFunc(mainRows(r, ""), hasWeight)
		reachesAnswer = !isStated && restsOn(r, plan.Fit)
	} else if r.Decision() == nil {
		reachesAnswer = restsOn(r, figureSections[fault.Figure])
	}
	if !reachesAnswer {
		found.Claim = "A suspected fault in the data affects the evidence."
	}
	if movesFigure {
		without := "unknown"
		if fault.Without != nil {
			without = words.Short(*fault.Without)
		}
		found.Detail = "Without the suspect data, " + fault.Figure.Words() + " is " + without + "."
	}
	return []doc.Finding{found}
}

// missingDistribution speaks where F is 1 only because none was measured, unless the decision has an F of its own.
func missingDistribution(r *study.Result) []doc.Finding {
	if r.Gamma == nil || !r.LacksDistribution() || r.Gamma.Evidence.Distribution != nil {
		return nil
	}
	if !slices.ContainsFunc(mainRows(r, ""), setsFToOne) {
		return nil
	}
	return []doc.Finding{{
		Claim:   "No distribution rate is available.",
		Detail:  "Setting F to 1 overstates γ if companies retain credits.",
		Chapter: words.EvidenceChapter,
	}}
}

func impossibleTheta(r *study.Result) []doc.Finding {
	if !slices.ContainsFunc(answerRows(r), hasImpossibleTheta) {
		return nil
	}
	return []doc.Finding{{
		Claim:   "An estimate of θ is impossible.",
		Detail:  "A credit cannot be worth less than nothing, or more than its face value.",
		Chapter: words.EvidenceChapter,
	}}
}
