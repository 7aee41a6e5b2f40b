// Package advice tells a user how to set an option for reading a file.
//
// A reader says which option would help, and with what value, as a [Setting]. A [Style] words it: as a
// flag for a file that was named on the command line, or as lines of reading.toml for a file in a data folder.
package advice

import (
	"fmt"
	"regexp"
	"strings"
)

// Option is an option for reading a file. Its value is the name of its flag.
type Option string

// The options.
const (
	Map          Option = "map"
	Ignore       Option = "ignore"
	Unit         Option = "unit"
	Currency     Option = "currency"
	FrankingUnit Option = "franking-unit"
	RateUnit     Option = "rate-unit"
	Date         Option = "date"
	DateOrder    Option = "date-order"
	Decimal      Option = "decimal"
	Sheet        Option = "sheet"
	Code         Option = "code"
	SkipBadRows  Option = "skip-bad-rows"
)

// Key is the option's name in reading.toml.
func (o Option) Key() string { return strings.ReplaceAll(string(o), "-", "_") }

// To returns the setting of the option to a value.
func (o Option) To(value string) Setting { return Setting{Option: o, Value: value} }

// Setting is an option with a value. A value in capitals, such as [AnyColumn], is for the user to fill in.
type Setting struct {
	Option Option
	Field  string // only for Map
	Value  string // empty for SkipBadRows
}

// AnyColumn stands for a heading that the user must choose.
const AnyColumn = "COLUMN"

// Column is the setting that reads a field from the column with that heading or number.
func Column(field, heading string) Setting { return Setting{Option: Map, Field: field, Value: heading} }

// Style is how settings are worded. The zero value words them as flags.
type Style struct {
	entry string // the file's path within its data folder
}

// InFolder is the style for a file of a data folder, whose options are set in the folder's reading.toml.
// The path is the file's, within the folder, with forward slashes.
func InFolder(path string) Style { return Style{entry: path} }

// IsFolder reports whether the file is part of a data folder.
func (s Style) IsFolder() bool { return s.entry != "" }

// Name is what the user calls an option: "--unit", or "unit in reading.toml".
func (s Style) Name(o Option) string {
	if s.IsFolder() {
		return o.Key() + " in reading.toml"
	}
	return "--" + string(o)
}

// Use is an instruction to make all of the settings, for use within a sentence.
func (s Style) Use(settings ...Setting) string {
	if s.IsFolder() {
		return s.setKeys(strings.Join(tomlLines(settings), " and "))
	}
	return "use " + flags(settings)
}

// UseOneOf is an instruction to choose one of the settings, for use within a sentence.
func (s Style) UseOneOf(settings ...Setting) string {
	var choices []string
	for _, setting := range settings {
		if s.IsFolder() {
			choices = append(choices, tomlLines([]Setting{setting})...)
		} else {
			choices = append(choices, setting.flag())
		}
	}
	if s.IsFolder() {
		return s.setKeys(strings.Join(choices, " or "))
	}
	return "use " + strings.Join(choices, " or ")
}

// Lines is [Style.Use] for the end of a message, where reading.toml's lines can stand as they are to be copied.
func (s Style) Lines(settings ...Setting) string {
	if !s.IsFolder() {
		return s.Use(settings...)
	}
	return "add these lines to reading.toml:\n" + s.heading() + "\n" + strings.Join(tomlLines(settings), "\n")
}

func (s Style) heading() string { return "[" + tomlString(s.entry) + "]" }

func (s Style) setKeys(keys string) string {
	return fmt.Sprintf("add %s under %s in reading.toml", keys, s.heading())
}

func flags(settings []Setting) string {
	var words []string
	for _, setting := range settings {
		words = append(words, setting.flag())
	}
	return strings.Join(words, " ")
}

func (s Setting) flag() string {
	switch s.Option {
	case SkipBadRows:
		return "--" + string(s.Option)
	case Map:
		return "--map " + shellWord(s.Field+"="+s.Value)
	}
	return "--" + string(s.Option) + " " + shellWord(s.Value)
}

var plainWord = regexp.MustCompile(`^[\w=./-]+$`)

// shellWord quotes text so that a shell passes it on unchanged. Double quotes are preferred, since Windows has no others.
func shellWord(text string) string {
	switch {
	case plainWord.MatchString(text):
		return text
	case strings.ContainsAny(text, "$`\"\\!"):
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	return `"` + text + `"`
}

// tomlLines gives one line for each option, since TOML allows a key only once.
func tomlLines(settings []Setting) []string {
	var order []Option
	values := map[Option][]string{}
	for _, setting := range settings {
		value := tomlString(setting.Value)
		if setting.Option == Map {
			value = setting.Field + " = " + value
		}
		if values[setting.Option] == nil {
			order = append(order, setting.Option)
		}
		values[setting.Option] = append(values[setting.Option], value)
	}
	var lines []string
	for _, option := range order {
		value := strings.Join(values[option], ", ")
		switch option {
		case Map:
			value = "{ " + value + " }"
		case Ignore:
			value = "[" + value + "]"
		case SkipBadRows:
			value = "true"
		}
		lines = append(lines, option.Key()+" = "+value)
	}
	return lines
}

func tomlString(text string) string {
	var quoted strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			quoted.WriteString(`\` + string(r))
		case r < ' ' || r == 0x7f:
			fmt.Fprintf(&quoted, `\u%04X`, r)
		default:
			quoted.WriteRune(r)
		}
	}
	return `"` + quoted.String() + `"`
}
