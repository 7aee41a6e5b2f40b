//go:build unix

// Command bench measures the built commands against their peers on the real data, and exits 1 if a
// target is missed. Run it with "make bench"; BENCH names any of grid, load, sample and report.
package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"example.com/gamma/internal/db/localpg"
)

type bench struct {
	shared, scratch, url string
	loaded, missed       bool
}

// must stops the benchmark, by way of the deferred clean-up, on an error.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func main() {
	b := &bench{shared: os.Getenv("GAMMA_SHARED")}
	if b.shared == "" {
		fmt.Fprintln(os.Stderr, "GAMMA_SHARED must name the folder of real data; see docs/validation.md")
		os.Exit(2)
	}
	b.run(os.Args[1:])
	if b.missed {
		os.Exit(1)
	}
}

func (b *bench) run(wanted []string) {
	b.scratch = must(os.MkdirTemp("", "gamma-bench-"))
	defer os.RemoveAll(b.scratch)
	cluster := must(localpg.Join(context.Background(), filepath.Join(b.scratch, "home")))
	defer func() { must(0, cluster.Leave()) }()
	b.url = cluster.URL
	fmt.Printf("%d cores, %s/%s. Times are of whole commands.\n", runtime.NumCPU(), runtime.GOOS, runtime.GOARCH)
	for i, part := range []func(){b.sample, b.report, b.load, b.grid} {
		if name := [...]string{"sample", "report", "load", "grid"}[i]; len(wanted) == 0 ||
			slices.Contains(wanted, name) {
			fmt.Println(name)
			part()
		}
	}
}

// cost is what one command took.
type cost struct {
	seconds, megabytes float64
	output             string
}

func (b *bench) measure(dir, program string, args ...string) cost {
	cmd := exec.Command(program, args...)
	var stdout, stderr bytes.Buffer
	cmd.Dir = dir
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	cmd.Env = append(os.Environ(), "DATABASE_URL="+b.url)
	started := time.Now()
	if err := cmd.Run(); err != nil {
		panic(
			fmt.Sprintf(
				"%s %s: %v (docs/validation.md says what to install)\n%s",
				program,
				strings.Join(args, " "),
				err,
				&stderr,
			),
		)
	}
	peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1e6
	if runtime.GOOS == "linux" {
		peak *= 1024 // it counts in KiB
	}
	return cost{seconds: time.Since(started).Seconds(), megabytes: peak, output: stdout.String()}
}

// median runs something three times, and returns the middle time with the highest memory.
func median(run func(round int) cost) cost {
	costs := []cost{run(0), run(1), run(2)}
	slices.SortFunc(costs, func(a, b cost) int { return int(1e6 * (a.seconds - b.seconds)) })
	costs[1].megabytes = max(costs[0].megabytes, costs[1].megabytes, costs[2].megabytes)
	return costs[1]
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
