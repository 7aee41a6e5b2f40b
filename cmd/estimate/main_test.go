package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

func TestEveryCommonFlagExists(t *testing.T) {
	for _, command := range kong.Must(&grammar{}, kong.Vars{"version": ""}, helpVariables()).Model.Leaves(false) {
		for name := range strings.FieldsFuncSeq(command.Tag.Get("common"), func(r rune) bool { return r == ',' }) {
			if !slices.ContainsFunc(command.Flags, func(f *kong.Flag) bool { return f.Name == name }) {
				t.Errorf("%s has no flag --%s", command.Name, name)
			}
		}
	}
}

func TestAnOwnershipFlagReplacesTheStudysOtherWayOfChoosingQuarters(t *testing.T) {
	type window = settings.UtilisationSettings
	const early, late = market.Quarter(8060), market.Quarter(8100)
	for _, c := range []struct {
		flags       ownershipFlags
		study, want window
	}{
		{
			flags: ownershipFlags{OwnershipLastQuarters: new(20)},
			study: window{OwnershipFrom: early, OwnershipTo: late},
			want:  window{OwnershipLastQuarters: 20, OwnershipTo: late},
		},
		{flags: ownershipFlags{OwnershipLastQuarters: new(20)}, study: window{Quarter: late}, want: window{OwnershipLastQuarters: 20}},
		{flags: ownershipFlags{OwnershipFrom: new(early)}, study: window{OwnershipLastQuarters: 20}, want: window{OwnershipFrom: early}},
		{flags: ownershipFlags{Quarter: new(early)}, study: window{OwnershipLastQuarters: 4, OwnershipTo: late}, want: window{Quarter: early}},
	} {
		s := settings.Study{Utilisation: c.study}
		c.flags.apply(&s)
		testkit.Equal(t, "the settings", s.Utilisation, c.want)
	}
}
