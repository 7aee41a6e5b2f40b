package e2e

import (
	"encoding/json"
	"os"
	"regexp"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

const closesOfAAA = `(?s)AAA +2021-03-15 .* 10\.1 .*AAA +2021-03-16 .* 9\.9 `

// rightResults gives, by the start of a case's name, what its commands must show. A leading ! is a refusal.
var rightResults = map[string]string{
	"franking-cell": `(?s)CCC +\S+ +0\.1 +100 .*DDD +\S+ +0\.4 +70 `, "amount-formatted-usd": `!line 3.*USD`, "usd-under": `!line 3.*USD`,
	"amount-formatted-cents": `(?s) 0\.015 .* 0\.025 `, "usd-in-title": `!title.*USD`, "franked-part": `(?s) 0\.2 +100 .* 0\.5 +50 `,
	"franking-rate": `!Franking Rate.*tax rate`, "nz-": `!Australian franking`, "events-tax": `(?s),0\.(1|0999+),.*,0\.3,`,
	"events-credit": `!line 3.*\$0\.30`, "formula": `!line 3.*formula`, "hidden": `!Current.*no amount column`, "reload": `supersedes`,
	"headerless-open": `!column order.*--map`, "dividend-type": `4 rows .* other than a cash dividend`, "same-dividend": `(?s)rounding.*,0\.171429,`,
	"volume-named": `2021-03-16 .* false`, "partial-industry": `!missing the industries`, "half-swapped": `!swapped`,
	"wide-with-code": `(ALL|ASX) +2021-03-16 .* 30\.7 `, "per-ticker": `(ALL|ASX) +2021-03-16 .* 30\.7 `, "headerless-with": `NAN +2021-03-16 .* 30\.7 `,
	"caps-row": `!line 1.*no date column.*Rank`, "negative": `\$357\.373`, "parquet": `!(LZ4|BYTE_STREAM_SPLIT).*unsupported`,
}

// sharedCase is an entry of a cases.json.
type sharedCase struct {
	Name     string
	Commands [][]string
}

func sharedCases(t *testing.T, dir string) (cases []sharedCase) {
	t.Helper()
	OK(t, json.Unmarshal(Must(os.ReadFile(dir+"/cases.json")), &cases))
	return cases
}

// tryCase runs a case's commands. It returns all that they print, and whether any of them failed.
func (u user) tryCase(c sharedCase) (shown string, refused bool) {
	u.Helper()
	for _, command := range c.Commands {
		stdout, stderr, code := u.try(command[0], command[1:]...)
		shown += stdout + stderr
		refused = refused || code != 0
	}
	return shown, refused
}

func TestTheSharedReadingCases(t *testing.T) {
	dir := Shared(t, "cases/reading")
	t.Parallel()
	u := newUser(t)
	u.dir = dir
	for _, c := range sharedCases(t, dir) {
		want := closesOfAAA
		for start, result := range rightResults {
			if strings.HasPrefix(c.Name, start) {
				want = result
			}
		}
		want, refusal := strings.CutPrefix(want, "!")
		shown, refused := u.tryCase(c)
		if refused != refusal || !regexp.MustCompile(want).MatchString(shown) {
			t.Errorf("%s: want %s in:\n%s", c.Name, want, shown)
		}
	}
}
