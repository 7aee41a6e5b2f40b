package sections_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

// realDesign is the kept events of a real market, with their residuals from the default fit.
type realDesign struct {
	events    []dropoff.Event
	residuals []dropoff.Residual
}

func designOf(t testing.TB, folder string) realDesign {
	s := settings.Default()
	s.Complete(nil)
	data := Must(job.ReadData(t.Context(), Shared(t, folder), source.Options{}))
	events := dropoff.Kept(Must(job.Study{Settings: s, DataSource: data}.Run(t.Context(), plan.Sample)).Ledger)
	return realDesign{events: events, residuals: Must(dropoff.Residuals(events, dropoff.DefaultSpec()))}
}

// simulate gives the events new ex prices, with a = 0.9 and θ = 0.4 throughout. With an even seed the noise is
// Pcum·σ times Student's t on 4 degrees of freedom. With an odd one it is the event's own residual, with a random sign.
func (d realDesign) simulate(seed uint64) []dropoff.Event {
	random := rand.New(rand.NewPCG(seed, 9))
	events := slices.Clone(d.events)
	for i := range events {
		e := &events[i]
		noise := e.CumPrice * e.Volatility * random.NormFloat64() / math.Sqrt(random.ExpFloat64()+random.ExpFloat64())
		if seed%2 == 1 {
			noise = math.Copysign(d.residuals[i].Value, noise)
		}
		e.ExPrice = max(0.001, (e.CumPrice-0.9*e.Dividend-0.4*e.Credit+noise)*(1+e.MarketReturn))
	}
	return events
}

type splitter func([]dropoff.Event) dropoff.Split

// rejections counts the simulations in which the test of equal θ is given, and those in which it rejects at 5%.
func (d realDesign) rejections(t testing.TB, split splitter, simulations uint64, in dropoff.Inference) (rejected, tested int) {
	for in.Seed = range simulations {
		test := Must(dropoff.Compare(t.Context(), split(d.simulate(in.Seed)), dropoff.DefaultSpec(), in)).Equal
		if test == nil {
			continue
		}
		tested++
		if test.P < 0.05 {
			rejected++
		}
	}
	return rejected, tested
}

func TestEqualThetaHoldsItsSizeOnTheLongMarket(t *testing.T) {
	long := designOf(t, "long-data")
	in := dropoff.Inference{Replicates: 100}
	const mostByChance = 7 // of 60 at 5%, in all but 1% of trials
	if rejected, tested := long.rejections(t, dropoff.ByYear, 60, in); tested != 60 || rejected > mostByChance {
		t.Errorf("it rejects in %d of %d simulations", rejected, tested)
	}
	years := Must(dropoff.Compare(t.Context(), dropoff.ByYear(long.events), dropoff.DefaultSpec(), in))
	Equal(t, "the years with too few firms", len(years.Untested), 15)
	Contains(t, years.Equal.Null, "9 of 24")

	late := Must(dropoff.Compare(t.Context(), dropoff.Around(long.events, market.NewDate(2019, 7, 1)), dropoff.DefaultSpec(), in))
	Equal(t, "the test of a break with six firms after it", late.Equal, nil)
	Contains(t, late.Note, "4 or more effective firms")
}

// BenchmarkEqualThetaSize prints how often the test rejects a true hypothesis, as first released and as corrected.
func BenchmarkEqualThetaSize(b *testing.B) {
	const simulations = 300
	byYield := func(groups int) splitter {
		return func(e []dropoff.Event) dropoff.Split { return dropoff.ByYield(e, groups) }
	}
	bySize := func(groups int) splitter {
		return func(e []dropoff.Event) dropoff.Split { return dropoff.BySize(e, groups) }
	}
	breakAt := func(year market.IncomeYear) splitter {
		return func(e []dropoff.Event) dropoff.Split { return dropoff.Around(e, year.Start()) }
	}
	byRegime := func(e []dropoff.Event) dropoff.Split { return dropoff.ByRegime(e, dropoff.DefaultRegimes()) }
	designs := map[string]realDesign{"data": designOf(b, "data"), "long-data": designOf(b, "long-data")}
	for _, c := range []struct {
		folder, name string
		split        splitter
	}{
		{folder: "data", name: "year", split: dropoff.ByYear},
		{folder: "data", name: "3 sizes", split: bySize(3)},
		{folder: "data", name: "20 sizes", split: bySize(20)},
		{folder: "data", name: "3 yields", split: byYield(3)},
		{folder: "data", name: "break in July 2012", split: breakAt(2012)},
		{folder: "long-data", name: "year", split: dropoff.ByYear},
		{folder: "long-data", name: "regime", split: byRegime},
		{folder: "long-data", name: "3 yields", split: byYield(3)},
		{folder: "long-data", name: "break in July 2008", split: breakAt(2008)},
		{folder: "long-data", name: "break in July 2019", split: breakAt(2019)},
	} {
		design := designs[c.folder]
		before, all := design.rejections(b, c.split, simulations, dropoff.Inference{Replicates: 200, UncorrectedEqualityTest: true})
		after, tested := design.rejections(b, c.split, simulations, dropoff.Inference{Replicates: 200})
		fmt.Printf("%-10s %-20s uncorrected %3d of %3d; corrected %3d of %3d\n", c.folder, c.name, before, all, after, tested)
	}
}
