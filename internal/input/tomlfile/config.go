// Package tomlfile reads the TOML files that users write: studies and valuation models.
package tomlfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"example.com/gamma/data"
	"example.com/gamma/internal/support/suggest"
)

// Read decodes the file at path over the values already in into.
func Read[T any](path string, into *T) error {
	raw, err := Content(path)
	if err != nil {
		return err
	}
	return Decode(path, raw, into)
}

// Decode is like Read, for content that has already been read. path is used only in errors.
func Decode[T any](path string, raw []byte, into *T) error {
	text, err := plainText(raw)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	lines := strings.Split(string(text), "\n")
	atLine := func(line int, why string) error {
		written := strings.TrimSpace(lines[max(0, min(line, len(lines))-1)])
		return fmt.Errorf("%s line %d (%.80s): %s", path, line, written, why)
	}

	if line := firstEscapedPath(text); line != 0 {
		return atLine(line, cmp.Or(suggestBackslashFix(lines, line), "write / for each backslash in a path"))
	}
	text = quoteBareValues(text)
	if line, why := firstWrongValue(text, reflect.TypeFor[T]()); why != "" {
		return atLine(line, why)
	}
	err = toml.NewDecoder(bytes.NewReader(text)).DisallowUnknownFields().EnableUnmarshalerInterface().Decode(into)
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		key := unknown.Errors[0].Key()
		line, _ := unknown.Errors[0].Position()
		nearest := nearestKey(reflect.TypeFor[T](), key)
		return fmt.Errorf("%s line %d: unknown key %q; did you mean %q?", path, line, strings.Join(key, "."), nearest)
	}
	if bad, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := bad.Position()
		line = max(1, min(line, len(lines)))
		why := suggestSpelling(lines[line-1])
		if !parsesThrough(lines, line) {
			why = cmp.Or(suggestBackslashFix(lines, line), why)
		}
		return atLine(line, cmp.Or(why, strings.TrimPrefix(bad.Error(), "toml: ")))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// Content returns the bytes of a file, or of a built-in example.
func Content(path string) ([]byte, error) {
	name, isBuiltIn := strings.CutPrefix(path, data.Prefix)
	if !isBuiltIn {
		return readFile(path)
	}
	text, err := fs.ReadFile(data.Files, strings.ReplaceAll(name, `\`, "/"))
	if err != nil {
		names, _ := fs.Glob(data.Files, "*/*.toml") // the pattern is valid
		return nil, fmt.Errorf("there is no example %q; there are %s", name, strings.Join(names, ", "))
	}
	return text, nil
}

var whitespaceReplacer = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ")

// plainText undoes what editors do to a file: wide encodings, Windows-1252, line ends and hard spaces.
func plainText(raw []byte) ([]byte, error) {
	raw, _, err := transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), raw)
	var text strings.Builder
	for len(raw) > 0 {
		r, size := utf8.DecodeRune(raw)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(raw[0])
		}
		text.WriteRune(r)
		raw = raw[size:]
	}
	if err == nil && strings.TrimSpace(text.String()) == "" {
		err = errors.New("the file is empty")
	}
	return []byte(whitespaceReplacer.Replace(text.String())), err
}

// nearestKey prefers the right key under another table, and otherwise the least misspelling.
func nearestKey(t reflect.Type, key []string) string {
	all := keys(t, "")
	hasSameLastPart := func(k string) bool { return strings.HasSuffix("."+k, "."+key[len(key)-1]) }
	if i := slices.IndexFunc(all, hasSameLastPart); i >= 0 {
		return all[i]
	}
	return suggest.Nearest(strings.Join(key, "."), all, 1)[0]
}

func keys(t reflect.Type, prefix string) (all []string) {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct {
		return nil
	}
	for field := range t.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
		if name != "" && name != "-" {
			all = append(all, prefix+name)
			all = append(all, keys(field.Type, prefix+name+".")...)
		}
	}
	return all
}
