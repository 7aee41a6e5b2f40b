package valuation_test

import (
	"fmt"
	"math"
	"testing"

	"example.com/gamma/internal/job"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
)

// A model writes off exactly when its tax depreciation is not that of the same model with an endless life.
func TestWhichModelsWriteOff(t *testing.T) {
	t.Parallel()
	const text = `gamma = 0.4
tax_rate = 0.3
gearing = 0
cost_of_debt = 0.05
equity = { cost = 0.1 }
network = { years = 4, opex = 1, asset = [{ opening = 90, remaining_life = 50, life = %g, tax_life = %g, tax_method = %q, %s }] }`
	dir := t.TempDir()
	for _, spending := range []string{"capex = 9", "capex = [0, 9, 0, 0]", "contributions = [0, 0, 9, 0]", "capex = 0", "capex = -0.5"} {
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
