package e2e

import (
	"regexp"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

// exportResults gives what the commands of each case must show. A leading ! means that the first is refused.
var exportResults = map[string]string{
	"total-beside-its-parts":        `line 4\) has the total.*AAA \S+ 0\.2 [^A]*AAA \S+ 0\.07 [^A]*BBB`,
	"cash-in-a-second-column":       `"Special dividend \(cents\)" were not read`,
	"dividends-among-splits":        `no split.*line 2; BBB on line 4.*matters 3 AAA 2021-06-15 true`,
	"unit-in-a-column":              `"Units" were not read`,
	"tax-rate-under-a-long-heading": `"Company tax rate applying.* were not read`,
	"sensitivity-all-blank":         `blank in every row.*no announcement counts as price-sensitive`,
	"news-after-the-close":          `(?s)"AAA"[^}]*"announcement".*"BBB"[^}]*"kept".*"CCC"[^}]*"announcement"`,
	"amounts-for-a-holding":         `whole holding, since column "Quantity"`,
	"other-separator-in-a-cell":     `(?s)AAA +2021-03-15 +(10100250000|1\.010025e\+10).*BBB +2021-03-15 +(505500000|5\.055e\+08)`,
	"ato-older-edition":             `(?s)net_tax +1994 .*(14000000000|1\.4e\+10).*franked_dividends +1994 .*(28000000000|2\.8e\+10)`,
	"rate-in-the-franking-cell":     `(?s)AAA +\S+ +0\.37 +100 +0\.26 .*BBB +\S+ +0\.35 +100 +0 `,
	"underlying-is-a-code":          `!(?s)--map code=Underlying.*code of a contract`,
	"expiry-as-a-month":             `!only a month, and needs its day`,
	"abs-sheet-saved-as-csv":        `!one sheet of an ABS workbook; load the whole workbook`,
	"place-in-a-company-name":       `(?s)AAA +2021-03-15 .*BBB +2021-03-15 `,
}

func TestExportsThatOnceLoadedWrongly(t *testing.T) {
	dir := Shared(t, "cases/more-exports")
	t.Parallel()
	u := newUser(t)
	u.dir = dir
	for _, c := range sharedCases(t, dir) {
		want, isListed := exportResults[c.Name]
		want, mustRefuse := strings.CutPrefix(want, "!")
		shown, refused := u.tryCase(c)
		shown = strings.Join(strings.Fields(shown), " ") // however the text is wrapped
		if !isListed || refused != mustRefuse || !regexp.MustCompile(want).MatchString(shown) {
			t.Errorf("%s: want %s in:\n%s", c.Name, want, shown)
		}
	}
}
