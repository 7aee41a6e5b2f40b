package job

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const rateOfReturn = `tax_rate = 0.3
gamma = 0.4
gearing = 0.6
cost_of_debt = 0.05
[equity]
cost = 0.08
[network]
inflation = 0.02
cost_of_debt = [0.04, 0.04]
`

func writeModelFiles(t *testing.T, files map[string]string) (model string) {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "model.toml")
}

func TestAModelTakesAnIncludedFileAsDefaults(t *testing.T) {
	file := writeModelFiles(t, map[string]string{
		"rates.toml": rateOfReturn,
		"model.toml": "include = 'rates.toml'\ngearing = 0.5\n[network]\nyears = 2\nopex = 10\n" +
			"assets_file = 'assets.csv'\nyears_file = 'years.csv'\n",
		"assets.csv": "name,opening,remaining_life,life,tax_opening,tax_remaining_life,tax_life\nPoles,100,n/a,40,80,N/A,30\n",
		"years.csv": "year,asset,inflation,capex,opening_depreciation,tax_opening_depreciation\n" +
			"1,Poles,3%,(2),10,8\n2,Poles,3%,5,9,7\n",
	})
	m, err := ReadModel(file)
	if err != nil {
		t.Fatal(err)
	}
	n := m.Network
	if *m.Gearing != 0.5 || *m.TaxRate != 0.3 || n.Inflation[0] != 0.03 || n.CostsOfDebt[1] != 0.04 || m.Include != "" {
		t.Errorf("got %+v with %+v", m, n)
	}
	if a := n.Assets[0]; a.Capex[0] != -2 || a.OpeningDepreciation[1] != 9 || a.TaxOpeningDepreciation[0] != 8 {
		t.Errorf("got %+v", a)
	}
	if !strings.HasPrefix(n.Readings[0], "rates.toml (SHA-256 ") {
		t.Errorf("the readings are %q", n.Readings)
	}
	if inputs := modelInputs(file); len(inputs) != 3 || !slices.Contains(inputs, relativeTo(file, "rates.toml")) {
		t.Errorf("the inputs are %q", inputs)
	}
}

func TestAnIncludeThatCannotBeUsedIsRefused(t *testing.T) {
	for included, want := range map[string]string{
		"include = 'model.toml'\n": "cannot include another",
		"gearng = 0.6\n":           `rates.toml line 1: unknown key "gearng"`,
	} {
		file := writeModelFiles(t, map[string]string{"rates.toml": included, "model.toml": "include = 'rates.toml'\n"})
		if _, err := ReadModel(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
