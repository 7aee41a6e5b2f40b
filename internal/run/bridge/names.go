package bridge

import (
	"cmp"
	"strings"
)

// settingLabels names each setting for a reader.
var settingLabels = map[string]string{
	"method": "the release's method",
	"seed":   "the random seed",
	"skip":   "the parts left out",

	"sample.from":               "the sample's first day",
	"sample.to":                 "the sample's last day",
	"sample.last_years":         "the sample's length",
	"sample.max_yield":          "the yield limit",
	"sample.min_cap_share":      "the size limit",
	"sample.security_types":     "the security types",
	"sample.drop_announcements": "leaving out announcements",
	"sample.exclude":            "the exclusions",
	"futures.exclude":           "the exclusions of futures",

	"fit.model":         "the regression model",
	"fit.estimator":     "the estimator",
	"fit.cov":           "the kind of standard error",
	"fit.constant":      "the constant",
	"fit.market_adjust": "market adjustment",
	"fit.ex_price":      "the ex-day price",
	"fit.benchmark":     "the benchmark",
	"fit.horizon":       "the days after the ex-date",
	"fit.days_before":   "the days before the cum day",
	"fit.controls":      "the controls",
	"fit.bootstrap":     "the bootstrap's replicates",
	"fit.mm_scale_c":    "MM's tuning of scale",
	"fit.mm_step_c":     "MM's tuning of efficiency",
	"fit.fixed_a":       "the fixed values of cash",

	"futures.security_types": "the security types behind futures",
	"futures.estimator":      "the estimator for futures",
	"futures.cov":            "the kind of standard error for futures",
	"futures.from":           "the first day of futures",
	"futures.to":             "the last day of futures",

	"utilisation.from":                    "the first year of national statistics",
	"utilisation.to":                      "the last year of national statistics",
	"utilisation.last_years":              "the years of national statistics",
	"utilisation.quarter":                 "the quarter of ownership",
	"utilisation.ownership_from":          "the first quarter of ownership",
	"utilisation.ownership_to":            "the last quarter of ownership",
	"utilisation.ownership_last_quarters": "the number of quarters of ownership",
	"utilisation.accounts_from":           "the first year of company accounts",
	"utilisation.accounts_to":             "the last year of company accounts",
	"utilisation.exclude":                 "the firms excluded from the accounts",
	"utilisation.company_tax_rate":        "the investor classes' company tax rate",
	"utilisation.class":                   "the investor classes",

	"gamma.default_lines": "taking the default lines",
	"gamma.cross_checks":  "the choice of cross-checks",
	"gamma.quoted":        "the quoted figures",
	"gamma.line":          "the study's own lines and their weights",
	"gamma.distribution":  "F in the default lines",

	"decision.name":               "the decision's name",
	"decision.distribution":       "the decision's F",
	"decision.theta":              "the decision's weights on θ",
	"decision.retained_theta":     "the decision's θ of retained credits",
	"decision.gamma":              "the decision's stated γ",
	"decision.round":              "the decision's rounding",
	"decision.round_distribution": "the decision's rounding of F",
	"decision.round_theta":        "the decision's rounding of θ",
	"decision.in_force":           "the γ in force",
	"published":                   "the study's own precedents",
	"decision.reason":             "the decision's reason",
	"position":                    "the other parties' positions",
	"report.title":                "the title",
	"report.author":               "the author",
	"report.preface":              "the preface",

	"checks.accept": "the accepted data warnings",
	modelsKey:       "the models that only one side has",
}

// label names a difference for a reader.
func (d difference) label() string {
	switch {
	case d.model != nil:
		return "the model “" + d.model.From.Name + "”"
	case d.kind != "":
		return "the data on " + strings.ReplaceAll(string(d.kind), "-", " ")
	}
	table, key, _ := strings.Cut(d.key, ".")
	return cmp.Or(settingLabels[d.key], "the "+table+" section's choice of "+strings.ReplaceAll(key, "_", " "))
}
