package cli

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"example.com/gamma/internal/job"
)

// pathTag gives the job.Role of a flag or argument that names a file, and is "no" for other text.
const pathTag = "path"

// pathsOf expands the wildcards of a parsed command, and returns its paths so that they can be checked before it runs.
func pathsOf(command *kong.Context) (paths []job.Path, err error) {
	if err := checkNotEmpty(command); err != nil {
		return nil, err
	}
	var values []*kong.Value
	for _, flag := range command.Selected().Flags {
		values = append(values, flag.Value)
	}
	for _, v := range append(values, command.Selected().Positional...) {
		role := job.Role(v.Tag.Get(pathTag))
		isAbsent := v.Target.IsZero() && !v.HasDefault
		if role == "" || role == "no" || isAbsent {
			continue
		}
		label := labelOf(v)
		if err := expandTarget(v.Target, role); err != nil {
			return nil, fmt.Errorf("%s: %w", label, err)
		}
		for _, name := range namesIn(v.Target) {
			paths = append(paths, job.Path{Flag: label, Role: role, Name: name})
		}
	}
	return paths, nil
}

func labelOf(v *kong.Value) string {
	if v.Flag != nil {
		return "--" + v.Name
	}
	return "<" + v.Name + ">"
}

// checkNotEmpty refuses a path or a database that is on the command line but empty, as an unset variable leaves it.
// The command would otherwise go on with other data, or other settings, than were meant.
func checkNotEmpty(command *kong.Context) error {
	for _, step := range command.Path {
		v := step.Positional
		if step.Flag != nil {
			v = step.Flag.Value
		}
		if v == nil {
			continue
		}
		role := v.Tag.Get(pathTag)
		isLocation := v.Name == "db" || (role != "" && role != "no")
		isBlank := func(name string) bool { return strings.TrimSpace(name) == "" }
		if isLocation && slices.ContainsFunc(namesIn(v.Target), isBlank) {
			return Usage(fmt.Errorf("%s is empty; if it comes from a variable, check that the variable is set", labelOf(v)))
		}
	}
	return nil
}

// namesIn reads a string or a list of them, in the command's own struct.
func namesIn(target reflect.Value) []string {
	if list, isList := reflect.TypeAssert[[]string](target); isList {
		return list
	}
	return []string{target.String()}
}

// expandTarget replaces each pattern in a flag's value with the paths that match it. An output is never treated as a
// pattern.
func expandTarget(target reflect.Value, role job.Role) error {
	if role.Writes() {
		if name := target.String(); runtime.GOOS == "windows" && hasWildcard(name) {
			return fmt.Errorf("%s cannot be written, since Windows allows no * or ? in a name", name)
		}
		return nil
	}
	var all []string
	for _, pattern := range namesIn(target) {
		found, err := expand(pattern)
		if err != nil {
			return err
		}
		all = append(all, found...)
	}
	switch {
	case target.Kind() == reflect.Slice:
		target.Set(reflect.ValueOf(all))
	case len(all) == 1:
		target.SetString(all[0])
	default:
		return fmt.Errorf("%s matches %d paths, starting with %s; name one",
			target.String(), len(all), strings.Join(all[:2], " and "))
	}
	return nil
}
