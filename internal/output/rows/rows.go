// Package rows writes a table of data as CSV, Parquet or Arrow, and a result as JSON.
package rows

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/internal/evidence/frame"
)

// JSON is the one way that results are written: indented, with nothing rounded.
func JSON[T any](value T) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(value)
	return out.Bytes(), err
}

// WithKey adds a key at the end of an object that [JSON] wrote.
func WithKey[T any](object []byte, key string, value T) ([]byte, error) {
	more, err := JSON(map[string]T{key: value})
	return slices.Concat(bytes.TrimSuffix(object, []byte("\n}\n")), []byte(","), bytes.TrimPrefix(more, []byte("{"))), err
}

// WriteCSV writes a frame. Text that a spreadsheet would run as a formula gets a leading apostrophe.
func WriteCSV(w io.Writer, f frame.Frame) error {
	out := csv.NewWriter(w)
	_ = out.Write(f.Names()) // Error reports any failure
	for row := range f.Len() {
		f.Seek(row)
		cells := f.Strings()
		for i, s := range cells {
			if start := strings.TrimLeft(s, " "); start != "" && strings.ContainsAny(start[:1], "=+-@\t\r\n") {
				if _, err := strconv.ParseFloat(s, 64); err != nil {
					cells[i] = "'" + s
				}
			}
		}
		_ = out.Write(cells)
	}
	out.Flush()
	return out.Error()
}

// Exporter returns the writer for a file's extension.
func Exporter(path string) (func(io.Writer, frame.Frame) error, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv":
		return WriteCSV, nil
	case ".parquet":
		return WriteParquet, nil
	case ".arrow", ".feather":
		return WriteArrow, nil
	}
	return nil, fmt.Errorf("%s must end in .csv, .parquet or .arrow", path)
}
