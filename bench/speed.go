//go:build unix

package main

import "path/filepath"

// smallerGridCommit is the last release whose report did not cross the risk constant.
const smallerGridCommit = "13f2f4f"

// largerGrid holds the default report, with a third more specifications, to the time of that release. Processor
// time is compared too, because other work on the machine disturbs it less.
func (b *bench) largerGrid() {
	report := func(v build) func() cost {
		return func() cost {
			return v.on(filepath.Join(b.shared, "data"), []string{"report"}, "--out", b.fresh("report"))
		}
	}
	costs := inTurn(5, report(b.buildOf(smallerGridCommit)), report(b.ours))
	released := costs[0]
	ours := costs[1]
	show("the default report from the folder, by "+smallerGridCommit, released.seconds, "s")
	show("now, with the risk constant", ours.seconds, "s")
	b.target("share of that time", ours.seconds/released.seconds, "×", "<", 1)
	b.target("share of its processor time", ours.processorSeconds/released.processorSeconds, "×", "<", 1)
}
