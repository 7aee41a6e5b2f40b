package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/wacc"
)

// These types hold the keys of the commands' JSON that the tests read.
type (
	submission struct {
		Summary struct {
			Theta         dropoff.Estimate
			GammaDecision *float64 `json:"gamma_decision"`
			Valuations    []struct {
				Decision  struct{ Value float64 }   `json:"at_decision"`
				Positions []struct{ Value float64 } `json:"at_positions"`
			}
		}
		Gamma struct{ Lines []struct{ Gamma float64 } }
	}
	valuedModel struct {
		GammaSource string `json:"gamma_source"`
		Cases       []struct {
			Value      float64
			Perpetuity wacc.PerpetuityValue
		}
		Pairs []struct {
			Theta *float64
			Tau   *float64 `json:"tax_penalty"`
		} `json:"consistent_pairs"`
	}
	bridgeMeasure struct {
		Key           string
		From, To, Gap float64
	}
	bridgeStep struct {
		Factor string
		Shares []float64
		Alone  []*float64
	}
	decisionGap struct {
		Measures []bridgeMeasure
		Steps    []bridgeStep
	}
	runBridge struct {
		Decision *decisionGap
		Measures []bridgeMeasure
		Steps    []bridgeStep
		Warnings []string
	}
	diffMove struct {
		Figure string
		Change *float64
	}
	runDiff struct {
		Decision         *decisionGap
		Moves            []diffMove
		Settings, Events []struct{ Key string }
	}
)

// submits reports a study, which values movingFirm, to a folder and a bundle of that name.
func (u user) submits(name, text, flags string) (r submission) {
	Write(u, u.dir, "firm.toml", movingFirm)
	Write(u, u.dir, name+".toml", "valuation.models = ['firm.toml']\n"+text)
	u.run(fmt.Sprintf("estimate report --study %[1]s.toml --out %[1]s --bundle %[1]s.zip %[2]s", name, flags))
	OK(u, json.Unmarshal(u.read(name+"/results.json"), &r))
	return r
}

// checkGap checks a gap against the reports' own figures, and its shares in γ against those wanted.
func checkGap(t *testing.T, g *decisionGap, a, b submission, want map[string]float64) {
	t.Helper()
	gaps := []float64{
		*b.Summary.GammaDecision - *a.Summary.GammaDecision,
		b.Summary.Valuations[0].Decision.Value - a.Summary.Valuations[0].Decision.Value,
	}
	Equal(t, "the number of steps", len(g.Steps), len(want))
	for i, gap := range gaps {
		sum := 0.0
		for _, s := range g.Steps {
			sum += s.Shares[i]
			Near(t, s.Factor, s.Shares[0], want[s.Factor], 1e-10)
		}
		Near(t, "the gap", g.Measures[i].Gap, gap, 1e-12*max(1, math.Abs(g.Measures[i].From)))
		Near(t, "its shares", sum, gap, 1e-12*max(1, math.Abs(g.Measures[i].From)))
	}
}

func TestQuotedDecisionsAreBridgedAndValued(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	const x = `{ id = "x", source = "s", value = 0.3, view = "market-value" }`
	const y = `{ id = "y", source = "s", value = 0.84, view = "utilisation" }`
	const line = "gamma.line = [{ theta = 'x', distribution = 'full' }]\n"
	a := u.submits("a", line+"gamma.quoted = ["+x+"]\ndecision = { distribution = 0.7, theta = 'x' }", "")
	b := u.submits("b", line+"gamma.quoted = ["+x+", "+y+`]
report.author = "The branch"
decision = { distribution = 0.9, theta = { x = 1, y = 1 }, round = 0.05, reason = "Why." }
position = [{ name = "Consumers", gamma = 0.585 }]`, "")
	u.submits("c", line+"gamma.quoted = ["+x+"]", "")

	want := map[string]float64{
		"distribution": 0.2 * (0.3 + 0.57) / 2,
		"weights":      0.27 * 0.8,
		"rounding":     0.5 - 0.513,
		"evidence":     0,
	}
	checkGap(t, decode[runDiff](u, "estimate diff a b").Decision, a, b, want)
	delete(want, "evidence")
	want["settings"] = 0
	want["data"] = 0
	found := decode[runBridge](u, "estimate bridge a.zip b.zip")
	checkGap(t, found.Decision, a, b, want)
	Equal(t, "the warnings", strings.Join(found.Warnings, ""), "")
	Contains(t, u.run("estimate bridge a.zip b.zip"), "the judgement of The branch", "the weights on θ (+0.216)", "the study's author")
	Contains(t, u.run("estimate diff a b"), "from γ = 0.210 in a to γ = 0.500 in b", "report.author")
	for _, line := range []string{"estimate diff c b", "estimate bridge b.zip c.zip"} {
		Contains(t, u.run(line), "Only one run has a decision: γ = 0.500")
	}

	// The rounded γ is valued at the decision's F, and not at the model's.
	for _, source := range []string{"--run b.zip", "--data b.zip", "--run b"} {
		v := decode[valuedModel](u, "estimate value firm.toml "+source)
		Near(t, "the cost of equity", v.Cases[0].Perpetuity.CostOfEquity, 0.09+0.02*0.5/0.9, 1e-12)
		Near(t, "the decision", v.Cases[0].Value, b.Summary.Valuations[0].Decision.Value, 0)
		Near(t, "the position", v.Cases[1].Value, b.Summary.Valuations[0].Positions[0].Value, 0)
		Contains(t, v.GammaSource, "0.500 is the judgement of The branch", "0.585 is the position of Consumers")
	}
}

func TestADecisionsGapIsSharedBetweenSettingsAndData(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	u.run("estimate simulate --out one --firms 60 --years 3 --national")
	u.run("estimate simulate --out two --firms 60 --years 3 --national --seed 2")
	const text = "decision = { distribution = 0.8, theta = 'dropoff' }"
	const flags = "--skip grid,placebo,influence,windows --bootstrap 20 --estimator ols "
	a := u.submits("a", text, flags+"--data one")
	b := u.submits("b", text, flags+"--data two --model 2")
	c := u.submits("c", text, flags+"--data one --model 2")
	other := decode[dropoff.Result](u, "estimate dropoff --bootstrap 0 --by none --estimator ols --data two").Theta.Value
	first, second, between := a.Summary.Theta.Value, b.Summary.Theta.Value, c.Summary.Theta.Value

	found := decode[runBridge](u, "estimate bridge a.zip b.zip")
	checkGap(t, found.Decision, a, b, map[string]float64{
		"distribution": 0,
		"weights":      0,
		"settings":     0.8 * (between - first + second - other) / 2,
		"data":         0.8 * (other - first + second - between) / 2,
	})
	only := func(f string, change float64) map[string]float64 {
		return map[string]float64{"distribution": 0, "weights": 0, f: 0.8 * change}
	}
	checkGap(t, decode[runDiff](u, "estimate diff a c").Decision, a, c, only("settings", between-first))
	checkGap(t, decode[runDiff](u, "estimate diff c b").Decision, c, b, only("data", second-between))
	diff := decode[runDiff](u, "estimate diff a b")
	checkGap(t, diff.Decision, a, b, only("evidence", second-first))
	Contains(t, u.run("estimate diff a b --full"), "can separate them", "Firm at the drop-off line's γ")

	gap := b.Gamma.Lines[0].Gamma - a.Gamma.Lines[0].Gamma
	move := slices.IndexFunc(diff.Moves, func(m diffMove) bool { return m.Figure == "gamma_dropoff" })
	measure := slices.IndexFunc(found.Measures, func(m bridgeMeasure) bool { return m.Key == "gamma_dropoff" })
	Near(t, "the drop-off line in a diff", *diff.Moves[move].Change, gap, 0)
	Near(t, "the drop-off line in a bridge", found.Measures[measure].Gap, gap, 1e-10)
}
