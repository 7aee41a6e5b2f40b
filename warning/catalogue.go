package warning

import (
	"maps"
	"slices"
)

// wording holds the templates of one kind of warning. See [placeholder] for their syntax.
type wording struct {
	concerns part
	says     string // to the reader of a report, who runs no command
	hint     string // appended for the operator, who runs the commands
	logged   string // in place of both, where the operator needs another sentence
}

// part is a part of a study that warnings concern.
type part string

const (
	fit         part = "fit"
	sample      part = "sample"
	futures     part = "futures"
	tax         part = "tax"
	utilisation part = "utilisation"
	line        part = "line"
	decision    part = "decision"
	gap         part = "gap"
	bridge      part = "bridge"
)

var catalogue = map[Code]wording{}

// warns defines a warning that is the same for everyone.
func (p part) warns(code Code, says string) Code { return p.define(code, wording{says: says}) }

func (p part) define(code Code, words wording) Code {
	words.concerns = p
	catalogue[code] = words
	return code
}

// Codes returns every code, in alphabetical order.
func Codes() []Code { return slices.Sorted(maps.Keys(catalogue)) }
