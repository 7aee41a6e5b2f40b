package tomlfile_test

import (
	"regexp"
	"testing"

	"example.com/gamma/internal/input/tomlfile"
	"example.com/gamma/internal/support/notation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

type file struct {
	Name    string         `toml:"name"`
	TaxRate *notation.Rate `toml:"tax_rate"`
	Base    float64        `toml:"base"`
	Years   int            `toml:"years"`
	Seed    uint64         `toml:"seed"`
	Adjust  bool           `toml:"adjust"`
	Capex   []float64      `toml:"capex"`
	Models  []string       `toml:"models"`
	Sample  struct {
		From    market.Date `toml:"from"`
		Exclude []struct {
			Code string `toml:"code"`
		} `toml:"exclude"`
	} `toml:"sample"`
}

func TestASlipGetsItsLineAndTheSpellingToUse(t *testing.T) {
	goType := regexp.MustCompile(`float64|\bint\b|uint|struct|config\.|market\.|\[\]\w|slice`)
	for slip, want := range map[string]string{
		"tax_rate = 30%":                 `tax_rate = "30%"`,
		"tax_rate = 27.5 % # small":      `tax_rate = "27.5%"`,
		"tax_rate = 0,3":                 "tax_rate = 0.3",
		"tax_rate = .3":                  "tax_rate = 0.3",
		"tax_rate = [0.3]":               "tax_rate = 0.3",
		"tax_rate = “30%”":               `tax_rate = "30%"`,
		`tax_rate = "thirty"`:            `0.3 or "30%"`,
		"base = 5,000,000,000":           "base = 5_000_000_000",
		"base = $5bn":                    "base = 5e9",
		`base = "5,000"`:                 "5_000",
		"base = [1, 2]":                  "base = 1",
		"base =":                         "no value",
		"years = 2.5":                    "whole number",
		"years: 5":                       "years = 5",
		"seed = -1":                      "zero or more",
		"adjust = Yes":                   "adjust = true",
		`adjust = "true"`:                "true or false",
		"name = My review":               `name = "My review"`,
		"name = 2027":                    `"2027"`,
		"capex = 350e6":                  "capex = [350e6]",
		"capex = 1, 2":                   "capex = [1, 2]",
		"capex = [1,000,000, 2,000,000]": "[1_000_000, 2_000_000]",
		"models = [ols, mm]":             `["ols", "mm"]`,
		"sample.from = 1/7/2010":         "from = 2010-07-01",
		`sample.from = "1 July 2010"`:    "from = 2010-07-01",
		"sample = 3":                     "[sample]",
		"[[sample]]":                     "write [sample]",
		"[sample.exclude]":               "[[sample.exclude]]",
		"sample.exclude = [{code = 1}]":  "in quotes",
	} {
		err := tomlfile.Read(Write(t, t.TempDir(), "f.toml", "# first\n"+slip+"\n"), new(file))
		Refused(t, err, "f.toml line 2", want)
		if err != nil && goType.MatchString(err.Error()) {
			t.Errorf("%s: a Go type is named: %v", slip, err)
		}
	}
}
