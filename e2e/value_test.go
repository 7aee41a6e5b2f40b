package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/data"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/run/bridge"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
)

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
func (u user) distributor(name string, replacements ...string) string {
	text := string(Must(data.Files.ReadFile("valuations/determination.toml")))
	return Write(u, u.dir, name, strings.NewReplacer(replacements...).Replace(text))
}

// weighs reports threeLines to a folder and a bundle of that name.
func (u user) weighs(name, models string, low, high int) (r study.Result) {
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

func TestOneGammaHasOneValue(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	// Lives this short make diminishing value write off within the five years.
	model := Must(job.ReadModel(u.distributor("short.toml", "life = 50", "life = 2.5", "\nlife = 45", "\nlife = 1")))
	Write(t, u.dir, "firm.toml", movingFirm)
	r := u.weighs("out", `"short.toml", "firm.toml"`, 3, 1)
	network := r.Valuations[0]
	afresh := decode[valuation.ModelResult](u, "estimate value short.toml --data out.zip")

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
	middle := network.Worth[slices.IndexFunc(network.Worth, func(w valuation.Worth) bool { return w.Name == "Middle" })]
	page := string(u.read("out/report.html"))
	Contains(t, page, "0.300, that of “Middle”")
	if strings.Count(page, `"`+document.Dollars.Format(middle.Revenue)+`"`) != 1 {
		t.Error("the slider lacks the middle line's revenue")
	}

	for gamma, want := range map[float64][2]float64{
		network.Cases[2].Gamma: {network.Cases[2].Value, r.Valuations[1].Cases[2].Perpetuity.CostOfEquity},
		0.6:                    {Must(model.At(0.6)).Value, 0.09 + 0.02*0.6/0.75},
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

func TestABridgeAndADiffPassOverNoWeightOrModel(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	u.distributor("ours.toml")
	u.distributor("theirs.toml", "beta = 0.7", "beta = 0.8")
	Write(t, u.dir, "firm.toml", movingFirm)
	a := u.weighs("a", `"ours.toml"`, 3, 1).Valuations[0].Cases
	b := u.weighs("b", `"ours.toml"`, 1, 3).Valuations[0].Cases
	c := u.weighs("c", `"firm.toml", "theirs.toml"`, 1, 3).Valuations[1].Cases
	u.weighs("d", `"ours.toml"`, 0, 0)

	found := decode[bridge.Result](u, "estimate bridge a.zip c.zip")
	for key, want := range map[string][2]float64{
		"gamma_weighted": {0.3225, 0.4275},
		"value_low":      {a[0].Value, c[0].Value},
		"value_weighted": {a[1].Value, c[1].Value},
		"value_high":     {a[2].Value, c[2].Value},
	} {
		m := slices.IndexFunc(found.Measures, func(m bridge.Measure) bool { return m.Key == key })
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
	Contains(t, fmt.Sprint(found.Steps), "model: Illustrative distributor", "equity.beta 0.8", "[0].weight 3")
	Contains(t, u.run("estimate bridge a.zip b.zip"), "the weighted γ goes from", document.Dollars.Format(b[1].Value))
	Contains(t, fmt.Sprint(decode[bridge.Result](u, "estimate bridge d.zip a.zip").Warnings), "only bundle a.zip has the weighted γ")

	diff := decode[records.Diff](u, "estimate diff a b")
	moved := slices.DeleteFunc(diff.Moves, func(m records.Move) bool { return !m.Moved() })
	if len(moved) != 2 || !slices.Equal(diff.Sections, []string{"gamma", "summary", "valuations"}) {
		t.Fatalf("moves %+v, in %q", moved, diff.Sections)
	}
	Near(t, moved[0].Figure, *moved[0].Change, 0.105, 1e-12)
	Near(t, moved[1].Figure, *moved[1].Change, b[1].Value-a[1].Value, 0)
	Contains(t, u.run("estimate diff b c"), "the dollars differ", "Firm at the low γ")
}

// A model writes off exactly when its tax depreciation is not that of the same model with an endless life.
func TestWhichModelsWriteOff(t *testing.T) {
	t.Parallel()
	const text = `gamma = 0.4
tax_rate = 0.3
gearing = 0
cost_of_debt = 0.05
equity = { cost = 0.1 }
network = { years = 4, opex = 1, asset = [{ life = %g, tax_life = %g, tax_method = %q, %s }] }`
	dir := t.TempDir()
	for _, spending := range []string{"capex = 9", "capex = [0, 9, 0, 0]", "contributions = [0, 0, 9, 0]", "capex = 0"} {
		for _, method := range []string{"diminishing", "straight-line"} {
			for _, taxLife := range []float64{2, 2.5} {
				read := func(life float64) (valuation.Model, float64) {
					m := Must(job.ReadModel(Write(t, dir, "m.toml", fmt.Sprintf(text, life, taxLife, method, spending))))
					return m, Must(m.At(0.4)).Network.Assets[0].Years[3].TaxClosing
				}
				_, endless := read(1000)
				for _, life := range []float64{1, 2, 2.1, 3, 3.1} {
					m, closing := read(life)
					if m.WritesOff() != (math.Abs(closing-endless) > 1e-9) {
						t.Errorf("%s, %s, lives of %g and %g: %v", spending, method, life, taxLife, m.WritesOff())
					}
				}
			}
		}
	}
}

func TestAnIdentityIsNotShownAsACheck(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	if text := u.run("estimate value example:valuations/network.toml"); strings.Contains(text, "recovered") {
		t.Error("given lists are shown as passing a check")
	}
	Contains(t, u.run("estimate value example:valuations/determination.toml --out model.xlsx"), "recovered exactly")

	// With classes it can fail: here, when a year's depreciation is typed over.
	f := Must(excelize.OpenFile(u.path("model.xlsx")))
	row := 1 + slices.IndexFunc(Must(f.GetRows("Determination")), func(row []string) bool {
		return len(row) > 0 && row[0] == "Regulatory depreciation"
	})
	OK(t, f.SetCellValue("Determination", fmt.Sprint("G", row), 0))
	OK(t, f.UpdateLinkedValue())
	OK(t, f.SaveAs(u.path("changed.xlsx")))
	convert(u, "xlsx", "changed.xlsx")
	rows := rawRows(u.path("again/changed.xlsx"), "Determination")
	if miss := labelledFigure(rows, "Check: capital recovered, less the opening base", 0); miss > -1e6 {
		t.Errorf("the check gives %g", miss)
	}
}
