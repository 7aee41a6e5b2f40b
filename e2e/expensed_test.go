package e2e

import (
	"archive/zip"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	. "example.com/gamma/internal/support/testkit"
)

// Over 45 years, both methods of tax depreciation run their course, and the tables are long.
const expensingModel = `
name = "Expensing"
gamma = 0.4
tax_rate = 0.3
gearing = 0.6
cost_of_debt = 0.05
[equity]
cost = 0.09
[network]
years = 45
inflation = 0.025
opex = 50
[[network.asset]]
opening = 9000
remaining_life = 30
life = 3.5
tax_life = 8
tax_method = "diminishing"
capex = 100
contributions = 10
expensed = 35
[[network.asset]]
life = 10
tax_life = 6
capex = 60
`

func TestChangingExpensedCapexInTheWorkbook(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}
	Write(t, u.dir, "before.toml", expensingModel)
	Write(t, u.dir, "after.toml", expensingModel+"expensed = 20\n")
	Contains(t, u.run("estimate value before.toml --full --out model.xlsx"), "Expensed", "recovered exactly")

	// Type the second class's amounts into the workbook of the model that lacks them.
	f := Must(excelize.OpenFile(u.path("model.xlsx")))
	row := 0
	for i, cells := range Must(f.GetRows("Expensing")) {
		if slices.Contains(cells, "Of which, expensed for tax") {
			row = i + 1
		}
	}
	OK(t, f.SetSheetRow("Expensing", "C"+strconv.Itoa(row), new(slices.Repeat([]float64{20}, 45))))
	OK(t, f.UpdateLinkedValue()) // drops the stored results
	OK(t, f.SaveAs(u.path("changed.xlsx")))
	convert(u, "xlsx", "changed.xlsx")

	rows := rawRows(u.path("again/changed.xlsx"), "Expensing")
	revenue := rows[slices.IndexFunc(rows, func(cells []string) bool { return slices.Contains(cells, "Revenue") })]
	for i, year := range decode[modelJSON](u, "estimate value after.toml").Cases[0].Network.Years {
		Near(t, "revenue", Must(strconv.ParseFloat(revenue[i+2], 64)), year.Revenue, 1e-7)
	}

	saved := Must(zip.OpenReader(u.path("again/changed.xlsx")))
	defer saved.Close()
	Contains(t, string(Must(fs.ReadFile(saved, "xl/worksheets/sheet3.xml"))), `<autoFilter ref="A2:H47"`)
}

func TestValuingAListOfGammasSideBySide(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}
	for _, model := range []string{"mckelly", "determination"} {
		command := "estimate value example:valuations/" + model + ".toml --gamma "
		gammas := []string{"0.585", "0.25", "0.4"}
		list := command + strings.Join(gammas, ",")
		Contains(t, u.run(list), "Side by side", "Change from the first")
		steps := decode[modelJSON](u, list).Steps
		var alone []float64
		for i, gamma := range gammas {
			alone = append(alone, decode[modelJSON](u, command+gamma).Cases[0].Value)
			Near(t, "the value at "+gamma, steps[i].Value, alone[i], 0)
		}
		Near(t, "from the first", steps[2].FromFirst, alone[2]-alone[0], 0)
		Near(t, "from the previous", steps[2].FromPrevious, alone[2]-alone[1], 0)
	}
}
