package e2e

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
)

// Each saved file was written by the version that introduced its format, and is never remade.
func TestWhatWasSavedKeepsOpening(t *testing.T) {
	t.Parallel()
	for _, saved := range []struct {
		schema, bundle string
		kinds          int
	}{
		{schema: "schema-1.sql.gz", bundle: "bundle-1.zip", kinds: 9},
		{schema: "schema-2.sql.gz", bundle: "bundle-2.zip", kinds: 11},
		{schema: "schema-3.sql.gz", bundle: "bundle-3.zip", kinds: 14},
		{schema: "schema-4.sql.gz", bundle: "bundle-3.zip", kinds: 14},
		{schema: "schema-5.sql.gz", bundle: "bundle-4.zip", kinds: 14},
		{schema: "schema-6.sql.gz", bundle: "bundle-4.zip", kinds: 14},
	} {
		u := newUser(t)
		dump := Must(io.ReadAll(Must(gzip.NewReader(bytes.NewReader(Must(os.ReadFile("testdata/" + saved.schema)))))))
		pgtest.Exec(t, u.url, string(dump))
		kinds := map[string]bool{}
		for _, b := range decode[[]struct{ Kind string }](u, "ingest batches") {
			kinds[b.Kind] = true
		}
		if len(kinds) != saved.kinds {
			t.Errorf("the kinds are %v", kinds)
		}
		Contains(t, u.run("estimate reproduce 1"), "is reproduced")
		Contains(t, u.run("estimate reproduce", Must(filepath.Abs("testdata/"+saved.bundle))), "is reproduced")
		Contains(t, u.run("ingest batches"), "retracted", "Withdrawn")
		Write(t, u.dir, "more.csv", "date,rate\n2010-03-01,4.2\n")
		Contains(t, u.run("ingest rates more.csv"), "loaded")
		u.run("estimate report --skip grid,placebo --bootstrap 20 --out out")
		u.run("estimate bridge 1 2")
	}
}

// The first release wrote this bundle: LAD on eight simulated firms, where rounding error orders tied events.
func TestAReleasedRunKeepsTheOrderOfItsTies(t *testing.T) {
	t.Parallel()
	if runtime.GOARCH != "amd64" {
		Skip(t, "its rounding errors are those of amd64")
	}
	Contains(t, newUser(t).run("estimate reproduce", Must(filepath.Abs("testdata/ties-1.zip"))), "is reproduced")
}

func TestAChangedRowIsNotReproduced(t *testing.T) {
	t.Parallel()
	u := newUser(t).withMarket()
	u.run("estimate report --study quick.toml")
	pgtest.Exec(t, u.url, "ALTER TABLE gamma.tax_figures DISABLE TRIGGER add_only; UPDATE gamma.tax_figures SET amount = amount + 1e6 WHERE series = 'net_tax'")
	stdout, _, code := u.try("estimate reproduce 1")
	if Contains(t, stdout, "NOT reproduced", "summary.gamma_utilisation.low"); code != 1 {
		t.Errorf("exit %d", code)
	}
}

func TestNoPasswordIsShown(t *testing.T) {
	t.Parallel()
	const secret = "hunter2"
	u := newUser(t)
	u.env = []string{"DATABASE_URL=" + strings.Replace(u.url, "gamma@", "gamma:"+secret+"@", 1)}
	shown := u.withMarket().run("estimate report --study quick.toml --out out") + u.run("estimate --help") + u.run("estimate runs --format json")
	for _, name := range []string{"results.json", "run.json", "report.html"} {
		shown += string(u.read("out/" + name))
	}
	nowhere := t.TempDir() // a socket folder with no server
	for _, url := range []string{
		"postgres://me:" + secret + "@/db?host=" + nowhere, "host=" + nowhere + " password=" + secret, "postgres:///db?host=" + nowhere + "&password=" + secret,
		"postgres://me:" + secret + "@:bad/db", "postgres://me:%zz" + secret + "@/db?host=" + nowhere, "host=" + nowhere + " password='a " + secret,
		"postgres://me:p@" + secret + "@/db?host=" + nowhere, "postgres://me:p&" + secret + "@/db?host=" + nowhere,
		"postgres:///db?host=" + nowhere + "&password=p@" + secret, "postgres:///db?host=" + nowhere + "&password=p&" + secret,
		strings.Replace(u.url, "gamma@", "nobody:"+secret+"@", 1),
	} {
		for _, line := range []string{"ingest batches --db", "ingest batches", "estimate reproduce", "ingest prices", "estimate dropoff --data"} { // all but the first quote it
			stdout, stderr, code := u.try(line, url)
			if shown += stdout + stderr; code == 0 {
				t.Errorf("%s %s worked", line, url)
			}
		}
	}
	if i := strings.Index(shown, secret); i >= 0 {
		t.Errorf("the password is shown: %s", shown[max(0, i-200):i+len(secret)])
	}
}
