package tomlfile

import (
	"os"
	"sync"
)

// piped remembers the content of each path that can be read only once, such as a pipe. A command reads a study
// twice: first to protect the files that it names from being overwritten, and then to run it.
var piped = struct {
	sync.Mutex
	content map[string][]byte
}{content: map[string][]byte{}}

// readFile is os.ReadFile, except that a pipe gives the same content every time.
func readFile(path string) ([]byte, error) {
	piped.Lock()
	defer piped.Unlock()
	if content, isKnown := piped.content[path]; isKnown {
		return content, nil
	}
	info, statErr := os.Stat(path)
	content, err := os.ReadFile(path)
	if err == nil && statErr == nil && !info.Mode().IsRegular() {
		piped.content[path] = content
	}
	return content, err
}
