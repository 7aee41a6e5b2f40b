package e2e

import (
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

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
func convert(u user, format, file string) {
	cmd := exec.Command(program(u.T, "soffice"), "-env:UserInstallation=file://"+u.path("profile"), "--headless", "--convert-to", format, "--outdir", u.path("again"), u.path(file))
	if output, err := cmd.CombinedOutput(); err != nil {
		u.Fatalf("%v: %s", err, output)
	}
}

func recalculated(u user, models []valuation.Model) {
	const gamma = 0.8125
	f := Must(excelize.OpenFile(u.path("out/report.xlsx")))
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
