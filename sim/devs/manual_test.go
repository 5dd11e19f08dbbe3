package devs_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The manual's Go code is tested by being that of the examples.
func TestManualQuotesTheExamples(t *testing.T) {
	read := func(path string) string {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	squeeze := func(code string) string { return strings.Join(strings.Fields(code), " ") }
	var examples string
	for _, pattern := range []string{"example*_test.go", "../example*_test.go"} {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			examples += squeeze(read(path))
		}
	}
	fences := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(read("../../docs/go-api.md"), -1)
	if len(fences) == 0 {
		t.Fatal("got no Go code in the manual")
	}
	for _, fence := range fences {
		for paragraph := range strings.SplitSeq(fence[1], "\n\n") {
			if !strings.Contains(examples, squeeze(paragraph)) {
				t.Errorf("no example has this code:\n%s", paragraph)
			}
		}
	}
}
