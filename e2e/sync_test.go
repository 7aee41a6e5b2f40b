//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
)

// figuresOf returns a report's results without its list of inputs, whose batch numbers are the database's own.
func (u user) figuresOf(folder string) (results map[string]any) {
	OK(u, json.Unmarshal(u.read(folder+"/results.json"), &results))
	delete(results, "inputs")
	return results
}

// changeFolder adds, revises, cuts, renames or removes a file of dividends or prices that overlaps the simulated one.
func (u user) changeFolder(random *rand.Rand) {
	kind := []string{"dividends", "prices"}[random.IntN(2)]
	path := func() string {
		return fmt.Sprintf("market/%s%s.csv", kind, []string{"-early", "_late", "_later"}[random.IntN(3)])
	}
	name := path()
	content, err := os.ReadFile(u.path(name))
	switch action := random.IntN(4); {
	case err == nil && action == 0:
		OK(u, os.Remove(u.path(name)))
	case err == nil && action == 1:
		OK(u, os.Rename(u.path(name), u.path(path())))
	case err == nil && action == 2:
		lines := strings.Split(strings.TrimSpace(string(content)), "\n")
		Write(u, u.dir, name, strings.Join(lines[:len(lines)/2+1], "\n"))
	default:
		lines := strings.Split(strings.TrimSpace(string(u.read("market/"+kind+".csv"))), "\n")
		column := slices.IndexFunc(strings.Split(lines[0], ","), func(s string) bool { return s == "amount" || s == "close" })
		revised := lines[:1:1]
		for _, line := range lines[1:] {
			if cells := strings.Split(line, ","); random.IntN(5) == 0 && strings.Contains(cells[column], ".") {
				cells[column] += fmt.Sprint(1 + random.IntN(9))
				revised = append(revised, strings.Join(cells, ","))
			}
		}
		Write(u, u.dir, name, strings.Join(revised, "\n"))
	}
}

func TestAfterEachWeeksSyncTheDatabaseGivesTheFoldersReport(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("estimate simulate --out market --firms 30 --years 2 --national")
	random := rand.New(rand.NewPCG(31, 1))
	const weeks = 4
	thetas := map[string]bool{}
	for week := range weeks {
		for range 4 {
			u.changeFolder(random)
		}
		u.run("ingest dir market --sync")
		u.run(smallReport + "--out recorded")
		u.run(smallReport + "--out direct --data market")
		recorded := u.figuresOf("recorded")
		if !reflect.DeepEqual(recorded, u.figuresOf("direct")) || !slices.Equal(u.read("recorded/events.csv"), u.read("direct/events.csv")) {
			t.Errorf("week %d: the database and the folder give different results", week)
		}
		thetas[fmt.Sprint(recorded["summary"].(map[string]any)["theta"])] = true
	}
	Equal(t, "different values of θ", len(thetas), weeks)
	for run := range weeks {
		u.run(fmt.Sprint("estimate reproduce ", run+1))
	}
}

func TestASyncListsWhatItRetracts(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	Write(t, u.dir, "data/rates.csv", "date,rate (%)\n2012-08-20,3.5")
	Write(t, u.dir, "by-hand.csv", "date,rate (%)\n2012-08-21,3.6")
	u.run("ingest rates by-hand.csv")
	type listed struct{ Name, Status string }
	Equal(t, "the dry run", decode[[]listed](u, "ingest dir data --sync --dry-run"),
		[]listed{{Name: "data/rates.csv", Status: "dry run"}, {Name: "by-hand.csv", Status: "would be retracted"}})
	Equal(t, "batches after it", len(decode[[]listed](u, "ingest batches")), 1)
	Contains(t, u.run("ingest dir data --sync"), "1 batch was retracted", "by-hand.csv", "not a file of the synced folder")
	Equal(t, "rows, which are never erased", pgtest.Query[int](t, u.url, "SELECT count(*) FROM gamma.rates"), 2)
}

func TestAReportOutlastsTheServersIdleTimeouts(t *testing.T) {
	t.Parallel()
	u := newUser(t).withMarket()
	if pgtest.Query[int](t, u.url, "SELECT count(*) FROM pg_settings WHERE name = 'idle_session_timeout'") == 0 {
		Skip(t, "idle_session_timeout came with Postgres 14")
	}
	strict := u.url + "&idle_session_timeout=300&idle_in_transaction_session_timeout=300"
	u.run("ingest dir market --sync --db", strict)
	u.run("estimate report --study quick.toml --out out --db", strict)
	u.run("estimate reproduce 1 --db", strict)
}
