package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	. "example.com/gamma/internal/support/testkit"
)

type rControlled struct {
	Events  int
	OLS, MM struct {
		Coef []float64
		SE   []float64 `json:"firm_se"`
	}
}

func controlsMatchR(u user) {
	var r struct {
		Within, Traits map[string]rControlled
		DaysBefore     map[string]rControlled `json:"days_before"`
	}
	OK(u, json.Unmarshal(Must(os.ReadFile(Shared(u, "reference/identification.json"))), &r))
	Write(u, u.dir, "priced.csv", u.run("estimate events --format csv"))
	const open = " --ex-price open --benchmark peers"
	for flags, want := range map[string]rControlled{
		"--events priced.csv --controls firm":                         r.Within["close_index"],
		"--events priced.csv --controls firm" + open:                  r.Within["open_peers"],
		"--events priced.csv --controls yield,size,volatility":        r.Traits["close_index"],
		"--events priced.csv --controls size,volatility,yield" + open: r.Traits["open_peers"],
		"--benchmark peers --days-before 1":                           r.DaysBefore["1"],
		"--benchmark peers --days-before 5":                           r.DaysBefore["5"],
	} {
		for estimator, fit := range map[string]struct{ Coef, SE []float64 }{
			"ols": {Coef: want.OLS.Coef, SE: want.OLS.SE},
			"mm":  {Coef: want.MM.Coef, SE: want.MM.SE},
		} {
			line := "estimate dropoff --by none --cov firm --estimator " + estimator + " " + flags
			got := decode[dropoff.Result](u, line)
			terms := []*dropoff.Estimate{got.A, got.Theta}
			for _, effect := range got.ControlEffects {
				terms = append(terms, &effect.Estimate)
			}
			Equal(u, line+": events", got.Events, want.Events)
			Equal(u, line+": terms", len(terms), len(fit.Coef))
			for i, term := range terms {
				Near(u, line, term.Value, fit.Coef[i], 1e-6)
				Near(u, line+": error", *term.SE, fit.SE[i], 1e-6)
			}
		}
	}
}

func TestReportWithControlsAndAnEarlierStart(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	Write(u, u.dir, "quick.toml", quick)
	u.run("estimate simulate --out market --firms 60 --years 3 --national")
	type report struct {
		Dropoff *struct {
			dropoff.Result
			Periods []dropoff.Comparison
		}
		Grid, Valuations json.RawMessage
		Influence        dropoff.InfluenceResult
		Placebo          []dropoff.PlaceboResult
		Gamma            gamma.Result
	}
	results := func(out, flags string) (r report) {
		u.run("estimate report --data market --study quick.toml --min-cap-share 0 --skip windows --out " + out + " --bundle " + out + ".zip" + flags)
		OK(u, json.Unmarshal(u.read(out+"/results.json"), &r))
		return r
	}
	plain := results("plain", "")
	own := results("own", " --controls yield,size --days-before 2")

	if math.Abs(own.Dropoff.Theta.Value-plain.Dropoff.Theta.Value) < 1e-3 {
		t.Fatal("the settings do not move θ")
	}
	for name, spec := range map[string]dropoff.Spec{
		"fit": own.Dropoff.Spec, "periods": own.Dropoff.Periods[0].Parts[0].Spec, "influence": own.Influence.Spec,
		"placebo": own.Placebo[0].Spec,
	} {
		Contains(u, name+": "+spec.String(), "from 2 days before, allowing for yield and size")
	}
	Equal(u, "failed placebo shifts", own.Placebo[0].Failed, 0)
	Equal(u, "the grid", string(own.Grid), string(plain.Grid))
	for i, line := range own.Gamma.Lines {
		Equal(u, line.Name, line.Gamma, plain.Gamma.Lines[i].Gamma)
	}
	Contains(u, fmt.Sprint(own.Gamma.Lines[0].Warnings), "without the main specification's controls or earlier start")
	Contains(u, string(u.read("own/report.html")), "measured from 2 days before, allowing for yield and size")

	unchanged := results("unchanged", " --controls firm") // no simulated firm changes its franking
	Equal(u, "the main fit is absent", unchanged.Dropoff == nil, true)
	Equal(u, "the range without it", *unchanged.Gamma.MarketValue.OuterLow, *plain.Gamma.MarketValue.OuterLow)
	Contains(u, string(u.read("unchanged/report.html")), "no drop-off regression within firms can be fitted")
	Equal(u, "the models", string(own.Valuations), string(plain.Valuations))

	u.run("estimate reproduce own.zip")
	Contains(u, u.run("estimate bridge plain.zip own.zip --format json"), "fit.controls", "fit.days_before")
	_, log, _ := u.try("estimate dropoff --data market --controls sector")
	Contains(u, log, "The choices are firm, yield, size, volatility")
	Contains(u, u.refused("estimate dropoff --events plain/events.csv --days-before 1"), "earlier days")
	_, log, _ = u.try("estimate grid --data market --study quick.toml --controls yield")
	Contains(u, log, "stay out of the grid")
}
