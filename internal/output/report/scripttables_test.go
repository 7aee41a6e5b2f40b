package report_test

import (
	"slices"
	"strings"
	"testing"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/study"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/scenario"
)

// releasedColumns are the tables of "estimate report" in release 13f2f4f, each with its CSV header on real data.
const releasedColumns = `
accounts: company from to credits_distributed rise_in_balance distribution_rate
ages: evidence from to years_since
annual: year net_tax f_balance f_dividend gap cumulative_f_balance cumulative_f_dividend gamma
asset-base: class year opening indexation capex depreciation closing
asset-base-2: class year opening indexation capex depreciation closing
blocks: year return_on_capital depreciation opex tax tax_allowance revenue losses_carried
blocks-2: year return_on_capital depreciation opex tax tax_allowance revenue losses_carried
break-even: position its_f its_theta break_even_theta lines_whose_interval_holds_it
carry: underlying trades median_gap
cases: gamma total_allowed_revenue vanilla_wacc before_tax_wacc
cells: model estimator constant market_adjust ex_price max_yield min_cap_share security_types events firms covariance
	converged a a_se a_low a_high theta theta_se theta_low theta_high theta_over_a theta_over_a_se theta_over_a_low
	theta_over_a_high package package_se package_low package_high warnings error window
choices: theta_from theta balance dividend accounts full the_decision_s
classes: year individuals through_trusts apra_funds smsfs charities life_offices
curve: gamma total_allowed_revenue vanilla_wacc before_tax_wacc
effects: choice on_average at_most
estimates: quantity value se low high
firms: firm events theta_without_it change_in_theta
funnel: status dividends left meaning
futures: underlying quantity value se low high
futures-errors: clustered_by clusters theta se low high
futures-firms: firm trades not_fully_franked theta_without_it change_in_theta
futures-years: year trades not_fully_franked theta se low high
grid: specification events a theta se low high theta_over_a
illustrations: model what_is_valued gamma amount vanilla_wacc before_tax_wacc
input-kinds: kind files rows
inputs: batch kind file rows sha256
ledger: code ex_date dividend franking_pct security_type credit cum_price ex_price market_return volatility cap_share
	status ex_open reason peer_return peer_overnight_return accumulation_return tax_rate near_capital_change
	price_sensitive_news fitted residual robust_weight start_price
lines: line view f theta gamma low high low_to_high_is
lines-in-full: line view f theta retained_theta gamma se low high interval weight theta_source f_source warnings
models: model estimate ols
ownership: measure at_2013_06 lowest mean highest
pairs: pairing theta gamma
pairs-2: step removed dfbetas a_after theta_after change_so_far
periods: split part events a theta se low high
placebo: model estimator shifts theta_bias theta_rmse theta_coverage a_bias a_rmse a_coverage
placebo-2: model estimator constant market_adjust ex_price shifts theta_bias theta_rmse theta_coverage a_bias a_rmse
	a_coverage
position-dollars: model whose gamma value difference
positions: whose f theta unrounded gamma se
present-values: year cost_of_debt wacc discount_factor revenue present_value smoothed_revenue
present-values-2: year cost_of_debt wacc discount_factor revenue present_value smoothed_revenue
published: study period of low high note source method
quarters: quarter simple_listed simple_without_government_listed refined_listed refined_with_government_listed
	simple_all simple_without_government_all refined_all refined_with_government_all blank_cells_listed blank_cells_all
ranges: view low high low_end_set_by high_end_set_by outer_low outer_high
ratios: group events firms mean median
removals: step removed dfbetas a_after theta_after change_so_far
removals-2: step removed dfbetas a_after theta_after change_so_far
sensitivity: change f theta unrounded gamma change_in_value
settings: group values
sources: line theta f
tax: measure credits_distributed distribution_rate redemption_rate gamma
tax-base: class year opening additions depreciation closing
tax-base-2: class year opening additions depreciation closing
tests: null_hypothesis t p
together: theta_from theta se with_dropoff_close_peers with_dropoff_open_peers with_futures
trade-ledger: code date expiry rate gap dividend credit status underlying price strike spot reason
trades: status trades meaning
weighted-sources: figure source period se interval
weights: whose of figure value weight share
who-is-compared: theta_is window events firms_behind_theta effective_firms theta theta_low theta_high difference its_se
	p
windows: window events a theta theta_low theta_high package placebo_theta_bias placebo_theta_rmse placebo_coverage
windows-in-full: window horizon events a a_se a_low a_high theta theta_se theta_low theta_high package package_se
	package_low package_high placebo_theta_bias placebo_theta_rmse placebo_coverage warnings error
worth: evidence gamma revenue change from_the_tax_allowance from_the_return_on_equity from_other_blocks
	a_customer_a_year
worth-present: evidence gamma present_value change from_the_tax_allowance from_the_return_on_equity from_other_blocks
`

func tablesOf(r *study.Result) report.Output {
	parts := report.TableParts(r, report.Whole(r, report.Run{}))
	return report.Output{Document: &doc.Document{Sections: []*doc.Section{{Parts: parts}}}}
}

func TestAReportKeepsEveryReleasedTableAndColumn(t *testing.T) {
	t.Parallel()
	o := tablesOf(scenario.Market{
		Files:  scenario.Shares + scenario.National + scenario.Futures + scenario.Accounts,
		Models: []string{"determination"},
		Study: `decision = { distribution = 0.83, theta = { ownership-refined-all = 2, redemption-balance = 1 } }
			position = [{ name = "The networks", distribution = "balance", theta = "dropoff" }]`,
	}.Run(t))
	for line := range strings.Lines(strings.ReplaceAll(strings.TrimSpace(releasedColumns), "\n\t", " ")) {
		name, header, _ := strings.Cut(line, ":")
		table, err := o.Only(name)
		if err != nil {
			t.Errorf("the table %s has gone", name)
			continue
		}
		released := strings.Fields(header)
		today := slices.DeleteFunc(table.Rows.Names(), func(column string) bool { return column == "simulated" })
		Equal(t, "the first columns of "+name, today[:min(len(today), len(released))], released)
	}
	for name, key := range map[string]string{
		"estimates":       "a",
		"tests":           "θ = 0",
		"futures":         "a",
		"tax":             "balance",
		"accounts":        "pooled",
		"who-is-compared": "as estimated",
	} {
		rows := Must(o.Only(name)).Rows
		rows.Seek(0)
		if first := rows.Strings(); !slices.Contains(first, key) {
			t.Errorf("the first row of %s is %q, which lacks %q", name, first, key)
		}
	}
}

// The chapter puts a user's own models before the built-in ones.
func TestAModelsTablesAreNumberedInTheOrderOfTheStudy(t *testing.T) {
	t.Parallel()
	r := scenario.Market{Files: scenario.National, Models: []string{"mckelly", "network"}}.Run(t)
	r.Valuations[1].Model.Name = "My network"
	o := tablesOf(r)
	isRevenue := func(name string) bool {
		return slices.Contains(Must(o.Only(name)).Rows.Names(), "total_allowed_revenue")
	}
	Equal(t, "whether the first is the network's", isRevenue("cases"), false)
	Equal(t, "whether the second is the network's", isRevenue("cases-2"), true)
}

func TestADecisionHasItsDollarsWithNoOtherPosition(t *testing.T) {
	t.Parallel()
	o := tablesOf(scenario.Market{Files: scenario.National, Study: `decision = { gamma = 0.4 }`}.Run(t))
	Equal(t, "the rows", Must(o.Only("position-dollars")).Rows.Len(), 1)
}

func TestWithNoDecisionTheSensitivityIsOfTheRange(t *testing.T) {
	t.Parallel()
	o := tablesOf(scenario.Market{Files: scenario.Shares + scenario.National}.Run(t))
	Equal(t, "the columns", Must(o.Only("sensitivity")).Rows.Names(), []string{"change", "lowest_gamma", "highest_gamma"})
}
