package text

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// Width returns the number of columns that s takes on a terminal. A Chinese character takes two, and a
// combining accent none.
func Width(s string) int { return uniseg.StringWidth(s) }

// Wrap breaks text into lines of at most width columns. Line breaks in the text are kept.
func Wrap(text string, width int) []string { return Hang("", "", text, width) }

// Hang is Wrap with a hanging indent: the first line starts with first, and every other line with rest.
func Hang(first, rest, text string, width int) (lines []string) {
	prefix := first
	for paragraph := range strings.SplitSeq(text, "\n") {
		remaining := strings.TrimRight(printable(paragraph), " ")
		for {
			var line string
			line, remaining = cutLine(remaining, width-Width(prefix))
			lines = append(lines, strings.TrimRight(prefix+line, " "))
			prefix = rest
			if remaining == "" {
				break
			}
		}
	}
	return lines
}

// printable replaces control characters, so that a user's text cannot send commands to the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

// cutLine returns as much of s as fits in width, and the rest. It breaks at a space if it can, then after a
// separator within a path or a list, and otherwise between any two characters.
func cutLine(s string, width int) (line, rest string) {
	end := fittingLength(s, width)
	if end == len(s) {
		return s, ""
	}
	for i := end; i > 0; i-- {
		if s[i] == ' ' && isGoodBreak(s[:i], s[i+1:]) {
			return s[:i], strings.TrimLeft(s[i:], " ")
		}
	}
	if space := strings.LastIndex(s[:end+1], " "); space > 0 {
		end = space
	} else if separator := strings.LastIndexAny(s[:end], `/\,;-_`); separator > 0 {
		end = separator + 1
	}
	return s[:end], strings.TrimLeft(s[end:], " ")
}

// fittingLength returns the length in bytes of the longest start of s that fits. That is at least one character.
func fittingLength(s string, width int) (length int) {
	used := 0
	characters := uniseg.NewGraphemes(s)
	for characters.Next() {
		used += characters.Width()
		if used > width && length > 0 {
			break
		}
		_, length = characters.Positions()
	}
	return length
}

var footnoteMark = regexp.MustCompile(`^\[\d+\]`)

// isGoodBreak keeps "θ = 0.41" on one line, and a footnote's mark with the word before it.
func isGoodBreak(before, after string) bool {
	splitsEquation := strings.HasSuffix(before, " =") || strings.HasPrefix(after, "= ")
	return strings.TrimSpace(before) != "" && !splitsEquation && !footnoteMark.MatchString(after)
}
