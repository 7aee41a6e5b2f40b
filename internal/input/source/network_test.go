package source_test

import (
	"math"
	"strings"
	"testing"

	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/table"
	. "example.com/gamma/internal/support/testkit"
)

func given(content string) table.File { return table.FromBytes("given.csv", []byte(content)) }

func TestATotalIsNeverAnAssetClass(t *testing.T) {
	const head = "name,opening,life,capex\n"
	const two = "Lines,3600,50,190\nMeters,220,7,55\n"
	for rows, want := range map[string]string{
		two + "All classes,3820,,245":                            "Lines Meters",
		two + "Network total,3821,44,245":                        "Lines Meters",
		",-,-,-\n" + two:                                         "Lines Meters",
		two + ",3820,,245":                                       "Lines Meters",
		"RAB,3820,,\n" + two:                                     "Lines Meters",
		two + "Sub-total,3820,,245\nLand,90,,\nSum,3910,,245":    "Lines Meters Land",
		two + "All other assets,90,,":                            "Lines Meters All other assets",
		two + "Poles,3820,40,10":                                 "Lines Meters Poles",
		"All assets,3820,40,245":                                 "All assets",
		two + "Total,4000,,245":                                  `!line 4 ("Total")`,
		two + "Distribution,3820,,":                              `!line 4 ("Distribution")`,
		two + "Distribution,3820,44,245":                         `!line 4 ("Distribution")`,
		"Land,90,,\nSystem,3820,,245\n" + two + "Vehicles,9,5,1": `!line 3 ("System")`,
	} {
		assets, _, err := source.ReadAssets(given(head + rows))
		if refusal, isRefused := strings.CutPrefix(want, "!"); isRefused {
			Refused(t, err, refusal)
			continue
		}
		OK(t, err)
		var names []string
		for _, a := range assets {
			names = append(names, a.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%q gives %s, want %s", rows, got, want)
		}
	}
}

func TestTotalsAmongTheYears(t *testing.T) {
	const head = "year,asset,opex,capex\n1,Lines,,190\n1,Meters,,55\n"
	for _, total := range []string{"1,Total,300,245", "1,,300,245", "1,,300,\nAll years,,300,245"} {
		rows, report, err := source.ReadYears(given(head + total))
		OK(t, err)
		if last := rows[len(rows)-1]; len(rows) != 3 || last.Asset != "" || last.Opex != 300 || !math.IsNaN(last.Capex) {
			t.Errorf("%q gives %v", total, rows)
		}
		Contains(t, strings.Join(report.Warnings, ""), "left out")
	}
	_, _, err := source.ReadYears(given(head + "1,Total,300,400"))
	Refused(t, err, "line 4", "not the sum")
}

func TestAUnitOnOnlySomeColumns(t *testing.T) {
	for _, c := range []struct{ assets, years, refusal, warning string }{
		{assets: "name,opening ($m),tax_opening\nA,3600,2100", refusal: `"tax_opening"`},
		{assets: "name,opening,capex ($'000)\nA,3600000,190000", refusal: `column "opening"`},
		{assets: "name,opening\nA,$3.6bn\nB,220", refusal: `column "opening"`},
		{assets: "name,opening ($m)\nA,3600", years: "year,opex\n1,300", refusal: `"opex"`},
		{assets: "name,opening ($m),tax_opening\nA,3600,2100000000", warning: `"tax_opening" names no unit`},
		{assets: "name,opening ($m),tax_opening ($),capex\nA,3600,2100,0"},
		{assets: "In $m\nname,opening,tax_opening\nA,3600,2100"},
		{assets: "name,opening,tax_opening,tax_remaining_life\nA,3600,n/a,20", warning: "taken as zero"},
		{assets: "name,opening ($),tax_opening\nA,3600,2100"},
	} {
		_, assets, err := source.ReadAssets(given(c.assets))
		OK(t, err)
		var years source.Report
		if c.years != "" {
			_, years, err = source.ReadYears(given(c.years))
			OK(t, err)
		}
		err = source.CheckUnits(&assets, &years)
		if c.refusal != "" {
			Refused(t, err, c.refusal, "unit")
			continue
		}
		OK(t, err)
		if got := strings.Join(assets.Warnings, ""); !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
			t.Errorf("%q is warned of as %q", c.assets, got)
		}
	}
}

func TestAModelsTableIsAdvisedNoFlag(t *testing.T) {
	rows := [][]any{{"name", "opening"}, {"A", 1}}
	for _, content := range []string{
		"name,value\nA,1",
		"A,1\nB,2",
		"name,opening,opening\nA,1,2",
		"name,opening\nA,1\nB,x",
		"name,opening\nA,US$1",
		"name,opening,ccy\nA,1,USD",
		"In USD\nname,opening\nA,1",
		"In $m; in thousands\nname,opening\nA,1",
		"name,opening\nA,1\nAll amounts in millions",
		"name,opening\nA,1c\nB,2",
		"name;opening\nA;1.234",
		"name;opening\nA;1.5\nB;2.5\nC;3,5",
		string(Workbook(Sheet{Name: "a", Rows: rows}, Sheet{Name: "b", Rows: rows})),
	} {
		_, _, err := source.ReadAssets(given(content))
		if err == nil || strings.Contains(err.Error(), "--") {
			t.Errorf("%.60q: %v", content, err)
		}
	}
}
