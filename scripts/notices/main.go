// Command notices prints the licences and notices of all the third-party code that is linked into some Go programs.
// It fails if a module has no licence.
//
// Usage: notices [-os OS] [-arch ARCH] PACKAGE...
package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
)

func main() {
	log.SetFlags(0)
	goos := flag.String("os", runtime.GOOS, "the operating system that the programs are built for")
	goarch := flag.String("arch", runtime.GOARCH, "the processor that the programs are built for")
	flag.Parse()
	text, err := build{os: *goos, arch: *goarch, packages: flag.Args()}.notices()
	if err == nil {
		_, err = os.Stdout.WriteString(text)
	}
	if err != nil {
		log.Fatal("notices: ", err)
	}
}

// build is some programs, as they are compiled for one platform.
type build struct {
	dir      string // of the main module; "" for the working directory
	os, arch string
	packages []string
}

// component is a module, or Go itself.
type component struct {
	name        string // with its version
	root        string
	packageDirs []string // of the packages that are linked
}

const preamble = `THIRD-PARTY NOTICES

These programs, built for %s/%s, contain the Go runtime and standard library, and %d Go modules.
Their licences and notices follow.
`

// notices returns the whole text of the notices file.
func (b build) notices() (string, error) {
	toolchain, err := b.toolchain()
	if err != nil {
		return "", err
	}
	modules, err := b.modules()
	if err != nil {
		return "", err
	}
	var text strings.Builder
	fmt.Fprintf(&text, preamble, b.os, b.arch, len(modules))
	rule := strings.Repeat("=", 80)
	for _, c := range append([]component{toolchain}, modules...) {
		documents, err := c.legalDocuments()
		if err != nil {
			return "", fmt.Errorf("%s: %w", c.name, err)
		}
		fmt.Fprintf(&text, "\n%s\n%s\n%s\n", rule, c.name, rule)
		for _, d := range documents {
			fmt.Fprintf(&text, "\n--- %s ---\n\n%s\n", d.name, strings.Trim(d.text, "\r\n"))
		}
	}
	return text.String(), nil
}

func (b build) toolchain() (component, error) {
	output, err := b.runGo("env", "-json", "GOROOT", "GOVERSION")
	if err != nil {
		return component{}, err
	}
	var env struct{ GOROOT, GOVERSION string }
	if err := json.Unmarshal(output, &env); err != nil {
		return component{}, err
	}
	return component{name: "The Go runtime and standard library, " + env.GOVERSION, root: env.GOROOT}, nil
}

// modules returns the modules that the programs link, other than their own, in order of path.
func (b build) modules() ([]component, error) {
	output, err := b.runGo(append([]string{"list", "-deps", "-json=Dir,Module"}, b.packages...)...)
	if err != nil {
		return nil, err
	}
	byPath := map[string]component{}
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var pkg struct {
			Dir    string
			Module *struct {
				Path, Version, Dir string
				Main               bool
			}
		}
		if err := decoder.Decode(&pkg); err != nil {
			return nil, err
		}
		if m := pkg.Module; m != nil && !m.Main {
			dirs := slices.Concat(byPath[m.Path].packageDirs, []string{pkg.Dir})
			byPath[m.Path] = component{name: m.Path + " " + m.Version, root: m.Dir, packageDirs: dirs}
		}
	}
	var modules []component
	for _, path := range slices.Sorted(maps.Keys(byPath)) {
		modules = append(modules, byPath[path])
	}
	return modules, nil
}

func (b build) runGo(args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Dir = b.dir
	cmd.Env = append(os.Environ(), "GOOS="+b.os, "GOARCH="+b.arch, "CGO_ENABLED=0")
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w", args[0], err)
	}
	return output, nil
}
