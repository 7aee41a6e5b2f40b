package e2e

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/data"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/wacc"
)

// modelJSON is a valued model.
type modelJSON struct {
	Cases []struct {
		Gamma, Value float64
		Network      *wacc.Revenue
		Perpetuity   *wacc.PerpetuityValue
	}
	Worth []struct {
		Name           string
		Gamma, Revenue float64
	}
	Steps []struct {
		Value        float64
		FromFirst    float64 `json:"change_from_first"`
		FromPrevious float64 `json:"change_from_previous"`
	} `json:"side_by_side"`
}

// valuationsJSON is the valuations of a report.
type valuationsJSON struct {
	revenueJSON
	Valuations []modelJSON
	Summary    struct {
		Valuations []struct {
			Low  struct{ Value float64 } `json:"at_low_gamma"`
			High struct{ Value float64 } `json:"at_high_gamma"`
		}
	}
}

// threeLines has γs of 0.27, 0.3 and 0.48. No F is the model's 0.75.
const threeLines = `
[valuation]
models = [%s]
[gamma]
quoted = [
	{ id = "t1", source = "s", value = 0.3, view = "market-value" },
	{ id = "t2", source = "s", value = 0.8, view = "utilisation" },
	{ id = "f1", source = "s", value = 0.9 },
	{ id = "f2", source = "s", value = 0.6 },
]
line = [
	{ name = "Low", theta = "t1", distribution = "f1", weight = %d },
	{ name = "Middle", theta = "t1", distribution = "full" },
	{ name = "High", theta = "t2", distribution = "f2", weight = %d },
]`

const movingFirm = `name = "Firm"
tax_rate = "30%"
equity = { risk_free = "4%", beta = 1, market_premium = "5%", market_credit_yield = "2%", distribution = 0.75 }
perpetuity = { operating_income = 1e6 }`

// distributor writes the example determination, with some of its text replaced.
func (u user) distributor(name string, replacements ...string) {
	text := string(Must(data.Files.ReadFile("valuations/determination.toml")))
	Write(u, u.dir, name, strings.NewReplacer(replacements...).Replace(text))
}

// reportWeights reports threeLines to a folder and a bundle of that name.
func (u user) reportWeights(name, models string, low, high int) (r valuationsJSON) {
	Write(u, u.dir, name+".toml", fmt.Sprintf(threeLines, models, low, high))
	u.run(fmt.Sprintf("estimate report --study %[1]s.toml --out %[1]s --bundle %[1]s.zip", name))
	OK(u, json.Unmarshal(u.read(name+"/results.json"), &r))
	return r
}

// labelledFigure returns the figure beside the nth label of that text in a sheet.
func labelledFigure(rows [][]string, label string, n int) float64 {
	rows = slices.DeleteFunc(slices.Clone(rows), func(row []string) bool { return len(row) < 2 || row[0] != label })
	return Must(strconv.ParseFloat(rows[n][1], 64))
}

func TestValuingAModelGivesTheSameDollarsEverywhere(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	// Lives this short make diminishing value write off within the five years.
	u.distributor("short.toml", "life = 50", "life = 2.5", "\nlife = 45", "\nlife = 1")
	Write(t, u.dir, "firm.toml", movingFirm)
	r := u.reportWeights("out", `"short.toml", "firm.toml"`, 3, 1)
	network := r.Valuations[0]
	afresh := decode[modelJSON](u, "estimate value short.toml --data out.zip")

	// The weighted F is 0.825, and its γ is 0.3225.
	for i, theta := range []float64{0.3, 0.3225 / 0.825, 0.8} {
		c := network.Cases[i]
		Near(t, "the network's cost of equity", c.Network.CostOfEquity, 0.04+0.7*(0.058+0.013*theta), 1e-15)
		Near(t, "the firm's value", r.Valuations[1].Cases[i].Value, 1e6*(0.7+0.3*c.Gamma)/(0.09+0.02*theta), 1e-6)
		Near(t, "estimate value", afresh.Cases[i].Value, c.Value, 0)
		for _, w := range slices.Concat(network.Worth, afresh.Worth) {
			if w.Gamma == c.Gamma {
				Near(t, w.Name, w.Revenue, c.Value, 0)
			}
		}
	}
	Near(t, "the summary's low", r.Summary.Valuations[0].Low.Value, network.Cases[0].Value, 0)
	Near(t, "the summary's high", r.Summary.Valuations[0].High.Value, network.Cases[2].Value, 0)
	Near(t, "the total at the weighted γ", r.Totals[0].Revenue, network.Cases[1].Value, 0)

	for gamma, want := range map[float64][2]float64{
		network.Cases[2].Gamma: {network.Cases[2].Value, r.Valuations[1].Cases[2].Perpetuity.CostOfEquity},
		0.6:                    {decode[modelJSON](u, "estimate value short.toml --gamma 0.6").Cases[0].Value, 0.09 + 0.02*0.6/0.75},
	} {
		f := Must(excelize.OpenFile(u.path("out/report.xlsx")))
		OK(t, f.SetCellValue("WACC", "B1", gamma))
		OK(t, f.UpdateLinkedValue())
		OK(t, f.SaveAs(u.path("changed.xlsx")))
		convert(u, "xlsx", "changed.xlsx")
		rows := rawRows(u.path("again/changed.xlsx"), "WACC")
		Near(t, "the workbook's revenue", labelledFigure(rows, "Total allowed revenue", 0), want[0], 0.01)
		Near(t, "the workbook's cost of equity", labelledFigure(rows, "Cost of equity", 1), want[1], 1e-12)
	}
}

func TestComparingRunsThatDifferInWeightsAndModels(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	u.distributor("ours.toml")
	u.distributor("theirs.toml", "beta = 0.7", "beta = 0.8")
	Write(t, u.dir, "firm.toml", movingFirm)
	a := u.reportWeights("a", `"ours.toml"`, 3, 1).Valuations[0].Cases
	b := u.reportWeights("b", `"ours.toml"`, 1, 3).Valuations[0].Cases
	c := u.reportWeights("c", `"firm.toml", "theirs.toml"`, 1, 3).Valuations[1].Cases
	u.reportWeights("d", `"ours.toml"`, 0, 0)

	type measure struct {
		Key  string
		From float64
	}
	type bridge struct {
		Measures []measure
		Steps    []struct {
			Factor, Name, From, To string
			Shares                 []float64
			Alone                  []*float64
		}
		Warnings []string
	}
	found := decode[bridge](u, "estimate bridge a.zip c.zip")
	for key, want := range map[string][2]float64{
		"gamma_weighted": {0.3225, 0.4275},
		"value_low":      {a[0].Value, c[0].Value},
		"value_weighted": {a[1].Value, c[1].Value},
		"value_high":     {a[2].Value, c[2].Value},
	} {
		m := slices.IndexFunc(found.Measures, func(m measure) bool { return m.Key == key })
		sum := 0.0
		for _, step := range found.Steps {
			sum += step.Shares[m]
			if key == "value_weighted" && step.Factor == "gamma.line" {
				Near(t, "the weights alone", *step.Alone[m], b[1].Value-a[1].Value, 1e-4)
			}
		}
		Near(t, key, found.Measures[m].From, want[0], 1e-12*want[0])
		Near(t, "the shares of "+key, sum, want[1]-want[0], 1e-12*want[0])
	}
	if len(found.Warnings) != 1 {
		t.Errorf("warnings: %q", found.Warnings)
	}
	Contains(t, fmt.Sprint(found.Warnings), "only bundle c.zip has the model “Firm”")
	Contains(t, fmt.Sprint(found.Steps), "model: Illustrative distributor", "beta 0.8", "Low: weight 3")
	Contains(t, fmt.Sprint(decode[bridge](u, "estimate bridge d.zip a.zip").Warnings), "only bundle a.zip has the weighted γ")

	type move struct {
		Figure string
		Change *float64
	}
	diff := decode[struct {
		Moves    []move
		Sections []string
	}](u, "estimate diff a b")
	moved := slices.DeleteFunc(diff.Moves, func(m move) bool { return m.Change == nil || *m.Change == 0 })
	if len(moved) != 2 || !slices.Equal(diff.Sections, []string{"gamma", "summary", "total_revenue", "valuations"}) {
		t.Fatalf("moves %+v, in %q", moved, diff.Sections)
	}
	Near(t, moved[0].Figure, *moved[0].Change, 0.105, 1e-12)
	Near(t, moved[1].Figure, *moved[1].Change, b[1].Value-a[1].Value, 0)
	Contains(t, u.run("estimate diff b c --full"), "Firm at the low γ")
}

func TestCheckingThatRevenueRecoversCapital(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	if text := u.run("estimate value example:valuations/network.toml --full"); strings.Contains(text, "recovered") {
		t.Error("given lists are shown as passing a check")
	}
	Contains(t, u.run("estimate value example:valuations/determination.toml --full --out model.xlsx"), "recovered exactly")

	// With classes it can fail: here, when a year's depreciation is typed over.
	f := Must(excelize.OpenFile(u.path("model.xlsx")))
	row := 1 + slices.IndexFunc(Must(f.GetRows("Illustrative distributor")), func(row []string) bool {
		return len(row) > 0 && row[0] == "Regulatory depreciation"
	})
	OK(t, f.SetCellValue("Illustrative distributor", fmt.Sprint("G", row), 0))
	OK(t, f.UpdateLinkedValue())
	OK(t, f.SaveAs(u.path("changed.xlsx")))
	convert(u, "xlsx", "changed.xlsx")
	rows := rawRows(u.path("again/changed.xlsx"), "Illustrative distributor")
	if miss := labelledFigure(rows, "Check: capital recovered, less the opening base", 0); miss > -1e6 {
		t.Errorf("the check gives %g", miss)
	}
}
