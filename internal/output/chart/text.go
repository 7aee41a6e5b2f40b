package chart

import (
	"math"
	"strings"
	"unicode"
)

// letterWidths are Helvetica's and Arial's, in thousandths of the text's size, rounded up within each group.
var letterWidths = []struct {
	letters string
	width   float64
}{
	{letters: "ijl'’‘|", width: 230},
	{letters: " ftI.,:;!/\\[]", width: 280},
	{letters: "r-()\"“”{}*", width: 350},
	{letters: "cksvxyzJγ", width: 500},
	{letters: "abdeghnopquL0123456789$#?_–θ", width: 560},
	{letters: "FTZ+−=<>×≥≤±", width: 610},
	{letters: "ABEKPSVXY&", width: 670},
	{letters: "wCDHNRU", width: 725},
	{letters: "mMGOQ", width: 835},
}

// textWidth estimates the width of a line of text. It errs on the wide side.
func textWidth(text string, bold bool) float64 {
	total := 0.0
	for _, letter := range text {
		total += letterWidth(letter)
	}
	if bold {
		total *= 1.1
	}
	return 1.02 * total * TextSize / 1000
}

func letterWidth(letter rune) float64 {
	for _, group := range letterWidths {
		if strings.ContainsRune(group.letters, letter) {
			return group.width
		}
	}
	if unicode.IsLower(letter) {
		return 650
	}
	return 1020
}

// MarginFor returns a left margin that leaves room for the labels of an axis's ticks.
func MarginFor(a Axis) float64 {
	margin := float64(Margin)
	for _, t := range a.Ticks {
		margin = max(margin, textWidth(t.Label, false)+6)
	}
	return math.Ceil(margin)
}

func widestWord(text string, bold bool) (widest float64) {
	for word := range strings.FieldsSeq(text) {
		widest = max(widest, textWidth(word, bold))
	}
	return widest
}

// wrap breaks text into lines of at most that width: at spaces, or within a word that is too long for a line.
func wrap(text string, width float64, bold bool) (lines []string) {
	line := ""
	for word := range strings.FieldsSeq(text) {
		if line != "" && textWidth(line+" "+word, bold) <= width {
			line += " " + word
			continue
		}
		if line != "" {
			lines = append(lines, line)
		}
		line = ""
		for _, letter := range word {
			if line != "" && textWidth(line+string(letter), bold) > width {
				lines = append(lines, line)
				line = ""
			}
			line += string(letter)
		}
	}
	if line != "" {
		lines = append(lines, line)
	}
	return lines
}
