//go:build unix

// Command bench measures the built commands on the real data, beside their peers and the released
// commit, and exits 1 if a target is missed. Run it with "make bench"; BENCH names any of its parts.
package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"example.com/gamma/internal/db/localpg"
)

// These releases are built from the history, and run side by side with this tree.
const (
	releasedCommit = "03b37bf"
	latestCommit   = "0684ee5" // for the parts that use no database
)

// build is one version of the commands, with a database of its own.
type build struct {
	bin, url string
	loaded   map[string]bool // datasets
}

type bench struct {
	shared, scratch string
	ours, released  build
	latest          func() build // which is built when it is first needed
	missed          bool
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

type part struct {
	name      string
	run       func()
	isOfFiles bool // so it needs no database
}

func (b *bench) run(wanted []string) {
	parts := []part{
		{name: "dropoff", run: b.dropoff},
		{name: "scale", run: b.scale},
		{name: "report", run: b.report},
		{name: "bridge", run: b.bridge},
		{name: "sample", run: b.sample},
		{name: "load", run: b.load},
		{name: "reload", run: b.reload},
		{name: "grid", run: b.grid},
		{name: "files", run: b.files, isOfFiles: true},
		{name: "files-report", run: b.filesReport, isOfFiles: true},
		{name: "larger-grid", run: b.largerGrid, isOfFiles: true},
		{name: "files-memory", run: b.filesMemory, isOfFiles: true},
	}
	for _, name := range wanted {
		if !slices.ContainsFunc(parts, func(p part) bool { return p.name == name }) {
			panic(fmt.Sprintf("%q is no part; bench/README.md lists them", name))
		}
	}
	parts = slices.DeleteFunc(parts, func(p part) bool { return len(wanted) > 0 && !slices.Contains(wanted, p.name) })
	b.scratch = must(os.MkdirTemp("", "gamma-bench-"))
	defer os.RemoveAll(b.scratch)
	b.ours = build{bin: must(filepath.Abs("bin")), loaded: map[string]bool{}}
	b.latest = sync.OnceValue(func() build { return b.buildOf(latestCommit) })
	if slices.ContainsFunc(parts, func(p part) bool { return !p.isOfFiles }) {
		cluster := must(localpg.Join(context.Background(), filepath.Join(b.scratch, "home")))
		defer func() { must(0, cluster.Leave()) }()
		b.ours.url = cluster.URL
		b.released = b.buildOf(releasedCommit)
		b.released.url = cluster.URL + "&dbname=released"
		measure("", "psql", cluster.URL, "-c", "CREATE DATABASE released")
	}
	fmt.Printf("%d cores, %s/%s. Times are of whole commands.\n", runtime.NumCPU(), runtime.GOOS, runtime.GOARCH)
	for _, p := range parts {
		fmt.Println(p.name)
		p.run()
	}
}

// buildOf builds a release, unless GAMMA_RELEASES names a folder that has its commands under its commit.
func (b *bench) buildOf(commit string) build {
	if releases := os.Getenv("GAMMA_RELEASES"); releases != "" {
		return build{bin: must(filepath.Abs(filepath.Join(releases, commit))), loaded: map[string]bool{}}
	}
	dir := filepath.Join(b.scratch, commit)
	must(0, os.Mkdir(dir, 0o777))
	measure("", "git", "archive", "--output", filepath.Join(dir, "source.tar"), commit)
	measure(dir, "tar", "-xf", "source.tar")
	measure(dir, "go", "build", "-o", "bin/", "./cmd/...")
	return build{bin: filepath.Join(dir, "bin"), loaded: map[string]bool{}}
}

func (v build) estimate(args ...string) cost {
	return measure("", filepath.Join(v.bin, "estimate"), append(args, "--db", v.url)...)
}

func (v build) ingest(args ...string) cost {
	return measure("", filepath.Join(v.bin, "ingest"), append(args, "--db", v.url)...)
}

// ensure loads a folder into a dataset, the first time.
func (v build) ensure(dataset, dir string) {
	if !v.loaded[dataset] {
		v.ingest("dir", dir, "--dataset", dataset)
		measure("", "psql", v.url, "-c", "VACUUM ANALYZE", "-c", "CHECKPOINT") // or the server does so during a timing
		v.loaded[dataset] = true
	}
}

func (b *bench) loadReal() {
	b.ours.ensure("default", filepath.Join(b.shared, "data"))
	b.released.ensure("default", filepath.Join(b.shared, "data"))
}
