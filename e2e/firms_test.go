package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

// rewritten copies the folder market, and passes each row of its CSV files through edit, by file and column.
func (u user) rewritten(to string, edit func(file string, row map[string]string)) {
	OK(u, os.CopyFS(u.path(to), os.DirFS(u.path("market"))))
	for _, file := range []string{"dividends", "prices", "market-caps"} {
		text := string(u.read(filepath.Join(to, file+".csv")))
		header, _, _ := strings.Cut(text, "\n")
		columns := strings.Split(header, ",")
		if file == "dividends" {
			columns = append(columns, "currency")
		}
		lines := []string{strings.Join(columns, ",")}
		for _, row := range csvRecords(text) {
			row["currency"] = "AUD"
			edit(file, row)
			var cells []string
			for _, name := range columns {
				cells = append(cells, row[name])
			}
			lines = append(lines, strings.Join(cells, ","))
		}
		Write(u, u.path(to), file+".csv", strings.Join(lines, "\n")+"\n")
	}
}

// keptFirm returns the code and the ex-dates of a firm with at least four kept events.
func keptFirm(ledger []map[string]string) (code string, dates []string) {
	byFirm := map[string][]string{}
	for _, row := range ledger {
		if row["status"] == "kept" {
			byFirm[row["code"]] = append(byFirm[row["code"]], row["ex_date"])
		}
		if len(byFirm[row["code"]]) == 4 {
			return row["code"], byFirm[row["code"]]
		}
	}
	return "", nil
}

func TestAChangedCodeIsOneFirmHoweverItIsFiled(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("estimate simulate --out market --firms 30 --years 3")
	want := u.run("estimate events --format csv --data market")
	code, dates := keptFirm(csvRecords(want))
	changed := (Must(market.ParseDate(dates[2])) - 20).String()
	for name, restated := range map[string][]string{"traded": nil, "dividends": {"dividends"}, "prices": {"prices", "market-caps"}} {
		u.rewritten(name, func(file string, row map[string]string) {
			if row["code"] == code && row["date"]+row["ex_date"] < changed && !slices.Contains(restated, file) {
				row["code"] = "OLD"
			}
		})
		if u.run("estimate events --format csv --data "+name) == want {
			t.Fatalf("%s: the change of code does nothing", name)
		}
		Write(u, u.path(name), "code-changes.csv", "old_code,new_code,date\nOLD,"+code+","+changed+"\n")
		Equal(u, name, u.run("estimate events --format csv --data "+name), want)
	}
	Contains(u, u.run("estimate event OLD --data traded"), "OLD became "+code, dates[0], dates[3])
	Contains(u, u.run("estimate event OLD "+dates[0]+" --data traded"), "under OLD", "OLD to "+code)
	Equal(u, "excluded by either code", u.run("estimate events --format csv --data traded --exclude OLD=x"),
		u.run("estimate events --format csv --data market --exclude "+code+"=x"))

	u.rewritten("late", func(file string, row map[string]string) {
		if row["code"] == code && (file == "dividends" || row["date"] < changed) {
			row["code"] = "OLD"
		}
	})
	Write(u, u.path("late"), "code-changes.csv", "old_code,new_code,date\nOLD,"+code+","+changed+"\n")
	Write(u, u.path("late"), "firms.csv", "code,country\nOLD,NZ\n")
	Contains(u, u.run("estimate event OLD "+dates[3]+" --data late"), "OLD became "+code+" on "+changed, "has had no prices since")
	Contains(u, u.run("estimate event OLD "+dates[0]+" --data late --exclude country:NZ=x"), "is excluded by the study")

	u.rewritten("lost", func(file string, row map[string]string) {
		if row["code"] == code && file == "prices" {
			row["code"] = "LATER"
		}
	})
	Contains(u, u.run("estimate event "+code+" --data lost"), code+" has no prices at all", "no prices under their codes ("+code+")")
}

func TestAForeignDividendIsConvertedAtTheRateBeforeItsExDate(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("estimate simulate --out market --firms 30 --years 3")
	want := csvRecords(u.run("estimate events --format csv --data market"))
	code, dates := keptFirm(want)
	rates := "date,currency,rate\n"
	u.rewritten("foreign", func(file string, row map[string]string) {
		if file != "dividends" || row["code"] != code {
			return
		}
		row["currency"] = "USD"
		row["amount"] = fmt.Sprint(0.75 * Must(strconv.ParseFloat(row["amount"], 64)))
		exDate := Must(market.ParseDate(row["ex_date"]))
		rates += fmt.Sprintf("%s,USD,0.7\n%s,USD,0.8\n", exDate-8, exDate)
		if row["ex_date"] != dates[0] {
			rates += fmt.Sprintf("%s,USD,0.75\n", exDate-3)
		}
	})
	Contains(u, u.refused("estimate events --data foreign"), "exchange-rates")
	Write(u, u.path("foreign"), "exchange-rates.csv", rates)
	ledger, log, _ := u.try("estimate events --format csv --data foreign")
	Contains(u, log, "no exchange rate in the 7 days before", "("+code+")")
	for i, row := range csvRecords(ledger) {
		switch {
		case row["code"] != code:
			Equal(u, "another firm's currency", row["declared_currency"]+row["exchange_rate"]+row["exchange_rate_date"], "")
		case row["ex_date"] == dates[0]:
			Equal(u, "with no rate", row["status"]+" "+row["dividend"]+row["declared_currency"], "no_exchange_rate USD")
			continue
		default:
			Equal(u, "the rate", row["exchange_rate"]+" "+row["exchange_rate_date"], "0.75 "+(Must(market.ParseDate(row["ex_date"]))-3).String())
		}
		sameCells(u, row, want[i], "dividend", "credit", "status")
	}
	Contains(u, u.run("estimate event "+code+" "+dates[1]+" --data foreign"), "declared as USD", "at 0.75 to the Australian dollar on")
	Contains(u, u.run("estimate event "+code+" "+dates[0]+" --data foreign"), "no_exchange_rate")

	const fit = "estimate dropoff --by none --estimator ols "
	Write(u, u.dir, "ledger.csv", ledger)
	fromFolder := decode[dropoff.Result](u, fit+"--data foreign")
	Near(u, "θ from the ledger", decode[dropoff.Result](u, fit+"--events ledger.csv").Theta.Value, fromFolder.Theta.Value, 1e-9)

	Write(u, u.dir, "quick.toml", quick)
	u.run("ingest dir foreign")
	u.run("estimate report --study quick.toml --out own --bundle own.zip")
	u.run("estimate reproduce own.zip")
	u.run("estimate report --study quick.toml --data market --out plain --bundle plain.zip")
	Contains(u, u.run("estimate bridge plain.zip own.zip --format json"), "exchange-rates")
}

func TestFirmsAreSplitAndExcludedByTheList(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("estimate simulate --out market --firms 30 --years 3")
	const fit = "estimate dropoff --estimator ols --bootstrap 20 --data market "
	Contains(u, u.refused(fit+"--by country"), "needs a list of firms")
	Contains(u, u.refused(fit+"--exclude country:NZ=x"), "needs a list of firms")

	var codes []string
	for _, row := range csvRecords(u.run("estimate events --format csv --data market")) {
		if row["status"] == "kept" && !slices.Contains(codes, row["code"]) {
			codes = append(codes, row["code"])
		}
	}
	list := "code,sector,country\n"
	for i, code := range codes[2:] { // of which the first four are banks, and every other is of New Zealand
		list += fmt.Sprintf("%s,%s,%s\n", code, []string{"Banks", "Mining"}[min(1, i/4)], []string{"NZ", "AU"}[i%2])
	}
	Write(u, u.path("market"), "firms.csv", list)
	var parts []string
	for _, split := range decode[struct{ Periods []dropoff.Comparison }](u, fit+"--by sector").Periods {
		for _, part := range split.Parts {
			parts = append(parts, fmt.Sprint(part.Label, " ", part.Firms))
		}
	}
	Equal(u, "sectors", fmt.Sprint(parts), fmt.Sprintf("[Banks 4 Mining %d unknown 2]", len(codes)-6))

	Write(u, u.dir, "both.toml", "[[sample.exclude]]\nsectors = [\"banks\", \"Bakers\"]\ncountries = [\"nz\"]\nreason = \"x\"\n")
	got, log, _ := u.try("estimate events --format csv --data market --study both.toml")
	Equal(u, "New Zealand banks", got, u.run("estimate events --format csv --data market --exclude "+codes[2]+","+codes[4]+"=x"))
	Contains(u, log, "firms in Bakers of nz matches nothing", "gives no country for 2 of the remaining firms")
	_, log, _ = u.try(fit + "--exclude country:Zealand=x")
	Contains(u, log, "not a country")
}

func TestDividendsThatIncludeTheirCreditsAreWarnedOf(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("estimate simulate --out market --firms 150 --years 4")
	u.rewritten("gross", func(file string, row map[string]string) {
		if file == "dividends" {
			franked := Must(strconv.ParseFloat(row["franking_pct"], 64)) / 100
			row["amount"] = fmt.Sprint(Must(strconv.ParseFloat(row["amount"], 64)) * (1 + franked*3/7))
		}
	})
	for folder, isGross := range map[string]bool{"market": false, "gross": true} {
		fit := decode[dropoff.Result](u, "estimate dropoff --by none --cov firm --data "+folder)
		Equal(u, fmt.Sprint(folder, " ", fit.Theta.Value), strings.Contains(fmt.Sprint(fit.Warnings), "include their credits"), isGross)
	}
}

func TestRealFirmsAndCodes(t *testing.T) {
	data := Shared(t, "data")
	t.Parallel()
	u := newUser(t)
	u.run("ingest dir", data)
	const fit = "estimate dropoff --by none --bootstrap 0"
	before := decode[dropoff.Result](u, fit)
	u.run("ingest firms", Shared(u, "as-found/asx-isins.csv"))
	without := decode[dropoff.Result](u, fit+" --exclude country:NZ=foreign")
	Equal(u, "events of New Zealand firms", before.Events-without.Events, 95)
	Equal(u, "those firms", before.Firms-without.Firms, 15)
	Near(u, "θ without them", without.Theta.Value, 0.39, 0.01)

	u.run("ingest code-changes", Must(filepath.Glob(filepath.Join(Shared(u, "as-found/code-changes"), "*.csv")))...)
	ledger := csvRecords(u.run("estimate events --format csv"))
	for _, row := range ledger {
		isMerged := slices.Contains([]string{"SPK", "AZJ", "ARI"}, row["code"])
		if slices.Contains([]string{"TEL", "QRN", "OST"}, row["code"]) || isMerged && row["status"] == "volatility" {
			u.Errorf("%s %s is %s", row["code"], row["ex_date"], row["status"])
		}
	}
}
