// Package embedded makes the files that are built into the programs the same from any checkout.
package embedded

import "strings"

// Text returns a built-in file with LF line ends. A copy of the source that passed through Windows may have CRLF.
func Text(content string) string { return lineEnds.Replace(content) }

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
