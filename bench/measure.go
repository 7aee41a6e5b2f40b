//go:build unix

package main

import (
	"bytes"
	"cmp"
	"fmt"
	"os/exec"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// cost is what one command took.
type cost struct {
	seconds, megabytes float64
	processorSeconds   float64 // user and system, on all cores
	output             string
}

func measure(dir, program string, args ...string) cost {
	cmd := exec.Command(program, args...)
	var stdout, stderr bytes.Buffer
	cmd.Dir = dir
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	started := time.Now()
	err := cmd.Run()
	if err != nil {
		panic(fmt.Sprintf("%s: %v (bench/README.md says what to install)\n%s", cmd, err, &stderr))
	}
	peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1e6
	if runtime.GOOS == "linux" {
		peak *= 1024 // it counts in KiB
	}
	return cost{
		seconds:          time.Since(started).Seconds(),
		processorSeconds: (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds(),
		megabytes:        peak,
		output:           stdout.String(),
	}
}

// middle returns the middle time, with the highest memory.
func middle(costs []cost) cost {
	slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.seconds, b.seconds) })
	chosen := costs[len(costs)/2]
	for _, c := range costs {
		chosen.megabytes = max(chosen.megabytes, c.megabytes)
	}
	return chosen
}

// median runs something three times.
func median(run func(round int) cost) cost { return middle([]cost{run(0), run(1), run(2)}) }

// inTurn runs each thing once a round, so that a busy spell falls on all, and returns the middle cost of each.
func inTurn(rounds int, runs ...func() cost) []cost {
	costs := make([][]cost, len(runs))
	for range rounds {
		for i, run := range runs {
			costs[i] = append(costs[i], run())
		}
	}
	var middles []cost
	for _, own := range costs {
		middles = append(middles, middle(own))
	}
	return middles
}

// sideBySide runs the two builds in turn.
func (b *bench) sideBySide(rounds int, run func(build) cost) (ours, released cost) {
	costs := inTurn(rounds, func() cost { return run(b.released) }, func() cost { return run(b.ours) })
	return costs[1], costs[0]
}

func show(what string, value float64, unit string) {
	fmt.Printf("  %-52s %9.2f %s\n", what, value, unit)
}

func (b *bench) target(what string, value float64, unit, relation string, limit float64) {
	verdict := "met"
	if relation == "<" && !(value < limit) || relation == ">" && !(value > limit) {
		verdict = "MISSED"
		b.missed = true
	}
	show(what, value, fmt.Sprintf("%-2s  target %s %.4g: %s", unit, relation, limit, verdict))
}
