package tax_test

import (
	"slices"
	"strings"
	"testing"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/answer"
	"example.com/gamma/internal/output/report/tax"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/scenario"
	"example.com/gamma/warning"
)

func resultOf(t *testing.T, files, studyFile string) *study.Result {
	t.Helper()
	prepared := scenario.Market{Files: files, Firms: 1, Years: 1, Study: studyFile}.Prepare(t)
	return Must(prepared.Run(t.Context(), plan.Tax, plan.Ownership, plan.Accounts, plan.Gamma))
}

func textOf(write func(*doc.Section, *study.Result), r *study.Result) string {
	s := &doc.Section{}
	write(s, r)
	s.PutToReaders()
	return strings.Join((&doc.Document{Sections: []*doc.Section{s}}).Words(), "\n")
}

// The scenario's accounts distribute 130 of 155 (ZAAA) and 65 of 76 (ZAAC).
func TestTheDistributionChapterGivesFWithAndWithoutEachFirmAndExclusion(t *testing.T) {
	const files = scenario.National + scenario.Accounts
	r := resultOf(t, files, "[decision]\ndistribution = 'accounts'\ntheta = 0.5")
	Contains(t, tax.DistributionOpening(r), "The accounts of 2 companies give 0.84.", "The tax statistics", "to 0.42.")
	Equal(t, "whether sound accounts are suspected", strings.Contains(tax.DistributionOpening(r), "suspect"), false)
	text := textOf(tax.DistributionSection, r)
	Contains(t, text, "The company that matters most is ZAAA: without it, F would be 0.86.")
	Equal(t, "whether accounts lead", strings.Index(text, "From company accounts") < strings.Index(text, "From tax statistics"), true)

	r = resultOf(t, files, "[decision]\ndistribution = 'balance'\ntheta = 0.5\n[[utilisation.exclude]]\ncode = 'ZAAA'\nreason = 'It is a bank.'")
	text = textOf(tax.DistributionSection, r)
	Contains(t, text, "accounts of 1 company give 0.86", "The study excludes ZAAA; with no exclusions, F would be 0.84.", "It is a bank.")
	Equal(t, "whether accounts lead", strings.Index(text, "From company accounts") < strings.Index(text, "From tax statistics"), false)
	Equal(t, "whether one firm is set against none", strings.Contains(text, "matters most"), false)
}

func TestTheDistributionChapterOpensWithAnyDoubtAboutTheAccounts(t *testing.T) {
	r := resultOf(t, scenario.National+scenario.Accounts, "")
	r.Utilisation.Accounts.Warn(warning.New(warning.SuspectAccounts))
	Contains(t, tax.DistributionOpening(r), "give 0.84. That includes some figures that the data checks suspect.")
}

func TestEachCaveatOnTheTaxStatisticsStandsInOneChapter(t *testing.T) {
	r := resultOf(t, scenario.National, "")
	both := textOf(tax.DistributionSection, r) + textOf(tax.UtilisationSection, r)
	for _, w := range r.Utilisation.Tax.WarningDetails {
		Equal(t, string(w.Code), strings.Count(both, w.ForReader()), 1)
	}
	Equal(t, "whether a class with no figures has a column", strings.Contains(both, "Charities"), false)
}

func TestTheUtilisationChapterOpensWithTheMeasureThatTheDecisionUses(t *testing.T) {
	r := resultOf(t, scenario.National, "[utilisation]\nownership_last_quarters = 5\n[decision]\ndistribution = 0.5\ntheta = 'ownership-refined-listed'")
	// The mean of 422/808 in June 2012 and 492/933 in June 2013.
	Contains(t, tax.UtilisationOpening(r), "Share ownership gives 0.52, on the refined measure of listed equity.", "a γ of 0.26.")
	text := textOf(tax.UtilisationSection, r)
	Contains(t, text, "the mean of 2 quarters from June 2012 to June 2013.", "A star marks", "γ is at the decision's F.")
	undecided := textOf(tax.UtilisationSection, resultOf(t, scenario.National, "[utilisation]\nownership_last_quarters = 1"))
	for _, claim := range []string{"A star marks", "Bars run", "the decision", "before rounding"} {
		Equal(t, "with no decision and one quarter, "+claim, strings.Contains(undecided, claim), false)
	}
	r = resultOf(t, scenario.National, "[decision]\ndistribution = 0.5\ntheta = 'ownership-refined-listed'\nround_theta = 0.1")
	Contains(t, tax.UtilisationOpening(r), ", before rounding.")
	Contains(t, textOf(tax.UtilisationSection, resultOf(t, scenario.National, "")), "to match the years of the tax statistics")
}

func TestTheChaptersAndTheMethodSayNothingOfEvidenceThatIsAbsent(t *testing.T) {
	r := resultOf(t, "ownership", "")
	Equal(t, "distribution", strings.TrimSpace(textOf(tax.DistributionSection, r)), "")
	method := textOf(tax.Method, r)
	Contains(t, method, "E / (E + W)", "(A − G − W) / (A − G)")
	Equal(t, "whether it explains accounts", strings.Contains(method, "franking account"), false)
}

func TestTheAccountsAreListedByYearOnlyWhereNoSheetOfFormulasHasThem(t *testing.T) {
	for files, isListed := range map[string]bool{scenario.Accounts: true, scenario.National + scenario.Accounts: false} {
		r := resultOf(t, files, "")
		s := &doc.Section{}
		tax.DistributionSection(s, r)
		tables := (&doc.Document{Sections: []*doc.Section{s}}).Tables()
		hasListing := slices.ContainsFunc(tables, func(table *doc.Table) bool { return table.Name == "account-years" })
		sheets := answer.Calculations(r, "")
		hasFormulas := slices.ContainsFunc(sheets, func(c doc.Calculation) bool { return c.Name == "Franking accounts" })
		Equal(t, files+": listed", hasListing, isListed)
		Equal(t, files+": in formulas", hasFormulas, !isListed)
	}
}
