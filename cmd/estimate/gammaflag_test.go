package main

import (
	"slices"
	"strings"
	"testing"
)

func TestGammaIsAValueARangeOrAList(t *testing.T) {
	for text, want := range map[string][]float64{
		"0.4":            {0.4},
		"25%:0.585":      {0.25, 0.585},
		"0:1":            {0, 1},
		"0.585,0.25,0.4": {0.585, 0.25, 0.4},
		"0,0.5,1":        {0, 0.5, 1},
		"25%, 40%":       {0.25, 0.4},
		"0.0,1.0":        {0, 1},
	} {
		var g gammaFlag
		err := g.UnmarshalText([]byte(text))
		if err != nil || !slices.Equal(g.values, want) || g.isList != strings.Contains(text, ",") {
			t.Errorf("%s gives %+v and %v", text, g, err)
		}
	}
}

func TestAWrongGammaIsToldWhy(t *testing.T) {
	for text, want := range map[string]string{
		"0,4":         "decimal comma, so write 0.4;",
		"0,1":         "decimal comma, so write 0.1;",
		"1,0":         "decimal comma, so write 1.0;",
		"58,5%":       "decimal comma, so write 58.5%;",
		"0,25:0,585":  "decimal comma, so write 0.25;",
		"0,25;0,4":    "decimal comma, so write 0.25;",
		"0.25,0,4":    "decimal comma, so write 0.4;",
		"25,40":       "and 25 is not",
		"0.2,-0.1":    "and -0.1 is not",
		"0.25,":       "a value is missing",
		"0.4,40%":     "40% is there twice",
		"0.2:0.3,0.4": "not both",
		"0.6:0.3":     "LOW:HIGH",
		"0.1:0.2:0.3": "a list such as",
		"0.1,half":    `"half" is not a number`,
	} {
		err := new(gammaFlag).UnmarshalText([]byte(text))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", text, err, want)
		}
	}
}
