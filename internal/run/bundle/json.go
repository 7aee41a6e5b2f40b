package bundle

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"example.com/gamma/internal/run/records"
)

// parseRecord reads what a results.json says of its own run, once it is known to be within its limits.
func parseRecord(result []byte) (records.Contents, error) {
	var parts struct {
		Summary  json.RawMessage `json:"summary"`
		Settings json.RawMessage `json:"settings"`
		Inputs   json.RawMessage `json:"inputs"`
	}
	if err := json.Unmarshal(result, &parts); err != nil {
		return records.Contents{}, fmt.Errorf("%s cannot be read: %w", resultFile, err)
	}
	if len(parts.Settings)+len(parts.Summary) > largestSettings {
		return records.Contents{}, overLimit("the settings in "+resultFile, largestSettings)
	}
	var batches []struct{}
	_ = json.Unmarshal(parts.Inputs, &batches) // what is no list of them is refused below
	const mostObjects, mostMembers = 12, 60    // of one batch on average, with its warnings
	objects := bytes.Count(parts.Inputs, []byte("{"))
	members := bytes.Count(parts.Inputs, []byte(","))
	if len(batches) > mostBatches || objects > mostBatches*mostObjects || members > mostBatches*mostMembers {
		return records.Contents{}, fmt.Errorf("%s lists more inputs than the limit of %d", resultFile, mostBatches)
	}
	// Only these parts are parsed, so that no repeat of their keys is.
	own, _ := json.Marshal(parts)
	recorded, err := records.Record{Result: own}.Parse()
	if err != nil {
		return records.Contents{}, err
	}
	if limit := largestResult(recorded); len(result) > limit {
		return records.Contents{}, overLimit(resultFile, limit)
	}
	return recorded, nil
}

// checkUnambiguous refuses JSON in which two readers could see different things: a key that is repeated,
// even in another case, or text that is not UTF-8.
func checkUnambiguous(name string, document []byte) error {
	if !utf8.Valid(document) {
		return fmt.Errorf("%s is not UTF-8", name)
	}
	decoder := json.NewDecoder(bytes.NewReader(document))
	decoder.UseNumber()
	if err := checkKeys(decoder, 0); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return fmt.Errorf("%s has more after its end", name)
	}
	return nil
}

// checkKeys reads one value.
func checkKeys(decoder *json.Decoder, depth int) error {
	const deepest = 50
	opening, err := decoder.Token()
	if _, isContainer := opening.(json.Delim); err != nil || !isContainer {
		return err
	}
	if depth > deepest {
		return fmt.Errorf("it is nested more than %d deep", deepest)
	}
	seen := map[string]bool{}
	for decoder.More() {
		if opening == json.Delim('{') {
			token, err := decoder.Token()
			if err != nil {
				return err
			}
			key, _ := token.(string)
			folded := strings.ToLower(strings.ToUpper(key))
			if seen[folded] {
				return fmt.Errorf("the key %.60q is repeated, so two readers could see different things", key)
			}
			seen[folded] = true
		}
		if err := checkKeys(decoder, depth+1); err != nil {
			return err
		}
	}
	_, err = decoder.Token()
	return err
}
