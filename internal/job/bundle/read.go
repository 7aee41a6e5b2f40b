package bundle

import (
	"archive/zip"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/input/columnar"
)

// A bundle comes from an opponent. Reading one writes nothing, opens no other file, and holds no more
// than these limits and evidence.MostRows allow.
const (
	mostFiles    = 1000
	largestText  = 128 << 20
	largestInput = 512 << 20
	largestWhole = 1 << 30
)

// Read reads a bundle, and refuses one whose files do not match their hashes or each other.
func Read(path string) (*Bundle, error) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil, fmt.Errorf("%s is neither a run's number nor a readable bundle: %w", path, err)
	}
	defer archive.Close()
	b, err := read(&archive.Reader)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return b, nil
}

// members is the files of an archive by name, with the hashes that they should have.
type members struct {
	files  map[string]*zip.File
	hashes map[string]string
}

func index(archive *zip.Reader) (members, error) {
	m := members{files: map[string]*zip.File{}}
	var size uint64
	for _, f := range archive.File {
		size += min(f.UncompressedSize64, largestWhole+1)
		switch {
		case m.files[f.Name] != nil:
			return m, fmt.Errorf("it holds %.100q twice", f.Name)
		case size > largestWhole || len(m.files) == mostFiles:
			return m, errors.New("it is over the limit of 1 GiB unpacked, or of 1,000 files")
		}
		m.files[f.Name] = f
	}
	return m, nil
}

// copy writes out a file, and checks it against its hash if it has one.
func (m members) copy(w io.Writer, name string, largest uint64) error {
	f := m.files[name]
	if f == nil {
		return fmt.Errorf("%.100s is missing, so this is not a whole bundle", name)
	}
	if f.UncompressedSize64 > largest { // the zip reader stops at the size that is declared
		return fmt.Errorf("%.100s is over the limit of %d MiB", name, largest>>20)
	}
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	hash := sha256.New()
	if _, err := io.Copy(io.MultiWriter(w, hash), r); err != nil {
		return fmt.Errorf("%.100s: %w", name, err)
	}
	if name != manifestFile && hex.EncodeToString(hash.Sum(nil)) != m.hashes[name] {
		return fmt.Errorf("%.100s: it does not match its hash, so the bundle has been changed", name)
	}
	return nil
}

func (m members) content(name string, largest uint64) ([]byte, error) {
	var content bytes.Buffer
	if f := m.files[name]; f != nil {
		content.Grow(int(min(f.UncompressedSize64, largest)))
	}
	err := m.copy(&content, name, largest)
	return content.Bytes(), err
}

func read(archive *zip.Reader) (*Bundle, error) {
	m, err := index(archive)
	if err != nil {
		return nil, err
	}
	text, err := m.content(manifestFile, 1<<20)
	if err != nil {
		return nil, err
	}
	var listed manifest
	if err := json.Unmarshal(text, &listed); err != nil {
		return nil, fmt.Errorf("%s cannot be read: %w", manifestFile, err)
	}
	if listed.Format < 1 || listed.Format > format {
		return nil, fmt.Errorf(
			"it has format %d, and this version of Gamma reads up to format %d; upgrade Gamma",
			listed.Format,
			format,
		)
	}
	m.hashes = listed.SHA256
	for _, name := range slices.Sorted(maps.Keys(m.hashes)) {
		if err := m.copy(io.Discard, name, largestInput); err != nil {
			return nil, err
		}
	}

	b := &Bundle{}
	b.Result, err = m.content(resultFile, largestText)
	if err != nil {
		return nil, err
	}
	b.Events, err = m.content(ledgerFile, largestText)
	if err != nil {
		return nil, err
	}
	recorded, err := b.Parse()
	if err != nil {
		return nil, err
	}
	b.Set = &evidence.Set{Batches: recorded.Inputs}
	for _, kind := range inputKinds() {
		if _, has := m.hashes[inputFile(kind)]; !has {
			continue
		}
		content, err := m.content(inputFile(kind), largestInput)
		if err != nil {
			return nil, err
		}
		if err := fill(b.frame(kind), content, mostRows(recorded.Inputs, kind)); err != nil {
			return nil, fmt.Errorf("%s: %w", inputFile(kind), err)
		}
	}
	return b, cmp.Or(b.Set.Validate(), evidence.CheckValues(evidence.EventTable, b.frame(evidence.EventTable)))
}

func mostRows(batches []evidence.Batch, kind evidence.Kind) (rows int) {
	for _, b := range batches {
		if b.Kind == kind {
			rows += min(b.Rows, evidence.MostRows(kind))
		}
	}
	return min(rows, evidence.MostRows(kind))
}

func fill(f frame.Frame, content []byte, most int) error {
	var add func(cells []string) error
	var bad error
	text := 0 // bytes in cells that are too long to be numbers, dates or codes
	err := columnar.Read(
		io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))),
		func(cells []string) bool {
			for _, cell := range cells {
				text += max(0, len(cell)-32)
			}
			switch {
			case add == nil:
				add, bad = f.Filler(cells)
			case f.Len() >= most || text > largestText:
				bad = errors.New("it holds more than the list of inputs says, or than the limit for its kind")
			default:
				bad = add(cells)
			}
			return bad == nil
		},
	)
	return cmp.Or(err, bad)
}
