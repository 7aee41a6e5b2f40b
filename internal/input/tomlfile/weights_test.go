package tomlfile_test

import (
	"bytes"
	"encoding/json"
	"reflect"
	"testing"

	"github.com/pelletier/go-toml/v2"

	"example.com/gamma/internal/input/tomlfile"
	"example.com/gamma/internal/support/notation"
	. "example.com/gamma/internal/support/testkit"
)

type choice struct {
	Theta notation.Weights `toml:"theta,omitempty"`
	Other notation.Weights `toml:"other,omitempty"`
}

type choices struct {
	One  choice   `toml:"one"`
	Many []choice `toml:"many,omitempty"`
}

func TestWeightsAreReadInEveryFormAndWrittenBack(t *testing.T) {
	for text, want := range map[string]string{
		"[one]\ntheta = 0.35 # a comment":                `0.35`,
		"[one]\ntheta = 1":                               `1`,
		"[one]\ntheta = '35%'":                           `0.35`,
		"[one]\ntheta = 'dropoff'":                       `"dropoff"`,
		"[one]\ntheta = { a-b = 2, c = '50%' }":          `{"a-b":2,"c":0.5}`,
		"one = { theta = { a = 2, c = 0 } }":             `{"a":2,"c":0}`,
		"[one.theta]\na = 2 # a comment\n'c d' = 1e-3\n": `{"a":2,"c d":0.001}`,
	} {
		var got, again choices
		OK(t, tomlfile.Decode("s.toml", []byte(text), &got))
		if written := string(Must(json.Marshal(got.One.Theta))); written != want {
			t.Errorf("%q is read as %s", text, written)
		}
		var out bytes.Buffer
		OK(t, toml.NewEncoder(&out).EnableMarshalerInterface().Encode(got))
		OK(t, tomlfile.Decode("again.toml", out.Bytes(), &again))
		var stored choices
		OK(t, json.Unmarshal(Must(json.Marshal(got)), &stored))
		if !reflect.DeepEqual(got, again) || !reflect.DeepEqual(got, stored) {
			t.Errorf("%q is written as %s, and stored as %+v", text, out.Bytes(), stored)
		}
	}
	for _, text := range []string{"[one]\ntheta = ['a']", "[one]\ntheta = { a = 'b' }", "[one]\ntheta = { a = nan }", "[one]\ntheta.a = 2"} {
		Refused(t, tomlfile.Decode("s.toml", []byte(text), new(choices)), "weights such as")
	}
}
