package main

import (
	"reflect"
	"slices"
	"testing"

	"github.com/alecthomas/kong"

	"example.com/gamma/internal/job"
)

// Paths are checked by their tags, so this is what keeps a new command from replacing its input.
func TestEveryTextFlagSaysWhetherItIsAPath(t *testing.T) {
	roles := []job.Role{
		job.ReadsStudy, job.ReadsModel, job.ReadsTable, job.ReadsData, job.ReadsRun,
		job.WritesFile, job.WritesReport, job.WritesNew, "no",
	}
	for _, command := range kong.Must(&grammar{}, kong.Vars{"version": ""}, helpVariables()).Model.Leaves(false) {
		values := slices.Clone(command.Positional)
		for _, flag := range command.Flags {
			values = append(values, flag.Value)
		}
		for _, v := range values {
			if v.Target.Type() == reflect.TypeFor[string]() && !slices.Contains(roles, job.Role(v.Tag.Get("path"))) {
				t.Errorf("%s %s needs a path tag: one of %v", command.Name, v.Name, roles)
			}
		}
	}
}
