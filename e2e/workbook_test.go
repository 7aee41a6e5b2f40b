package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/data"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/wacc"
)

func rawRows(path, sheet string) [][]string {
	f := Must(excelize.OpenFile(path))
	defer f.Close()
	return Must(f.GetRows(sheet, excelize.Options{RawCellValue: true}))
}

// convert has LibreOffice open a file, and save it in the folder "again".
func convert(u user, format string, files ...string) {
	cmd := exec.Command(program(u.T, "soffice"), "-env:UserInstallation=file://"+u.path("profile"), "--headless", "--convert-to", format, "--outdir", u.path("again"))
	for _, file := range files {
		cmd.Args = append(cmd.Args, u.path(file))
	}
	if output, err := cmd.CombinedOutput(); err != nil {
		u.Fatalf("%v: %s", err, output)
	}
}

func recalculated(u user, models []valuation.Model) {
	const gamma = 0.8125
	f := Must(excelize.OpenFile(u.path("out/report.xlsx")))
	if opens := f.GetSheetName(f.GetActiveSheetIndex()); opens != "Decision" {
		u.Errorf("the workbook opens on %s", opens)
	}
	Near(u, "with no decision, the γ of the user's own model", number(rawRows(u.path("out/report.xlsx"), "WACC")[0][1]), 0.4, 0)
	OK(u, f.SetCellValue("WACC", "B1", gamma))
	OK(u, f.UpdateLinkedValue()) // drops the stored results
	OK(u, f.SaveAs(u.path("changed.xlsx")))
	convert(u, "xlsx", "changed.xlsx")
	rows := rawRows(u.path("again/changed.xlsx"), "WACC")
	for _, model := range models {
		c := Must(model.Value(u.Context(), []float64{gamma}, "", valuation.Evidence{})).Cases[0]
		if c.Monkhouse != nil {
			continue
		}
		block := rows[slices.IndexFunc(rows, func(row []string) bool { return len(row) > 0 && row[0] == model.Name }):]
		check := func(label string, offset, column int, want float64) {
			row := block[offset+slices.IndexFunc(block, func(row []string) bool { return len(row) > 0 && strings.HasPrefix(row[0], label) })]
			Near(u, model.Name+": "+row[0], Must(strconv.ParseFloat(row[column], 64)), want, 1e-9*max(1, math.Abs(want)))
		}
		check("Before tax", 0, 1, *c.BeforeTaxWACC)
		check("Officer (iii)", 0, 1, *c.VanillaWACC)
		switch {
		case c.Perpetuity != nil:
			for i, d := range c.Perpetuity.Definitions[:5] {
				check("Before tax", i, 1, d.Rate)
				check("Before tax", i, 2, d.CashFlow)
				check("Before tax", i, 3, d.Value)
			}
		case c.Project != nil:
			check("Value", 0, 1, c.Value)
		default:
			check("Total allowed revenue", 0, 1, c.Value)
		}
		if c.Network != nil && c.Network.Assets != nil {
			sheets := f.GetSheetList()
			determinationAgrees(u, rawRows(u.path("again/changed.xlsx"), sheets[len(sheets)-1]), c.Network)
		}
	}
}

func determinationAgrees(u user, rows [][]string, want *wacc.Revenue) {
	cell := func(label string, year int) float64 {
		return Must(strconv.ParseFloat(rows[slices.IndexFunc(rows, func(row []string) bool { return len(row) > 0 && strings.HasPrefix(row[0], label) })][1+year], 64))
	}
	if want.Years[0].LossesCarried == 0 || want.Years[4].Tax == 0 {
		u.Error("no tax loss runs out within the years")
	}
	for i, year := range want.Years {
		Near(u, "revenue", cell("Revenue", i+1), year.Revenue, 0.01)
		Near(u, "losses", cell("Tax losses carried", i+1), year.LossesCarried, 0.01)
	}
	Near(u, "the closing base", cell("Closing asset base", 5), want.ClosingBase, 0.01)
	Near(u, "the present value", cell("Present value", 0), want.PresentValue, 0.01)
	Near(u, "the check of capital", cell("Check: capital", 0), 0, 0.01)

	// X is a value, and that of another γ, so its check shows a gap.
	drift := (1 - cell("X", 0)) / (1 - *want.X)
	gap := -want.PresentValue
	for i, year := range want.Years {
		gap += *year.Smoothed * math.Pow(drift, float64(i+1)) * year.Discount
	}
	Near(u, "the check of X", cell("Check: its present value", 0), gap, 0.01)
	if math.Abs(gap) < 1 {
		u.Error("the two γs have one X, so its check is not tested")
	}
}

func number(cell string) float64 { return Must(strconv.ParseFloat(cell, 64)) }

const firstDecision = `[decision]
distribution = 0.83
theta = { ownership-refined-all = 2, redemption-balance = 1 }
round = 0.05
`

// decided reports on a study with a decision, in the folder "other".
func decided(u user, decision string) (result study.Result) {
	Write(u, u.dir, "decided.toml", fmt.Sprintf(`%s
[[position]]
name = "The networks"
distribution = "balance"
theta = 0.35
[[position]]
name = %q
gamma = 0.585
[valuation]
models = ["losing.toml", "geared.toml"]
`, decision, hostile))
	u.run("estimate report --study decided.toml --data market --skip placebo,grid,windows,influence --bootstrap 0 --out other")
	OK(u, json.Unmarshal(u.read("other/results.json"), &result))
	return result
}

func TestAReaderMakesAnotherDecision(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("estimate simulate --out market --firms 40 --years 3 --national")
	Write(t, u.dir, "geared.toml", geared)
	determination := string(Must(data.Files.ReadFile("valuations/determination.toml")))
	Write(t, u.dir, "losing.toml", strings.Replace(determination, "tax_losses = 0 ", "tax_losses = 400e6 ", 1))
	first := decided(u, firstDecision)
	OK(t, os.Rename(u.path("other"), u.path("out")))

	t.Run("in the workbook", func(t *testing.T) { decidesInTheWorkbook(u.in(t), first) })

}

// rowOf finds the first row of the Decision sheet whose label starts so, or that has that id.
func rowOf(rows [][]string, label string) int {
	return slices.IndexFunc(rows, func(row []string) bool {
		return len(row) > 0 && strings.HasPrefix(row[0], label) || len(row) == 5 && row[4] == label
	})
}

// decidedFromNothing types the first decision into the workbook of a study that has none, and names the file.
func decidedFromNothing(u user) string {
	decided(u, "")
	rows := rawRows(u.path("other/report.xlsx"), "Decision")
	Near(u, "the model's own γ", number(rows[0][1]), 0.4, 0)
	Contains(u, rows[1][1], "–")
	f := Must(excelize.OpenFile(u.path("other/report.xlsx")))
	set := func(column, row string, value float64) {
		OK(u, f.SetCellValue("Decision", fmt.Sprint(column, rowOf(rows, row)+1), value))
	}
	set("B", "A stated number", 0.83)
	set("C", "A stated number", 1)
	set("C", "ownership-refined-all", 2)
	set("C", "redemption-balance", 1)
	set("B", "Round", 0.05)
	OK(u, f.UpdateLinkedValue())
	OK(u, f.SaveAs(u.path("made.xlsx")))
	return "made.xlsx"
}

func decidesInTheWorkbook(u user, first study.Result) {
	type edit struct {
		row, column string
		value       float64
	}
	written := rawRows(u.path("out/report.xlsx"), "Decision")
	files := []string{decidedFromNothing(u)}
	for name, edits := range map[string][]edit{
		"same.xlsx":     nil,
		"changed.xlsx":  {{"redemption-balance", "C", 5}, {"A stated number", "B", 0.61}, {"Round", "B", 0.02}, {"Value of a retained", "B", 0.1}},
		"half.xlsx":     {{"redemption-balance", "C", 0}, {"ownership-refined-all", "C", 0}, {"A stated number", "C", 0}, {"γ alone", "B", 0.575}},
		"nothing.xlsx":  {{"A stated number", "C", 0}},
		"negative.xlsx": {{"redemption-balance", "C", -1}},
	} {
		f := Must(excelize.OpenFile(u.path("out/report.xlsx")))
		for _, e := range edits {
			OK(u, f.SetCellValue("Decision", fmt.Sprint(e.column, rowOf(written, e.row)+1), e.value))
		}
		OK(u, f.UpdateLinkedValue()) // drops the stored results
		OK(u, f.SaveAs(u.path(name)))
		files = append(files, name)
	}
	convert(u, "xlsx", files...)
	sheet := func(name string) [][]string { return rawRows(u.path("again/"+name), "Decision") }

	decisionSheetAgrees(u, written, first)
	decisionSheetAgrees(u, sheet("same.xlsx"), first)
	decisionSheetAgrees(u, sheet(files[0]), first)
	changes := strings.NewReplacer("balance = 1", "balance = 5", "0.83", "0.61", "0.05", "0.02\nretained_theta = 0.1")
	decisionSheetAgrees(u, sheet("changed.xlsx"), decided(u, changes.Replace(firstDecision)))
	decisionSheetAgrees(u, sheet("half.xlsx"), decided(u, "[decision]\ngamma = 0.575\nround = 0.05"))
	for name, message := range map[string]string{"nothing.xlsx": "The weights on F add to 0", "negative.xlsx": "A weight on θ is negative"} {
		rows := sheet(name)
		Contains(u, rows[0][1], message)
		Contains(u, rows[rowOf(rows, first.Summary.Valuations[0].Name)][1], "–")
		if all := fmt.Sprint(rows); strings.Contains(all, "#") {
			u.Errorf("%s has an error in a cell: %s", name, all)
		}
	}
}

func decisionSheetAgrees(u user, rows [][]string, want study.Result) {
	d := want.Gamma.Decision
	Near(u, "γ", number(rows[0][1]), d.Gamma, 1e-12)
	Near(u, "γ unrounded", number(rows[rowOf(rows, "Unrounded")][1]), d.Unrounded, 1e-12)
	Near(u, "a position's gap", number(rows[rowOf(rows, hostile)][2]), 0.585-d.Gamma, 1e-12)
	for _, v := range want.Summary.Valuations {
		row := rowOf(rows, v.Name)
		Near(u, v.Name, number(rows[row][1]), v.Decision.Value, 0.01)
		for i, p := range v.Positions {
			Near(u, v.Name+" at "+p.Name, number(rows[row+1+i][2]), p.Value-v.Decision.Value, 0.01)
		}
	}
	table := rows[rowOf(rows, "θ from")+3:] // below the headings, the Fs and the weighted θ
	choices := want.Gamma.Choices
	for i, pair := range choices.Pairs {
		row := table[i/len(choices.Distributions)]
		Near(u, pair.Theta+" × "+pair.Distribution, number(row[3+i%len(choices.Distributions)]), pair.Gamma, 1e-12)
	}
	if d.Distribution != nil {
		Near(u, "a θ at the weighted F", number(table[0][2]), *d.Distribution*choices.Thetas[0].Value, 1e-12)
	}
}
