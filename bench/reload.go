//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// tickerFolder makes a data folder with one file of prices for each of so many codes, each of 250 days.
func (b *bench) tickerFolder(files int) string {
	dir := b.fresh("tickers")
	must(0, os.MkdirAll(filepath.Join(dir, "prices"), 0o777))
	first := time.Date(2012, time.January, 2, 0, 0, 0, 0, time.UTC)
	for i := range files {
		var text strings.Builder
		text.WriteString("Date,Close\n")
		for day := range 250 {
			date := first.AddDate(0, 0, day/5*7+day%5)
			fmt.Fprintf(&text, "%s,%.2f\n", date.Format(time.DateOnly), 10+float64(i+day)/100)
		}
		must(0, os.WriteFile(filepath.Join(dir, "prices", fmt.Sprintf("A%04d.csv", i)), []byte(text.String()), 0o666))
	}
	return dir
}

// reload times the weekly load of a folder in which no file has changed.
func (b *bench) reload() {
	timeOf := func(files int) (plain, synced cost) {
		command := []string{"dir", b.tickerFolder(files), "--dataset", fmt.Sprint("tickers", files)}
		show(fmt.Sprintf("the first load of %d files", files), b.ours.ingest(command...).seconds, "s")
		costs := inTurn(3,
			func() cost { return b.ours.ingest(command...) },
			func() cost { return b.ours.ingest(append(command, "--sync")...) },
		)
		return costs[0], costs[1]
	}
	fewPlain, fewSynced := timeOf(500)
	plain, synced := timeOf(3000)
	b.target("reloading 3,000 unchanged files", plain.seconds, "s", "<", 5)
	b.target("its time against 500 files", plain.seconds/fewPlain.seconds, "×", "<", 8)
	b.target("the same with --sync", synced.seconds, "s", "<", 5)
	b.target("its time against 500 files", synced.seconds/fewSynced.seconds, "×", "<", 8)
	b.exclusions()
}

// exclusions checks that a study's time grows no faster than its list of exclusions.
func (b *bench) exclusions() {
	market := b.fresh("excluded")
	b.ours.estimate("simulate", "--out", market, "--firms", "40", "--years", "3")
	timeOf := func(exclusions int) float64 {
		var text strings.Builder
		first := time.Date(2010, time.January, 1, 0, 0, 0, 0, time.UTC)
		for i := range exclusions {
			date := first.AddDate(0, 0, i%1000).Format(time.DateOnly)
			fmt.Fprintf(&text, "[[sample.exclude]]\ncode = 'ZAA%c'\nex_date = %s\nreason = 'a test'\n", 'A'+i/1000, date)
		}
		study := filepath.Join(b.scratch, "exclusions.toml")
		must(0, os.WriteFile(study, []byte(text.String()), 0o666))
		return b.ours.estimate("dropoff", "--data", market, "--study", study, "--estimator", "ols").seconds
	}
	b.target("a study with 10,000 exclusions against 1,000", timeOf(10_000)/timeOf(1000), "×", "<", 12)
}
