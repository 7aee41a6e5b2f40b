package job

import (
	"bufio"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"example.com/gamma/data"
	"example.com/gamma/internal/job/load"
	"example.com/gamma/internal/study/simulate"
	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/internal/support/prose"
)

// Init writes a commented study file, and if asked the examples beside it. It overwrites nothing.
func Init(file string, examples bool) (written []string, err error) {
	type fileCopy struct{ source, target string }
	copies := []fileCopy{{source: "study.toml", target: file}}
	if examples {
		names, _ := fs.Glob(data.Files, "*/*.toml") // the patterns are valid
		networks, _ := fs.Glob(data.Files, "*/*/*.toml")
		for _, name := range append(names, networks...) {
			copies = append(copies, fileCopy{source: name, target: filepath.Join(filepath.Dir(file), name)})
		}
	}
	var files []atomicfs.File
	for _, c := range copies {
		if atomicfs.Exists(filepath.Clean(c.target)) {
			return nil, fmt.Errorf("%s already exists, and nothing was written; name another file", c.target)
		}
		content, err := data.Files.ReadFile(c.source)
		if err != nil {
			return nil, err
		}
		files = append(files, withUnixLineEnds(atomicfs.Bytes(c.target, content)))
		written = append(written, c.target)
	}
	if err := atomicfs.Write("", files...); err != nil {
		return nil, err
	}
	return written, nil
}

// Simulate writes a simulated market into dir. It replaces only files that it wrote itself.
func Simulate(dir string, s simulate.Settings, national, futures bool) error {
	m := simulate.Market(s)
	files := simulate.Files(m, s.String())
	if futures {
		files = append(files, simulate.FuturesFiles(m, s)...)
	}
	if national {
		files = append(files, simulate.AccountsFile(m, s))
		for _, f := range simulate.National() {
			files = append(files, withUnixLineEnds(f))
		}
	}
	for _, f := range files {
		if path := filepath.Join(dir, f.Name); !isReplaceable(path) {
			return fmt.Errorf("%s is not from a simulation, and nothing was written; name another folder", path)
		}
	}
	if err := atomicfs.Write(dir, files...); err != nil {
		return err
	}
	for _, name := range []string{"futures.csv", "rates.csv"} { // an earlier market's would not go with this one
		if path := filepath.Join(dir, name); !futures && isReplaceable(path) {
			_ = os.Remove(path) // it is usually absent
		}
	}
	if path := filepath.Join(dir, "franking-accounts.csv"); !national && isReplaceable(path) {
		_ = os.Remove(path) // likewise
	}
	return nil
}

// OwnData returns the entries of dir that would be read as data, and that no simulation wrote.
func OwnData(dir string) (names []string, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if load.KindOf(entry.Name()) != "" && !isReplaceable(filepath.Join(dir, entry.Name())) {
			names = append(names, entry.Name())
		}
	}
	return names, err
}

// isReplaceable reports whether a path is absent, or holds a file that a simulation wrote.
func isReplaceable(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return os.IsNotExist(err)
	}
	defer file.Close()
	first, _ := bufio.NewReader(file).ReadString('\n') // a file with no line end is not ours
	if strings.HasSuffix(first, ",simulated\n") {
		return true
	}
	national, err := data.Files.ReadFile("national/" + filepath.Base(path))
	written := []byte(prose.WithLF(string(national)))
	return err == nil && atomicfs.Sum(path) == sumOf(written) // a user's table may have the same headings
}

// withUnixLineEnds converts line ends to LF, so that a file made from built-in text is the same from any checkout.
func withUnixLineEnds(f atomicfs.File) atomicfs.File {
	return atomicfs.File{Name: f.Name, Write: func(w io.Writer) error {
		var text strings.Builder
		if err := f.Write(&text); err != nil {
			return err
		}
		_, err := io.WriteString(w, prose.WithLF(text.String()))
		return err
	}}
}
