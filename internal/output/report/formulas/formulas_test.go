package formulas_test

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/input/tomlfile"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/formulas"
	"example.com/gamma/internal/output/xlsx"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
)

func sheetsAt(t *testing.T, example string, gamma float64) []document.Calculation {
	var model valuation.Model
	OK(t, tomlfile.Read("example:valuations/"+example+".toml", &model))
	valued := Must(model.Value(t.Context(), []float64{gamma}, "a test", valuation.Evidence{}))
	return formulas.Sheets([]valuation.ModelResult{valued}, "")
}

// The sheets of one γ, with only that cell changed, must calculate what package wacc gives at another.
func TestEachFormulaFollowsGamma(t *testing.T) {
	for _, example := range []string{"mckelly", "network"} {
		var file bytes.Buffer
		OK(t, xlsx.Write(&file, &document.Document{Calculations: sheetsAt(t, example, 0.2)}))
		book := Must(excelize.OpenReader(&file))
		OK(t, book.SetCellValue("WACC", "B1", 0.6))
		checked := 0
		for r, row := range sheetsAt(t, example, 0.6)[0].Rows {
			for c, want := range row {
				if want.Formula == "" {
					continue
				}
				name := Must(excelize.CoordinatesToCellName(c+1, r+1))
				got := Must(strconv.ParseFloat(Must(book.CalcCellValue("WACC", name, excelize.Options{RawCellValue: true})), 64))
				Near(t, fmt.Sprint(example, " ", name), got, *want.Value, 1e-9*max(1, math.Abs(*want.Value)))
				checked++
			}
		}
		if checked < 10 {
			t.Errorf("%s has only %d formulas", example, checked)
		}
	}
}

func TestOnlyADeterminationGetsASheetOfItsOwn(t *testing.T) {
	for example, want := range map[string]int{"monkhouse": 1, "network": 1, "determination": 2} {
		if got := len(sheetsAt(t, example, 0.4)); got != want {
			t.Errorf("%s has %d sheets", example, got)
		}
	}
}
