package tomlfile

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"
)

var (
	assignment       = regexp.MustCompile(`^\s*([\w.]+)\s*([=:])\s*(.*?)\s*(#[^"']*)?$`)
	typographicMarks = strings.NewReplacer("“", `"`, "”", `"`, "‘", `"`, "’", `"`, "−", "-", "–", "-", "$", "")
	percentage       = regexp.MustCompile(`"?(-?[\d.]+) ?%"?`)
	thousands        = regexp.MustCompile(`\b\d{1,3}([, ]\d{3})+\b`)
	scaled           = regexp.MustCompile(`(?i)\b([\d.]+) ?(k|m|mn|million|b|bn|billion)\b`)
	decimalComma     = regexp.MustCompile(`^(-?\d+),(\d+ ?%?)$`)
	barePoint        = regexp.MustCompile(`(^|[\[ ,-])\.(\d)`)
	bareWord         = regexp.MustCompile(`[^\s,\[\]"']([^,\[\]"']*[^\s,\[\]"'])?`)
	exponents        = map[byte]string{'k': "e3", 'm': "e6", 'b': "e9"}
	dateForms        = []string{
		"2/1/2006",
		"2-1-2006",
		"2.1.2006",
		"2006/1/2",
		"2006-1-2",
		"2 Jan 2006",
		"2 January 2006",
		"2-Jan-2006",
		"2/1/06",
	}
)

// suggestSpelling says how to write a line that is not TOML, or returns "".
func suggestSpelling(line string) string {
	m := assignment.FindStringSubmatch(line)
	if m == nil {
		return ""
	}
	key := m[1]
	value := m[3]
	if value == "" {
		return "it has no value; give one, or remove the line"
	}
	if m[2] == "=" && isValue(value) {
		return "" // the fault is elsewhere, as with a key given twice
	}
	if date, ok := isoDate(value); ok {
		return fmt.Sprintf("write a date with its year first, as %s = %s", key, date)
	}
	for _, candidate := range []string{value, correctValue(value), quoteWords(typographicMarks.Replace(value))} {
		if isValue(candidate) {
			return fmt.Sprintf("write it as %s = %s", key, candidate)
		}
	}
	return ""
}

func isValue(text string) bool {
	var ignored struct{}
	return toml.Unmarshal([]byte("key = "+text), &ignored) == nil
}

// isoDate reads a date as Australians write it, with the day first.
func isoDate(text string) (string, bool) {
	for _, form := range dateForms {
		if day, err := time.Parse(form, text); err == nil {
			return day.Format(time.DateOnly), true
		}
	}
	return "", false
}

func correctValue(value string) string {
	switch strings.ToLower(value) {
	case "true", "yes", "on":
		return "true"
	case "false", "no", "off":
		return "false"
	}
	value = typographicMarks.Replace(value)
	value = thousands.ReplaceAllStringFunc(value, strings.NewReplacer(",", "_", " ", "_").Replace)
	value = decimalComma.ReplaceAllString(value, "$1.$2")
	value = barePoint.ReplaceAllString(value, "${1}0.$2")
	value = scaled.ReplaceAllStringFunc(value, func(amount string) string {
		m := scaled.FindStringSubmatch(strings.ToLower(amount))
		return m[1] + exponents[m[2][0]]
	})
	value = percentage.ReplaceAllString(value, `"$1%"`)
	if strings.Contains(value, ",") && !strings.HasPrefix(value, "[") {
		return "[" + value + "]"
	}
	return value
}

func quoteWords(value string) string {
	if !strings.HasPrefix(value, "[") {
		return strconv.Quote(strings.Trim(value, `"'`))
	}
	return bareWord.ReplaceAllStringFunc(strings.ReplaceAll(value, `"`, ""), strconv.Quote)
}
