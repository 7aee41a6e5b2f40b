package tomlfile

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// Within double quotes a backslash starts an escape, so a path that is pasted from Windows is either not
// TOML, as "models\gas.toml", or another path, as "models\new.toml".

// pathKeys hold the name of a file, or several.
var pathKeys = []string{"models", "assets_file", "years_file", "include"}

var (
	escape      = regexp.MustCompile(`\\.?`)
	keyName     = regexp.MustCompile(`(\w+)["']?\s*=`)
	lineParts   = regexp.MustCompile(`'[^']*'|"[^"]*"|#.*|[^'"#]+`)
	sharePrefix = regexp.MustCompile(`(^|["'“=\[]\s*)\\{2,}`)
	backslashes = regexp.MustCompile(`\\+`)
	loneModel   = regexp.MustCompile(`^(\s*[\w.]*models\s*=\s*)("[^"]*"|'[^']*')`)
)

// firstEscapedPath returns the line of a path in which a backslash has made a valid escape, or zero.
func firstEscapedPath(text []byte) (line int) {
	eachValue(text, func(parser *unstable.Parser, node *unstable.Node, key string) {
		if line != 0 || node.Kind != unstable.String || !slices.Contains(pathKeys, key) {
			return
		}
		written := parser.Raw(node.Raw)
		if written[0] != '"' {
			return
		}
		for _, at := range escape.FindAllIndex(written, -1) {
			if bytes.ContainsAny(written[at[0]:at[1]], "befnrtx") {
				line = 1 + bytes.Count(text[:int(node.Raw.Offset)+at[0]], []byte("\n"))
				return
			}
		}
	})
	return line
}

// suggestBackslashFix says how to write a line whose fault is its backslashes, or returns "".
func suggestBackslashFix(lines []string, line int) string {
	written := lines[line-1]
	before, _, found := strings.Cut(written, `\`)
	if !found {
		return ""
	}
	isTOML := func(candidate string) bool {
		return parsesThrough(slices.Concat(lines[:line-1], []string{candidate}, lines[line:]), line)
	}
	if isInPath(append(slices.Clone(lines[:line-1]), before)) {
		corrected := withSlashes(written)
		if m := assignment.FindStringSubmatch(corrected); m != nil && !isTOML(corrected) {
			corrected = m[1] + " = " + quoteWords(curlyQuotes.Replace(m[3]))
		}
		corrected = loneModel.ReplaceAllString(corrected, "$1[$2]")
		if isTOML(corrected) {
			return "a backslash starts an escape sequence, and / works in Windows paths too; write it as " +
				strings.TrimSpace(corrected)
		}
	}
	for _, kept := range [][]string{{`\\`, `\"`}, {`\\`}} { // the text may end with a backslash
		corrected := escape.ReplaceAllStringFunc(written, func(sequence string) string {
			if slices.Contains(kept, sequence) {
				return sequence
			}
			return `\` + sequence
		})
		if isTOML(corrected) {
			return "a backslash starts an escape sequence, unless it is doubled; write it as " + strings.TrimSpace(corrected)
		}
	}
	return ""
}

var curlyQuotes = strings.NewReplacer("“", `"`, "”", `"`)

// isInPath reports whether the last key in some lines is one that takes a path.
func isInPath(lines []string) bool {
	var last string
	for _, line := range lines {
		for _, part := range lineParts.FindAllString(line, -1) {
			keys := keyName.FindAllStringSubmatch(part, -1)
			if keys != nil && !strings.ContainsAny(part[:1], `#"'`) {
				last = keys[len(keys)-1][1]
			}
		}
	}
	return slices.Contains(pathKeys, strings.ToLower(last))
}

// withSlashes keeps the two that start the name of a network's share, and leaves a comment alone.
func withSlashes(line string) string {
	return lineParts.ReplaceAllStringFunc(line, func(part string) string {
		if strings.HasPrefix(part, "#") {
			return part
		}
		return backslashes.ReplaceAllString(sharePrefix.ReplaceAllString(part, "$1//"), "/")
	})
}

// parsesThrough reports whether some lines have no fault of syntax up to the end of that one.
func parsesThrough(lines []string, line int) bool {
	var ignored struct{}
	err := toml.Unmarshal([]byte(strings.Join(lines, "\n")), &ignored)
	if bad, ok := errors.AsType[*toml.DecodeError](err); ok {
		at, _ := bad.Position()
		return at > line
	}
	return err == nil
}
