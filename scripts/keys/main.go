// Command keys writes the list of all that the current method can record: every key of results.json, the ledger's
// columns, the warning codes, the data checks and the choices of some settings. Run it when making a release:
//
//	go run ./scripts/keys > internal/release/keys/method-N.txt
//
// A later version then leaves out, when it compares itself with this release's records, whatever is not listed.
package main

import (
	"encoding"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"reflect"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/warning"
)

func main() {
	if _, err := io.WriteString(os.Stdout, list()); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func list() string {
	var columns []string
	for _, column := range new(study.Result).LedgerFrame("simulated").Columns {
		columns = append(columns, column.Name)
	}
	return line(release.LedgerHeading, columns) +
		fieldLines("", reflect.TypeFor[study.Result](), nil) +
		line(release.WarningsHeading, warning.Codes()) +
		line(release.ChecksHeading, datacheck.Kinds()) +
		line(release.ValuesHeading+"settings.skip", study.Skippable()) +
		line(release.ValuesHeading+"settings.fit.constant", dropoff.Constants()) +
		line(release.ValuesHeading+"settings.grid.constants", dropoff.Constants())
}

func line[T ~string](heading string, names []T) string {
	text := heading + ":"
	for _, name := range names {
		text += " " + string(name)
	}
	return text + "\n"
}

// fieldLines lists the keys of a field, and then those of each field within it. A type that writes its own JSON
// is not listed, and nor is one that is already among those outside it.
func fieldLines(field string, t reflect.Type, outside []reflect.Type) string {
	for !writesItself(t) && (t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice || t.Kind() == reflect.Array) {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct || writesItself(t) || slices.Contains(outside, t) {
		return ""
	}
	var names []string
	within := ""
	for _, m := range members(t) {
		if !slices.Contains(names, m.name) {
			names = append(names, m.name)
			within += fieldLines(strings.TrimPrefix(field+"."+m.name, "."), m.of, append(slices.Clip(outside), t))
		}
	}
	return line(field, names) + within
}

func writesItself(t reflect.Type) bool {
	return t.Implements(reflect.TypeFor[json.Marshaler]()) || t.Implements(reflect.TypeFor[encoding.TextMarshaler]())
}

// member is a key of a struct's JSON.
type member struct {
	name string
	of   reflect.Type
}

// members returns a struct's own keys, and then those of the structs that it embeds, which its own hide.
func members(t reflect.Type) []member {
	var own, embedded []member
	for f := range t.Fields() {
		name, _, _ := strings.Cut(f.Tag.Get("json"), ",")
		inner := f.Type
		if inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		switch {
		case name == "-":
		case name == "" && f.Anonymous && inner.Kind() == reflect.Struct:
			embedded = append(embedded, members(inner)...)
		case !f.IsExported():
		case name == "":
			own = append(own, member{name: f.Name, of: f.Type})
		default:
			own = append(own, member{name: name, of: f.Type})
		}
	}
	return append(own, embedded...)
}
