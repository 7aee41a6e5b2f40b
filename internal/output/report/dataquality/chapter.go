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

func twoPlaces(v float64) string { return strings.Replace(fmt.Sprintf("%.2f", v), "-0.00", "0.00", 1) }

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
	count := words.Counted(len(open), "suspected fault") + " in the data can affect the results."
	fault, isMeasured := r.LargestFault()
	if fault.Shift() >= visible {
		return count + " " + faultSentence(r, fault)
	}
	if isMeasured {
		return count + " Leaving out the data in doubt moves no headline estimate by as much as 0.01."
	}
	return count
}

func noneOpen(findings []sample.Finding) string {
	accepted := len(slices.DeleteFunc(slices.Clone(findings), func(f sample.Finding) bool { return !f.Accepted }))
	switch accepted {
	case 0:
		return "No estimate depends on the data in doubt."
	case len(findings):
		return "The study has accepted or excluded the data in doubt."
	}
	return "The study has accepted or excluded " + doc.Whole(accepted).String() + ", and no estimate depends on the rest."
}

// Describe names a fault within a sentence, as "the large fall of GCL on 2012-06-18".
func Describe(fault study.Fault) string {
	first := fault.Findings[0]
	if len(fault.Findings) > 1 {
		return fmt.Sprintf("the %d findings of the “%s” check", len(fault.Findings), first.Check.Words())
	}
	name := "the " + first.Check.Words()
	switch {
	case first.Check.IsOfAccounts():
		return fmt.Sprintf("the suspect accounts of %s for %s", first.Code, first.Date.IncomeYear())
	case first.Code != "":
		name += " of " + first.Code
	}
	if first.Date != 0 {
		name += " on " + first.Date.String()
	}
	return name
}

// leftOut says which data an effect leaves out.
func leftOut(fault study.Fault) string {
	if !fault.Findings[0].Check.IsOfAccounts() {
		return "the data in doubt"
	}
	if len(firmsNamed(fault.Findings)) > 1 {
		return "those firms"
	}
	return "that firm"
}

// faultSentence gives the largest fault's effect, and its effect on the decision if that is another figure.
func faultSentence(r *study.Result, fault study.Fault) string {
	sentence := fmt.Sprintf("The largest effect comes from %s: without %s, %s.",
		Describe(fault), leftOut(fault), wouldBe(fault.Effect, twoPlaces))
	if r.Decision() == nil || fault.Figure == sample.DecisionGamma {
		return sentence
	}
	onGamma, _ := r.LargestFault(sample.DecisionGamma)
	switch {
	case onGamma.Shift() < visible:
		return sentence + " No finding moves the decision's γ by as much as 0.01."
	case Describe(onGamma) == Describe(fault):
		return sentence + " Before any rounding, " + wouldBe(onGamma.Effect, twoPlaces) + "."
	}
	return sentence + " Without " + Describe(onGamma) + ", " + wouldBe(onGamma.Effect, twoPlaces) + " before any rounding."
}

// gridSentence warns where a fault that the headline estimates resist is what moves the other specifications.
func gridSentence(r *study.Result) string {
	fault, _ := r.LargestFault(sample.GridTheta)
	headline, _ := r.LargestFault()
	if r.Grid == nil || fault.Shift() < noteworthy || fault.Shift() <= headline.Shift() {
		return ""
	}
	return fmt.Sprintf("The other specifications are more exposed, so part of their spread comes from suspect data. Without %s, %s.",
		Describe(fault), wouldBe(fault.Effect, twoPlaces))
}

// routeWords say how a finding reaches the result, for one whose effect is not measured.
var routeWords = map[sample.Route]string{
	sample.ThroughSample:     "which dividends are in the sample",
	sample.ThroughFutures:    "the futures",
	sample.ThroughAccounts:   "the accounts",
	sample.ThroughGrid:       "the looser samples",
	sample.ThroughWindows:    "the longer windows",
	sample.ThroughPlacebo:    "the placebo",
	sample.ThroughVolatility: "volatility",
	sample.ThroughPeers:      "the peers' return",
}

func effectInWords(f sample.Finding) doc.Cell {
	if effects := f.Effects(); len(effects) > 0 {
		return effectsCell(effects)
	}
	var routes []string
	for _, route := range f.Routes {
		routes = append(routes, routeWords[route])
	}
	if routes == nil {
		return doc.Text("not measured")
	}
	return doc.Text("not measured; it can change " + words.Listed(routes))
}

func openFindingsTable(open []sample.Finding) *doc.Table {
	const mostShown = 8
	t := doc.NewTable("findings", "Suspected faults that can affect the results")
	leading, rest := leadingOfEachCheck(open)
	for _, f := range slices.Concat(leading, rest) {
		row := t.NewRow()
		row.Put("Check", explainedKindCell(t, f.Check))
		row.Put("Where", doc.Text(f.Subject()))
		row.Put("Finding", doc.Text(prose.Sentence(f.Message)))
		row.Put("Effect of leaving it out", effectInWords(f))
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
		effect := effectsCell(together.Effects())
		if found[0].Date == 0 && together.ThetaWithoutFirms != nil && together.FirmEvents > together.Events {
			effect.Text += "; without every dividend of those firms, drop-off θ is " + doc.Ratio.Format(*together.ThetaWithoutFirms)
		}
		row := t.NewRow()
		row.Put("Check", kindCell(found[0].Check))
		row.Put("Findings", doc.Whole(len(found)))
		row.Put("Effect of leaving them all out", effect)
		noteFirms(t, found)
	}
	return t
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
	if open := r.OpenFindings(); len(open) > 0 {
		s.Say("The checks remove nothing, so every estimate in this report includes the data in doubt. " +
			"To measure a fault's effect, the estimate is repeated without the dividends, trades or company that it concerns.")
		s.Show(openFindingsTable(open), checksTogetherTable(open))
	}
	s.Fold("Findings that are accepted, or cannot affect the results", otherFindingsTable(r))
	s.Attach(EveryFinding(r))
}
