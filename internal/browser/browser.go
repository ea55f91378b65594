// Package browser lets tests open a page in Chromium.
package browser

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// NeedTool finds one of a tool's names. Without it the test is skipped or, where CI is set, fails.
func NeedTool(t *testing.T, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is not installed", names[0])
	}
	t.Skipf("%s is not installed", names[0])
	return ""
}

// Check opens an HTML file, and requires that a JavaScript expression is true there, that no script failed, and
// that the page asked for no other file.
func Check(t *testing.T, path, expression string) {
	t.Helper()
	chromium, dir := NeedTool(t, "chromium", "chromium-browser", "google-chrome"), t.TempDir()
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	const watch = `<head><script>let faults = 0; onerror = () => faults++; ` +
		`addEventListener("securitypolicyviolation", () => faults++)</script>`
	probe := fmt.Sprintf(`<script>onload = () => { document.title = "holds: " + (%s) + ", faults: " + faults }</script></body>`, expression)
	probed := filepath.Join(dir, "page.html")
	if err := os.WriteFile(probed,
		[]byte(strings.NewReplacer("<head>", watch, "</body>", probe).Replace(string(page))), 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--user-data-dir=" + filepath.Join(dir, "profile"), "--dump-dom", "file://" + probed,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it will not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, chromium, args...).Output()
	_, title, _ := strings.Cut(string(dom), "<title>")
	if title, _, _ = strings.Cut(title, "</title>"); err != nil || title != "holds: true, faults: 0" {
		t.Errorf("in the browser: %q (%v), for %s", title, err, expression)
	}
}
