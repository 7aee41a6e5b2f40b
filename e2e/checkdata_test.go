package e2e

import (
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

func TestAFolderOrABundleIsCheckedAsTheDatabaseIs(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("estimate simulate --out market --firms 30 --years 2")
	// One ex-day's close is made a hundred times too high, which the checks find.
	lines := strings.Split(string(u.read("market/prices.csv")), "\n")
	dividend := strings.Split(strings.Split(string(u.read("market/dividends.csv")), "\n")[2], ",")
	for i, line := range lines {
		if strings.HasPrefix(line, dividend[0]+","+dividend[1]+",") {
			cells := strings.Split(line, ",")
			cells[3] += "e2"
			lines[i] = strings.Join(cells, ",")
		}
	}
	Write(t, u.dir, "market/prices.csv", strings.Join(lines, "\n"))
	u.run("ingest dir market")
	stored := u.run("ingest check --format json")
	Contains(t, u.refused("ingest check --strict"), dividend[0])

	laptop := u.offline()
	Contains(t, laptop.refused("ingest check"), "--data")
	Equal(t, "a folder's findings", laptop.run("ingest check --data market --format json"), stored)
	Contains(t, laptop.refused("ingest check --data market --strict"), dividend[0])

	Write(t, u.dir, "quick.toml", quick+"[[sample.exclude]]\ncode = '"+dividend[0]+"'\nreason = 'a bad price'")
	laptop.run("estimate report --data market --study quick.toml --bundle theirs.zip --out theirs")
	stdout, stderr, _ := laptop.try("ingest check --data theirs.zip --format json")
	Equal(t, "a bundle's findings", stdout, u.run("ingest check --study quick.toml --format json"))
	Equal(t, "whether its exclusion changed them", stdout != stored, true)
	Contains(t, stderr, "inherited from theirs.zip")
}

func TestAFoldersSkippedRowsAreNotSoughtInADatabase(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}.offline()
	u.run("estimate simulate --out market --firms 10 --years 1")
	Write(t, u.dir, "market/prices_2.csv", "code,date,close\nZNEW,2010-03-01,4.20\nZNEW,2010-03-02,4.2x\n")
	_, stderr, _ := u.try("ingest check --data market --skip-bad-rows")
	Contains(t, stderr, "prices_2.csv: 1 row (on line 3) could not be read")
	Equal(t, "whether it names a batch", strings.Contains(stderr, "ingest batches"), false)
	Contains(t, u.refused("ingest check --data market"), "4.2x")
}

func TestChecksWithNoDividendsLeadWithThatAndCountTheRest(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	var prices strings.Builder
	prices.WriteString("code,date,close\n")
	for _, first := range "ABCDEFGH" {
		for _, second := range "ABCDEFGH" {
			code := "Z" + string(first) + string(second)
			prices.WriteString(code + ",2012-08-20,10\n" + code + ",2012-08-21,5\n")
		}
	}
	u.run("ingest prices", Write(u, u.dir, "prices.csv", prices.String()))
	out := u.run("ingest check")
	Contains(t, out, "No dividends")
	if lines := strings.Count(out, "\n"); lines > 25 {
		t.Errorf("it prints %d lines", lines)
	}
	Equal(t, "findings", len(decode[struct{ Findings []struct{ Check string } }](u, "ingest check").Findings), 64)
}
