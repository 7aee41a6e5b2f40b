//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
)

var quickFit = []string{"dropoff", "--estimator", "ols", "--by", "none"}

func (b *bench) dropoff() {
	b.loadReal()
	ours, released := b.sideBySide(7, func(v build) cost { return v.estimate(quickFit...) })
	show("one OLS fit from Postgres, as released", released.seconds, "s")
	show("now", ours.seconds, "s")
	b.target("share of the released time", ours.seconds/released.seconds, "×", "<", 0.5)
}

func (b *bench) scale() {
	fit := func(firms int) cost {
		name := fmt.Sprint("firms", firms)
		dir := filepath.Join(b.scratch, name)
		b.ours.estimate("simulate", "--out", dir, "--firms", fmt.Sprint(firms))
		b.ours.ensure(name, dir)
		return median(func(int) cost { return b.ours.estimate(append(quickFit, "--dataset", name)...) })
	}
	few := fit(300)
	many := fit(3000)
	show("one OLS fit on 3,000 simulated firms", many.seconds, "s")
	b.target("over the time at 300 firms", many.seconds/few.seconds, "×", "<", 12)
	b.target("its peak memory", many.megabytes, "MB", "<", 450)
}

func (b *bench) report() {
	b.loadReal()
	var out string
	ours, released := b.sideBySide(3, func(v build) cost {
		out = filepath.Join(must(os.MkdirTemp(b.scratch, "report")), "report")
		return v.estimate("report", "--out", out)
	})
	show("the default report, as released", released.seconds, "s")
	show("now, with five windows and every format", ours.seconds, "s")
	b.target("share of the released time", ours.seconds/released.seconds, "×", "<", 0.5)
	b.target("its peak memory", ours.megabytes, "MB", "<", 400)
	page := must(os.Stat(filepath.Join(out, "report.html")))
	b.target("report.html", float64(page.Size())/1e6, "MB", "<", 3)
}

func (b *bench) bridge() {
	b.loadReal()
	bundle := func(name string, flags ...string) string {
		path := filepath.Join(b.scratch, name+".zip")
		report := []string{"report", "--skip", "grid,placebo,influence,windows", "--bundle", path}
		report = append(report, "--out", filepath.Join(b.scratch, name))
		b.ours.estimate(append(report, flags...)...)
		return path
	}
	theirs := bundle("theirs", "--model", "2", "--estimator", "ols", "--from", "2011-07-01", "--max-yield", "8%")
	ours := bundle("ours")
	c := median(func(int) cost { return b.ours.estimate("bridge", theirs, ours) })
	b.target("a bridge of four factors, between bundles", c.seconds, "s", "<", 10)
}
