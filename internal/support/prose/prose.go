// Package prose has small operations on text for people.
package prose

import (
	"fmt"
	"slices"
	"strings"
)

// Sentence gives a message a capital and a full stop.
func Sentence(message string) string { return strings.TrimSuffix(Capitalised(message), ".") + "." }

// Capitalised gives a message a capital. A symbol, or a name such as net_tax, keeps its case.
func Capitalised(message string) string {
	first, _, _ := strings.Cut(message, " ")
	if first != "" && first[0] >= 'a' && first[0] <= 'z' && !strings.Contains(first, "_") {
		message = strings.ToUpper(message[:1]) + message[1:]
	}
	return message
}

// Joined runs together the sentences that are not empty.
func Joined(sentences ...string) string {
	return strings.Join(slices.DeleteFunc(sentences, func(s string) bool { return s == "" }), " ")
}

// FirstFew lists the first names, up to a limit, and counts the rest.
func FirstFew(names []string, most int) string {
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}

// WithLF returns text with LF line ends. A built-in file may have CRLF if the source was copied through Windows.
func WithLF(content string) string { return lineEnds.Replace(content) }

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
