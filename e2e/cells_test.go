package e2e

import (
	"regexp"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

func TestTheSharedCellCases(t *testing.T) {
	dir := Shared(t, "cases/cells")
	t.Parallel()
	u := newUser(t)
	u.dir = dir
	const caps = `AAA +2012-06-29 +84500000000\b.*BBB +2012-06-29 +1250000000\b`
	const prices = `AAA +2012-08-20 .* 1\.5 .*BBB +2012-08-20 .* 20\.25 `
	for command, want := range map[string]string{
		"market-caps millions-shown-as-billions.xlsx":  caps,
		"market-caps thousands-shown-as-millions.xlsx": caps,
		"market-caps scaled-format.xlsx":               caps,
		"market-caps delta-packed.parquet":             `20,?000 .*ABA +2010-01-01 +1000001009\b`,
		"dividends conditional-format.xlsx":            `AAA +\S+ +0\.45 .*BBB +\S+ +1\.97 `,
		"dividends value-and-inline-text.xlsx":         `AAA +\S+ +1 +100 `,
		"dividends filtered-rows.xlsx":                 `is hidden in the workbook.*but was read.*BBB +\S+ +1\.97 `,
		"dividends credit-rounded.csv":                 `AAA +\S+ +0\.02 +100 .*BBB +\S+ +0\.35 +100 `,
		"prices int96.parquet":                         `AAA +2012-08-20 .* 1\.5 .*AAA +2012-08-21 .* 1\.52 `,
		"prices polars.arrow":                          prices,
		"prices decimal64.parquet":                     prices,
	} {
		stdout, stderr, code := u.try("ingest " + command + " --dry-run")
		if code != 0 || !regexp.MustCompile("(?s)"+want).MatchString(stdout+stderr) {
			t.Errorf("%s: want %s in:\n%s%s", command, want, stdout, stderr)
		}
	}
}

func TestTheSharedModelCases(t *testing.T) {
	dir := Shared(t, "cases/models")
	t.Parallel()
	u := newUser(t)
	u.dir = dir
	Contains(t, u.refused("estimate value unit-on-some-columns.toml"), "tax_opening", "no unit")
	Contains(t, u.run("estimate value total-row.toml"), "3,563,692,328", "All classes", "left out")
}
