// Package localpg runs a private Postgres cluster for commands that are given no database.
//
// Each command holds a shared lock on users.lock while it uses the cluster, and an exclusive lock on control.lock while
// it starts or stops the server. The last command to finish stops the server. This package never deletes a cluster.
package localpg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// userDataDir returns Gamma's place in the user's data folder.
func userDataDir() (string, error) {
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "gamma"), nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", errors.New("there is no home folder to keep the database in; set GAMMA_HOME")
	}
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library", "Application Support", "gamma"), nil
	}
	return filepath.Join(home, ".local", "share", "gamma"), nil
}

// Home returns the folder of the private cluster: GAMMA_HOME, or else one in the user's data folder.
func Home() (string, error) {
	if home := os.Getenv("GAMMA_HOME"); home != "" {
		return filepath.Abs(home)
	}
	return userDataDir()
}

// Binaries is one installation of the Postgres server.
type Binaries struct {
	Dir   string
	Major int
}

const (
	oldestMajor    = 13 // the oldest version that is supported
	suggestedMajor = 17
)

// environment returns the only variables that the server's programs see, so that the user's locale and PG variables have
// no effect. An installation unpacked by scripts/install-postgres.sh includes the libraries that the system lacks.
func (b Binaries) environment() []string {
	env := []string{"LC_ALL=C", "PATH=/usr/bin:/bin", "TZ=UTC"}
	if root, _, _ := strings.Cut(b.Dir, "/usr/lib/postgresql/"); root != "" && root != b.Dir {
		libraries, _ := filepath.Glob(filepath.Join(root, "usr/lib/*-linux-*"))
		systemLibraries, _ := filepath.Glob(filepath.Join(root, "lib/*-linux-*"))
		return append(env, "LD_LIBRARY_PATH="+strings.Join(append(libraries, systemLibraries...), ":"))
	}
	return append(env, "LD_LIBRARY_PATH="+os.Getenv("LD_LIBRARY_PATH"))
}

func candidateDirs() (dirs []string) {
	if dir := os.Getenv("GAMMA_PG_BIN"); dir != "" {
		dir, _ = filepath.Abs(dir)
		return []string{dir}
	}
	patterns := []string{
		"/usr/lib/postgresql/*/bin",
		"/usr/pgsql-*/bin",
		"/usr/libexec/postgresql*",
		"/usr/local/pgsql/bin",
		"/opt/homebrew/opt/postgresql*/bin",
		"/usr/local/opt/postgresql*/bin",
		"/Applications/Postgres.app/Contents/Versions/*/bin",
	}
	if data, err := userDataDir(); err == nil {
		patterns = append(patterns, filepath.Join(data, "server/usr/lib/postgresql/*/bin"))
	}
	for _, pattern := range patterns {
		matches, _ := filepath.Glob(pattern)
		dirs = append(dirs, matches...)
	}
	if program, err := exec.LookPath("postgres"); err == nil {
		program, err = filepath.EvalSymlinks(program)
		if err == nil && !slices.Contains(dirs, filepath.Dir(program)) {
			dirs = append(dirs, filepath.Dir(program))
		}
	}
	return dirs
}

var versionPattern = regexp.MustCompile(`\) (\d+)`)

var errWindows = errors.New("the private database does not run on Windows; name a Postgres with --db or DATABASE_URL")

// Find returns the installed server of that major version, or the newest if the version is zero.
func Find(ctx context.Context, major int) (Binaries, error) {
	if runtime.GOOS == "windows" {
		return Binaries{}, errWindows
	}
	var found []Binaries
	for _, dir := range candidateDirs() {
		b := Binaries{Dir: dir}
		version := exec.CommandContext(ctx, filepath.Join(dir, "postgres"), "--version")
		version.Env = b.environment()
		output, _ := version.Output() // a program that cannot run is skipped
		_, err := os.Stat(filepath.Join(dir, "initdb"))
		if m := versionPattern.FindSubmatch(output); m != nil && err == nil {
			b.Major, _ = strconv.Atoi(string(m[1]))
			acceptsAnySupported := major == 0 && b.Major >= oldestMajor
			if b.Major == major || acceptsAnySupported {
				found = append(found, b)
			}
		}
	}
	if len(found) > 0 {
		return slices.MaxFunc(found, func(a, b Binaries) int { return cmp.Compare(a.Major, b.Major) }), nil
	}
	wanted := fmt.Sprintf("%d or later", oldestMajor)
	if major != 0 {
		wanted = strconv.Itoa(major)
	}
	return Binaries{}, cmp.Or(ctx.Err(),
		fmt.Errorf("the Postgres server, version %s, is not installed. Install it with: %s (or "+
			"set GAMMA_PG_BIN to its bin folder, or give a database with --db)",
			wanted, installCommand(major)))
}

func installCommand(major int) string {
	_, aptErr := os.Stat("/usr/bin/apt-get")
	switch {
	case runtime.GOOS == "darwin":
		return fmt.Sprintf("brew install postgresql@%d", cmp.Or(major, suggestedMajor))
	case aptErr != nil:
		return "sudo dnf install postgresql-server"
	case major != 0:
		return fmt.Sprintf("sudo apt-get install postgresql-%d", major)
	}
	return "sudo apt-get install postgresql"
}
