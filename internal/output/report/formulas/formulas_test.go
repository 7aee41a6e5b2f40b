package formulas_test

import (
	"strings"
	"testing"

	"example.com/gamma/data"
	"example.com/gamma/internal/input/tomlfile"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/formulas"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
)

func builtIn(name string) string {
	return string(Must(data.Files.ReadFile("valuations/" + name + ".toml")))
}

func sheetsAt(t *testing.T, gamma float64, models ...string) []document.Calculation {
	var valued []valuation.ModelResult
	for _, text := range models {
		var model valuation.Model
		OK(t, tomlfile.Read(Write(t, t.TempDir(), "model.toml", text), &model))
		valued = append(valued, Must(model.Value(t.Context(), []float64{gamma}, "a test", valuation.Evidence{})))
	}
	return formulas.Sheets(valued, "")
}

const fixedGearing = `
tax_rate = "30%"
cost_of_debt = "5%"
gearing = "40%"
equity = { cost = "9%" }
perpetuity = { operating_income = 1e6 }
`

// The sheets of one γ must calculate what package wacc gives at another.
func TestEachFormulaFollowsGamma(t *testing.T) {
	t.Parallel()
	withLosses := strings.Replace(builtIn("determination"), "tax_losses = 0 ", "tax_losses = 400e6 ", 1)
	models := []string{builtIn("mckelly"), builtIn("hathaway"), builtIn("network"), fixedGearing, withLosses}
	before := sheetsAt(t, 0.2, models...)
	after := sheetsAt(t, 0.8125, models...)
	edits := changedInputs(before, after)
	Equal(t, "the inputs that differ, which are γ and X", len(edits), 2)
	b := &books{dir: t.TempDir()}
	changed := b.add(t, before, edits...)
	withOldX := b.add(t, before, edits[0])
	b.recalculate(t)
	b.open(changed).agrees(t, after)

	check := cellOf(after, "Illustrative distributor", "Check: its present value", 1, nil)
	if gap := b.open(withOldX).number(check); gap < 1e6 && gap > -1e6 {
		t.Errorf("with the X of another γ, its check gives only %g", gap)
	}
}

func TestOnlyADeterminationGetsASheetOfItsOwn(t *testing.T) {
	for example, want := range map[string]int{"monkhouse": 1, "network": 1, "determination": 2} {
		if got := len(sheetsAt(t, 0.4, builtIn(example))); got != want {
			t.Errorf("%s has %d sheets", example, got)
		}
	}
}
