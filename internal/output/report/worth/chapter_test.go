package worth_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/worth"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/scenario"
)

var threeNetworks = []string{"networks/city", "networks/coast", "networks/country"}

func chapter(r *study.Result) *doc.Document {
	s := &doc.Section{}
	worth.Section(s, r)
	return &doc.Document{Sections: []*doc.Section{s}}
}

func table(d *doc.Document, name string) *doc.Table {
	tables := d.Tables()
	return tables[slices.IndexFunc(tables, func(t *doc.Table) bool { return t.Name == name })]
}

func TestTheFindingComparesTheDecisionWithTheGammaInForce(t *testing.T) {
	for inForce, direction := range map[float64]string{0.4: "lower than", 0.6: "higher than", 0.5: "the same as"} {
		decision := fmt.Sprintf("decision = { gamma = 0.5, in_force = %g }", inForce)
		r := scenario.Market{Files: scenario.National, Models: threeNetworks, Study: decision}.Run(t)
		finding := chapter(r).Sections[0].Parts[0].Paragraph
		Contains(t, finding, direction, "three made-up networks", "over five years", doc.Millions.Format(*r.TotalRevenue[0].Revenue))
	}
}

func TestSeveralNetworksShareOneTableChartAndSlider(t *testing.T) {
	const parties = "decision = { gamma = 0.5, in_force = 0.4 }\nposition = [{ name = 'Users', gamma = 0.585 }]"
	r := scenario.Market{Files: scenario.National, Models: threeNetworks, Study: parties}.Run(t)
	d := chapter(r)
	Equal(t, "charts", len(d.Figures()), 1)

	revenue := table(d, "revenue")
	Equal(t, "rows", len(revenue.Rows), 3)
	for _, row := range revenue.Rows {
		Near(t, "the total of "+row[0].Text, *row[5].Value, *row[2].Value+*row[3].Value+*row[4].Value, 1e-4)
	}
	Contains(t, strings.Join(revenue.Notes, " "), "nominal and undiscounted", "6.540%", "does not change", "Land and easements")

	parts := d.Sections[0].Parts
	slider := parts[slices.IndexFunc(parts, func(p doc.Part) bool { return p.Explorer != nil })].Explorer
	Equal(t, "where the slider opens", *slider.Rows[slider.Start][0].Value, 0.5)
	stops := map[string]float64{}
	for _, stop := range slider.Stops {
		stops[stop.Name] = *slider.Rows[stop.Row][0].Value
	}
	Equal(t, "its stops", stops, map[string]float64{"In force": 0.4, "The decision": 0.5, "Users": 0.585})
}

func TestARateOfReturnThatMovesIsNotCalledFixed(t *testing.T) {
	r := scenario.Market{Files: scenario.National, Models: []string{"determination", "mckelly"}}.Run(t)
	d := chapter(r)
	notes := strings.Join(table(d, "revenue").Notes, " ")
	Contains(t, notes, "rises with θ")
	Equal(t, "it is called fixed", strings.Contains(notes, "does not change"), false)
	Equal(t, "other built-in models", len(table(d, "illustrations").Rows), 1)
}

func TestConsistentPairsSayWhichConstantTheyRestOn(t *testing.T) {
	r := scenario.Market{Files: scenario.Shares + scenario.National, Models: threeNetworks}.Run(t)
	var constants []string
	for _, row := range table(chapter(r), "total-pairs").Rows {
		constants = append(constants, row[1].Text)
	}
	Equal(t, "the constants", constants, []string{"none", "none", "none", "none", "risk", "risk", "risk"})
	givenOne := r.Valuations[0].Pairs[4]
	Equal(t, "θ given a = 1", *givenOne.Theta, r.Dropoff.UnderConstant("risk").GivenA.Theta.Value)
	Near(t, "its revenue", *table(chapter(r), "total-pairs").Rows[4][4].Value,
		*r.Networks().At(valuation.Point{Gamma: givenOne.Gamma}).Revenue, 1e-4)
}

func TestANetworkWithNoCustomersLeavesTheOthersTheirRevenuePerCustomer(t *testing.T) {
	r := scenario.Market{Files: scenario.National, Models: threeNetworks, Study: "decision = { gamma = 0.5 }"}.Run(t)
	networks := r.Networks()
	coast := *networks[1].Network
	coast.Customers = nil
	networks[1].Network = &coast
	total := networks.At(valuation.Point{Gamma: 0.5})
	tables := worth.NewRevenue(networks, []valuation.Total{total}, nil).Tables()
	Equal(t, "tables", len(tables), 2)
	const cityCustomers, years = 1_400_000, 5
	Near(t, "the city", *tables[1].Rows[0][3].Value, total.Networks[0].Revenue/cityCustomers/years, 1e-9)
	Equal(t, "whether the coast has a figure", tables[1].Rows[1][3].Value != nil, false)
}
