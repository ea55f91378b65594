package present

import (
	"fmt"
	"hash/crc32"
	"math"

	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/internal/render/svg"
)

const (
	flameWidth, frameHeight = 1140, 19
	// thinnestFrame, as a share of the whole, keeps the picture small.
	thinnestFrame = 0.001
)

type flame struct {
	picture  *svg.Picture
	root     *profiles.Frame
	unit     string
	byChange bool
}

// flameGraph hangs calls below their callers.
func flameGraph(root *profiles.Frame, unit string, byChange bool) *svg.Picture {
	f := flame{&svg.Picture{Width: flameWidth, Height: frameHeight, Label: "flame graph"}, root, unit, byChange}
	if root.Value > 0 {
		f.draw(root, 0, 0)
	}
	return f.picture
}

func (f flame) draw(frame *profiles.Frame, start, y float64) {
	share, name := frame.Value/f.root.Value, function(frame.Function)
	if share < thinnestFrame {
		return
	}
	tooltip := fmt.Sprintf("%s: %s (%s)", frame.Function, amount(frame.Value, f.unit), percent(share))
	if f.byChange {
		tooltip += ", " + signed(frame.Value-frame.Base, f.unit)
	}
	f.picture.Height = max(f.picture.Height, y+frameHeight)
	f.picture.Group(svg.Set("class", "frame")+svg.Num("data-start", start)+svg.Num("data-share", share)+svg.Set("data-name", name),
		tooltip, func() {
			f.picture.Rect(start*flameWidth, y, share*flameWidth, frameHeight, svg.Fill(f.colour(frame))+svg.Stroke("#fff", 1))
			f.picture.Text(start*flameWidth+3, y+14, svg.Fit(name, share*flameWidth-6, svg.FontSize), "")
		})
	for _, call := range frame.Calls {
		f.draw(call, start, y+frameHeight)
		start += call.Value / f.root.Value
	}
}

func (f flame) colour(frame *profiles.Frame) string {
	if !f.byChange {
		return fmt.Sprintf("hsl(%d, 85%%, 72%%)", 18+crc32.ChecksumIEEE([]byte(frame.Function))%32)
	}
	// The colour is full where a frame has doubled or halved. A thin frame needs more, as it is mostly noise.
	gain := (frame.Value - frame.Base) / max(frame.Value, frame.Base, 0.1*f.root.Value)
	hue, strength := 4, min(1, 2*math.Abs(gain))
	if gain < 0 {
		hue = 210
	}
	return fmt.Sprintf("hsl(%d, %.0f%%, %.0f%%)", hue, 85*strength, 91-26*strength)
}
