package cli

import (
	"fmt"
	"reflect"
	"runtime"
	"strings"

	"github.com/alecthomas/kong"

	"example.com/gamma/internal/job"
)

// pathTag gives the job.Role of a flag or argument that names a file, and is "no" for other text.
const pathTag = "path"

// pathArgument is a flag or argument that names a path, or several.
type pathArgument struct {
	label string
	role  job.Role
	value reflect.Value // a string or a list of them, in the command's own struct
}

func pathArguments(command *kong.Context) (arguments []pathArgument) {
	add := func(label string, v *kong.Value) {
		isAbsent := v.Target.IsZero() && !v.HasDefault
		if role := v.Tag.Get(pathTag); role != "" && role != "no" && !isAbsent {
			arguments = append(arguments, pathArgument{label: label, role: job.Role(role), value: v.Target})
		}
	}
	for _, flag := range command.Selected().Flags {
		add("--"+flag.Name, flag.Value)
	}
	for _, argument := range command.Selected().Positional {
		add("<"+argument.Name+">", argument)
	}
	return arguments
}

// pathsOf expands the wildcards of a parsed command, and returns its paths, so that none runs before they
// are checked.
func pathsOf(command *kong.Context) (paths []job.Path, err error) {
	for _, argument := range pathArguments(command) {
		if err := argument.expand(); err != nil {
			return nil, fmt.Errorf("%s: %w", argument.label, err)
		}
		for _, name := range argument.names() {
			paths = append(paths, job.Path{Flag: argument.label, Role: argument.role, Name: name})
		}
	}
	return paths, nil
}

func (a pathArgument) names() []string {
	if list, isList := reflect.TypeAssert[[]string](a.value); isList {
		return list
	}
	return []string{a.value.String()}
}

// expand puts in place of each pattern what it matches. An output is never a pattern.
func (a pathArgument) expand() error {
	if a.role.Writes() {
		if name := a.value.String(); runtime.GOOS == "windows" && hasWildcard(name) {
			return fmt.Errorf("%s cannot be written, since Windows allows no * or ? in a name", name)
		}
		return nil
	}
	var all []string
	for _, pattern := range a.names() {
		found, err := expand(pattern)
		if err != nil {
			return err
		}
		all = append(all, found...)
	}
	switch {
	case a.value.Kind() == reflect.Slice:
		a.value.Set(reflect.ValueOf(all))
	case len(all) == 1:
		a.value.SetString(all[0])
	default:
		return fmt.Errorf("%s matches %d paths, starting with %s; name one",
			a.value.String(), len(all), strings.Join(all[:2], " and "))
	}
	return nil
}
