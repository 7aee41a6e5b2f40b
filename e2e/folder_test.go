//go:build unix

package e2e

import (
	"maps"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

func TestAnUnsetVariableInPlaceOfAPathIsWrongUsage(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir(), env: []string{"GAMMA_HOME=" + t.TempDir()}}
	for _, line := range []string{
		"estimate report --data", "estimate report --study", "estimate report --events", "estimate report --bundle",
		"estimate report --out", "estimate runs --db", "ingest check --data", "ingest dir", "ingest prices a.csv",
	} {
		_, log, code := u.try(line, "")
		Contains(t, log, "is empty")
		Equal(t, line+": exit code", code, 2)
	}
}

func TestNoOutputReplacesAFileThatAPipedStudyNames(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}
	u.run("estimate simulate --out market --firms 30 --years 2")
	u.run("estimate init study.toml --examples")
	Write(t, u.dir, "market/reading.toml", "# mine\n")
	Write(t, u.dir, "outer.toml", "include = 'shared/rates.toml'\n")
	Write(t, u.dir, "shared/rates.toml", "[network]\nassets_file = 'assets.csv'\n")
	Write(t, u.dir, "shared/assets.csv", "mine")
	piped := func(model, bundle string) (string, error) {
		cmd := u.command(smallReport+"--data market --study /dev/stdin --out out --bundle", bundle)
		cmd.Stdin = strings.NewReader("[valuation]\nmodels = ['" + u.path(model) + "']\n")
		output, err := cmd.CombinedOutput()
		return string(output), err
	}
	const network = "valuations/network.toml"
	before := u.snapshot()
	for input, model := range map[string]string{
		network: network, "market/reading.toml": network, "shared/rates.toml": "outer.toml", "shared/assets.csv": "outer.toml",
	} {
		output, _ := piped(model, input)
		Contains(t, output, "is an input")
	}
	if !maps.Equal(before, u.snapshot()) {
		t.Error("a refused command changed a file")
	}

	Write(t, u.dir, "out/.DS_Store", "") // neither of these makes it another program's folder
	Write(t, u.dir, "out/desktop.ini", "")
	if output, err := piped(network, "run.zip"); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	Contains(t, string(u.read("out/results.json")), `"name": "stdin"`)
}

func TestAReportWithAnUnknownTableWritesNothing(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}
	u.run("estimate simulate --out market --firms 20 --years 1")
	const command = "estimate report --data market --out out --bundle out.zip --bootstrap 20 " +
		"--skip grid,placebo,windows,influence,compared --table"
	before := u.snapshot()
	_, log, code := u.try(command, "nope")
	Contains(t, log, "nothing was written")
	Equal(t, "exit code", code, 2)
	Equal(t, "whether the files are unchanged", maps.Equal(before, u.snapshot()), true)
	Contains(t, u.run(command, "summary"), "γ")
}

func TestAReportLogsAnExclusionThatMatchesNothing(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}
	u.run("estimate simulate --out market --firms 20 --years 1")
	const command = "estimate report --data market --bootstrap 20 --skip grid,placebo,windows,influence,compared --exclude"
	_, log, _ := u.try(command, "QQQ=misspelt")
	Equal(t, "warnings of an absent code", strings.Count(log, "unmatched_exclusion"), 1)
	_, log, _ = u.try(command, "ZAAA=takeover")
	Equal(t, "warnings of a code that is present", strings.Count(log, "unmatched_exclusion"), 0)
}
