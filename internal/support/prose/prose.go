// Package prose puts messages into sentences.
package prose

import "strings"

// Sentence gives a message a capital and a full stop. A symbol, or a name such as net_tax, keeps its case.
func Sentence(message string) string {
	first, _, _ := strings.Cut(message, " ")
	if first != "" && first[0] >= 'a' && first[0] <= 'z' && !strings.Contains(first, "_") {
		message = strings.ToUpper(message[:1]) + message[1:]
	}
	return strings.TrimSuffix(message, ".") + "."
}
