package bundle

import (
	"archive/zip"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/klauspost/compress/flate"
)

// archive is the files of a zip by name, with the hashes that they should have.
type archive struct {
	files  map[string]*zip.File
	hashes map[string]string
}

func openArchive(content io.ReaderAt, zipped *zip.Reader) (archive, error) {
	a := archive{files: map[string]*zip.File{}}
	if len(zipped.File) > mostFiles {
		return a, fmt.Errorf("it is over the limit of %d files", mostFiles)
	}
	zipped.RegisterDecompressor(zip.Deflate, flate.NewReader) // which is faster than the standard one
	var size uint64
	for _, f := range zipped.File {
		size += min(f.UncompressedSize64, largestWhole+1)
		isOwnFolder := (f.Name == "inputs/" || f.Name == "models/") && f.UncompressedSize64 == 0
		switch {
		case a.files[f.Name] != nil:
			return a, fmt.Errorf("it holds %.100q twice, so two readers could see different things", f.Name)
		case size > largestWhole:
			return a, overLimit("all that it unpacks to", largestWhole)
		case zipped.Comment != "" || f.Comment != "":
			return a, errors.New("the zip file carries a comment, which is no part of a bundle")
		case isOwnFolder: // as a program that zips a folder adds
		case !f.Mode().IsRegular():
			return a, fmt.Errorf("%.100q is not a plain file", f.Name)
		default:
			a.files[f.Name] = f
		}
	}
	return a, checkOneReading(content, zipped.File)
}

// The marks and sizes of PKWARE's APPNOTE, section 4.3.
const (
	entryMark       = "PK\x03\x04"
	descriptorMark  = "PK\x07\x08"
	directoryMark   = "PK\x01\x02"
	entrySize       = 30
	unicodePathTag  = 0x7075 // an extra field that renames an entry, for the readers that know it
	hasDescriptor   = 0x8
	longestTrailing = 24
)

var errTwoReadings = errors.New("the zip file's entries are not those of its directory, so two readers could see different things")

// checkOneReading refuses a zip that shows other files to a reader who starts at its front than to one
// who starts at its directory.
func checkOneReading(content io.ReaderAt, files []*zip.File) error {
	type entry struct {
		*zip.File
		data int64
	}
	var entries []entry
	for _, f := range files {
		data, err := f.DataOffset()
		if err != nil || isRenamed(f.Extra) {
			return errTwoReadings
		}
		entries = append(entries, entry{File: f, data: data})
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.data, b.data) })
	at := func(offset int64, length int) []byte {
		out := make([]byte, length)
		n, _ := content.ReadAt(out, offset) // what is cut short matches nothing
		clear(out[n:])
		return out
	}
	var offset int64
	for _, e := range entries {
		head := at(offset, entrySize)
		nameLength := int(binary.LittleEndian.Uint16(head[26:]))
		extraLength := int(binary.LittleEndian.Uint16(head[28:]))
		nameAndExtra := at(offset+entrySize, nameLength+extraLength)
		isSame := string(head[:4]) == entryMark &&
			binary.LittleEndian.Uint16(head[8:]) == e.Method &&
			string(nameAndExtra[:nameLength]) == e.Name &&
			!isRenamed(nameAndExtra[nameLength:]) &&
			offset+entrySize+int64(len(nameAndExtra)) == e.data
		if !isSame {
			return errTwoReadings
		}
		offset = e.data + int64(e.CompressedSize64)
		if e.Flags&hasDescriptor != 0 {
			offset += descriptorLength(at(offset, longestTrailing+4))
		}
	}
	if len(entries) > 0 && string(at(offset, 4)) != directoryMark {
		return errTwoReadings
	}
	return nil
}

// descriptorLength measures what follows an entry's data: its mark is optional, and its sizes short or long.
func descriptorLength(after []byte) int64 {
	length := int64(12)
	if bytes.HasPrefix(after, []byte(descriptorMark)) {
		length += 4
	}
	if next := string(after[length : length+4]); next != entryMark && next != directoryMark {
		length += 8
	}
	return length
}

func isRenamed(extra []byte) bool {
	for len(extra) >= 4 {
		if binary.LittleEndian.Uint16(extra) == unicodePathTag {
			return true
		}
		extra = extra[min(len(extra), 4+int(binary.LittleEndian.Uint16(extra[2:]))):]
	}
	return false
}

// content returns a file that is within its limit, and that matches its hash.
func (a archive) content(name string, limit int) ([]byte, error) {
	f := a.files[name]
	if f == nil {
		return nil, fmt.Errorf("%.100s is missing, so this is not a whole bundle", name)
	}
	if f.UncompressedSize64 > uint64(limit) { // the zip reader stops at the size that is declared
		return nil, overLimit(name, limit)
	}
	r, err := f.Open()
	if err != nil {
		return nil, fmt.Errorf("%.100s: %w", name, err)
	}
	defer r.Close()
	content := bytes.NewBuffer(make([]byte, 0, f.UncompressedSize64+bytes.MinRead))
	if _, err := content.ReadFrom(r); err != nil {
		return nil, fmt.Errorf("%.100s: %w", name, err)
	}
	sum := sha256.Sum256(content.Bytes())
	if name != manifestFile && hex.EncodeToString(sum[:]) != a.hashes[name] {
		return nil, fmt.Errorf("%.100s: it does not match its hash, so the bundle has been changed", name)
	}
	return content.Bytes(), nil
}
