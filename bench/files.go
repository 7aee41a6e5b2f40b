//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// quickReport has every input in its bundle, but few sections.
var quickReport = []string{"report", "--skip", "grid,placebo,influence,windows", "--bootstrap", "50"}

// olsInR is quickFit, from the same folder.
const olsInR = `source("events.R")
d <- design(build_ledger(read_market("../data"))[status == "kept"], 4)
print(coef(lm(d$y ~ 0 + d$x)))`

// on runs a command on a folder or a bundle, with no database.
func (v build) on(data string, command []string, flags ...string) cost {
	return measure("", filepath.Join(v.bin, "estimate"), slices.Concat(command, flags, []string{"--data", data})...)
}

// fresh returns a path that nothing has.
func (b *bench) fresh(name string) string {
	return filepath.Join(must(os.MkdirTemp(b.scratch, "out")), name)
}

func (b *bench) bundleOf(v build, data string, flags ...string) string {
	path := b.fresh("bundle.zip")
	v.on(data, quickReport, append(flags, "--out", b.fresh("report"), "--bundle", path)...)
	return path
}

func (b *bench) files() {
	folder := filepath.Join(b.shared, "data")
	bundle := b.bundleOf(b.ours, folder)
	latest := b.latest()
	runs := []func() cost{
		func() cost { return latest.on(folder, quickFit) },
		func() cost { return b.ours.on(folder, quickFit) },
		func() cost { return b.ours.on(bundle, quickFit) },
	}
	if hasR() {
		runs = append(runs, func() cost { return b.rscript("-e", olsInR) })
	}
	costs := inTurn(5, runs...)
	fromFolder := costs[1]
	fromBundle := costs[2]
	show("one OLS fit from the folder, by "+latestCommit, costs[0].seconds, "s")
	show("now", fromFolder.seconds, "s")
	show("its peak memory", fromFolder.megabytes, "MB")
	show("from a bundle", fromBundle.seconds, "s")
	if !hasR() {
		fmt.Println("  R is not installed, so the share of R's time is not measured")
		return
	}
	peer := costs[3]
	show("events.R and lm, from the folder", peer.seconds, "s")
	b.target("share of R's time, from the folder", fromFolder.seconds/peer.seconds, "×", "<", 0.5)
	b.target("from a bundle", fromBundle.seconds/peer.seconds, "×", "<", 0.25)
}

func (b *bench) filesReport() {
	report := func(v build) func() cost {
		return func() cost {
			return v.on(filepath.Join(b.shared, "data"), []string{"report"}, "--out", b.fresh("report"))
		}
	}
	costs := inTurn(3, report(b.latest()), report(b.ours))
	show("the default report from the folder, by "+latestCommit, costs[0].seconds, "s")
	show("now", costs[1].seconds, "s")
	b.target("share of that time", costs[1].seconds/costs[0].seconds, "×", "<", 0.75)
}

// filesMemory holds each command to half of an earlier peak, which was taken on Linux with two cores.
func (b *bench) filesMemory() {
	folder := b.fresh("market")
	measure("", filepath.Join(b.ours.bin, "estimate"), "simulate", "--out", folder, "--firms", "3000")
	events := b.ours.on(folder, []string{"events"})
	show("events on 3,000 simulated firms, from the folder", events.seconds, "s")
	b.target("its peak memory", events.megabytes, "MB", "<", 662.0/2)
	report := b.ours.on(folder, []string{"report"}, "--out", b.fresh("report"))
	b.target("that of the default report", report.megabytes, "MB", "<", 1003.0/2)
	theirs := b.bundleOf(b.ours, folder, "--model", "2", "--estimator", "ols", "--max-yield", "8%")
	ours := b.bundleOf(b.ours, folder)
	bridge := measure("", filepath.Join(b.ours.bin, "estimate"), "bridge", theirs, ours)
	b.target("that of a bridge between two bundles", bridge.megabytes, "MB", "<", 1455.0/2)
}
