package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
)

func TestEveryCommonFlagExists(t *testing.T) {
	for _, command := range kong.Must(&grammar{}, kong.Vars{"version": ""}).Model.Leaves(false) {
		for name := range strings.FieldsFuncSeq(command.Tag.Get("common"), func(r rune) bool { return r == ',' }) {
			if !slices.ContainsFunc(command.Flags, func(f *kong.Flag) bool { return f.Name == name }) {
				t.Errorf("%s has no flag --%s", command.Name, name)
			}
		}
	}
}
