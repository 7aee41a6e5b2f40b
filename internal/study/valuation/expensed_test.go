package valuation_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"example.com/gamma/internal/job"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
)

const (
	twoYears = "gamma = 0.5\ntax_rate = 0.3\ngearing = 0\ncost_of_debt = 0.05\n[equity]\ncost = 0.1\n" +
		"[network]\nyears = 2\nopex = 0\ninflation = 0.1\n"
	oneClass  = "[[network.asset]]\nname = 'Lines'\nopening = 1000\nremaining_life = 10\nlife = 2\n"
	fromYears = "years_file = 'table.csv'\n" + oneClass + "tax_life = 5\n"
)

func readWithTable(t *testing.T, keys, table string) (valuation.Model, error) {
	dir := t.TempDir()
	Write(t, dir, "table.csv", table)
	Write(t, dir, "model.toml", twoYears+keys)
	return job.ReadModel(filepath.Join(dir, "model.toml"))
}

// By hand: year 1 deducts 40 × 1.1, and year 2 deducts 40 × 1.21 and a fifth of 60 × 1.1.
func TestExpensedIsReadFromTheModelOrEitherTable(t *testing.T) {
	const classes = "year,asset,capex,expensed\n1,Lines,100,40\n2,Lines,100,40\n"
	for name, c := range map[string]struct{ keys, table string }{
		"a number":    {keys: oneClass + "tax_life = 5\ncapex = 100\nexpensed = 40"},
		"a list":      {keys: oneClass + "tax_life = 5\ncapex = 100\nexpensed = [40, 40]"},
		"years_file":  {fromYears, classes},
		"with totals": {fromYears, classes + "1,Total,100,40\n2,,,40\n"},
		"assets_file": {"assets_file = 'table.csv'",
			"name,opening,remaining_life,life,tax_life,capex,Expensed\nLines,1000,10,2,5,100,40\n"},
	} {
		m, err := readWithTable(t, c.keys, c.table)
		OK(t, err)
		years := Must(m.At(0.5)).Network.Years
		Near(t, name, years[0].TaxDepreciation, 44, 1e-9)
		Near(t, name, years[1].TaxDepreciation, 48.4+13.2, 1e-9)
	}
}

func TestWrongExpensedIsRefused(t *testing.T) {
	const head = "year,asset,capex,expensed\n"
	for want, c := range map[string]struct{ keys, table string }{
		"expensed in year 2 is 40":                       {keys: oneClass + "tax_life = 5\ncapex = [100, 30]\nexpensed = 40"},
		"expensed in year 1 is -1":                       {keys: oneClass + "tax_life = 5\ncapex = 9\nexpensed = -1"},
		"expensed has 3 values":                          {keys: oneClass + "tax_life = 5\ncapex = 9\nexpensed = [1, 1, 1]"},
		"tax_life is missing":                            {keys: oneClass + "capex = 9\nexpensed = [9, 8]"},
		"expensed of Lines is given twice":               {fromYears + "expensed = 1", head + "1,Lines,9,1\n2,Lines,9,1\n"},
		"is missing for year 2":                          {fromYears, head + "1,Lines,9,1\n2,Lines,9,\n"},
		"line 2: the amount expensed has no asset class": {fromYears, "year,expensed\n1,4\n2,4\n"},
		"line 4: the amount expensed has no asset class": {fromYears, head + "1,Lines,9,1\n2,Lines,9,1\n1,Total,9,2\n"},
	} {
		_, err := readWithTable(t, c.keys, c.table)
		Contains(t, fmt.Sprint(err), want)
	}
}

func TestCapexThatIsAllExpensedNeedsNoTaxLife(t *testing.T) {
	_, err := readWithTable(t, oneClass+"capex = 9\nexpensed = 9", "")
	OK(t, err)
}

// The example's tax is $55,440. Retaining costs (θ − θr)(1 − F) × that, over equity.
func TestMonkhouseTakesAPointsOwnFAndTheta(t *testing.T) {
	m := Must(job.ReadModel("example:valuations/monkhouse.toml"))
	bare := Must(m.At(0.4))
	for name, c := range map[string]struct {
		distribution, theta *float64
		lost                float64
	}{
		"bare":                     {},
		"a line":                   {new(0.8), new(0.5), 0.5 * 0.2},
		"a rounded γ":              {new(0.8), nil, 0.5 * 0.2},
		"a retained credit of 0.2": {new(0.5), new(0.6), 0.4 * 0.5},
		"every credit distributed": {new(1.0), new(0.4), 0},
		"a θ above 1, not clipped": {new(0.32), new(1.25), 1.25 * 0.68},
	} {
		got := Must(m.AtPoint(valuation.Point{Gamma: 0.4, Distribution: c.distribution, Theta: c.theta}))
		Near(t, name, got.Monkhouse.RetentionCost, c.lost*55_440/bare.Value, 1e-12)
		Near(t, name, got.Value, bare.Value, 0)
	}
}
