package load_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
	"example.com/gamma/internal/job/load"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// modelKinds give the text of a file, whose keys are days of August 2012, and read its values back from the inputs.
var modelKinds = map[evidence.Kind]struct {
	header, row string
	each        func(in evidence.Inputs, take func(market.Date, float64))
}{
	evidence.Dividends: {header: dividendHeader, row: "CBA,2012-08-%d,%g,100\n", each: func(in evidence.Inputs, take func(market.Date, float64)) {
		for _, d := range in.Market.Dividends {
			take(d.ExDate, d.Cash)
		}
	}},
	evidence.Prices: {header: "code,date,close\n", row: "CBA,2012-08-%d,%g\n", each: func(in evidence.Inputs, take func(market.Date, float64)) {
		for _, bar := range in.Market.Prices["CBA"] {
			take(bar.Date, bar.Close)
		}
	}},
	evidence.MarketCaps: {header: "code,date,market_cap\n", row: "CBA,2012-08-%d,%g\n", each: func(in evidence.Inputs, take func(market.Date, float64)) {
		for _, c := range in.Market.Caps {
			take(c.Date, c.Value)
		}
	}},
	evidence.Index: {header: "date,close\n", row: "2012-08-%d,%g\n", each: func(in evidence.Inputs, take func(market.Date, float64)) {
		for _, level := range in.Market.Index {
			take(level.Date, level.Close)
		}
	}},
}

// valuesOf returns the values in force, under keys such as "prices 14".
func valuesOf(in evidence.Inputs) map[string]float64 {
	values := map[string]float64{}
	for kind, k := range modelKinds {
		k.each(in, func(date market.Date, v float64) { values[fmt.Sprint(kind, " ", date.Time().Day())] += v })
	}
	return values
}

// modelFolder is a data folder as plain maps. It has few keys, values and names, so that files often overlap,
// repeat one another and go back to earlier content.
type modelFolder struct {
	random *rand.Rand
	files  map[string]map[int]float64 // by path, and then by day
}

func (m modelFolder) change() {
	kinds := slices.Sorted(maps.Keys(modelKinds))
	newPath := func(kind string) string { return fmt.Sprintf("%s-part%d.csv", kind, m.random.IntN(5)) }
	day := 13 + m.random.IntN(5)
	value := 1.5 + float64(m.random.IntN(2))
	paths := slices.Sorted(maps.Keys(m.files))
	if len(paths) < 2 || m.random.IntN(4) == 0 { // added, or written over
		m.files[newPath(string(kinds[m.random.IntN(len(kinds))]))] = map[int]float64{day: value}
		return
	}
	path := paths[m.random.IntN(len(paths))]
	kind, _, _ := strings.Cut(path, "-part")
	rows := m.files[path]
	switch m.random.IntN(8) {
	case 0: // removed
		delete(m.files, path)
	case 1: // renamed
		delete(m.files, path)
		m.files[newPath(kind)] = rows
	case 2: // copied
		m.files[newPath(kind)] = maps.Clone(rows)
	case 3, 4: // cut
		if len(rows) > 1 {
			delete(rows, slices.Min(slices.Collect(maps.Keys(rows))))
		}
	default: // revised
		rows[day] = value
	}
}

// write puts the files in dir, and returns the values that it should give: those of the last name with each key.
func (m modelFolder) write(t *testing.T, dir string) map[string]float64 {
	OK(t, os.RemoveAll(dir))
	want := map[string]float64{}
	for _, path := range slices.Sorted(maps.Keys(m.files)) {
		kind := load.KindOf(path)
		text := modelKinds[kind].header
		for _, day := range slices.Sorted(maps.Keys(m.files[path])) {
			text += fmt.Sprintf(modelKinds[kind].row, day, m.files[path][day])
			want[fmt.Sprint(kind, " ", day)] = m.files[path][day]
		}
		Write(t, dir, path, text)
	}
	return want
}

func namesOf(batches []evidence.Batch) (names []string) {
	for _, b := range batches {
		names = append(names, b.Name+" "+b.SHA256)
	}
	slices.Sort(names)
	return names
}

func TestRandomWeeksOfLoadsGiveTheFoldersAnswer(t *testing.T) {
	url := pgtest.Database(t)
	seen := map[string]int{}
	for seed := range uint64(3) {
		d := open(t, url, fmt.Sprint("seed ", seed))
		dir := filepath.Join(t.TempDir(), "data")
		m := modelFolder{random: rand.New(rand.NewPCG(seed, 31)), files: map[string]map[int]float64{}}
		var history []evidence.Inputs
		for week := range 40 {
			for range 1 + m.random.IntN(4) {
				m.change()
			}
			when := fmt.Sprintf("seed %d, week %d", seed, week)
			want := m.write(t, dir)
			set, read, err := readFolder(t, dir)
			OK(t, err)
			Equal(t, when+": the folder", valuesOf(set.Inputs()), want)

			var result outcome.Load
			if m.random.IntN(2) == 0 {
				result = d.loadFolder(dir, load.Add)
				isWarned := warning.Has(result.Warnings, warning.RowsLost, warning.FileRemoved)
				Equal(t, when+": a warning of leftover rows", isWarned, !maps.Equal(valuesOf(d.inputs()), want))
			} else {
				result = d.checkSync(when, dir)
				synced := d.inputs()
				Equal(t, when+": the dataset", valuesOf(synced), want)
				Equal(t, when+": its files", namesOf(synced.Batches), namesOf(set.Batches))
				Equal(t, when+": its revised dividends", synced.Revised, set.Inputs().Revised)
				Equal(t, when+": its conflicts", textOf(result.Warnings), textOf(read.Warnings))
			}
			for _, f := range result.Files {
				seen[string(f.Status)]++
			}
			for _, w := range result.Warnings {
				seen[string(w.Code)]++
			}
			history = append(history, d.inputs())
		}
		for week, was := range history {
			now := Must(d.db.ReadInForce(t.Context(), was.Batches)).Inputs()
			Equal(t, fmt.Sprintf("seed %d: the batches of week %d", seed, week), valuesOf(now), valuesOf(was))
		}
	}
	for _, event := range []string{"loaded", "unchanged", "reloaded", "retracted", "rows_lost", "file_removed", "files_disagree"} {
		if seen[event] == 0 {
			t.Errorf("no week had the case %q", event)
		}
	}
}

// checkSync syncs, and checks that a dry run foretold it and that a second sync has nothing to do.
func (d dataset) checkSync(when, dir string) outcome.Load {
	asDone := strings.NewReplacer("dry run", "loaded", "would be ", "")
	foretold := asDone.Replace(statuses(d.loadFolder(dir, load.SyncDryRun)))
	result := d.loadFolder(dir, load.Sync)
	Equal(d, when+": the dry run", foretold, statuses(result))
	again := d.loadFolder(dir, load.Sync)
	Equal(d, when+": files unchanged in a second sync", strings.Count(statuses(again), "unchanged"), len(again.Files))
	return result
}
