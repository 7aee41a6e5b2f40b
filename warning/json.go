package warning

import (
	"encoding/json"
	"strconv"
)

// figureJSON is a figure as JSON holds it. Shown and ForReaders are written only where the other keys do not imply them.
type figureJSON struct {
	Name       string   `json:"name"`
	Value      *float64 `json:"value,omitempty"`
	Text       string   `json:"text,omitempty"`
	Shown      *string  `json:"shown,omitempty"`       // the value as the warning prints it, such as 0.414
	ForReaders *string  `json:"for_readers,omitempty"` // plain words in place of an identifier
}

// inFull is the figure's text, or its value with every digit.
func (f Figure) inFull() string {
	if f.Value == nil {
		return f.Text
	}
	return strconv.FormatFloat(*f.Value, 'f', -1, 64)
}

// MarshalJSON writes all that is needed to word the figure again.
func (f Figure) MarshalJSON() ([]byte, error) {
	stored := figureJSON{Name: f.Name, Value: f.Value, Text: f.Text}
	if f.forOperator != f.inFull() {
		stored.Shown = &f.forOperator
	}
	if f.forReader != f.forOperator {
		stored.ForReaders = &f.forReader
	}
	return json.Marshal(stored)
}

// UnmarshalJSON reads what [Figure.MarshalJSON] wrote. A number from an earlier release is shown with every digit.
func (f *Figure) UnmarshalJSON(text []byte) error {
	var stored figureJSON
	if err := json.Unmarshal(text, &stored); err != nil {
		return err
	}
	*f = Figure{Name: stored.Name, Value: stored.Value, Text: stored.Text}
	f.forOperator = f.inFull()
	if stored.Shown != nil {
		f.forOperator = *stored.Shown
	}
	f.forReader = f.forOperator
	if stored.ForReaders != nil {
		f.forReader = *stored.ForReaders
	}
	return nil
}
