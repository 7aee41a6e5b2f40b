package bridge_test

import (
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run/bridge"
	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/scenario"
	"example.com/gamma/market"
)

type silent struct{}

func (silent) Announce(string)          {}
func (silent) Start(string, int) func() { return func() {} }

// determination runs a study of three networks on company accounts and national statistics.
func determination(t *testing.T, name, settings string, change func(*evidence.Set)) (bridge.Side, *study.Result) {
	prepared := scenario.Market{
		Files:  scenario.National + scenario.Accounts,
		Models: []string{"networks/city", "networks/coast", "networks/country"},
		Study:  settings,
	}.Prepare(t)
	if change != nil {
		change(prepared.DataSource.Set)
	}
	result := Must(prepared.Run(t.Context(), study.Everything()...))
	record := Must(job.Record(result))
	return bridge.Side{Name: name, Record: record, Contents: Must(record.Parse()), Set: prepared.DataSource.Set}, result
}

func withoutLastAccounts(set *evidence.Set) {
	set.Accounts = slices.DeleteFunc(set.Accounts, func(a evidence.Account) bool { return a.Year == market.IncomeYear(2011) })
}

func TestFromADraftDecisionToAFinalOne(t *testing.T) {
	draft, _ := determination(t, "the draft", `
utilisation.ownership_last_quarters = 4
decision = { distribution = "accounts", theta = 0.6 }
position = [{ name = "Consumers", gamma = 0.585, response = "We do not accept this, for the reasons in chapter four." }]`,
		withoutLastAccounts)
	final, result := determination(t, "the final", `
utilisation = { ownership_last_quarters = 6, exclude = [{ code = "ZAAC", reason = "A bank." }] }
decision = { distribution = "accounts", theta = 0.6, round_distribution = 0.05 }
position = [{ name = "Consumers", gamma = 0.585, response = "We do not accept this, for the reasons in chapter five." }]`,
		nil)
	b := Must(bridge.Build(t.Context(), draft, final, silent{}))
	d := Must(bridge.Compare(draft.Record, final.Record))

	// F is credits distributed over those plus the rise in the balance, under each mix of firms and years.
	const (
		before       = 90.0 / (90 + 18)
		withExcluded = 60.0 / (60 + 10)
		withNewYear  = 195.0 / (195 + 36)
		after        = 130.0 / (130 + 25)
	)
	want := map[dispute.Factor]float64{
		dispute.Settings: 0.6 * (withExcluded - before + after - withNewYear) / 2,
		dispute.Data:     0.6 * (withNewYear - before + after - withExcluded) / 2,
		dispute.Rounding: 0.6 * (0.85 - after),
	}
	for _, step := range b.Decision.Steps {
		Near(t, string(step.Factor), step.Shares[0], want[step.Factor], 1e-12)
	}
	Near(t, "the final γ", b.Decision.To.Gamma, 0.51, 1e-12)
	total := 0.0
	for _, v := range result.Summary.Valuations {
		total += v.Decision.Value
	}
	Near(t, "the final revenue", b.Decision.Revenue.To, total, 1e-3)
	Near(t, "the change in revenue, in a diff", d.Decision.Revenue.Gap, b.Decision.Revenue.Gap, 1e-3)

	Equal(t, "what came and went", b.Coverage, []bridge.CoverageChange{
		{Section: plan.Ownership, Unit: "quarters", Added: []string{"2012-06"}, Removed: []string{}}, // the figures are yearly
		{Section: plan.Accounts, Unit: "years", Added: []string{"2011-12"}, Removed: []string{}},
		{Section: plan.Accounts, Unit: "firms", Added: []string{}, Removed: []string{"ZAAC"}},
	})
	changes := map[string]string{}
	for _, step := range b.Steps {
		changes[step.Factor] = step.From + " → " + step.To
	}
	Equal(t, "the changes", changes, map[string]string{
		"utilisation.ownership_last_quarters": "4 → 6",
		"utilisation.exclude":                 "none → ZAAC (A bank)",
		"franking-accounts":                   "without 2011-12 for ZAAA, ZAAC → with 2011-12 for ZAAA, ZAAC",
		"decision.round_distribution":         "not set → 0.05",
		"position":                            "Consumers: response as first written → Consumers: response changed",
	})

	for _, o := range []report.Output{report.Bridge(b), report.Diff(d, draft.Name, final.Name)} {
		opening := o.Document.Answer
		Equal(t, "the first sentence", opening[0], "The decision goes from γ = 0.500 in the draft to γ = 0.510 in the final.")
		Contains(t, strings.Join(opening, " "), "F goes from 0.833 to 0.850", "θ stays at 0.600",
			"three networks over five years falls", "adds 2011-12, and drops ZAAC")
		forPrograms := Must(o.Only("decision")).Rows.Names()
		Equal(t, "the columns for programs", forPrograms[:7], []string{"step", "from", "to", "gamma", "city", "coast", "country"})
	}
}

func TestARunDoesNotDifferFromItself(t *testing.T) {
	side, _ := determination(t, "the draft", `decision = { distribution = "accounts", theta = "ownership-refined-listed" }`, nil)
	b := Must(bridge.Build(t.Context(), side, side, silent{}))
	Equal(t, "the steps", len(b.Steps)+len(b.Coverage)+len(b.Warnings), 0)
	opening := strings.Join(report.Bridge(b).Document.Answer, " ")
	Contains(t, opening, "in both")
	Equal(t, "any word of a change", strings.Contains(opening, "revenue") || strings.Contains(opening, "comes from"), false)
}

func TestOneChosenQuarterReplacesTheMean(t *testing.T) {
	mean, _ := determination(t, "the draft", `utilisation.ownership_from = "2011-06"`, nil)
	chosen, _ := determination(t, "the final", `utilisation.quarter = "2012-06"`, nil)
	Equal(t, "what came and went", Must(bridge.Compare(mean.Record, chosen.Record)).Coverage, []bridge.CoverageChange{
		{Section: plan.Ownership, Unit: "quarters", Added: []string{}, Removed: []string{"2011-06", "2013-06"}},
	})
}
