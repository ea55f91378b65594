package draw

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver/layout"
)

// drawing is in the dialect of 2000, the oldest that states its unit. Each object has a handle, and names its owner's.
type drawing struct {
	layers, entities    bytes.Buffer
	layerCount, handles int
}

// The handles of what every drawing has.
const (
	layerTable = iota + 1
	modelSpace
	paperSpace
	rootDictionary
	groups
	plotStyles
	normalStyle
	firstFreeHandle
)

var insertionUnits = map[string]int{"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6, "yd": 10, "dm": 14}

func (d *drawing) handle() int {
	d.handles++
	return firstFreeHandle + d.handles
}

func head(kind string, handle, owner int) string {
	return fmt.Sprintf("0\n%s\n5\n%X\n330\n%X\n", kind, handle, owner)
}

func record(kind, class, name string, handle, table int) string {
	return head(kind, handle, table) + fmt.Sprintf("100\nAcDbSymbolTableRecord\n100\nAcDb%sTableRecord\n2\n%s\n", class, name)
}

func table(kind string, handle, count int, records string) string {
	return fmt.Sprintf("0\nTABLE\n2\n%s\n5\n%X\n330\n0\n100\nAcDbSymbolTable\n70\n%d\n%s0\nENDTAB\n", kind, handle, count, records)
}

func (d *drawing) tables() (text string) {
	const solid, plainText = "70\n0\n3\n\n72\n65\n73\n0\n40\n0\n", "70\n0\n40\n0\n41\n1\n50\n0\n71\n0\n42\n2.5\n3\ntxt\n4\n\n"
	add := func(kind, class, fields string, names ...string) {
		handle, records := d.handle(), map[string]string{"DIMSTYLE": "100\nAcDbDimStyleTable\n"}[kind]
		for _, name := range names {
			records += record(kind, class, name, d.handle(), handle) + fields
		}
		text += table(kind, handle, len(names), records)
	}
	add("VPORT", "", "")
	add("LTYPE", "Linetype", solid, "ByBlock", "ByLayer", "Continuous")
	text += table("LAYER", layerTable, d.layerCount, d.layers.String())
	add("STYLE", "TextStyle", plainText, "Standard")
	add("VIEW", "", "")
	add("UCS", "", "")
	add("APPID", "RegApp", "70\n0\n", "ACAD")
	add("DIMSTYLE", "", "")
	blocks := d.handle()
	return text + table("BLOCK_RECORD", blocks, 2,
		record("BLOCK_RECORD", "Block", "*Model_Space", modelSpace, blocks)+
			record("BLOCK_RECORD", "Block", "*Paper_Space", paperSpace, blocks))
}

func (d *drawing) block(name string, owner int) string {
	const onLayerZero = "100\nAcDbEntity\n8\n0\n"
	return head("BLOCK", d.handle(), owner) + onLayerZero +
		fmt.Sprintf("100\nAcDbBlockBegin\n2\n%s\n70\n0\n%s3\n%[1]s\n1\n\n", name, point(0, 0, 0)) +
		head("ENDBLK", d.handle(), owner) + onLayerZero + "100\nAcDbBlockEnd\n"
}

func (d *drawing) write(w io.Writer, p *layout.Problem) error {
	const dictionary = "100\nAcDbDictionary\n281\n1\n"
	tables, blocks := d.tables(), d.block("*Model_Space", modelSpace)+d.block("*Paper_Space", paperSpace)
	objects := head("DICTIONARY", rootDictionary, 0) + dictionary +
		fmt.Sprintf("3\nACAD_GROUP\n350\n%X\n3\nACAD_PLOTSTYLENAME\n350\n%X\n", groups, plotStyles) +
		head("DICTIONARY", groups, rootDictionary) + dictionary +
		head("ACDBDICTIONARYWDFLT", plotStyles,
			rootDictionary) + dictionary + fmt.Sprintf("3\nNormal\n350\n%X\n100\nAcDbDictionaryWithDefault\n340\n%[1]X\n", normalStyle) +
		head("ACDBPLACEHOLDER", normalStyle, plotStyles)
	header := fmt.Sprintf(
		"9\n$ACADVER\n1\nAC1015\n9\n$DWGCODEPAGE\n3\nANSI_1252\n9\n$HANDSEED\n5\n%X\n9\n$INSUNITS\n70\n%d\n9\n$EXTMIN\n%s9\n$EXTMAX\n%s",
		d.handle(), insertionUnits[p.Unit], point(0, 0, 0), point(0, p.Floor.Width, p.Floor.Height))
	var out bytes.Buffer
	for _, section := range [][2]string{
		{"HEADER", header}, {"CLASSES", ""}, {"TABLES", tables},
		{"BLOCKS", blocks}, {"ENTITIES", d.entities.String()}, {"OBJECTS", objects},
	} {
		fmt.Fprintf(&out, "0\nSECTION\n2\n%s\n%s0\nENDSEC\n", section[0], section[1])
	}
	_, err := fmt.Fprintf(w, "%s0\nEOF\n", out.Bytes())
	return err
}

func (d *drawing) layer(name string, colour int) string {
	fmt.Fprintf(&d.layers, "%s70\n0\n62\n%d\n6\nContinuous\n390\n%X\n",
		record("LAYER", "Layer", name, d.handle(), layerTable), colour, normalStyle)
	d.layerCount++
	return name
}

// entity returns its handle.
func (d *drawing) entity(kind, layer string, owner int, fields string) int {
	handle := d.handle()
	fmt.Fprintf(&d.entities, "%s100\nAcDbEntity\n8\n%s\n%s", head(kind, handle, owner), layer, fields)
	return handle
}

// point is an entity's first or second point.
func point(number int, x, y float64) string {
	return fmt.Sprintf("%d\n%s\n%d\n%s\n%d\n0\n", 10+number, display.Plain(x), 20+number, display.Plain(y), 30+number)
}

func (d *drawing) circle(layer string, centre layout.Point, radius float64) {
	d.entity("CIRCLE", layer, modelSpace, "100\nAcDbCircle\n"+point(0, centre.X, centre.Y)+"40\n"+display.Plain(radius)+"\n")
}

func (d *drawing) line(layer string, from, to layout.Point) {
	d.entity("LINE", layer, modelSpace, "100\nAcDbLine\n"+point(0, from.X, from.Y)+point(1, to.X, to.Y))
}

func (d *drawing) outline(layer string, r layout.Rect) {
	line := d.entity("POLYLINE", layer, modelSpace, "100\nAcDb2dPolyline\n66\n1\n"+point(0, 0, 0)+"70\n1\n")
	for _, corner := range [][2]float64{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
		d.entity("VERTEX", layer, line,
			"100\nAcDbVertex\n100\nAcDb2dVertex\n"+point(0, r.X+corner[0]*r.Width, r.Y+corner[1]*r.Height)+"70\n0\n")
	}
	d.entity("SEQEND", layer, line, "")
}

// dxfText spells out what is not ASCII, and what would start one of the format's own codes.
func dxfText(text string) string {
	const longest = 2000
	var out strings.Builder
	units := utf16.Encode([]rune(display.Printable(text)))
	for i, unit := range units {
		switch {
		case out.Len() > longest:
		case unit > unicode.MaxASCII || unit == '\\' || unit == '^' ||
			unit == '%' && i+1 < len(units) && (units[i+1] == '%' || units[i+1] == '<'):
			fmt.Fprintf(&out, `\U+%04X`, unit)
		default:
			out.WriteByte(byte(unit))
		}
	}
	return out.String()
}
