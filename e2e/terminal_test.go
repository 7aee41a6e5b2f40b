package e2e

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	. "example.com/gamma/internal/support/testkit"
)

// atWidth sets COLUMNS. With zero, the commands choose their own width.
func (u user) atWidth(columns int) user {
	u.env = append(slices.Clone(u.env), fmt.Sprint("COLUMNS=", columns))
	return u
}

// withFolder writes a small simulated market to the folder market, and quick.toml. It needs no database.
func withFolder(t *testing.T) user {
	u := user{T: t, dir: t.TempDir()}
	Write(t, u.dir, "quick.toml", quick)
	u.run("estimate simulate --out market --firms 40 --years 2 --national --futures")
	return u
}

const onFolder = " --data market --study quick.toml"

func widest(text string) (columns int) {
	for line := range strings.SplitSeq(text, "\n") {
		columns = max(columns, utf8.RuneCountInString(line))
	}
	return columns
}

func TestTextFitsTheWidth(t *testing.T) {
	t.Parallel()
	u := withFolder(t)
	for _, line := range []string{
		"estimate gamma --full" + onFolder,
		"estimate event ZAAA --full" + onFolder,
		"estimate value example:valuations/determination.toml --gamma 0.25:0.585 --full",
		"estimate report --help",
		"ingest --help",
	} {
		for columns, want := range map[int]int{0: 100, 60: 60} {
			if got := widest(u.atWidth(columns).run(line)); got > want || got < want-15 {
				t.Errorf("with COLUMNS=%d, %s takes %d columns, want about %d", columns, line, got, want)
			}
		}
	}
}

func TestOtherTablesAreNamedAndCanBeShown(t *testing.T) {
	t.Parallel()
	u := withFolder(t).atWidth(1000)
	const command = "estimate dropoff" + onFolder
	main := u.run(command)
	full := u.run(command + " --full")
	named := regexp.MustCompile(`Other tables .*: (.*)\.`).FindStringSubmatch(main)
	if named == nil {
		t.Fatalf("no other table is named:\n%s", main)
	}
	for name := range strings.SplitSeq(named[1], ", ") {
		_, table, _ := strings.Cut(u.run(command+" --table "+name), "\n\n") // after the banner
		title, _, _ := strings.Cut(table, "\n")
		Equal(t, title+" is shown by default", strings.Contains(main, title+"\n"), false)
		Contains(t, full, title+" (--table "+name+")")
	}
	Contains(t, u.run(command+" --by year"), "2009-10")
	_, log, _ := u.try(command + " --format json --full")
	Contains(t, log, "--full has no effect")
	Equal(t, "CSV", u.atWidth(40).run(command+" --format csv --full"), u.run(command+" --format csv"))
}

func TestTheReportCommandFitsOneScreenWhateverTheStudy(t *testing.T) {
	t.Parallel()
	u := withFolder(t)
	study := quick + fmt.Sprintf("[decision]\ndistribution = 0.8\ntheta = 0.5\nreason = %q\n",
		strings.Repeat(strings.Repeat("We have weighed the evidence with care. ", 20)+"\n\n", 3))
	for i := range 12 {
		study += fmt.Sprintf("[[position]]\nname = \"Party %d, %s\"\ndistribution = 0.7\ntheta = 0.35\nreason = \"Its own.\"\n",
			i, strings.Repeat("a network business ", 4))
	}
	Write(t, u.dir, "long.toml", study)
	for _, columns := range []int{80, 100} {
		got := u.atWidth(columns).run("estimate report --data market --study long.toml --skip grid,placebo,windows,influence")
		Contains(t, got, "0.40", "report.html")
		if lines := strings.Count(got, "\n"); lines > 30 {
			t.Errorf("at %d columns there are %d lines:\n%s", columns, lines, got)
		}
	}
}

func TestHelpStartsWithTheCommonFlags(t *testing.T) {
	t.Parallel()
	help := user{T: t, dir: t.TempDir()}.run("estimate report --help")
	flags := regexp.MustCompile(`(?m)^  (--[a-z-]+)`).FindAllStringSubmatch(help, 2)
	Equal(t, "the first flags", []string{flags[0][1], flags[1][1]}, []string{"--data", "--study"})
	Contains(t, help, "grid, influence, placebo, windows, compared")
}

func TestGammaSaysWhichLinesItsRangeLeavesOut(t *testing.T) {
	t.Parallel()
	u := withFolder(t).atWidth(1000)
	_, crossChecks, _ := strings.Cut(u.run("estimate gamma"+onFolder), "only cross-checks")
	Contains(t, crossChecks, "- Futures θ. ", "45-day rule")
	Write(t, u.dir, "quick.toml", quick+"[gamma]\ncross_checks = []\n")
	Equal(t, "cross-checks are listed where there are none", strings.Contains(u.run("estimate gamma"+onFolder), "only cross-checks"), false)
}

// undepreciated has a class of assets with spending and no lives.
const undepreciated = `
name = "North"
gamma = 0.4
tax_rate = "30%"
gearing = "60%"
cost_of_debt = "5%"
[equity]
cost = "8%"
[network]
years = 5
inflation = "2.5%"
opex = 100e6
[[network.asset]]
name = "Pipes"
opening = 1e9
tax_opening = 5e8
capex = 50e6
`

func TestAModelsWarningIsLoggedOnceInEveryFormat(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}
	Write(t, u.dir, "north.toml", undepreciated)
	Write(t, u.dir, "quoted.toml", `
[[gamma.quoted]]
id = "theirs"
source = "a report"
value = 0.35
view = "market-value"
[[gamma.line]]
theta = "theirs"
distribution = "full"
[valuation]
models = ["north.toml"]
`)
	u.run("estimate simulate --out market --firms 20 --years 1")
	for _, command := range []string{
		"estimate value north.toml",
		"estimate report --data market --study quoted.toml --bootstrap 20 --skip grid,placebo,windows,influence,compared",
	} {
		for _, format := range []string{"text", "json", "csv"} {
			_, log, code := u.try(command + " --format " + format)
			if code != 0 || strings.Count(log, "Pipes") != 1 {
				t.Errorf("%s as %s: exit %d, and the log is\n%s", command, format, code, log)
			}
		}
	}
}

func TestAMissingFolderIsReportedInPlainWords(t *testing.T) {
	t.Parallel()
	log := user{T: t, dir: t.TempDir()}.refused("estimate gamma --data nowhere")
	Contains(t, log, `"message":"nowhere: no such file`)
}

func TestSimulateNamesDataThatItDidNotWrite(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.atWidth(1000)
	const command = "estimate simulate --out demo --firms 10 --years 1 --national"
	Equal(t, "a new folder has other data", strings.Contains(u.run(command), "of your own"), false)
	Write(t, u.path("demo"), "prices-2024.csv", "code,date,close\nABC,2024-01-02,40\n")
	Write(t, u.path("demo"), "study.toml", "")
	Contains(t, u.run(command), "data of your own (prices-2024.csv)")
}

func TestGammaMarksOnlyTheCrossChecks(t *testing.T) {
	t.Parallel()
	printed := withFolder(t).atWidth(1000).run("estimate gamma --table lines" + onFolder)
	footnote := regexp.MustCompile(`(\[\d+\]) A cross-check`).FindStringSubmatch(printed)
	if footnote == nil {
		t.Fatalf("no footnote explains the cross-checks:\n%s", printed)
	}
	for name, isCrossCheck := range map[string]bool{"Futures θ": true, "Drop-off θ/a": false} {
		row := regexp.MustCompile(`(?m)^  ` + name + `.*$`).FindString(printed)
		Contains(t, row, "market-value")
		Equal(t, name+" is marked", strings.Contains(row, footnote[1]), isCrossCheck)
	}
}
