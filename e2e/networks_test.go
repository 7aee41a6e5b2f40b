package e2e

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/gamma"
	. "example.com/gamma/internal/support/testkit"
)

// revenueJSON is the part of a result that adds up the networks.
type revenueJSON struct {
	Gamma  *gamma.Result
	Totals []totalJSON `json:"total_revenue"`
}

type totalJSON struct {
	Name           string
	Gamma, Revenue float64
	Networks       []struct {
		Name    string
		Revenue float64
	}
}

const exampleNetworks = " valuations/networks/country.toml valuations/networks/city.toml valuations/networks/coast.toml"

func TestMakingTheExampleDetermination(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	u.run("estimate simulate --out market --firms 60 --years 4 --national")
	u.run("estimate init first.toml --examples")
	u.run("estimate report --data market --study studies/determination.toml --out out --bundle out.zip" + hurried)
	u.run("estimate reproduce out.zip")
	var r revenueJSON
	OK(t, json.Unmarshal(u.read("out/results.json"), &r))

	for _, d := range append(r.Gamma.Positions, *r.Gamma.Decision) {
		Equal(t, "the warnings of "+d.Name, d.Warnings, []string{})
	}
	for _, l := range r.Gamma.Lines {
		Equal(t, "the warnings of "+l.Name, l.Warnings, []string{})
	}
	Equal(t, "the decision, the γ in force, two positions and two ends", len(r.Totals), 6)
	Equal(t, "the same networks in another order", decode[revenueJSON](u, "estimate value --run out.zip"+exampleNetworks).Totals, r.Totals)

	sum := 0.0
	for _, file := range strings.Fields(exampleNetworks) {
		sum += decode[modelJSON](u, "estimate value --gamma 0.4 "+file).Cases[0].Value
	}
	Near(t, "the total at the γ in force", r.Totals[1].Revenue, sum, 1e-4)

	slices.SortFunc(r.Totals, func(a, b totalJSON) int { return cmp.Compare(a.Gamma, b.Gamma) })
	if !slices.IsSortedFunc(r.Totals, func(a, b totalJSON) int { return cmp.Compare(b.Revenue, a.Revenue) }) {
		t.Errorf("revenue does not fall as γ rises: %+v", r.Totals)
	}
}

func TestValuingNetworksThatCannotSimplyBeAdded(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	u.distributor("ours.toml")
	u.distributor("other.toml", "gamma = 0.4", "gamma = 0.5", "Land and easements", "Depots")
	Contains(t, u.run("estimate value ours.toml other.toml"), "not added up", "do not appear to be land", "“Depots”")
	Equal(t, "networks in a total", len(decode[revenueJSON](u, "estimate value ours.toml ours.toml").Totals[0].Networks), 1)
	Contains(t, u.run("estimate value ours.toml ours.toml"), "more than once")
}

func TestChoosingNoCrossChecksSurvivesABundle(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	u.run("estimate simulate --out market --firms 40 --years 2")
	roleOfOpen := func(flags string) gamma.Role {
		return lineOn(decode[gamma.Result](u, "estimate gamma --bootstrap 20 "+flags), "dropoff-open-peers").Role
	}
	Equal(t, "by default", roleOfOpen("--data market"), gamma.CrossCheck)
	Write(t, u.dir, "s.toml", "gamma.cross_checks = []\npublished = [{ study = 'Ours', source = 'S', quantity = 'gamma', low = 0.4 }]")
	u.run("estimate report --data market --study s.toml --out out --bundle out.zip" + hurried)
	u.run("estimate reproduce out.zip")
	Equal(t, "from the bundle", roleOfOpen("--data out.zip"), gamma.Main)
}
