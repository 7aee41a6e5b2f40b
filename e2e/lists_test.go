package e2e

import (
	"testing"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

func TestListsAreTheSameFromAFolderTheDatabaseAndABundle(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("estimate simulate --out market --firms 40 --years 3")
	for name, content := range map[string]string{
		"exchange-rates.csv": "date,currency,rate\n2015-03-02,USD,0.8",
		"dividends-usd.csv":  "code,ex_date,amount,franking_pct,currency\nUSA1,2015-03-04,0.62,100,USD",
		"code-changes.csv":   "old_code,new_code,date\nOLD1,NEW1,2011-05-20",
		"firms-1.csv":        "code,isin\nUSA1,US0378331005",
		"firms-2.csv":        "code,sector\nUSA1,Banks",
	} {
		Write(t, u.path("market"), name, content)
	}
	u.run("ingest dir market")
	u.run("estimate report --skip grid,placebo,windows,influence --bootstrap 20 --out out --bundle b.zip")
	Contains(t, u.run("estimate reproduce b.zip"), "is reproduced")
	u.run("ingest bundle b.zip --dataset theirs")
	sets := map[string]*evidence.Set{}
	for _, name := range []string{"market", "b.zip"} {
		sets[name] = Must(job.ReadData(t.Context(), u.path(name), source.Options{})).Set
	}
	for _, dataset := range []string{"default", "theirs"} {
		db := Must(store.Open(t.Context(), u.url, dataset))
		sets[dataset] = Must(db.Read(t.Context(), Must(db.Batches(t.Context()))))
		db.Close()
	}
	for name, set := range sets {
		m := set.Inputs().Market
		Equal(t, name, m.ExchangeRates, []market.ExchangeRate{{Date: market.NewDate(2015, 3, 2), Currency: "USD", Rate: 0.8}})
		Equal(t, name, m.CodeChanges, []market.CodeChange{{OldCode: "OLD1", NewCode: "NEW1", Date: market.NewDate(2011, 5, 20)}})
		Equal(t, name, m.Firms, []market.Firm{{Code: "USA1", Sector: "Banks", Country: "US", ISIN: "US0378331005"}})
		foreign := map[string]string{}
		for _, d := range m.Dividends {
			if d.Currency != "" {
				foreign[d.Code] = d.Currency
			}
		}
		Equal(t, name, foreign, map[string]string{"USA1": "USD"})
	}
}
