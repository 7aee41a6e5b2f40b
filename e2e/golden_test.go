package e2e

import (
	"cmp"
	"flag"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

var update = flag.Bool("update", false, "renew the golden files")

// goldenStudy has a little of everything, and so keeps the golden files short.
const goldenStudy = `
[[sample.exclude]]
code = "ZAAB"
reason = "under a takeover offer"
[fit]
bootstrap = 50
[grid]
models = [4]
estimators = ["ols", "mm"]
constants = ["none"]
windows = ["open-peers", "close-peers"]
[periods]
by = ["year", "size"]
[windows]
horizons = [1, 5]
[influence]
steps = 2
[placebo]
farthest = 13
bootstrap = 5
main_bootstrap = 5
`

const frankingAccounts = `code,year,closing,distributed
ZAAA,2009-10,100,50
ZAAA,2010-11,110,60
ZAAA,2011-12,125,70
ZAAC,2009-10,20,30
ZAAC,2010-11,28,30
ZAAC,2011-12,31,35
`

// goldenCommands are run in order, by one user. Each group has a file.
var goldenCommands = []struct {
	file  string
	lines []string
	width int // 100 if it is zero
}{
	{file: "estimate-simulate", lines: []string{
		"estimate simulate --out market --firms 40 --years 3 --own-index --futures --national",
	}},
	{file: "estimate-init", lines: []string{"estimate init new.toml --examples"}},
	{file: "ingest-kinds", lines: []string{
		"ingest dividends market/dividends.csv --dry-run",
		"ingest dividends market/dividends.csv --dataset kinds",
		"ingest prices market/prices.csv --dataset kinds",
		"ingest index market/index.csv --dataset kinds",
		"ingest market-caps market/market-caps.csv --dataset kinds",
		"ingest capital-changes changes.csv --dataset kinds",
		"ingest announcements news.csv --dataset kinds --skip-bad-rows",
		"ingest tax market/tax.csv --dataset kinds",
		"ingest ownership market/ownership.csv --dataset kinds",
		"ingest franking-accounts accounts.csv --dataset kinds",
		"ingest futures market/futures.csv --dataset kinds",
		"ingest rates market/rates.csv --dataset kinds",
	}},
	{file: "ingest-retract", lines: []string{"ingest retract 5 --dataset kinds --reason mistaken"}},
	{file: "ingest-batches", lines: []string{
		"ingest batches --dataset kinds",
		"ingest batches --dataset kinds --rejected 6",
	}},
	{file: "ingest-dir", lines: []string{"ingest dir market"}},
	{file: "ingest-check", lines: []string{"ingest check --study golden.toml"}},
	{file: "ingest-server", lines: []string{"ingest server"}, width: 1000}, // so that a long path is masked whole
	{file: "estimate-events", lines: []string{"estimate events --study golden.toml"}},
	{file: "estimate-event", lines: []string{
		"estimate event ZAAA --study golden.toml",
		"estimate event ZAAA 2009-09-04 --study golden.toml",
	}},
	{file: "estimate-dropoff", lines: []string{"estimate dropoff --study golden.toml --full"}},
	{file: "estimate-grid", lines: []string{"estimate grid --study golden.toml"}},
	{file: "estimate-windows", lines: []string{"estimate windows --study golden.toml"}},
	{file: "estimate-influence", lines: []string{"estimate influence --study golden.toml"}},
	{file: "estimate-placebo", lines: []string{"estimate placebo --study golden.toml"}},
	{file: "estimate-futures", lines: []string{"estimate futures --study golden.toml --full"}},
	{file: "estimate-utilisation", lines: []string{
		"estimate utilisation",
		"estimate utilisation --full --dataset kinds --study studies/investors.toml --from 2009-10",
	}},
	{file: "estimate-gamma", lines: []string{
		"estimate gamma --study golden.toml",
		"estimate gamma --study golden.toml --table choices",
		"estimate gamma --study example:studies/handley.toml",
	}},
	{file: "estimate-report", lines: []string{
		"estimate report --study golden.toml --out first --bundle first.zip",
		"estimate report --study golden.toml --out second --estimator ols --from 2010-01-01 --skip grid,placebo,windows",
	}},
	{file: "estimate-value", lines: []string{
		"estimate value example:valuations/mckelly.toml --full",
		"estimate value example:valuations/network.toml --run 1",
		"estimate value example:valuations/determination.toml --gamma 0.25:0.585",
	}},
	{file: "estimate-runs", lines: []string{"estimate runs"}},
	{file: "estimate-reproduce", lines: []string{"estimate reproduce 2", "estimate reproduce first.zip"}},
	{file: "estimate-diff", lines: []string{"estimate diff 1 2"}},
	{file: "estimate-bridge", lines: []string{"estimate bridge 1 2"}},
	{file: "ingest-bundle", lines: []string{"ingest bundle first.zip --dataset theirs"}},
	{file: "ingest-lists", lines: []string{
		"ingest exchange-rates exchange.csv --dataset lists",
		"ingest code-changes codes.csv --dataset lists",
		"ingest firms firms.csv --dataset lists",
	}},
}

func TestGoldenCommands(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	Write(t, u.dir, "golden.toml", goldenStudy)
	Write(t, u.dir, "accounts.csv", frankingAccounts)
	Write(t, u.dir, "changes.csv", "code,date\nZAAA,2011-05-02\n")
	Write(t, u.dir, "news.csv", "code,date,price_sensitive\nZAAA,2011-05-02,true\nZAAB,soon,true\n")
	Write(t, u.dir, "exchange.csv", "date,currency,rate\n2011-05-02,USD,1.05\n2011-05-03,USD,\n2011-05-03,NZD,1.35\n")
	Write(t, u.dir, "codes.csv", "old_code,new_code,date\nZOLD,ZAAA,2011-05-02\n")
	Write(t, u.dir, "firms.csv", "code,name,sector,country\nZAAA,A made-up bank,Banks,New Zealand\n")
	for _, group := range goldenCommands {
		var transcript []string
		for _, line := range group.lines {
			transcript = append(transcript, u.atWidth(cmp.Or(group.width, 100)).transcript(line))
		}
		golden(t, group.file+".txt", strings.Join(transcript, "\n"))
	}
	golden(t, "results.txt", compactJSON(u.read("first/results.json")))
}

// A command that is added must be added to the golden files too.
func TestGoldenFilesHaveEveryCommand(t *testing.T) {
	t.Parallel()
	var covered strings.Builder
	for _, group := range goldenCommands {
		covered.WriteString(strings.Join(group.lines, " \n") + " \n")
	}
	u := user{T: t, dir: t.TempDir()}
	for _, name := range []string{"ingest", "estimate"} {
		commands := regexp.MustCompile(`(?m)^  ([a-z][a-z-]+)  `).FindAllStringSubmatch(u.run(name+" --help"), -1)
		if len(commands) == 0 {
			t.Fatalf("%s --help lists no command", name)
		}
		for _, command := range commands {
			if !strings.Contains(covered.String(), name+" "+command[1]+" ") {
				t.Errorf("no golden file has %s %s", name, command[1])
			}
		}
	}
}

// transcript is what a command prints, and then what it warns of.
func (u user) transcript(line string) string {
	u.Helper()
	stdout, stderr, code := u.try(line)
	if code != 0 {
		u.Fatalf("%s: exit %d\n%s%s", line, code, stderr, stdout)
	}
	out := "$ " + line + "\n" + stdout
	for _, warning := range warningsIn(stderr) {
		out += fmt.Sprintln("warning:", warning)
	}
	return out
}

// masks hide what depends on the clock, the machine or the build.
var masks = []struct {
	pattern *regexp.Regexp
	shown   string
}{
	{pattern: regexp.MustCompile(`\d{4}-\d\d-\d\d[ T]\d\d:\d\d(:\d\d)?(Z| UTC)?`), shown: "TIME"},
	{pattern: regexp.MustCompile(`(kept in|Postgres \d+ is in) .*`), shown: "PLACE"},
	{pattern: regexp.MustCompile(`(\$\d{1,3},\d{3},\d{3}),\d{3}`), shown: "$1,xxx"}, // the last digits of billions
	{pattern: regexp.MustCompile(`\$0\.000\b`), shown: "    $$0"},                   // a difference that is zero but for rounding
	{pattern: regexp.MustCompile(`Version  +`), shown: "Version  "},
	{pattern: regexp.MustCompile(`v\d+\.\d+\.\d+[\w.+-]*\w|unversioned`), shown: "VERSION"},
}

func golden(t *testing.T, name, got string) {
	t.Helper()
	Golden(t, filepath.Join("testdata", "golden", name), masked(got), *update)
}

func masked(text string) string {
	for _, mask := range masks {
		text = mask.pattern.ReplaceAllString(text, mask.shown)
	}
	return text
}
