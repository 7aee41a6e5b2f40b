package answer

import (
	. "example.com/gamma/internal/support/testkit"

	"errors"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/warning"
)

func rowsOf(t *doc.Table) (rows []string) {
	for _, row := range t.Rows {
		var cells []string
		for _, c := range row {
			cells = append(cells, c.String())
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	return rows
}

func TestTheSummaryShowsOnlyWhatThereIs(t *testing.T) {
	Equal(t, "with nothing", rowsOf(SummaryTable(study.Summary{})), nil)
	span := resultOf(pays(0.2, 0.1, 0.3), pays(0.4)).Gamma.Overall
	Equal(t, "with some of each", rowsOf(SummaryTable(study.Summary{
		Events:      1,
		Theta:       estimate(0.4, 0.2, 0.6),
		ThetaOverA:  &dropoff.Estimate{Value: 0.5},
		MarketValue: span,
		Gamma:       span,
		Valuations: []study.ValuationSummary{
			{Name: "X", Measure: "worth", Low: &valuation.Headline{Value: 2000, VanillaWACC: new(0.06)}},
			{Name: "Y", Measure: "worth", High: &valuation.Headline{Value: 3000, BeforeTaxWACC: new(0.07)}},
		},
	})), []string{
		"Events kept|1|–|–||–|–",
		"θ|0.400|0.200|0.600|a 95% interval|–|–",
		"θ/a|0.500|–|–||–|–",
		"γ, market-value view|–|0.200|0.400|A; B|0.100|0.400",
		"γ range|–|0.200|0.400|A; B|0.100|0.400",
		"X: vanilla WACC|–|6.000%|–|at each end of the γ range|–|–",
		"X: worth|–|$2,000|–|at each end of the γ range|–|–",
		"Y: before-tax WACC|–|–|7.000%|at each end of the γ range|–|–",
		"Y: worth|–|–|$3,000|at each end of the γ range|–|–",
	})
}

func TestEachCautionIsSaidOnceAndTheGravestFirst(t *testing.T) {
	r := resultOf(pays(0.1), pays(0.2), pays(0.3))
	r.Gamma.Lines[0].WarningDetails = saying("all", "two", "one")
	r.Gamma.Lines[1].WarningDetails = saying("all", "two")
	r.Gamma.Lines[2].WarningDetails = saying("all")
	r.Dropoff = &sections.Dropoff{Result: dropoff.Result{WarningDetails: saying("doubt")}}
	r.Utilisation.Tax = &sections.TaxResult{}
	r.Utilisation.Tax.WarningDetails = saying("of tax", "of both")
	r.Sample = &sample.Summary{List: warning.ListOf(saying("of both", "of the sample")...)}
	r.Missing = []study.Gap{
		{Section: plan.Grid, Detail: saying("No grid.")[0]},
		{Section: plan.Gamma, Detail: saying("No line.")[0]},
		{Section: plan.Valuation, Detail: saying("No value.")[0]},
	}
	Equal(t, "with no model", sentences(Cautions(r)...), []string{
		"In the main regression, doubt.",
		"No line.",
		"In 3 lines of evidence, all.",
		"In “A” and “B”, two.",
		"In “A”, one.",
		"Of tax.",
		"Of both.",
		"Of the sample.",
	})
	r.Settings.Valuation.Models = []valuation.Model{{}}
	Equal(t, "with a model", sentences(Cautions(r)...)[1:3], []string{"No line.", "No value."})
	r.Gamma = nil
	Equal(t, "with no γ to value", sentences(Cautions(r)...)[1:3], []string{"No line.", "Of tax."})
}

// saying returns warnings that are just those words.
func saying(texts ...string) (warnings []warning.Warning) {
	for _, text := range texts {
		warnings = append(warnings, warning.Of(errors.New(text)))
	}
	return warnings
}

func sentences(warnings ...warning.Warning) []string {
	return warning.Sentences(warnings, warning.Warning.String)
}
