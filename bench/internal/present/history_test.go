package present

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/browser"
)

func TestALongHistoryCanBeFilteredAndHovered(t *testing.T) {
	var h findings.History
	for i := range 500 {
		h.Commits = append(h.Commits, findings.Commit{Hash: fmt.Sprintf("%010d", i), Subject: fmt.Sprint("<b>subject ", i)})
	}
	for b := range 200 {
		series := findings.Series{ID: record.ID{Package: "p", Name: fmt.Sprintf("Bench%03d", b)}, Unit: record.Seconds}
		for i, c := range h.Commits {
			series.Points = append(series.Points, findings.Point{Commit: c.Hash, Value: 1 + float64((i+b)%7)/100})
		}
		h.Results = append(h.Results, series)
	}
	page, err := History(h).HTML()
	path := filepath.Join(t.TempDir(), "history.html")
	if err != nil || len(page) > 4<<20 {
		t.Fatalf("%d bytes, %v", len(page), err)
	}
	if err := os.WriteFile(path, page, 0o600); err != nil {
		t.Fatal(err)
	}
	browser.Check(t, path, `(() => {
		const filter = document.querySelector(".gallery input");
		filter.value = "bench12";
		filter.dispatchEvent(new Event("input"));
		const shown = [...document.querySelectorAll(".gallery figure")].filter(figure => figure.offsetHeight > 0);
		const plot = shown[0].querySelector("svg"), box = plot.getBoundingClientRect();
		plot.dispatchEvent(new MouseEvent("mousemove", {bubbles: true, clientX: box.right - 1, clientY: box.top + 20}));
		return shown.length == 10 && shown[0].textContent.includes("0000000499 <b>subject 499");
	})()`)
}
