package e2e

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	. "example.com/gamma/internal/support/testkit"
)

func rawRows(path, sheet string) [][]string {
	f := Must(excelize.OpenFile(path))
	defer f.Close()
	return Must(f.GetRows(sheet, excelize.Options{RawCellValue: true}))
}

// convert has LibreOffice open a file, and save it in the folder "again".
func convert(u user, format string, files ...string) {
	profile := "-env:UserInstallation=file://" + u.path("profile")
	cmd := exec.Command(program(u.T, "soffice"), profile, "--headless", "--convert-to", format, "--outdir", u.path("again"))
	for _, file := range files {
		cmd.Args = append(cmd.Args, u.path(file))
	}
	if output, err := cmd.CombinedOutput(); err != nil {
		u.Fatalf("%v: %s", err, output)
	}
}

func number(cell string) float64 { return Must(strconv.ParseFloat(cell, 64)) }

// rowStarting returns the place of the first row whose first cells are these.
func rowStarting(rows [][]string, first ...string) int {
	return slices.IndexFunc(rows, func(row []string) bool {
		return len(row) >= len(first) && slices.Equal(row[:len(first)], first)
	})
}

// determined is what results.json says of a decision and its revenue.
type determined struct {
	Gamma struct {
		Decision struct {
			Gamma        float64
			Distribution float64 `json:"unrounded_distribution"`
			Theta        float64 `json:"unrounded_theta"`
		}
	}
	Totals []struct {
		Name, Kind     string
		Gamma, Revenue float64
		Networks       []struct {
			Name    string
			Revenue float64
		}
	} `json:"total_revenue"`
}

func determine(u user, out string) (result determined) {
	u.run("estimate report --data market --study example:studies/determination.toml --bootstrap 0 " +
		"--skip placebo,grid,windows,influence --out " + out)
	OK(u, json.Unmarshal(u.read(out+"/results.json"), &result))
	return result
}

// changeLastRow sets a column of the last row of a CSV file that has some text, and returns that row.
func changeLastRow(u user, file, text string, column int, value string) []string {
	content := string(u.read(file))
	start := 1 + strings.LastIndex(content[:strings.LastIndex(content, text)], "\n")
	line, rest, _ := strings.Cut(content[start:], "\n")
	cells := strings.Split(line, ",")
	cells[column] = value
	Write(u, u.dir, file, content[:start]+strings.Join(cells, ",")+"\n"+rest)
	return cells
}

func TestATribunalTracesTheExampleDetermination(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	u.run("estimate simulate --out market --firms 40 --years 3 --national")
	before := determine(u, "out")
	changeLastRow(u, "market/ownership.csv", ",listed,households,", 3, "9000")
	account := changeLastRow(u, "market/franking-accounts.csv", ",2011-12,", 3, "9000000000")
	want := determine(u, "changed")
	if want.Gamma.Decision.Gamma == before.Gamma.Decision.Gamma {
		t.Fatal("the changes do not move γ")
	}

	written := u.path("out/report.xlsx")
	f := Must(excelize.OpenFile(written))
	Equal(t, "the sheet that it opens on", f.GetSheetName(f.GetActiveSheetIndex()), "Summary")
	set := func(sheet string, row int, heading string, value float64) {
		rows := rawRows(written, sheet)
		headings := rows[slices.IndexFunc(rows, func(cells []string) bool { return slices.Contains(cells, heading) })]
		OK(t, f.SetCellValue(sheet, Must(excelize.CoordinatesToCellName(1+slices.Index(headings, heading), row)), value))
	}
	set("Holdings", len(rawRows(written, "Holdings"))-1, "Households", 9000e9) // the last quarter's listed market
	set("Franking accounts", 1+rowStarting(rawRows(written, "Franking accounts"), account[0], "2012"), "Closing balance", 9e9)
	OK(t, f.UpdateLinkedValue()) // drops the stored results
	OK(t, f.SaveAs(u.path("changed.xlsx")))
	convert(u, "xlsx", "changed.xlsx")

	again := u.path("again/changed.xlsx")
	rows := rawRows(again, "Decision")
	beside := func(label string, column int) float64 { return number(rows[rowStarting(rows, label)][column]) }
	d := want.Gamma.Decision
	Near(t, "γ", beside("γ", 1), d.Gamma, 1e-12)
	Near(t, "F", beside("F before it is rounded, from the weights below", 1), d.Distribution, 1e-12)
	Near(t, "θ", beside("θ before it is rounded, from the weights below", 1), d.Theta, 1e-12)
	for _, total := range want.Totals {
		if strings.HasPrefix(total.Kind, "main") {
			continue
		}
		label := strings.Replace(total.Name, "The decision", "The γ above", 1)
		Near(t, label+": γ", beside(label, 3), total.Gamma, 1e-12)
		Near(t, label+": revenue", beside(label, 4), total.Revenue, 0.01)
	}
	for _, network := range want.Totals[0].Networks {
		revenue := labelledFigure(rawRows(again, network.Name), "Total allowed revenue", 0)
		Near(t, fmt.Sprint("the revenue of ", network.Name), revenue, network.Revenue, 0.01)
	}
}
