package valuation_test

import (
	"slices"
	"testing"

	"example.com/gamma/internal/job"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/warning"
)

func builtIn(names ...string) (models []valuation.Model) {
	for _, name := range names {
		models = append(models, Must(job.ReadModel("example:valuations/"+name+".toml")))
	}
	return models
}

func TestTheTotalIsTheSumOfTheNetworksInAnyOrder(t *testing.T) {
	models := builtIn("networks/country", "mckelly", "networks/city", "network", "networks/coast", "networks/city")
	point := valuation.Point{Gamma: 0.37}
	total := valuation.NetworksOf(models).At(point)
	want := models[0].Dollars(point) + models[2].Dollars(point) + models[4].Dollars(point)
	Near(t, "the three example networks, each once", *total.Revenue, want, 1e-4)
	Near(t, "per customer a year", *total.PerCustomer, want/5/2_430_000, 1e-9)
	Equal(t, "they are made up", valuation.NetworksOf(models).Basis().MadeUp, true)
	slices.Reverse(models)
	Equal(t, "in reverse", valuation.NetworksOf(models).At(point), total)
	Equal(t, "outside 0 to 1", valuation.NetworksOf(models).At(valuation.Point{Gamma: -0.1}).Revenue, nil)
}

func TestOnlyOneIllustrationStandsInForTheUsersNetworks(t *testing.T) {
	for _, models := range [][]valuation.Model{builtIn("network", "determination"), builtIn("determination", "network")} {
		basis := valuation.NetworksOf(models).Basis()
		Equal(t, "the networks", len(basis.Networks), 1)
		Equal(t, "its name", basis.Networks[0].Name, "Illustrative distributor")
	}
	Equal(t, "with no network", valuation.NetworksOf(builtIn("mckelly")).Basis(), nil)
}

func TestTheBasisOfUnlikeNetworks(t *testing.T) {
	models := builtIn("networks/city", "networks/coast")
	models[1].Network.Customers = nil
	models[1].Network.Years = 4
	basis := valuation.NetworksOf(models).Basis()
	Equal(t, "years", basis.Years, 0)
	Equal(t, "customers", basis.Customers, nil)
	Equal(t, "an edited example is the user's own", basis.MadeUp, false)
}

func TestAClassWithNoLivesIsWarnedOfUnlessItIsLand(t *testing.T) {
	warns := func(a valuation.Asset) bool {
		m := valuation.Model{Network: &valuation.Network{Assets: []valuation.Asset{a}}}
		Equal(t, "classes that are named", len(m.Undepreciated()), 1)
		return warning.Has(m.Warnings(), warning.NotDepreciated)
	}
	for _, name := range []string{"Land", "Land & Easements", "Zone substation land", "Land (non-system)", "System - land"} {
		Equal(t, name, warns(valuation.Asset{Name: name, TaxOpening: 5}), false)
	}
	for _, name := range []string{"", "Poles", "Land and buildings", "Inland lines", "Landscaping", "Land and depots"} {
		Equal(t, name, warns(valuation.Asset{Name: name, TaxOpening: 5}), true)
	}
	Equal(t, "with spending", warns(valuation.Asset{Name: "Poles", Capex: valuation.Amounts{-1}}), true)
	Equal(t, "with neither", warns(valuation.Asset{Name: "Poles", Opening: 5}), false)
}
