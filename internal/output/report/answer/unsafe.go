package answer

import (
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/evidence"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/dataquality"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
)

// unsafeFindings returns what makes the answer unsafe. Simulated data, too few firms, a data fault and a missing F
// must each have a place on the first page, so where all four hold, the first two share one.
func unsafeFindings(r *study.Result) []doc.Finding {
	hasFewFirms := restsOnFewFirms(r, mainRows(r, ""))
	others := slices.Concat(dataFault(r), missingDistribution(r), fewAccounts(r))
	var all []doc.Finding
	if r.Simulated && hasFewFirms && len(others) > 1 {
		all = append(all, doc.Finding{
			Claim:   simulatedData(r) + " are simulated, and the market evidence rests on too few firms.",
			Chapter: words.DropoffChapter,
		})
		return slices.Concat(all, others, impossibleTheta(r))
	}
	if r.Simulated {
		all = append(all, doc.Finding{
			Claim:   simulatedData(r) + " are simulated.",
			Detail:  "They only illustrate the method.",
			Chapter: words.InputsChapter,
		})
	}
	if hasFewFirms {
		all = append(all, doc.Finding{Claim: "The market evidence rests on too few firms to rely on.", Chapter: marketChapter(r)})
	}
	return slices.Concat(all, others, impossibleTheta(r))
}

// simulatedData names the inputs that are simulated, as the subject of a sentence.
func simulatedData(r *study.Result) string {
	hasAccounts := restsOn(r, plan.Accounts) && r.Simulates(evidence.Accounts)
	hasMarket := r.Simulates(evidence.Dividends) || r.Simulates(evidence.EventTable)
	switch {
	case hasMarket && hasAccounts:
		return "The market data and accounts"
	case hasMarket:
		return "The market data"
	case r.Simulates(evidence.Accounts):
		return "The company accounts"
	}
	return "Some of the data"
}

func fewAccounts(r *study.Result) []doc.Finding {
	if !restsOn(r, plan.Accounts) || !r.Utilisation.Accounts.HasFewFirms() {
		return nil
	}
	return []doc.Finding{{Claim: "F rests on the accounts of too few firms to rely on.", Chapter: words.DistributionChapter}}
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
	biasing, hasBiasing := dataquality.BiasingFault(r)
	if !movesFigure && !hasBiasing {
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
	} else {
		found.Detail = "The check for “" + biasing.Check.Words() + "” found it."
	}
	return []doc.Finding{found}
}

// missingDistribution speaks where the answer takes F to be 1, and none was measured.
func missingDistribution(r *study.Result) []doc.Finding {
	if r.Gamma == nil || !r.LacksDistribution() {
		return nil
	}
	if !slices.ContainsFunc(answerDistributions(r), func(f gamma.Quantity) bool { return f.ID == lines.Full }) {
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
