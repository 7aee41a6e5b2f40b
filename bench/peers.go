//go:build unix

package main

import (
	"bufio"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

func hasR() bool {
	_, err := exec.LookPath("Rscript")
	return err == nil
}

func (b *bench) rscript(args ...string) cost {
	return measure(filepath.Join(b.shared, "reference"), "Rscript", args...)
}

func (b *bench) sample() {
	b.loadReal()
	ours := median(func(int) cost { return b.ours.estimate("events") })
	if !hasR() {
		show("estimate events, from Postgres; R is not installed", ours.seconds, "s")
		return
	}
	peer := median(func(int) cost { // R's own start-up is not counted against it
		c := b.rscript("-e", `source("events.R"); cat(system.time(build_ledger(read_market("../data")))[["elapsed"]])`)
		c.seconds = must(strconv.ParseFloat(c.output, 64))
		return c
	})
	show("events.R, from the files", peer.seconds, "s")
	b.target("estimate events, from Postgres", ours.seconds, "s", "<", peer.seconds)
}

// multiply writes the rows of a table that many times over, each copy under codes of its own.
func multiply(w io.Writer, path string, copies int, header bool) {
	file := must(os.Open(path))
	defer file.Close()
	var content io.Reader = file
	if strings.HasSuffix(path, ".gz") {
		content = must(gzip.NewReader(file))
	}
	out := bufio.NewWriter(w)
	lines := bufio.NewScanner(content)
	lines.Scan()
	if header {
		must(fmt.Fprintln(out, lines.Text()))
	}
	for lines.Scan() {
		for _, prefix := range []string{"", "Q1", "Q2", "Q3", "Q4", "Q5", "Q6", "Q7", "Q8", "Q9"}[:copies] {
			must(out.WriteString(prefix + lines.Text() + "\n"))
		}
	}
	must(0, lines.Err())
	must(0, out.Flush())
}

func (b *bench) load() {
	prices := filepath.Join(b.shared, "data", "prices")
	larger := filepath.Join(b.scratch, "prices")
	must(0, os.Mkdir(larger, 0o777))
	plain := must(os.Create(filepath.Join(b.scratch, "prices.csv")))
	for _, entry := range must(os.ReadDir(prices)) {
		multiply(plain, filepath.Join(prices, entry.Name()), 1, false)
		file := must(os.Create(filepath.Join(larger, entry.Name())))
		packed := must(gzip.NewWriterLevel(file, gzip.BestSpeed))
		multiply(packed, filepath.Join(prices, entry.Name()), 10, true)
		must(0, packed.Close())
		must(0, file.Close())
	}
	must(0, plain.Close())
	peer := median(func(round int) cost {
		const columns = ` (code text, date date, open float8, high float8, low float8, close float8, volume bigint,
			PRIMARY KEY (code, date))`
		name := fmt.Sprint("peer", round)
		measure("", "psql", b.ours.url, "-c", "CREATE TABLE "+name+columns)
		return measure(b.scratch, "psql", b.ours.url, "-c", `\copy `+name+` FROM prices.csv csv`)
	})
	loads := 0
	ours, released := b.sideBySide(7, func(v build) cost {
		loads++
		return v.ingest("prices", prices, "--dataset", fmt.Sprint("load", loads))
	})
	tenfold := b.ours.ingest("prices", larger, "--dataset", "tenfold")
	show(`psql \copy, from one plain file`, peer.seconds, "s")
	show("ingest prices, as released", released.seconds, "s")
	b.target("ingest prices, from the gzip files", ours.seconds, "s", "<", peer.seconds)
	b.target("time at ten times the rows", tenfold.seconds/ours.seconds, "×", "<", 12)
	b.target("peak memory at ten times the rows", tenfold.megabytes, "MB", "<", 300)
}

func (b *bench) grid() {
	events := filepath.Join(b.shared, "reference", "events.csv")
	larger := must(os.Create(filepath.Join(b.scratch, "events.csv")))
	multiply(larger, events, 10, true)
	must(0, larger.Close())
	grid := []string{"grid", "--estimators", "ols,mm,lad", "--constants", "none", "--bootstrap", "1000", "--events"}
	ours, released := b.sideBySide(5, func(v build) cost { return v.estimate(append(grid, events)...) })
	tenfold := median(func(int) cost { return b.ours.estimate(append(grid, larger.Name())...) })
	show("24 cells of 1,000 replicates, as released", released.seconds, "s")
	show("now", ours.seconds, "s")
	b.target("its peak memory", ours.megabytes, "MB", "<", 300)
	b.target("time at ten times the events", tenfold.seconds/ours.seconds, "×", "<", 15)
	if !hasR() {
		fmt.Println("  R is not installed, so the speed over R's is not measured")
		return
	}
	output := b.rscript("peer.R", "../data", "1000").output
	printed := regexp.MustCompile(`bootstrap ([\d.]+) s`).FindStringSubmatch(output)
	peer := must(strconv.ParseFloat(printed[1], 64))
	show("peer.R, its bootstrap alone", peer, "s")
	b.target("speed over R's", peer/ours.seconds, "×", ">", 600)
}
