package e2e

import (
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

func TestForeignAmountsAndListsOfFirmsAreTheSameFromEverySource(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("estimate simulate --out market --firms 40 --years 3")
	for name, content := range map[string]string{
		"exchange-rates.csv": "date,currency,rate\n2014-06-30,USD,0.5\n2014-09-30,USD,0.6\n2014-12-31,USD,0.6\n" +
			"2015-03-02,USD,0.8\n2015-04-30,USD,0.7\n2015-06-30,USD,0.8",
		"dividends-usd.csv":     "code,ex_date,amount,franking_pct,currency\nOLD1,2015-03-04,0.62,100,USD",
		"code-changes.csv":      "old_code,new_code,date\nOLD1,NEW1,2015-05-20",
		"firms-1.csv":           "code,isin\nNEW1,US0378331005",
		"firms-2.csv":           "code,sector\nNEW1,Banks",
		"franking-accounts.csv": "code,year,opening (US$m),closing (US$m),distributed (US$m)\nNEW1,2014-15,100,240,210",
	} {
		Write(t, u.path("market"), name, content)
	}
	u.run("ingest dir market")
	u.run("estimate report --skip grid,placebo,windows,influence --bootstrap 20 --out out --bundle b.zip")
	Contains(t, u.run("estimate reproduce b.zip"), "is reproduced")
	u.run("ingest bundle b.zip --dataset theirs")
	events := u.run("estimate events --format csv")
	Contains(t, events, "NEW1,2015-03-04,0.77")
	for _, source := range []string{"--dataset default", "--dataset theirs", "--data market", "--data b.zip"} {
		Equal(t, source, u.run("estimate events --format csv "+source), events)
		// Credits of 210/0.7 = 300, and a balance that rises from 100/0.5 = 200 to 240/0.8 = 300.
		Contains(t, u.run("estimate utilisation --format json "+source), `"distribution_rate": 0.75`)
	}
}
