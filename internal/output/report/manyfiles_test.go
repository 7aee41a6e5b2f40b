package report

import (
	"fmt"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/warning"
)

func TestManyFilesAreGrouped(t *testing.T) {
	var outcomes []outcome.File
	for i := range 200 {
		code := fmt.Sprintf("A%d", i)
		guessed := warning.New(warning.CodeFromName, warning.Text("code", code))
		outcomes = append(outcomes, outcome.File{
			Batch:   evidence.Batch{ID: i + 1, Kind: evidence.Prices, Name: code, Rows: 10},
			Status:  "loaded",
			Reading: &source.Report{Columns: []source.Mapping{{Field: "code", Reading: code + " for every row"}}},
		})
		outcomes[i].Warn(guessed)
	}
	outcomes[150].Rejected = 1
	many := Loaded(outcomes, "d")
	if len(many.Warnings) != 2 || !strings.HasPrefix(many.Warnings[0].String(), "A150: ") ||
		!strings.HasPrefix(many.Warnings[1].String(), "200 files, such as A0: ") {
		t.Errorf("the warnings are %q", many.Warnings)
	}
	if len(many.Remarks) != 1 || many.Rows.Len() != len(outcomes) {
		t.Errorf("CSV has %d rows, and the remarks are %q", many.Rows.Len(), many.Remarks)
	}
	if few := Loaded(outcomes[:3], "d"); len(few.Warnings) != 3 {
		t.Errorf("three files have the warnings %q", few.Warnings)
	}
}

func TestOnlyWarningsOfTheSameFaultAreGrouped(t *testing.T) {
	outcomes := make([]outcome.File, 40)
	for i := range outcomes {
		outcomes[i].Reading = &source.Report{}
		outcomes[i].Warn(warning.New(warning.ColumnChosen, warning.Text("cause", fmt.Sprint("cause ", i%2)), warning.Text("remedy", "")))
	}
	if got := Loaded(outcomes, "d").Warnings; len(got) != 2 {
		t.Errorf("two causes gave the warnings %q", got)
	}
}
