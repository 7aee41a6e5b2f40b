package e2e

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	. "example.com/gamma/internal/support/testkit"
)

// warningsIn returns the warnings of a command's log.
func warningsIn(log string) (warnings []string) {
	for line := range strings.Lines(log) {
		var entry struct{ Level, Message string }
		if json.Unmarshal([]byte(line), &entry) == nil && entry.Level == "warn" {
			warnings = append(warnings, entry.Message)
		}
	}
	return warnings
}

// compactJSON gives a JSON document with one short value a line, under its path, and without its version.
func compactJSON(content []byte) string {
	var document map[string]any
	Must(0, json.Unmarshal(content, &document))
	delete(document, "version")
	var out bytes.Buffer
	for _, key := range slices.Sorted(maps.Keys(document)) {
		writeCompact(&out, key, document[key])
	}
	return out.String()
}

// writeCompact gives a long list as its ends, and the mean of each number in its elements.
func writeCompact(out *bytes.Buffer, path string, value any) {
	const longestLine, longestList = 400, 12
	line := oneLine(value)
	object, isObject := value.(map[string]any)
	list, isList := value.([]any)
	switch {
	case len(line) <= longestLine || !isObject && !isList:
		fmt.Fprintln(out, path, line)
	case isObject:
		short := map[string]any{}
		var long []string
		for _, key := range slices.Sorted(maps.Keys(object)) {
			if len(oneLine(object[key])) > longestLine/8 {
				long = append(long, key)
			} else {
				short[key] = object[key]
			}
		}
		if len(short) > 0 {
			fmt.Fprintln(out, path, oneLine(short))
		}
		for _, key := range long {
			writeCompact(out, path+"."+key, object[key])
		}
	case len(list) > longestList:
		fmt.Fprintf(out, "%s has %d, with the means %s\n", path, len(list), oneLine(means(list)))
		writeCompact(out, path+"[first]", list[0])
		writeCompact(out, path+"[last]", list[len(list)-1])
	default:
		for i, element := range list {
			writeCompact(out, fmt.Sprintf("%s[%d]", path, i), element)
		}
	}
}

// means averages the numbers in a list's elements, by their key. Numbers nested below a key are averaged together.
func means(list []any) map[string]any {
	numbers := map[string][]float64{}
	for _, element := range list {
		object, isObject := element.(map[string]any)
		if !isObject {
			object = map[string]any{"value": element}
		}
		for key, value := range object {
			numbers[key] = append(numbers[key], numbersIn(value)...)
		}
	}
	result := map[string]any{}
	for key, values := range numbers {
		sum := 0.0
		for _, v := range values {
			sum += v
		}
		if len(values) > 0 {
			result[key] = sum / float64(len(values))
		}
	}
	return result
}

func numbersIn(value any) (numbers []float64) {
	switch v := value.(type) {
	case float64:
		return []float64{v}
	case []any:
		for _, element := range v {
			numbers = append(numbers, numbersIn(element)...)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(v)) {
			numbers = append(numbers, numbersIn(v[key])...)
		}
	}
	return numbers
}

func oneLine(value any) string {
	var parts []string
	switch v := value.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(v)) {
			parts = append(parts, key+"="+oneLine(v[key]))
		}
		return "{" + strings.Join(parts, " ") + "}"
	case []any:
		for _, element := range v {
			parts = append(parts, oneLine(element))
		}
		return "[" + strings.Join(parts, " ") + "]"
	case float64:
		return rounded(v)
	case string:
		return strconv.Quote(v)
	case nil:
		return "null"
	}
	return fmt.Sprint(value)
}

// rounded keeps the digits on which processors agree. The last bits of a sum of billions are about 1e-6.
func rounded(v float64) string {
	if math.Abs(v) < 1e-5 {
		return "0"
	}
	const offTies = 1 + 1e-9 // so that a short decimal such as 0.1234565 always rounds one way
	return strconv.FormatFloat(v*offTies, 'g', 6, 64)
}
