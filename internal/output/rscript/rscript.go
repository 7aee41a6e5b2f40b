// Package rscript writes an R script that refits a drop-off regression from the events.csv beside it, and
// fails if its figures are not those written into it.
package rscript

import (
	_ "embed"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/template"

	"example.com/gamma/dropoff"
)

// Script is what a script refits, and says.
type Script struct {
	Heading    []string        // lines that it prints first; they may be anyone's text
	Fit        *dropoff.Result // nil where there is none
	WhyNoFit   string
	KnownScale bool // as in [dropoff.Inference]
}

//go:embed replicate.R.tmpl
var source string

var script = template.Must(template.New("replicate.R").Funcs(template.FuncMap{
	"text":   literal,
	"number": func(v float64) string { return strconv.FormatFloat(v, 'g', 12, 64) },
}).Parse(source))

// Write writes the script.
func Write(w io.Writer, s Script) error { return script.Execute(w, refit{Script: s}) }

// longestText is in characters. R cannot read a string of over 10,000 bytes that has escapes.
const longestText = 1000

// literal returns text as an R string, in ASCII so that it reads the same in any locale. A control
// character becomes a space.
func literal(text string) string {
	runes := []rune(text)
	if len(runes) > longestText {
		runes = append(runes[:longestText], '…')
	}
	var quoted strings.Builder
	for _, r := range runes {
		switch {
		case r == '"' || r == '\\':
			quoted.WriteString(`\` + string(r))
		case r < ' ' || r >= 0x7f && r < 0xa0:
			quoted.WriteByte(' ')
		case r > 0x7f:
			fmt.Fprintf(&quoted, `\U{%x}`, r)
		default:
			quoted.WriteRune(r)
		}
	}
	return `"` + quoted.String() + `"`
}
