package tax

import (
	"fmt"
	"math"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

func known(values ...*float64) (numbers []float64) {
	for _, v := range values {
		if v != nil {
			numbers = append(numbers, *v)
		}
	}
	return numbers
}

// sayAll writes the sentences that are not empty as one paragraph.
func sayAll(s *doc.Section, sentences ...string) {
	if text := prose.Joined(sentences...); text != "" {
		s.Say("%s", text)
	}
}

func taxDistributionRates(u sections.Utilisation) []float64 {
	if u.Tax == nil {
		return nil
	}
	return known(u.Tax.Balance.DistributionRate, u.Tax.Dividend.DistributionRate)
}

// DistributionOpening says what the distribution rate is and what it means for γ, or is "" where there is none.
func DistributionOpening(r *study.Result) string {
	u := r.Utilisation
	rates := taxDistributionRates(u)
	var sentences []string
	const defined = "The distribution rate F is the share of franking credits that companies pay out with their dividends."
	if a := u.Accounts; a != nil && a.Pooled.Rate != nil {
		sentences = append(sentences, fmt.Sprintf("The accounts of %s give %s.", companies(len(a.Firms)), words.TwoPlaces(*a.Pooled.Rate)))
		if warning.Has(a.WarningDetails, warning.SuspectAccounts) {
			sentences = append(sentences, "That includes some figures that the data checks suspect.")
		}
	}
	if rates != nil {
		sentences = append(sentences, "The tax statistics, which cover all companies, give "+words.TwoPlaceRange(rates)+".")
	}
	if sentences == nil {
		return ""
	}
	if u.Accounts != nil {
		rates = append(rates, known(u.Accounts.Pooled.Rate)...)
	}
	finding := defined + " " + prose.Joined(sentences...)
	d := r.Decision()
	if d == nil || d.Theta == nil {
		return finding + " γ is F multiplied by θ, the value of each credit that is distributed."
	}
	gammas := make([]float64, len(rates))
	for i, f := range rates {
		gammas[i] = words.GammaAt(f, *d.Theta, d.Retained)
	}
	qualifier := beforeRounding(d.RoundDistribution, d.Round)
	return fmt.Sprintf("%s At the decision's θ, that is a γ of %s%s.", finding, words.TwoPlaceRange(gammas), qualifier)
}

// beforeRounding qualifies a γ that can differ from the decision's only because the decision rounds to these steps.
func beforeRounding(steps ...float64) string {
	if slices.Max(steps) == 0 {
		return ""
	}
	return ", before rounding"
}

// DistributionSection writes the chapter on the distribution rate F.
func DistributionSection(s *doc.Section, r *study.Result) {
	sayAll(s, DistributionOpening(r))
	u := r.Utilisation
	accountsLead := u.Accounts != nil && !prefersTax(r, "accounts", "balance", "dividend", "cumulative")
	if accountsLead {
		accountsPart(s, r)
	}
	if u.Tax != nil {
		taxDistributionPart(s, u.Tax)
	}
	if u.Accounts != nil && !accountsLead {
		accountsPart(s, r)
	}
}

// prefersTax reports whether the decision gives more weight to the figures from tax statistics than to the other
// source. Each source is given as prefixes of ids.
func prefersTax(r *study.Result, other string, ofTax ...string) bool {
	d := r.Decision()
	if d == nil {
		return false
	}
	balance := 0.0
	for _, w := range slices.Concat(d.DistributionWeights, d.ThetaWeights) {
		if strings.HasPrefix(w.ID, other) {
			balance -= w.Share
		} else if slices.ContainsFunc(ofTax, func(start string) bool { return strings.HasPrefix(w.ID, start) }) {
			balance += w.Share
		}
	}
	return balance > 0
}

// redemptionCodes are the warnings on tax statistics that concern redemption, and not distribution.
var redemptionCodes = []warning.Code{warning.MissingRedemption, warning.MissingMinorClasses}

func taxDistributionPart(s *doc.Section, tax *sections.TaxResult) {
	s.Subheading("From tax statistics")
	gap := ""
	if tax.Gap != nil && doc.Billions.Format(*tax.Gap) != doc.Billions.Format(0) {
		gap = fmt.Sprintf("From %s to %s the two differ by %s of credits, and the statistics do not explain why.",
			tax.From, tax.To, doc.Billions.Format(math.Abs(*tax.Gap)))
	}
	sayAll(s, "The tax statistics count the credits distributed in two ways. The balance measure is company tax, less "+
		"the rise in the credits that companies still hold. The dividend measure is the credits on franked dividends, "+
		"less those paid to other companies.", gap)
	t := doc.NewTable("tax", fmt.Sprintf("Distribution in the tax statistics, %s to %s", tax.From, tax.To))
	add := func(name string, m utilisation.Measure) {
		if m.Distributed == nil {
			return
		}
		row := t.NewRow()
		row.Put("Measure", doc.Text(name))
		row.Put("Net company tax", doc.Billions.Maybe(tax.NetTax))
		row.Put("Credits distributed", doc.Billions.Maybe(m.Distributed))
		row.Put("Distribution rate", doc.Ratio.Maybe(m.DistributionRate))
	}
	add("Balance", tax.Balance)
	add("Dividend", tax.Dividend)
	s.Show(t.Warn(warning.Without(tax.WarningDetails, redemptionCodes...)...))
	s.Draw(distributionChart(tax)...)
	s.Fold("Tax statistics by year", annualTable(tax))
	s.Attach(words.Listing("Tax revisions", revisionTable(tax)))
}
