package dataquality

import (
	"fmt"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/support/prose"
)

// visible is the smallest move that two decimals would show.
const visible = 0.005

// Opening says in a sentence or two whether any suspect data matter to the result. It is "" if no check ran.
func Opening(r *study.Result) string {
	open := r.OpenFindings()
	switch {
	case r.Checks == nil:
		return ""
	case len(r.Checks) == 0:
		return "The data checks found nothing suspect."
	case len(open) == 0:
		return "The data checks found " + words.Counted(len(r.Checks), "suspected fault") + ". " + noneOpen(r.Checks)
	}
	count := "The data checks found " + words.Counted(len(open), "suspected fault") + " that could affect the results."
	return strings.Join(slices.Concat(biasSentence(open), []string{count}, effectSentence(r)), " ")
}

// effectSentence gives the largest effect on a headline estimate, or nothing if no effect on one was measured.
func effectSentence(r *study.Result) []string {
	fault, isMoved := r.LargestFault()
	if fault.Shift() >= visible {
		return []string{faultSentence(r, fault)}
	}
	isUnmeasured := func(f sample.Finding) bool { return len(f.Effects()) == 0 }
	open := r.OpenFindings()
	switch {
	case !isMoved && !slices.ContainsFunc(open, func(f sample.Finding) bool { return f.Events > 0 }):
		return nil
	case slices.ContainsFunc(open, isUnmeasured):
		return []string{"None whose effect can be measured moves a headline estimate by as much as 0.01."}
	}
	return []string{"Leaving out the suspect data moves no headline estimate by as much as 0.01."}
}

// biasSentence names the checks whose faults matter whatever their measured effect, or nothing if there are none.
func biasSentence(open []sample.Finding) []string {
	var checks []string
	for _, found := range byCheck(open) {
		if !found[0].Check.IsOfAccounts() && slices.ContainsFunc(found, isBiasing) {
			checks = append(checks, found[0].Check.Words())
		}
	}
	if checks == nil {
		return nil
	}
	const format = "The data may have a fault that biases the estimates (%s), and should be checked."
	return []string{fmt.Sprintf(format, strings.Join(checks, "; "))}
}

func noneOpen(findings []sample.Finding) string {
	accepted := len(slices.DeleteFunc(slices.Clone(findings), func(f sample.Finding) bool { return !f.Accepted }))
	switch accepted {
	case 0:
		return "No estimate depends on the suspect data."
	case len(findings):
		return "The study has accepted or excluded the suspect data."
	}
	return "The study has accepted or excluded " + doc.Whole(accepted).String() + ", and no estimate depends on the rest."
}

// describe names a fault within a sentence, such as "the finding on GCL 2012-06-18 (large fall)".
func describe(fault study.Fault) string {
	first := fault.Findings[0]
	switch {
	case len(fault.Findings) > 1:
		return fmt.Sprintf("the %d findings of the “%s” check", len(fault.Findings), first.Check.Words())
	case first.Check.IsOfAccounts():
		return fmt.Sprintf("the suspect accounts of %s for %s", first.Code, first.Date.IncomeYear())
	case first.Subject() == "":
		return fmt.Sprintf("the finding of the “%s” check", first.Check.Words())
	}
	return fmt.Sprintf("the finding on %s (%s)", first.Subject(), first.Check.Words())
}

// leftOut says which data an effect leaves out.
func leftOut(fault study.Fault) string {
	if !fault.Findings[0].Check.IsOfAccounts() {
		return "the suspect data"
	}
	if len(firmsNamed(fault.Findings)) > 1 {
		return "those firms"
	}
	return "that firm"
}

// faultSentence gives the largest fault's effect, and its effect on the decision if that is another figure.
func faultSentence(r *study.Result, fault study.Fault) string {
	lead := "The largest effect comes from"
	if len(r.OpenFindings()) == 1 {
		lead = "It is"
	}
	sentence := fmt.Sprintf("%s %s: without %s, %s.",
		lead, describe(fault), leftOut(fault), wouldBe(fault.Effect, words.TwoPlaces))
	if r.Decision() == nil || fault.Figure == sample.DecisionGamma {
		return sentence
	}
	onGamma, _ := r.LargestFault(sample.DecisionGamma)
	switch {
	case onGamma.Shift() < visible:
		return sentence + " No finding moves the decision's γ by as much as 0.01."
	case describe(onGamma) == describe(fault):
		return sentence + " Before any rounding, " + wouldBe(onGamma.Effect, words.TwoPlaces) + "."
	}
	return sentence + " Without " + describe(onGamma) + ", " + wouldBe(onGamma.Effect, words.TwoPlaces) + " before any rounding."
}

// gridSentence warns where a fault moves the other specifications more than it moves the headline estimates.
func gridSentence(r *study.Result) string {
	fault, _ := r.LargestFault(sample.GridTheta)
	headline, _ := r.LargestFault()
	if r.Grid == nil || fault.Shift() < noteworthy || fault.Shift() <= headline.Shift() {
		return ""
	}
	return fmt.Sprintf("The other specifications are more sensitive to suspect data. Without %s, %s.",
		describe(fault), wouldBe(fault.Effect, words.TwoPlaces))
}

// routeWords say how a finding reaches the result, for one whose effect is not measured.
var routeWords = map[sample.Route]string{
	sample.ThroughSample:     "which dividends are in the sample",
	sample.ThroughFutures:    "the futures",
	sample.ThroughAccounts:   "the accounts",
	sample.ThroughGrid:       "the samples with looser filters",
	sample.ThroughWindows:    "the longer windows",
	sample.ThroughPlacebo:    "the placebo test",
	sample.ThroughVolatility: "the measures of volatility",
	sample.ThroughPeers:      "the benchmark return of other firms",
}

func routesInWords(findings ...sample.Finding) []string {
	var routes []string
	for _, f := range findings {
		for _, route := range f.Routes {
			if !slices.Contains(routes, routeWords[route]) {
				routes = append(routes, routeWords[route])
			}
		}
	}
	return routes
}

// visibleEffects words the effects that two decimals would show.
func visibleEffects(effects []sample.Effect) string {
	var clauses []string
	for _, e := range effects {
		if e.Shift() >= visible {
			e.Spec = nil // too long for a cell
			clauses = append(clauses, wouldBe(e, words.TwoPlaces))
		}
	}
	if clauses == nil {
		return "no estimate would move by 0.01"
	}
	return strings.Join(clauses, "; ")
}

func effectInWords(f sample.Finding) string {
	if effects := f.Effects(); len(effects) > 0 {
		return visibleEffects(effects)
	}
	if routes := routesInWords(f); routes != nil {
		return "not measured; it could affect " + words.Listed(routes)
	}
	return "not measured"
}

// directFindingsTable lists the findings that affect the dividends, trades or accounts behind an estimate.
func directFindingsTable(direct []sample.Finding) *doc.Table {
	const mostShown = 6
	t := doc.NewTable("findings", "Suspected faults that bear directly on an estimate")
	leading, rest := leadingOfEachCheck(direct)
	for _, f := range slices.Concat(leading, rest) {
		finding := prose.Sentence(f.Message)
		if f.Check.IsOfAccounts() { // the message names the year
			finding = f.Code + ": " + f.Message + "."
		} else if f.Subject() != "" {
			finding = f.Subject() + ": " + f.Message + "."
		}
		row := t.NewRow()
		row.Put("Check", explainedKindCell(t, f.Check))
		row.Put("Finding", doc.Text(finding))
		row.Put("Without the suspect data", doc.Text(prose.Sentence(effectInWords(f))))
	}
	return t.First(min(mostShown, len(leading)), words.InWorkbook)
}

func checksTogetherTable(open []sample.Finding) *doc.Table {
	t := doc.NewTable("findings-together", "Findings of one check, left out together")
	for _, found := range byCheck(open) {
		together := found[0].Together
		if together == nil {
			continue
		}
		effect := prose.Sentence(visibleEffects(together.Effects()))
		if found[0].Date == 0 && together.ThetaWithoutFirms != nil && together.FirmEvents > together.Events {
			theta := words.TwoPlaces(*together.ThetaWithoutFirms)
			effect += " Without every dividend of those firms, the drop-off's θ would be " + theta + "."
		}
		row := t.NewRow()
		row.Put("Check", kindCell(found[0].Check))
		row.Put("Findings", doc.Whole(len(found)))
		row.Put("Without all the suspect data", doc.Text(effect))
		noteFirms(t, found)
	}
	return t
}

// indirectSentence counts the findings that affect only an average of many returns, or the placebo.
func indirectSentence(indirect []sample.Finding) string {
	var checks []string
	for _, found := range byCheck(indirect) {
		checks = append(checks, found[0].Check.Words())
	}
	const format = "%s (%s) can affect only %s. That effect is indirect, and is not measured; the workbook lists every finding."
	count := words.Spelled(len(indirect), "finding")
	return prose.Capitalised(fmt.Sprintf(format, count, strings.Join(checks, "; "), words.Listed(routesInWords(indirect...))))
}

// Section writes the chapter.
func Section(s *doc.Section, r *study.Result) {
	if r.Checks == nil {
		return
	}
	s.Say("%s", Opening(r))
	if sentence := gridSentence(r); sentence != "" {
		s.Say("%s", sentence)
	}
	var direct, indirect []sample.Finding
	for _, f := range r.OpenFindings() {
		if isOnlyIndirect(f) {
			indirect = append(indirect, f)
		} else {
			direct = append(direct, f)
		}
	}
	if direct != nil {
		s.Say("The checks remove nothing, so every estimate in this report includes the suspect data. " +
			"To measure a fault's effect, the estimate is repeated without the dividends, trades or company that it concerns.")
		s.Show(directFindingsTable(direct), checksTogetherTable(direct))
	}
	if indirect != nil {
		s.Say("%s", indirectSentence(indirect))
	}
	s.Fold("Findings that are accepted, or cannot affect the results", otherFindingsTable(r))
	s.Attach(EveryFinding(r))
}
