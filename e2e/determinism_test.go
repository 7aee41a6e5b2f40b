package e2e

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	. "example.com/gamma/internal/support/testkit"
)

func TestOneSeedGivesTheSameBytes(t *testing.T) {
	t.Parallel()
	u := newUser(t).withMarket()
	random := rand.New(rand.NewPCG(1, 1))
	for _, file := range Must(os.ReadDir(u.path("market"))) {
		lines := strings.SplitAfter(string(u.read("market/"+file.Name())), "\n")
		rows := lines[2:] // the national tables have a title above their header
		random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		Write(t, u.dir, "shuffled/"+file.Name(), strings.Join(lines, ""))
	}
	u.run("ingest dir shuffled --dataset shuffled")
	one, many := u, u
	one.env, many.env = []string{u.env[0], "GOMAXPROCS=1"}, []string{u.env[0], "GOMAXPROCS=7"}
	for _, command := range []string{"events", "dropoff", "grid", "influence", "placebo", "gamma"} {
		line := "estimate " + command + " --study quick.toml --format json"
		if one.run(line) != many.run(line+" --dataset shuffled") {
			t.Errorf("%s depends on the cores or the order of rows", command)
		}
	}
	if line := "estimate dropoff --study quick.toml --format csv"; u.run(line) == u.run(line+" --seed 2") {
		t.Error("the seed changes nothing")
	}
}

func TestEveryFormOfAnEventTableGivesTheSameEstimates(t *testing.T) {
	t.Parallel()
	u := newUser(t).withMarket()
	const fit = "estimate dropoff --bootstrap 50 --by none --format csv"
	want := u.run(fit)
	u.run("estimate report --study quick.toml --out out")
	u.run("estimate events --out events.arrow")
	tidy := u.read("out/events.csv")
	Write(t, u.dir, "events.zip", string(Zip(map[string][]byte{"events.csv.gz": Gzip(tidy)})))
	u.env = []string{"GAMMA_PG_BIN=" + u.dir} // no database can be had
	for _, file := range []string{"out/events.csv", "out/events.parquet", "events.arrow", "events.zip"} {
		if got := u.run(fit + " --events " + file); got != want {
			t.Errorf("%s gives\n%swant\n%s", file, got, want)
		}
	}
	theta := func(file string) float64 {
		return decode[dropoff.Result](u, "estimate dropoff --bootstrap 0 --by none --events "+file).Theta.Value
	}
	Near(t, "θ from the workbook, which keeps 15 digits", theta("out/report.xlsx"), theta("out/events.csv"), 1e-12)
}
