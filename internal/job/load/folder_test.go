package load_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job/load"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
	"example.com/gamma/warning"
)

// loadFolder also returns the warnings of listing the folder.
func (d dataset) loadFolder(dir string, mode load.Mode) outcome.Load {
	d.Helper()
	files, err := load.OpenFolder(dir, source.Options{}, "loaded")
	OK(d, err)
	defer files.Close()
	result, err := load.Run(d.Context(), d.db, files, mode, func() {})
	OK(d, err)
	result.Warnings = append(result.Warnings, files.Warnings...)
	return result
}

func readFolder(t *testing.T, dir string) (*evidence.Set, outcome.Load, error) {
	files, err := load.OpenFolder(dir, source.Options{}, "read")
	if err != nil {
		return nil, outcome.Load{}, err
	}
	defer files.Close()
	set, result, err := load.InMemory(t.Context(), files)
	result.Warnings = append(result.Warnings, files.Warnings...)
	return set, result, err
}

func statuses(result outcome.Load) string {
	var all []string
	for _, f := range result.Files {
		all = append(all, filepath.Base(f.Name)+" "+string(f.Status))
	}
	return strings.Join(all, ", ")
}

func textOf(warnings []warning.Warning) string { return strings.Join(warning.Strings(warnings), "\n") }

const dividendHeader = "code,ex_date,amount,franking_pct\n"

func TestAFolderLoadedEveryWeek(t *testing.T) {
	url := pgtest.Database(t)
	t.Run("a correction outlasts a revision of the file before it", func(t *testing.T) {
		d, dir := open(t, url, t.Name()), t.TempDir()
		Write(t, dir, "dividends/1-vendor.csv", dividendHeader+"CBA,2012-08-20,9,100")
		Write(t, dir, "dividends/2-corrections.csv", dividendHeader+"CBA,2012-08-20,1.97,100")
		Write(t, dir, "dividends/3-apart.csv", dividendHeader+"ANZ,2012-05-10,0.66,100")
		d.loadFolder(dir, load.Add)
		Write(t, dir, "dividends/1-vendor.csv", dividendHeader+"CBA,2012-08-20,9,100\nWES,2012-08-21,0.95,100")
		Equal(t, "the second week", statuses(d.loadFolder(dir, load.Add)),
			"1-vendor.csv loaded, 2-corrections.csv reloaded, 3-apart.csv unchanged")
		d.wantCash("ANZ 2012-05-10:0.66 CBA 2012-08-20:1.97 WES 2012-08-21:0.95")
		Equal(t, "the third", strings.Count(statuses(d.loadFolder(dir, load.Add)), "unchanged"), 3)
	})
	t.Run("a file that is put back as it was wins over its own revision", func(t *testing.T) {
		d, dir := open(t, url, t.Name()), t.TempDir()
		for _, amount := range []string{"1.97", "19.7", "1.97"} {
			Write(t, dir, "dividends.csv", dividendHeader+"CBA,2012-08-20,"+amount+",100")
			Equal(t, "warnings", textOf(d.loadFolder(dir, load.Add).Warnings), "")
			d.wantCash("CBA 2012-08-20:" + amount)
		}
	})
	t.Run("rows that a file has lost are named until a sync", func(t *testing.T) {
		d, dir := open(t, url, t.Name()), t.TempDir()
		Write(t, dir, "dividends.csv", dividendHeader+"ANZ,2012-05-10,0.66,100\nCBA,2011-08-20,1.97,100")
		d.loadFolder(dir, load.Add)
		Write(t, dir, "dividends.csv", dividendHeader+"ANZ,2012-05-10,0.66,100\nCBA,2012-08-20,1.97,100")
		t.Chdir(dir) // so the folder is now given by another name
		for range 2 {
			Contains(t, textOf(d.loadFolder(".", load.Add).Warnings), "dividends.csv", "1 row", "CBA 2011-08-20", "line 3", "--sync")
		}
		before := Must(d.db.Batches(t.Context()))
		Equal(t, "the dry run", statuses(d.loadFolder(dir, load.SyncDryRun)), "dividends.csv unchanged, dividends.csv would be retracted")
		Equal(t, "the batches after it", Must(d.db.Batches(t.Context())), before)
		Equal(t, "the sync", statuses(d.loadFolder(dir, load.Sync)), "dividends.csv unchanged, dividends.csv retracted")
		d.wantCash("ANZ 2012-05-10:0.66 CBA 2012-08-20:1.97")
		Equal(t, "warnings", textOf(d.loadFolder(dir, load.Add).Warnings), "")
	})
	t.Run("a removed file is named, but not one that another folder supplied", func(t *testing.T) {
		d, first, second := open(t, url, t.Name()), t.TempDir(), t.TempDir()
		Write(t, first, "dividends.csv", dividendHeader+"ANZ,2012-05-10,0.66,100")
		Write(t, second, "dividends.csv", dividendHeader+"CBA,2012-08-20,1.97,100")
		rates := Write(t, second, "rates.csv", "date,rate (%)\n2012-08-20,3.5")
		d.loadFolder(first, load.Add)
		Equal(t, "warnings", textOf(d.loadFolder(second, load.Add).Warnings), "")
		OK(t, os.Remove(rates))
		Contains(t, textOf(d.loadFolder(second, load.Add).Warnings), "rates.csv is no longer in the folder")
	})
	t.Run("what an earlier release misread is named until a sync replaces it", func(t *testing.T) {
		d, dir := open(t, url, t.Name()), t.TempDir()
		Write(t, dir, "dividends.csv", dividendHeader+"CBA,2012-08-20,1.97,100")
		id := d.loadFolder(dir, load.Add).Files[0].ID
		pgtest.Exec(t, url, fmt.Sprintf(`ALTER TABLE gamma.dividends DISABLE TRIGGER add_only;
			UPDATE gamma.dividends SET amount = 197 WHERE batch = %d`, id))
		Equal(t, "a sync by the same program, which parses nothing", statuses(d.loadFolder(dir, load.Sync)), "dividends.csv unchanged")
		pgtest.Exec(t, url, fmt.Sprintf(`ALTER TABLE gamma.confirmed_readings DISABLE TRIGGER add_only;
			UPDATE gamma.confirmed_readings SET reading = 'earlier' WHERE batch = %d`, id))
		for range 2 {
			Contains(t, textOf(d.loadFolder(dir, load.Add).Warnings), "dividends.csv is unchanged", "read differently", "--sync")
		}
		d.wantCash("CBA 2012-08-20:197")
		Equal(t, "the sync", statuses(d.loadFolder(dir, load.Sync)), "dividends.csv loaded, dividends.csv retracted")
		d.wantCash("CBA 2012-08-20:1.97")
		Equal(t, "warnings", textOf(d.loadFolder(dir, load.Add).Warnings), "")
	})
	t.Run("a file that takes its date from its name is named when that changes", func(t *testing.T) {
		d, dir := open(t, url, t.Name()), t.TempDir()
		misnamed := Write(t, dir, "market-caps-2021-06-28.csv", "code,market_cap\nCBA,90000000000")
		d.loadFolder(dir, load.Add)
		OK(t, os.Rename(misnamed, filepath.Join(dir, "market-caps-2012-06-28.csv")))
		Contains(t, textOf(d.loadFolder(dir, load.Add).Warnings), "market-caps-2012-06-28.csv", "read differently")
	})
	t.Run("files that disagree go by their present names", func(t *testing.T) {
		d, dir := open(t, url, t.Name()), t.TempDir()
		first := Write(t, dir, "dividends/1.csv", dividendHeader+"CBA,2012-08-20,1.97,100")
		Write(t, dir, "dividends/2.csv", dividendHeader+"CBA,2012-08-20,9,100")
		d.loadFolder(dir, load.Add)
		OK(t, os.Rename(first, filepath.Join(dir, "dividends", "3.csv")))
		Contains(t, textOf(d.loadFolder(dir, load.Add).Warnings), "3.csv comes later")
		d.wantCash("CBA 2012-08-20:1.97")
	})
	t.Run("a sync with a bad file retracts nothing", func(t *testing.T) {
		d, dir := open(t, url, t.Name()), t.TempDir()
		Write(t, dir, "dividends.csv", dividendHeader+"CBA,2012-08-20,1.97,100")
		d.loadFolder(dir, load.Sync)
		Write(t, dir, "dividends.csv", dividendHeader+"ANZ,2012-05-10,0.66,100")
		Write(t, dir, "prices.csv", "code,date,close\nCBA,2012-08-20,-1")
		_, err := load.Run(t.Context(), d.db, Must(load.OpenFolder(dir, source.Options{}, "loaded")), load.Sync, func() {})
		Refused(t, err, "prices.csv line 2")
		d.wantCash("CBA 2012-08-20:1.97")
	})
}

func TestTwoFilesThatDisagreeAreNamedForEveryKind(t *testing.T) {
	cases := map[evidence.Kind]struct{ text, one, other string }{
		evidence.Dividends:     {text: dividendHeader + "CBA,2012-08-20,1.97,%s", one: "100", other: "50"},
		evidence.Prices:        {text: "code,date,open,close\nCBA,2012-08-20,%s,55.8", one: "55.1", other: "55.2"},
		evidence.Index:         {text: "date,close,accumulation\n2012-08-20,4000.5,%s", one: "33000", other: "33100"},
		evidence.MarketCaps:    {text: "code,date,market_cap\nCBA,2012-08-20,%s", one: "90000000000", other: "91000000000"},
		evidence.Announcements: {text: "code,date,price_sensitive\nCBA,2012-08-15,%s", one: "yes", other: "no"},
		evidence.Tax:           {text: "year,series,amount\n2010-11,net_tax,%s", one: "61000000000", other: "62000000000"},
		evidence.Ownership:     {text: "quarter,market,holder,amount\n2012-06-30,listed,Households,%s", one: "100", other: "200"},
		evidence.Accounts:      {text: "code,year,closing,distributed\nCBA,2011-12,%s,50", one: "100", other: "110"},
		evidence.Futures:       {text: "code,date,expiry,price\nCBA,2012-08-17,2012-09-27,%s", one: "55.1", other: "55.2"},
		evidence.Rates:         {text: "date,rate (%%)\n2012-08-20,%s", one: "3.5", other: "3.6"},
		evidence.ExchangeRates: {text: "date,currency,rate\n2012-08-17,USD,%s", one: "1.04", other: "1.05"},
		evidence.Firms:         {text: "code,sector\nCBA,%s", one: "Banks", other: "Energy"},
	}
	// A capital change has no value but its key, and two successors for one code are refused.
	Equal(t, "kinds", len(cases)+2, len(evidence.Kinds()))
	url := pgtest.Database(t)
	for kind, c := range cases {
		for value, want := range map[string]int{c.one: 0, c.other: 1} {
			dir := t.TempDir()
			Write(t, dir, string(kind)+"/first.csv", fmt.Sprintf(c.text, c.one))
			Write(t, dir, string(kind)+"/second.csv", fmt.Sprintf(c.text, value)+"\n")
			_, read, err := readFolder(t, dir)
			OK(t, err)
			Equal(t, string(kind)+" conflicts", len(read.Warnings), want)
			if want > 0 {
				Contains(t, textOf(read.Warnings), "first.csv", "second.csv comes later")
			}
			d := open(t, url, string(kind)+value)
			dryRun := Must(load.DryRun(t.Context(), Must(load.OpenFolder(dir, source.Options{}, "loaded")), nil))
			Equal(t, string(kind)+" in a dry run", textOf(dryRun.Warnings), textOf(read.Warnings))
			for _, mode := range []load.Mode{load.SyncDryRun, load.Add, load.Sync} {
				Equal(t, string(kind)+" in a load", textOf(d.loadFolder(dir, mode).Warnings), textOf(read.Warnings))
			}
			d.db.Close()
		}
	}
}

func TestWhatOnlyAddsToAnotherFileIsNoConflict(t *testing.T) {
	dir := t.TempDir()
	Write(t, dir, "index/a.csv", "date,close,accumulation\n2012-08-20,4000.5,33000")
	Write(t, dir, "index/b.csv", "code,date,close\nXAO,2012-08-20,4000.5")
	Write(t, dir, "firms/a.csv", "code,sector\nCBA,Banks")
	Write(t, dir, "firms/b.csv", "code,country\nCBA,AU")
	Write(t, dir, "tax/a.csv", "year,series,amount,edition\n2010-11,net_tax,2,2012-13")
	Write(t, dir, "tax/b.csv", "year,series,amount,edition\n2010-11,net_tax,1,2011-12")
	_, read, err := readFolder(t, dir)
	OK(t, err)
	Equal(t, "warnings", textOf(read.Warnings), "")
}

func TestBackupsAndPartialDownloadsAreSkippedAndNamed(t *testing.T) {
	const good, bad = dividendHeader + "CBA,2012-08-20,1.97,100", dividendHeader + "CBA,2012-08-20,9,100"
	dir := t.TempDir()
	skipped := []string{"dividends.csv.bak", "dividends.csv~", "dividends/b.csv.crdownload", "dividends/backup/c.csv"}
	for _, name := range append(skipped, "dividends/.DS_Store", "desktop.ini") {
		Write(t, dir, name, bad)
	}
	Write(t, dir, "dividends/a.csv", good)
	Write(t, dir, "dividends/z.zip", string(Zip(map[string][]byte{"in.csv": []byte(good + "\n"), "in.csv.old": []byte(bad)})))
	set, read, err := readFolder(t, dir)
	OK(t, err)
	Equal(t, "the dividend", set.Inputs().Market.Dividends[0].Cash, 1.97)
	Contains(t, filepath.ToSlash(textOf(read.Warnings)), slices.Concat(skipped[:3], []string{"dividends/backup (", "z.zip/in.csv.old"})...)
	Contains(t, fmt.Sprint(Must(load.OpenFolder(dir, source.Options{}, "read")).Remarks), ".DS_Store", "desktop.ini")

	named := Must(load.OpenPaths(evidence.Dividends, []string{filepath.Join(dir, skipped[0])}, nil, source.Options{}))
	Equal(t, "files, where a backup is named on its own", len(named.Jobs), 1)
}

func TestReadingTomlGivesEachFileItsOptions(t *testing.T) {
	d, dir := open(t, pgtest.Database(t), "default"), t.TempDir()
	Write(t, dir, "dividends/afr-1.csv", "code,ex_date,Div 2,franking_pct\nCBA,2012-08-20,197,100")
	Write(t, dir, "dividends/plain.csv", dividendHeader+"ANZ,2012-05-10,0.66,100")
	_, _, err := readFolder(t, dir)
	Refused(t, err, `["dividends/afr-1.csv"]`, "map = { amount = ", "reading.toml")
	if strings.Contains(err.Error(), "--map") || strings.Contains(err.Error(), "ingest") {
		t.Errorf("the advice cannot be followed in a folder: %v", err)
	}
	const entry = "['dividends/afr-*.csv']\nmap = { amount = 'Div 2' }\n"
	Write(t, dir, "reading.toml", entry+"unit = 'cents'\n['prices/old.csv']\nunit = 'cents'")
	Write(t, dir, "dividends/reading.toml", entry)
	Contains(t, textOf(d.loadFolder(dir, load.Add).Warnings), `["prices/old.csv"] matches no data file`, "reading.toml has no effect")
	d.wantCash("ANZ 2012-05-10:0.66 CBA 2012-08-20:1.97")
	Write(t, dir, "reading.toml", entry+"unit = 'dollars'")
	Equal(t, "after a change of options", statuses(d.loadFolder(dir, load.Add)), "afr-1.csv loaded, plain.csv unchanged")
	d.wantCash("ANZ 2012-05-10:0.66 CBA 2012-08-20:197")
}
