package tax

import (
	"fmt"
	"slices"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

// sharesInUse returns θ on each measure of ownership that the study names, or else on those of the default lines.
func sharesInUse(r *study.Result) (shares []utilisation.ShareRange) {
	if r.Utilisation.Ownership == nil {
		return nil
	}
	inUse := sections.MeasuresInUse(r.Settings)
	return slices.DeleteFunc(slices.Clone(r.Utilisation.Ownership.Used), func(s utilisation.ShareRange) bool {
		return !slices.Contains(inUse, s.Measure)
	})
}

// UtilisationOpening says what share of credits investors can use and what it means for γ, or is "" with no evidence.
func UtilisationOpening(r *study.Result) string {
	u := r.Utilisation
	var thetas []float64
	shares := sharesInUse(r)
	for _, share := range shares {
		thetas = append(thetas, share.Mean)
	}
	var sentences []string
	switch {
	case len(shares) == 1:
		measure := sections.MeasureInWords(shares[0].Measure)
		sentences = append(sentences, "Share ownership gives "+words.TwoPlaceRange(thetas)+", on "+measure+".")
	case len(shares) > 1:
		sentences = append(sentences, "Share ownership gives "+words.TwoPlaceRange(thetas)+".")
	}
	if u.Tax != nil {
		if redeemed := known(u.Tax.Balance.RedemptionRate, u.Tax.Dividend.RedemptionRate); redeemed != nil {
			sentences = append(sentences, "The credits that investors actually redeemed give "+words.TwoPlaceRange(redeemed)+".")
		}
	}
	if i := u.Investors; i != nil {
		averages := []float64{i.After.Simple, i.After.WealthWeighted, i.After.Market}
		sentences = append(sentences, "The study's classes of investor give "+words.TwoPlaceRange(averages)+".")
	}
	if sentences == nil {
		return ""
	}
	const defined = "The utilisation rate θ is the share of distributed credits that investors can use."
	return prose.Joined(defined, prose.Joined(sentences...), gammaSentence(r, thetas))
}

// gammaSentence says what the shares of ownership give at the decision's F, or else what redemption gives.
func gammaSentence(r *study.Result, ownership []float64) string {
	if d := r.Decision(); d != nil && d.Distribution != nil && ownership != nil {
		gammas := make([]float64, len(ownership))
		for i, theta := range ownership {
			gammas[i] = words.GammaAt(*d.Distribution, theta, d.Retained)
		}
		return "At the decision's F, ownership gives a γ of " + words.TwoPlaceRange(gammas) + beforeRounding(d.RoundTheta, d.Round) + "."
	}
	if tax := r.Utilisation.Tax; tax != nil && tax.Gamma != nil {
		return "Credits redeemed were " + words.TwoPlaces(*tax.Gamma) + " of company tax paid, which is itself an estimate of γ."
	}
	return "γ is θ multiplied by the distribution rate F."
}

// UtilisationSection writes the chapter on θ as the share of credits that investors can use.
func UtilisationSection(s *doc.Section, r *study.Result) {
	sayAll(s, UtilisationOpening(r))
	u := r.Utilisation
	redemptionLeads := u.Tax != nil && prefersTax(r, "ownership", "redemption")
	if redemptionLeads {
		redemptionPart(s, u.Tax)
	}
	if u.Ownership != nil {
		ownershipPart(s, r)
	}
	if u.Tax != nil && !redemptionLeads {
		redemptionPart(s, u.Tax)
	}
	if u.Investors != nil {
		s.Subheading("From classes of investor")
		s.Say("The study states how much equity each class of investor holds, and how much of a credit it can use. " +
			"Unused credits have been refunded in cash since July 2000, so the table gives θ with and without refunds.")
		s.Show(investorTable(u.Investors))
	}
}

// quartersSentence says which quarters θ is taken from, and why.
func quartersSentence(r *study.Result) string {
	shares := sharesInUse(r)
	if len(shares) == 0 {
		return ""
	}
	used := shares[0]
	if used.From == used.To {
		return fmt.Sprintf("θ is the share at the end of %s.", used.To.End().Time().Format("January 2006"))
	}
	const month = "January 2006"
	sentence := fmt.Sprintf("θ is the mean of %s from %s to %s",
		words.Counted(used.Quarters, "quarter"), used.From.End().Time().Format(month), used.To.End().Time().Format(month))
	tax := r.Utilisation.Tax
	isWithinTax := tax != nil && used.From.End() >= tax.From.Start() && used.To.End() <= tax.To.End()
	if isWithinTax && !r.Settings.Utilisation.HasOwnershipWindow() {
		sentence += ", to match the years of the tax statistics"
	}
	return sentence + "."
}

func ownershipPart(s *doc.Section, r *study.Result) {
	o := r.Utilisation.Ownership
	s.Subheading("From share ownership")
	sayAll(s, "Australian investors can use franking credits, and foreign investors mostly cannot, so the domestic share of "+
		"equity is a measure of θ. The simple measure counts every domestic holder. The refined measure counts only "+
		"households, pension funds and life insurers, who are the final claimants of credits. "+
		"Government's holdings can be left out of the first, or added to the second.", quartersSentence(r))
	s.Draw(ownershipForest(r)...)
	sayAll(s, warning.Paragraph(o.WarningDetails, warning.Warning.ForReader))
	s.Draw(ownershipChart(o)...)
	s.Fold("Each measure of ownership, with its lowest and highest quarter", ownershipTable(o))
	s.Attach(words.Listing("Ownership", quarterTable(o)))
}

func redemptionPart(s *doc.Section, tax *sections.TaxResult) {
	s.Subheading("From credits redeemed")
	t := doc.NewTable("redemption", fmt.Sprintf("Redemption in the tax statistics, %s to %s", tax.From, tax.To))
	add := func(name string, m utilisation.Measure) {
		if m.RedemptionRate == nil {
			return
		}
		row := t.NewRow()
		row.Put("Measure", doc.Text(name))
		row.Put("Credits redeemed", doc.Billions.Maybe(tax.Redeemed))
		row.Put("Credits distributed", doc.Billions.Maybe(m.Distributed))
		row.Put("Redemption rate", doc.Ratio.Maybe(m.RedemptionRate))
		row.Put("γ", doc.Ratio.Maybe(tax.Gamma))
	}
	add("Balance", tax.Balance)
	add("Dividend", tax.Dividend)
	sentences := []string{"A credit is redeemed when an investor sets it against tax, or has it refunded. " +
		"The redemption rate is credits redeemed over credits distributed."}
	if len(t.Rows) > 1 {
		sentences = append(sentences, "It depends on which measure of distribution is used, but γ does not, "+
			"provided that F is taken from the same measure.")
	}
	if tax.GammaAtLeast != nil {
		atLeast := words.TwoPlaces(*tax.GammaAtLeast)
		sentences = append(sentences, "Counting only the investors for whom there are figures, γ is at least "+atLeast+".")
	}
	sayAll(s, sentences...)
	isOther := func(w warning.Warning) bool { return !slices.Contains(redemptionCodes, w.Code) }
	s.Show(t.Warn(slices.DeleteFunc(slices.Clone(tax.WarningDetails), isOther)...))
	s.Draw(redemptionChart(tax)...)
	s.Fold("Credits redeemed, by year and class of investor", classTable(tax, classesWithFigures(tax)))
}
