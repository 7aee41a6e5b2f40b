package formulas_test

import (
	"bytes"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/xlsx"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

// books are workbooks that one run of LibreOffice recalculates.
type books struct {
	dir   string
	files []string
}

// edit is what a reader types in a cell. A nil value clears it.
type edit struct {
	sheet, address string
	value          any
}

func addressOf(row, column int) string { return Must(excelize.CoordinatesToCellName(column+1, row+1)) }

// add writes a workbook with some cells typed over, and no stored results. It returns the file's name.
func (b *books) add(t *testing.T, sheets []document.Calculation, edits ...edit) string {
	var content bytes.Buffer
	OK(t, xlsx.Write(&content, &document.Document{Calculations: sheets}))
	file := Must(excelize.OpenReader(&content))
	defer file.Close()
	for _, e := range edits {
		OK(t, file.SetCellValue(e.sheet, e.address, e.value))
	}
	OK(t, file.UpdateLinkedValue())
	name := fmt.Sprint(len(b.files), ".xlsx")
	OK(t, file.SaveAs(filepath.Join(b.dir, name)))
	b.files = append(b.files, name)
	return name
}

func (b *books) recalculate(t *testing.T) {
	office, err := exec.LookPath("soffice")
	if err != nil {
		Skip(t, "LibreOffice is not installed")
	}
	profile := "-env:UserInstallation=file://" + filepath.Join(b.dir, "profile")
	command := exec.Command(office, profile, "--headless", "--convert-to", "xlsx", "--outdir", "again")
	command.Args = append(command.Args, b.files...)
	command.Dir = b.dir
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
}

// recalculated is the cells of each sheet, as LibreOffice worked them out.
type recalculated map[string][][]string

func (b *books) open(name string) recalculated {
	file := Must(excelize.OpenFile(filepath.Join(b.dir, "again", name)))
	defer file.Close()
	sheets := recalculated{}
	for _, sheet := range file.GetSheetList() {
		sheets[sheet] = Must(file.GetRows(sheet, excelize.Options{RawCellValue: true}))
	}
	return sheets
}

func (r recalculated) at(sheet string, row, column int) string {
	if rows := r[sheet]; row < len(rows) && column < len(rows[row]) {
		return rows[row][column]
	}
	return ""
}

// number returns what is in the cell that an edit names.
func (r recalculated) number(at edit) float64 {
	column, row, _ := excelize.CellNameToCoordinates(at.address)
	return Must(strconv.ParseFloat(r.at(at.sheet, row-1, column-1), 64))
}

// beside returns a cell in the first row of the Decision sheet that has a label.
func (r recalculated) beside(label string, column int) string {
	row := slices.IndexFunc(r["Decision"], func(cells []string) bool { return len(cells) > 0 && cells[0] == label })
	return r.at("Decision", row, column)
}

func sameNumber(t *testing.T, what, got string, want float64) {
	t.Helper()
	number, err := strconv.ParseFloat(got, 64)
	tolerance := 1e-11 * max(1, math.Abs(want))
	if strings.Contains(what, "Check: ") { // a difference of billions of dollars
		tolerance = 0.01
	}
	if err != nil || math.Abs(number-want) > tolerance {
		t.Errorf("%s is %q, want %v", what, got, want)
	}
}

// agrees holds every formula to the value that the program computed for its cell.
func (r recalculated) agrees(t *testing.T, want []document.Calculation) {
	t.Helper()
	for _, sheet := range want {
		for i, row := range sheet.Rows {
			for column, c := range row {
				if c.Formula == "" {
					continue
				}
				what := fmt.Sprintf("%s!%s (%s)", sheet.Name, addressOf(i, column), row[0].Text)
				if got := r.at(sheet.Name, i, column); c.Value != nil {
					sameNumber(t, what, got, *c.Value)
				} else if got != c.Text {
					t.Errorf("%s is %q, want %q", what, got, c.Text)
				}
			}
		}
	}
}

// changedInputs returns what a reader must type in one workbook to give it the inputs of another of the same shape.
func changedInputs(before, after []document.Calculation) (edits []edit) {
	for s, sheet := range after {
		for i, row := range sheet.Rows {
			for column, c := range row {
				if c.Role != document.Input || c.Formula != "" {
					continue
				}
				was := before[s].Rows[i][column].Value
				e := edit{sheet: sheet.Name, address: addressOf(i, column)}
				if c.Value == nil && was != nil {
					edits = append(edits, e)
				} else if c.Value != nil && (was == nil || *was != *c.Value) {
					e.value = typed(c)
					edits = append(edits, e)
				}
			}
		}
	}
	return edits
}

func typed(c document.Cell) float64 {

	if c.Style == document.Day {
		return *c.Value - float64(market.NewDate(1899, 12, 30))
	}
	return *c.Value
}
