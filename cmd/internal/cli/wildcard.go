package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"example.com/gamma/data"
	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/internal/support/clutter"
)

// hasWildcard ignores the volume name, which on Windows may begin with \\?\.
func hasWildcard(path string) bool {
	return strings.ContainsAny(path[len(filepath.VolumeName(path)):], "*?")
}

// expand returns the paths that match * and ?, in order of name, because Windows shells do not expand them. A name that
// exists as written is not treated as a pattern.
func expand(pattern string) ([]string, error) {
	if !hasWildcard(pattern) || strings.HasPrefix(pattern, data.Prefix) || atomicfs.Exists(pattern) {
		return []string{pattern}, nil
	}
	found := glob(filepath.Clean(pattern), runtime.GOOS == "windows")
	if found == nil {
		return nil, fmt.Errorf("no file or folder matches %s; check the folder and the spelling", pattern)
	}
	return found, nil
}

// glob is like filepath.Glob, except that brackets are literal, case may be ignored, and hidden files are skipped.
func glob(pattern string, anyCase bool) (found []string) {
	if !hasWildcard(pattern) {
		if atomicfs.Exists(pattern) {
			return []string{pattern}
		}
		return nil
	}
	last := filepath.Base(pattern)
	wanted := namePattern(last, anyCase)
	for _, dir := range glob(filepath.Dir(pattern), anyCase) {
		entries, _ := os.ReadDir(dir) // a file, or a folder that cannot be read, has no match in it
		for _, entry := range entries {
			name := entry.Name()
			isSkipped := isHidden(name) && hasWildcard(last) && !isHidden(last)
			if wanted.MatchString(name) && !isSkipped {
				found = append(found, filepath.Join(dir, name))
			}
		}
	}
	return found
}

func namePattern(name string, anyCase bool) *regexp.Regexp {
	quoted := regexp.QuoteMeta(strings.ToValidUTF8(name, "\uFFFD"))
	expression := "(?s)^" + strings.NewReplacer(`\*`, ".*", `\?`, ".", `\\`, `\\`).Replace(quoted) + "$"
	if anyCase {
		expression = "(?i)" + expression
	}
	return regexp.MustCompile(expression)
}

// isHidden reports whether a file is one that the user does not see in its folder.
func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") || atomicfs.IsOwnerFile(name) || clutter.IsSystemFile(name)
}
