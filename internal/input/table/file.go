// Package table turns any file into rows of text cells, and cells into numbers and dates.
//
// [Files.Expand] finds the files behind some paths, and [File.Open] reads one, whatever its format. A
// [NumberSurvey] or [DateSurvey] looks at a whole column before any of its cells is interpreted.
package table

import (
	"archive/zip"
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// The limits on what is read.
const (
	maxFile        = 4 << 30
	maxLine        = 1 << 20
	maxColumns     = 1 << 16
	maxFolderDepth = 16
	maxWorkbook    = 512 << 20
	maxDescription = 32 << 20  // a workbook's list of sheets, or of styles
	maxTexts       = 4_000_000 // in a workbook
	maxTextBytes   = 64 << 20

	// maxHeld bounds the memory of the rows that are kept from one file: see [Held].
	maxHeld = 200 << 20
)

var (
	errFileSize = errors.New("it is over the limit of 4 GiB a file, unpacked; split it")
	zipMagic    = []byte("PK\x03\x04")
	gzipMagic   = []byte{0x1f, 0x8b}

	oldWorkbookMagic = []byte{0xd0, 0xcf, 0x11, 0xe0}
)

// File is one table or workbook, which can be read any number of times.
type File struct {
	Name string
	size int64
	open func() (io.ReadCloser, error)
}

// FromBytes makes a File of content.
func FromBytes(name string, content []byte) File {
	return File{Name: name, size: int64(len(content)), open: func() (io.ReadCloser, error) {
		return io.NopCloser(bytes.NewReader(content)), nil
	}}
}

// Files holds what must stay open for the files that it has listed to be read: archives and temporary copies.
type Files struct {
	closers
	list []File
}

// closers are things that are open only to be read.
type closers []io.Closer

// Close releases them all.
func (all *closers) Close() {
	for _, c := range *all {
		_ = c.Close() // it was only read
	}
}

// Expand lists the files in paths, with the contents of folders and zip archives in order of name.
// The path "-" is stdin.
func (f *Files) Expand(paths []string, stdin io.Reader) ([]File, error) {
	f.list = nil
	for _, p := range paths {
		before := len(f.list)
		if err := f.addPath(p, stdin, 0); err != nil {
			return nil, err
		}
		if len(f.list) == before {
			return nil, fmt.Errorf("%s holds no data files", p)
		}
	}
	return f.list, nil
}

// Clutter reports whether a name in a folder is a note or a system's own file, rather than data.
func Clutter(name string) bool {
	name = strings.ToLower(name)
	starts := []string{".", "~$", "__macosx", "readme", "license", "licence", "thumbs.db", "desktop.ini"}
	return slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(name, start) }) ||
		slices.Contains([]string{".md", ".pdf", ".toml"}, path.Ext(name))
}

func (f *Files) addPath(name string, stdin io.Reader, depth int) error {
	if name == "-" {
		return f.addStream("standard input", stdin)
	}
	info, err := os.Stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: there is no such file or folder", name)
	case err != nil:
		return err
	case depth > maxFolderDepth:
		return fmt.Errorf("%s: folders nest too deeply; is a link circular?", name)
	case info.IsDir():
		entries, err := os.ReadDir(name)
		for _, entry := range entries {
			if err == nil && !Clutter(entry.Name()) {
				err = f.addPath(filepath.Join(name, entry.Name()), nil, depth+1)
			}
		}
		return err
	}
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() { // a pipe can be read only once
		defer file.Close()
		return f.addStream(name, file)
	}
	if archive := asArchive(file, info.Size()); archive != nil {
		f.closers = append(f.closers, file)
		return f.addArchive(name, archive)
	}
	reopen := func() (io.ReadCloser, error) { return os.Open(name) }
	f.list = append(f.list, File{Name: name, size: info.Size(), open: reopen})
	return file.Close()
}

func (f *Files) addStream(name string, r io.Reader) error {
	copied, size, err := copyToTempFile(r)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	f.closers = append(f.closers, copied)
	if archive := asArchive(copied, size); archive != nil {
		return f.addArchive(name, archive)
	}
	f.list = append(f.list, File{Name: name, size: size, open: func() (io.ReadCloser, error) {
		return io.NopCloser(io.NewSectionReader(copied, 0, size)), nil
	}})
	return nil
}

// asArchive returns nil unless r is a zip file other than an office document.
func asArchive(r io.ReaderAt, size int64) *zip.Reader {
	archive, err := zip.NewReader(r, size)
	marksOfficeDocument := func(f *zip.File) bool { return f.Name == "[Content_Types].xml" || f.Name == "mimetype" }
	if err != nil || slices.ContainsFunc(archive.File, marksOfficeDocument) {
		return nil
	}
	return archive
}

func (f *Files) addArchive(name string, archive *zip.Reader) error {
	byName := func(a, b *zip.File) int { return strings.Compare(memberName(a), memberName(b)) }
	for _, member := range slices.SortedStableFunc(slices.Values(archive.File), byName) {
		within := memberName(member)
		isFolder := member.FileInfo().IsDir() || strings.HasSuffix(within, "/")
		if isFolder || slices.ContainsFunc(strings.Split(path.Clean(within), "/"), Clutter) {
			continue
		}
		const encryptedFlag = 1
		if member.Flags&encryptedFlag != 0 {
			return fmt.Errorf("%s is protected by a password; unpack it first", name)
		}
		f.list = append(f.list, File{
			Name: name + "/" + within,
			size: int64(min(member.UncompressedSize64, maxFile+1)),
			open: member.Open,
		})
	}
	return nil
}

// memberName is a path within a zip archive, with forward slashes. Older versions of PowerShell write backslashes.
func memberName(member *zip.File) string { return strings.ReplaceAll(member.Name, `\`, "/") }

// tempFile is removed on Close, or at once where the system allows, so that a kill leaves nothing.
type tempFile struct{ *os.File }

func (t tempFile) Close() error {
	defer os.Remove(t.Name())
	return t.File.Close()
}

func copyToTempFile(r io.Reader) (tempFile, int64, error) {
	file, err := os.CreateTemp("", "gamma-input-")
	if err != nil {
		return tempFile{}, 0, err
	}
	_ = os.Remove(file.Name()) // Windows refuses, and Close tries again
	size, err := io.Copy(file, io.LimitReader(r, maxFile+1))
	if err == nil && size > maxFile {
		err = errFileSize
	}
	if err != nil {
		_ = tempFile{File: file}.Close()
	}
	return tempFile{File: file}, size, err
}

// SHA256 returns the hash of the file as it is stored, which is what sha256sum prints.
func (f File) SHA256() (string, error) {
	if f.size > maxFile {
		return "", fmt.Errorf("%s: %w", f.Name, errFileSize)
	}
	r, err := f.open()
	if err != nil {
		return "", err
	}
	defer r.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, r); err != nil {
		return "", fmt.Errorf("%s: %w", f.Name, err)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

const sniffSize = 64 << 10

// stream is a file's content, unpacked.
type stream struct {
	*bufio.Reader
	io.Closer
	gzipped bool
}

func (f File) unpack() (stream, error) {
	raw, err := f.open()
	if err != nil {
		return stream{}, err
	}
	s := stream{Reader: bufio.NewReaderSize(raw, sniffSize), Closer: raw}
	if head, _ := s.Peek(len(gzipMagic)); bytes.Equal(head, gzipMagic) {
		unzipped, err := gzip.NewReader(s.Reader)
		if err != nil {
			_ = raw.Close()
			return stream{}, damagedError(err)
		}
		s.Reader = bufio.NewReaderSize(unzipped, sniffSize)
		s.gzipped = true
	}
	return s, nil
}

func damagedError(err error) error { return fmt.Errorf("the file is damaged or cut short (%w)", err) }

// checkSize refuses a file that unpacks beyond the limit, before any time is spent parsing it.
func (f File) checkSize(s stream) error {
	const bestDeflateRatio = 1032
	size := f.size
	if s.gzipped && size > maxFile/bestDeflateRatio {
		var err error
		size, err = io.Copy(io.Discard, io.LimitReader(s, maxFile+1))
		if err != nil {
			return damagedError(err)
		}
	}
	if size > maxFile {
		return errFileSize
	}
	return nil
}
