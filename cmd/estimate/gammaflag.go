package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/support/notation"
)

// gammaFlag is one γ, LOW:HIGH, or a list with commas.
type gammaFlag struct {
	values []float64
	isList bool
}

// decimalComma finds what could be one number: 0,4 or 58,5%.
var decimalComma = regexp.MustCompile(`(?:^|[,:; ])([01]?,\d+|\d+,\d+%)(?:$|[,:; ])`)

func (g *gammaFlag) UnmarshalText(text []byte) error {
	if err := g.read(string(text)); err != nil {
		return fmt.Errorf("gamma is %s; %w", text, err)
	}
	return nil
}

func (g *gammaFlag) read(text string) error {
	if found := decimalComma.FindStringSubmatch(text); found != nil {
		return fmt.Errorf("%s looks like a number with a decimal comma, so write %s; "+
			"commas part several values, each with a decimal point, as 0.0,0.4,1.0",
			found[1], strings.Replace(found[1], ",", ".", 1))
	}
	separator := ":"
	if strings.Contains(text, ",") {
		if strings.Contains(text, ":") {
			return errors.New("give LOW:HIGH or a list with commas, not both")
		}
		separator = ","
		g.isList = true
	}
	for part := range strings.SplitSeq(text, separator) {
		if strings.TrimSpace(part) == "" {
			return errors.New("a value is missing; write them with no spaces, as 0.25,0.4 or 0.25:0.4")
		}
		var rate notation.Rate
		if err := rate.UnmarshalText([]byte(part)); err != nil {
			return err
		}
		if rate < 0 || rate > 1 {
			return fmt.Errorf("a value must be from 0 to 1, as 0.4 or 40%%, and %s is not", part)
		}
		if g.isList && slices.Contains(g.values, float64(rate)) {
			return fmt.Errorf("%s is there twice; give each value once", part)
		}
		g.values = append(g.values, float64(rate))
	}
	if !g.isList && (len(g.values) > 2 || !slices.IsSorted(g.values)) {
		return errors.New("it must be a value, LOW:HIGH, or a list such as 0.25,0.4,0.585")
	}
	return nil
}
