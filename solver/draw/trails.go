package draw

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/render/svg"
	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/layout"
)

// In pixels.
const (
	panelSide, panelGap, stripGap = 150, 8, 28
	trailsHeader, stripHeader     = 112, 36
	widestSheet                   = 1600
)

// Trails draws each machine's trail over the floor, with a panel for each snapshot, dark for high.
func Trails(w io.Writer, p *layout.Problem, result *solver.Result) error {
	if len(result.Trails) == 0 {
		return errors.New("the colony has no trail to draw: it ended before its first iteration, or every machine is fixed")
	}
	sorted := slices.SortedStableFunc(slices.Values(result.Trails), func(a, b solver.Trail) int {
		return cmp.Or(a.Period-b.Period, a.Machine-b.Machine)
	})
	panels := 1
	for panels < len(sorted) && sorted[panels].Iteration > sorted[panels-1].Iteration {
		panels++
	}
	scale := panelSide / max(p.Floor.Width, p.Floor.Height)
	width, height := max(12, p.Floor.Width*scale), max(12, p.Floor.Height*scale)
	pitch, strips := max(width, 90)+panelGap, len(sorted)/panels
	stripWidth := float64(panels)*pitch + stripGap
	across := max(1, min(int(widestSheet/stripWidth), int(math.Ceil(float64(strips)/4))))
	picture := &svg.Picture{
		Label: "pheromone trails", Width: max(leastWidth, margin+float64(across)*stripWidth),
		Height: trailsHeader + math.Ceil(float64(strips)/float64(across))*(height+stripHeader+panelGap) + margin,
	}
	trailsLegend(picture, p)
	for i, trail := range sorted {
		strip, panel := i/panels, i%panels
		x := margin + float64(strip%across)*stripWidth + float64(panel)*pitch
		y := trailsHeader + float64(strip/across)*(height+stripHeader+panelGap) + stripHeader
		if title := p.Machines[trail.Machine].Name; panel == 0 {
			if len(p.Periods) > 1 {
				title += fmt.Sprint(", period ", trail.Period+1)
			}
			picture.Text(x, y-20, svg.Fit(title, stripWidth-stripGap, svg.FontSize), svg.Bold)
		}
		picture.Text(x, y-5, fmt.Sprint("iteration ", trail.Iteration), svg.Fill(svg.Grey))
		if err := trailPanel(picture, trail, x, y, width, height); err != nil {
			return err
		}
	}
	_, err := io.WriteString(w, picture.String())
	return err
}

func shade(share float64) uint8 { return uint8(math.Round(255 * (1 - share))) }

func trailsLegend(picture *svg.Picture, p *layout.Problem) {
	const steps, stepWidth, top = 20, 12, 74
	picture.Text(margin, 26, svg.Fit("Pheromone trails of "+cmp.Or(p.Name, "the floor"), leastWidth, 15), svg.Bold+svg.Num("font-size", 15))
	picture.Text(margin, 46, "Each panel is the whole floor. Dark is where the ants have learnt to put that machine.", svg.Fill(svg.Grey))
	picture.Text(margin, 62, "A lower U, such as a twentieth of the cost, narrows broad patches to spots.", svg.Fill(svg.Grey))
	for i := range steps {
		grey := shade((float64(i) + 0.5) / steps)
		picture.Rect(margin+float64(i)*stepWidth, top, stepWidth, 14, svg.Fill(fmt.Sprintf("#%02x%02x%02x", grey, grey, grey)))
	}
	picture.Rect(margin, top, steps*stepWidth, 14, svg.Unfilled+svg.Stroke(svg.Grey, 1))
	picture.Text(margin, top+28, "0", "")
	picture.Text(margin+steps*stepWidth/2, top+28, "τ0 / 2", svg.Centred)
	picture.Text(margin+steps*stepWidth, top+28, "τ0", svg.AtEnd)
	picture.Text(margin+steps*stepWidth+12, top+12, "trail, on one scale for all panels", "")
}

func trailPanel(picture *svg.Picture, trail solver.Trail, x, y, width, height float64) error {
	pixels := image.NewGray(image.Rect(0, 0, len(trail.Rows[0]), len(trail.Rows)))
	for row, cells := range trail.Rows {
		for col, share := range cells {
			pixels.Pix[pixels.PixOffset(col, len(trail.Rows)-1-row)] = shade(float64(share))
		}
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, pixels); err != nil {
		return err
	}
	picture.Element("image",
		svg.Num("x", x)+svg.Num("y", y)+svg.Num("width", width)+svg.Num("height", height)+svg.Set("preserveAspectRatio", "none")+
			svg.Set("style", "image-rendering:pixelated")+svg.Set("href",
			"data:image/png;base64,"+base64.StdEncoding.EncodeToString(encoded.Bytes())), nil)
	picture.Rect(x, y, width, height, svg.Unfilled+svg.Stroke(svg.Grey, 1))
	return nil
}
