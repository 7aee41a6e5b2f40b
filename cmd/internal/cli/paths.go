package cli

import (
	"reflect"

	"github.com/alecthomas/kong"

	"example.com/gamma/internal/job"
)

// pathTag gives the job.Role of a flag or argument that names a file, and is "no" for other text.
const pathTag = "path"

// pathsOf returns the paths of a parsed command, so that none runs before they are checked.
func pathsOf(command *kong.Context) (paths []job.Path) {
	add := func(label string, v *kong.Value) {
		isAbsent := v.Target.IsZero() && !v.HasDefault
		if role := v.Tag.Get(pathTag); role != "" && v.Target.Kind() == reflect.String && !isAbsent {
			paths = append(paths, job.Path{Flag: label, Role: job.Role(role), Name: v.Target.String()})
		}
	}
	for _, flag := range command.Selected().Flags {
		add("--"+flag.Name, flag.Value)
	}
	for _, argument := range command.Selected().Positional {
		add("<"+argument.Name+">", argument)
	}
	return paths
}
