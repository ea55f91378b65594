package atomicfile

import (
	"os"
	"path/filepath"
	"testing"
)

func TestWriteReplacesAndLeavesNothingElse(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "plan")
	for _, err := range []error{Write(path, []byte("old")), Check(path), Check(path + "2"), Write(path, []byte("new"))} {
		if err != nil {
			t.Fatal(err)
		}
	}
	entries, _ := os.ReadDir(dir)
	if data, _ := os.ReadFile(path); string(data) != "new" || len(entries) != 1 {
		t.Errorf("got %q, and %v", data, entries)
	}
	if Check(dir) == nil || Check(filepath.Join(dir, "absent", "plan")) == nil {
		t.Error("a path that cannot be written passed the check")
	}
}
