package load_test

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job/load"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
	"example.com/gamma/market"
)

func TestLists(t *testing.T) {
	url, plain := pgtest.Database(t), source.Options{}
	t.Run("a later list adds to a firm", func(t *testing.T) {
		d := open(t, url, t.Name())
		stated := file(evidence.Firms, "a.csv", "code,country,sector\nAAA,NZ,Old\nBBB,,Banks")
		Must(d.load(plain, stated))
		Must(d.load(plain, file(evidence.Firms, "b.csv", "code,isin\nAAA,US0378331005\nBBB,US0378331005\nCCC,XS0000000009")))
		Equal(t, "superseding", len(Must(d.load(plain, stated))[0].SupersededBy), 0)
		Must(d.load(plain, file(evidence.Firms, "c.csv", "code,sector\nAAA,New")))
		Equal(t, "superseding", len(Must(d.load(plain, stated))[0].SupersededBy), 1)
		Equal(t, "firms", d.inputs().Market.Firms, []market.Firm{
			{Code: "AAA", Sector: "New", Country: "NZ", ISIN: "US0378331005"},
			{Code: "BBB", Sector: "Banks", Country: "US", ISIN: "US0378331005"},
			{Code: "CCC", ISIN: "XS0000000009"},
		})
	})
	t.Run("two files cannot give a code two successors", func(t *testing.T) {
		first := file(evidence.CodeChanges, "a.csv", "old_code,new_code,date\nAAA,BBB,2011-05-20")
		second := file(evidence.CodeChanges, "b.csv", "old_code,new_code,date\nAAA,CCC,2011-05-20")
		d := open(t, url, t.Name())
		Must(d.load(plain, first))
		_, err := d.load(plain, second)
		Refused(t, err, "a.csv line 2", "b.csv line 2")
		_, _, err = load.InMemory(t.Context(), filesOf(plain, first, second))
		Refused(t, err, "a.csv line 2", "b.csv line 2")
	})
	t.Run("a foreign dividend needs its rates", func(t *testing.T) {
		d := open(t, url, t.Name())
		opener := func(context.Context) (*store.Store, error) { return d.db, nil }
		rates := file(evidence.ExchangeRates, "r.csv", "date,currency,rate\n2015-03-02,USD,0.8")
		foreign := file(evidence.Dividends, "d.csv", "code,ex_date,amount,franking_pct,currency\nBHP,2015-03-04,0.62,100,USD")
		_, err := d.load(plain, foreign)
		Refused(t, err, "USD")
		_, err = load.DryRun(t.Context(), filesOf(plain, foreign), opener)
		Refused(t, err, "USD")
		Must(load.DryRun(t.Context(), filesOf(plain, rates, foreign), nil))
		Must(d.load(plain, rates))
		Must(load.DryRun(t.Context(), filesOf(plain, foreign), opener))
		Must(d.load(plain, foreign))
		Equal(t, "currency", d.inputs().Market.Dividends[0].Currency, "USD")
		Must(d.load(plain, dividends("BHP,2015-03-04,0.62,100")))
		Equal(t, "revised", len(d.inputs().Revised), 1)
	})
}

func TestPublishedListsLoadAsTheyAre(t *testing.T) {
	var jobs []load.Job
	add := func(kind evidence.Kind, paths ...string) {
		files := Must(load.OpenPaths(kind, paths, nil, source.Options{}))
		t.Cleanup(files.Close)
		jobs = append(jobs, files.Jobs...)
	}
	add(evidence.ExchangeRates, Shared(t, "as-found/rba-f11.1.csv"))
	add(evidence.CodeChanges, Shared(t, "as-found/code-changes"))
	add(evidence.Firms, Shared(t, "as-found/asx-isins.csv"), Shared(t, "as-found/asx-listed-companies-2015-12-28.csv"))
	d := open(t, pgtest.Database(t), t.Name())
	Must(d.load(source.Options{}, jobs...))
	m := d.inputs().Market
	set, _, err := load.InMemory(t.Context(), &load.Files{Jobs: jobs})
	OK(t, err)
	if !reflect.DeepEqual(set.Inputs().Market.Firms, m.Firms) {
		t.Error("the folder and the database give different firms")
	}
	for code, rate := range map[string]float64{"USD": 0.6828, "NZD": 1.076} {
		if !slices.Contains(m.ExchangeRates, market.ExchangeRate{Date: market.NewDate(2023, 1, 3), Currency: code, Rate: rate}) {
			t.Errorf("A$1 is not %s %g", code, rate)
		}
	}
	if !slices.Contains(m.CodeChanges, market.CodeChange{OldCode: "WAN", NewCode: "SWM", Date: market.NewDate(2011, 5, 2)}) {
		t.Error("WAN does not become SWM")
	}
	described := map[string]string{}
	for _, f := range m.Firms {
		described[f.Code] = f.Country + " " + f.Sector
	}
	Equal(t, "FBU", described["FBU"], "NZ Materials")
	Equal(t, "CBA", described["CBA"], "AU Banks")
}
