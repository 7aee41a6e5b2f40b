package bundle

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"regexp"
	"slices"
	"sync"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/input/columnar"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study/settings"
)

// Read reads a bundle, and refuses one whose files do not match their hashes, its format or each other.
// It writes nothing, and opens no other file.
func Read(path string) (*Bundle, error) {
	unreadable := func(err error) error {
		return fmt.Errorf("%s is not a readable bundle: %w", path, err)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, unreadable(err)
	}
	zipped, err := zip.NewReader(file, info.Size())
	if err != nil {
		return nil, unreadable(err)
	}
	b, err := read(file, zipped)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return b, nil
}

func read(content io.ReaderAt, zipped *zip.Reader) (*Bundle, error) {
	a, err := openArchive(content, zipped)
	if err != nil {
		return nil, err
	}
	m, err := readManifest(a)
	if err != nil {
		return nil, err
	}
	a.hashes = m.SHA256
	b := &Bundle{Origin: m.Origin, Attachments: map[string][]byte{}}
	b.Result, err = a.content(resultFile, largestRecord)
	if err != nil {
		return nil, err
	}
	recorded, err := parseRecord(b.Result)
	if err != nil {
		return nil, err
	}
	if err := checkRows(recorded.Inputs); err != nil {
		return nil, err
	}
	b.Set = &evidence.Set{Batches: recorded.Inputs}
	prices := sync.OnceValues(func() ([]byte, error) { return b.unpack(a, evidence.Prices) })
	var unpacking sync.WaitGroup
	defer unpacking.Wait()
	unpacking.Go(func() { _, _ = prices() }) // while the rest is read; any error is met in its turn
	if err := cmp.Or(checkUnambiguous(resultFile, b.Result), checkParts(a, m, recorded)); err != nil {
		return nil, err
	}
	b.Events, err = a.content(ledgerFile, largestLedger(recorded))
	if err != nil {
		return nil, err
	}
	held := 0
	for _, name := range attachmentNames(m.Format, recorded.Settings) {
		b.Attachments[name], err = a.content(name, largestAttachment)
		if err != nil {
			return nil, err
		}
		held += len(b.Attachments[name])
		if held > 2*largestAttachment {
			return nil, overLimit("its report, study and models together", 2*largestAttachment)
		}
	}
	return b, b.readInputs(a, prices)
}

var processorName = regexp.MustCompile(`^[a-z\d]{1,12}$`)

func readManifest(a archive) (manifest, error) {
	text, err := a.content(manifestFile, largestManifest)
	if err != nil {
		return manifest{}, err
	}
	var m manifest
	if err := json.Unmarshal(text, &m); err != nil {
		return m, fmt.Errorf("%s cannot be read: %w", manifestFile, err)
	}
	if m.Format < 1 || m.Format > format {
		return m, fmt.Errorf("it has format %d, and this version of Gamma reads up to format %d; upgrade Gamma", m.Format, format)
	}
	keys := []string{"format", "notice", "reproduce", "sha256"}
	if m.Format >= 3 {
		keys = append(keys, "created_at", "processor")
	}
	var found map[string]json.RawMessage
	_ = json.Unmarshal(text, &found) // it has just been read as an object
	for _, key := range slices.Sorted(maps.Keys(found)) {
		if !slices.Contains(keys, key) {
			return m, fmt.Errorf("%s has the key %.60q, which is no part of format %d", manifestFile, key, m.Format)
		}
	}
	switch {
	case m.Reproduce != howToCheck:
		return m, fmt.Errorf("%s gives the command %.200q, and not %q", manifestFile, m.Reproduce, howToCheck)
	case m.Format >= 3 && (m.CreatedAt.IsZero() || !processorName.MatchString(m.Processor)):
		return m, fmt.Errorf("%s lacks its created_at or its processor", manifestFile)
	}
	return m, checkUnambiguous(manifestFile, text)
}

// attachmentNames names those that a bundle of that format and study has.
func attachmentNames(format int, s settings.Study) []string {
	if format == 1 {
		return nil
	}
	names := []string{ReportFile, StudyFile}
	for i := range s.Valuation.Models {
		names = append(names, ModelFile(i))
	}
	if s.Seed > math.MaxInt64 {
		names = append(names, SeedFile)
	}
	return names
}

// checkParts refuses a bundle unless its files, and its manifest's, are just those that its run calls for.
func checkParts(a archive, m manifest, recorded records.Contents) error {
	if method := recorded.Settings.Method; method.Release().BundleFormat != m.Format {
		return fmt.Errorf("it has format %d, but %s records method %d, which no release wrote in that format",
			m.Format, resultFile, method)
	}
	if notice := noticeFor(m.Format, recorded.Inputs); m.Notice != notice {
		return fmt.Errorf("%s has the notice %.200q, and not %q", manifestFile, m.Notice, notice)
	}
	parts := append(attachmentNames(m.Format, recorded.Settings), resultFile, ledgerFile)
	for _, kind := range inputKinds() {
		if listedRows(recorded.Inputs, kind) > 0 {
			parts = append(parts, inputFile(kind))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(a.files)) {
		if _, isListed := a.hashes[name]; !isListed && name != manifestFile {
			return fmt.Errorf("it holds %.100q, which its manifest does not list", name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(a.hashes)) {
		if !slices.Contains(parts, name) {
			return fmt.Errorf("its manifest lists %.100q, which has no part in this bundle of format %d", name, m.Format)
		}
	}
	for _, name := range parts {
		if a.files[name] == nil {
			return fmt.Errorf("%s is missing, so this is not a whole bundle", name)
		}
	}
	return nil
}

// readInputs reads the prices last, so that any smaller fault is found before the time is spent.
func (b *Bundle) readInputs(a archive, prices func() ([]byte, error)) error {
	for _, kind := range inputKinds() {
		if kind == evidence.Prices {
			continue
		}
		content, err := b.unpack(a, kind)
		if err != nil {
			return err
		}
		f := b.frame(kind)
		f.Reserve(min(listedRows(b.Set.Batches, kind), len(content))) // the list may lie, but not the length
		if err := b.fill(kind, content, f); err != nil {
			return err
		}
	}
	if err := checkLayout(b.Set); err != nil {
		return err
	}
	others := slices.DeleteFunc(evidence.Kinds(), func(kind evidence.Kind) bool { return kind == evidence.Prices })
	if err := b.Set.Validate(others); err != nil {
		return err
	}
	if err := evidence.CheckValues(evidence.EventTable, b.frame(evidence.EventTable)); err != nil {
		return err
	}
	b.Set.PackCaps()
	content, err := prices()
	if err != nil {
		return err
	}
	if err := b.fillPrices(content); err != nil {
		return err
	}
	return b.Set.Validate([]evidence.Kind{evidence.Prices})
}

// unpack returns the file of a kind, or nil if the kind has no rows.
func (b *Bundle) unpack(a archive, kind evidence.Kind) ([]byte, error) {
	rows := listedRows(b.Set.Batches, kind)
	if rows == 0 {
		return nil, nil
	}
	return a.content(inputFile(kind), largestInputOf(rows))
}

// fillPrices reads them in parts, side by side.
func (b *Bundle) fillPrices(content []byte) error {
	const parts = 4
	var lists []*evidence.PriceList
	var frames []frame.Frame
	for range parts {
		list := &evidence.PriceList{}
		lists = append(lists, list)
		frames = append(frames, list.Frame())
	}
	if err := b.fill(evidence.Prices, content, frames...); err != nil {
		return err
	}
	b.Set.UsePrices(lists)
	return nil
}

// fill reads a table that must have as many rows as its batches say.
func (b *Bundle) fill(kind evidence.Kind, content []byte, into ...frame.Frame) error {
	rows := listedRows(b.Set.Batches, kind)
	if rows == 0 {
		return nil
	}
	limits := columnar.Limits{Rows: int64(rows), Block: largestBlock, Text: largestRecord}
	table := io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content)))
	if err := columnar.ReadOwn(table, limits, into...); err != nil {
		return fmt.Errorf("%s: %w", inputFile(kind), err)
	}
	return nil
}
