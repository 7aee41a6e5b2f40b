// Package readingfile reads a data folder's reading.toml, which gives the options for reading each of its files:
//
//	["dividends/afr-*.csv"]
//	map = { amount = "Div 2" }
//	unit = "cents"
package readingfile

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math"
	"os"
	"path"
	"slices"
	"strings"

	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/tomlfile"
)

// Name is the file's name, at the top of a data folder.
const Name = "reading.toml"

// File is a parsed reading.toml. Its zero value has no entries.
type File struct {
	Path string

	entries  []*entry
	literals map[string][]*entry // by path, so that thousands of entries need not be tried on every file
	patterns []*entry
}

// entry is one table of the file.
type entry struct {
	heading  string // as written
	pattern  string // cleaned, with forward slashes
	settings map[string]setting
	isUsed   bool
}

// Read parses the file at a path.
func Read(file string) (*File, error) {
	content, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	tables := map[string]any{}
	if len(bytes.Trim(content, "\ufeff \t\r\n")) > 0 {
		if err := tomlfile.Decode(file, content, &tables); err != nil {
			return nil, err
		}
	}
	f := &File{Path: file, literals: map[string][]*entry{}}
	for _, heading := range slices.Sorted(maps.Keys(tables)) {
		keys, isTable := tables[heading].(map[string]any)
		if !isTable {
			return nil, fmt.Errorf(`%s: %q must come under a heading that names some files, `+
				`such as ["dividends.csv"], or ["*"] for every file`, file, heading)
		}
		e := &entry{heading: heading, pattern: path.Clean(strings.ReplaceAll(heading, `\`, "/"))}
		e.settings, err = parseSettings(heading, keys)
		if err != nil {
			return nil, fmt.Errorf("%s, under [%q]: %w", file, heading, err)
		}
		f.entries = append(f.entries, e)
		f.literals[e.pattern] = append(f.literals[e.pattern], e)
		if strings.ContainsAny(e.pattern, "*?[") {
			f.patterns = append(f.patterns, e)
		}
	}
	return f, nil
}

// Options returns the options for the file at a path within the folder. They are the defaults, changed by every
// entry that matches the file or a folder that holds it. Where two entries set one key, the more specific wins.
func (f *File) Options(file string, defaults source.Options) (source.Options, error) {
	options := defaults
	options.Map = maps.Clone(defaults.Map)
	options.Ignore = slices.Clone(defaults.Ignore)
	setBy := map[string]*entry{}
	for _, e := range f.matching(file) {
		e.isUsed = true
		for _, key := range slices.Sorted(maps.Keys(e.settings)) {
			s := e.settings[key]
			other := setBy[key]
			if other != nil && other.specificity(file) == e.specificity(file) && other.settings[key].value != s.value {
				return options, fmt.Errorf("%s: [%q] and [%q] both match %s, and give different values of %s; "+
					"make one of them more specific", f.Path, other.heading, e.heading, file, key)
			}
			setBy[key] = e
			s.apply(&options)
		}
	}
	return options, nil
}

// matching returns the entries for a file, from the least specific to the most.
func (f *File) matching(file string) (found []*entry) {
	for within := file; within != "." && within != "/"; within = path.Dir(within) {
		found = append(found, f.literals[within]...)
	}
	for _, e := range f.patterns {
		if matches(strings.Split(e.pattern, "/"), strings.Split(file, "/")) && !slices.Contains(found, e) {
			found = append(found, e)
		}
	}
	slices.SortStableFunc(found, func(a, b *entry) int { return cmp.Compare(a.specificity(file), b.specificity(file)) })
	return found
}

// specificity counts the characters that are not wildcards. The file's own path beats any pattern.
func (e *entry) specificity(file string) int {
	if e.pattern == file {
		return math.MaxInt
	}
	return len(e.pattern) - strings.Count(e.pattern, "*") - strings.Count(e.pattern, "?")
}

// matches reports whether a pattern matches the start of a path. The part ** stands for any number of folders.
func matches(pattern, parts []string) bool {
	switch {
	case len(pattern) == 0:
		return true
	case len(parts) == 0:
		return false
	case pattern[0] == "**":
		return matches(pattern[1:], parts) || matches(pattern, parts[1:])
	}
	isMatch, _ := path.Match(pattern[0], parts[0]) // a malformed pattern matches nothing, and is reported as unused
	return isMatch && matches(pattern[1:], parts[1:])
}

// Unused returns the headings of the entries that have matched no file given to [File.Options].
func (f *File) Unused() (headings []string) {
	for _, e := range f.entries {
		if !e.isUsed {
			headings = append(headings, e.heading)
		}
	}
	return headings
}
