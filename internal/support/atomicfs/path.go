package atomicfs

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// Resolve returns the absolute path, free of links, of an output that need not exist yet.
func Resolve(path string) string {
	const mostLinks = 40
	if wd, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
		path = filepath.Join(follow(wd, mostLinks), path) // ".." is the real parent
	}
	return follow(filepath.Clean(path), mostLinks)
}

func follow(path string, links int) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if filepath.Dir(path) == path {
		return path
	}
	dir := follow(filepath.Dir(path), links)
	path = filepath.Join(dir, filepath.Base(path))
	target, err := os.Readlink(path)
	if err != nil || links == 0 {
		return path
	}
	if !filepath.IsAbs(target) {
		target = filepath.Join(dir, target)
	}
	return follow(target, links-1)
}

// Exists reports whether anything has that name, even a broken link.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// ignoresCase is set where the usual disk takes two names that differ only in case for one.
var ignoresCase = runtime.GOOS == "windows" || runtime.GOOS == "darwin"

// Folded returns a name as such a disk compares it.
func Folded(name string) string {
	if ignoresCase {
		return strings.ToLower(name)
	}
	return name
}

// Same reports whether two resolved paths are one file, as hard links are, or will be once it is made.
func Same(a, b string) bool {
	first, noFirst := os.Stat(a)
	second, noSecond := os.Stat(b)
	return Folded(a) == Folded(b) || noFirst == nil && noSecond == nil && os.SameFile(first, second)
}

// Within returns the name in dir, with slashes, of a path at or under it. Both are resolved.
func Within(dir, path string) (name string, inside bool) {
	for at := path; ; at = filepath.Dir(at) {
		if Same(dir, at) {
			name, err := filepath.Rel(at, path)
			return filepath.ToSlash(name), err == nil
		}
		if filepath.Dir(at) == at {
			return "", false
		}
	}
}
