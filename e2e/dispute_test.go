package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/run/bridge"
	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
)

// submits reports a study, which values movingFirm, to a folder and a bundle of that name.
func (u user) submits(name, text, flags string) (r study.Result) {
	Write(u, u.dir, "firm.toml", movingFirm)
	Write(u, u.dir, name+".toml", "valuation.models = ['firm.toml']\n"+text)
	u.run(fmt.Sprintf("estimate report --study %[1]s.toml --out %[1]s --bundle %[1]s.zip %[2]s", name, flags))
	OK(u, json.Unmarshal(u.read(name+"/results.json"), &r))
	return r
}

// checkGap checks a gap against the reports' own figures, and its shares in γ against those wanted.
func checkGap(t *testing.T, g *dispute.Gap, a, b study.Result, want map[dispute.Factor]float64) {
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
			Near(t, string(s.Factor), s.Shares[0], want[s.Factor], 1e-10)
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

	want := map[dispute.Factor]float64{
		dispute.Distribution: 0.2 * (0.3 + 0.57) / 2,
		dispute.Weights:      0.27 * 0.8,
		dispute.Rounding:     0.5 - 0.513,
		dispute.Evidence:     0,
	}
	checkGap(t, decode[bridge.Diff](u, "estimate diff a b").Decision, a, b, want)
	delete(want, dispute.Evidence)
	want[dispute.Settings] = 0
	want[dispute.Data] = 0
	found := decode[bridge.Bridge](u, "estimate bridge a.zip b.zip")
	checkGap(t, found.Decision, a, b, want)
	Equal(t, "the warnings", strings.Join(found.Warnings, ""), "")
	Contains(t, u.run("estimate bridge a.zip b.zip"), "the judgement of The branch", "the weights on θ +0.216", "the author")
	Contains(t, u.run("estimate diff a b"), "the decision went from γ = 0.210 to 0.500", "report.author")
	for _, line := range []string{"estimate diff c b", "estimate bridge b.zip c.zip"} {
		Contains(t, u.run(line), "Only one run has a decision: γ = 0.500")
	}

	// The rounded γ is valued at the decision's F, and not at the model's.
	for _, source := range []string{"--run b.zip", "--data b.zip", "--run b"} {
		v := decode[valuation.ModelResult](u, "estimate value firm.toml "+source)
		Near(t, "the cost of equity", v.Cases[0].Perpetuity.CostOfEquity, 0.09+0.02*0.5/0.9, 1e-12)
		Near(t, "the decision", v.Cases[0].Value, b.Summary.Valuations[0].Decision.Value, 0)
		Near(t, "the position", v.Cases[1].Value, b.Summary.Valuations[0].Positions[0].Value, 0)
		Contains(t, v.GammaSource, "0.500 is the judgement of The branch", "0.585 is the position of Consumers")
	}
}

func TestADecisionsGapIsPartedBetweenSettingsAndData(t *testing.T) {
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

	found := decode[bridge.Bridge](u, "estimate bridge a.zip b.zip")
	checkGap(t, found.Decision, a, b, map[dispute.Factor]float64{
		dispute.Distribution: 0,
		dispute.Weights:      0,
		dispute.Settings:     0.8 * (between - first + second - other) / 2,
		dispute.Data:         0.8 * (other - first + second - between) / 2,
	})
	only := func(f dispute.Factor, change float64) map[dispute.Factor]float64 {
		return map[dispute.Factor]float64{dispute.Distribution: 0, dispute.Weights: 0, f: 0.8 * change}
	}
	checkGap(t, decode[bridge.Diff](u, "estimate diff a c").Decision, a, c, only(dispute.Settings, between-first))
	checkGap(t, decode[bridge.Diff](u, "estimate diff c b").Decision, c, b, only(dispute.Data, second-between))
	diff := decode[bridge.Diff](u, "estimate diff a b")
	checkGap(t, diff.Decision, a, b, only(dispute.Evidence, second-first))
	Contains(t, u.run("estimate diff a b"), "can part them", "Firm at the drop-off line's γ")

	gap := b.Gamma.Lines[0].Gamma - a.Gamma.Lines[0].Gamma
	move := slices.IndexFunc(diff.Moves, func(m bridge.Move) bool { return m.Figure == "gamma_dropoff" })
	measure := slices.IndexFunc(found.Measures, func(m bridge.Measure) bool { return m.Key == "gamma_dropoff" })
	Near(t, "the drop-off line in a diff", *diff.Moves[move].Change, gap, 0)
	Near(t, "the drop-off line in a bridge", found.Measures[measure].Gap, gap, 1e-10)
}
