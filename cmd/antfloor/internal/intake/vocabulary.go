package intake

import (
	"regexp"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/solver/layout"
)

// role is what a column is for. Its text is how --column names it.
type role string

const (
	name      role = "name"
	code      role = "code"
	width     role = "width"
	height    role = "height"
	length    role = "length"
	depth     role = "depth"
	size      role = "size"
	x         role = "x"
	y         role = "y"
	rotated   role = "rotated"
	rotate    role = "rotate"
	fixed     role = "fixed"
	movable   role = "movable"
	clearance role = "clearance"
	moveCost  role = "move-cost"
	blocked   role = "blocked"
	kind      role = "kind"
	area      role = "area"
	maxRatio  role = "max-ratio"
	minSide   role = "min-side"
	centreX   role = "centre-x"
	centreY   role = "centre-y"
	access    role = "access"
	copies    role = "copies"
	zone      role = "zone"

	freeFront   role = "free-front"
	freeRight   role = "free-right"
	freeBack    role = "free-back"
	freeLeft    role = "free-left"
	inputX      role = "input-x"
	inputY      role = "input-y"
	inputSide   role = "input-side"
	outputX     role = "output-x"
	outputY     role = "output-y"
	outputSide  role = "output-side"
	accessSides role = "access-sides"

	from      role = "from"
	to        role = "to"
	amount    role = "amount"
	cost      role = "cost"
	period    role = "period"
	batch     role = "batch"
	totalCost role = "total-cost"

	part     role = "part"
	quantity role = "quantity"
	step     role = "step"
	station  role = "machine"
	route    role = "route"

	// other is known to be none of the above.
	other role = "other"
	// ignore is only given with --column, and as often as wanted.
	ignore role = "ignore"
)

var (
	machineRoles = []role{
		name, code, width, height, length, depth, size, area, maxRatio, minSide, centreX, centreY, x, y, rotated, rotate, fixed, movable, clearance, moveCost, blocked, kind, access, copies,
		zone, freeFront, freeRight, freeBack, freeLeft, inputX, inputY, inputSide, outputX, outputY, outputSide, accessSides,
	}
	flowRoles  = []role{from, to, batch, amount, totalCost, cost, period}
	routeRoles = []role{part, batch, quantity, step, station, route, cost}
)

func words(list string) []string { return strings.Split(strings.Join(strings.Fields(list), " "), ", ") }

// phrases has each of some words with each of some others.
func phrases(firsts, seconds string) (all []string) {
	for _, first := range words(firsts) {
		for _, second := range words(seconds) {
			all = append(all, first+" "+second)
		}
	}
	return all
}

var sideWords = [...]string{
	layout.Front: `front, vorne, vorn, avant, delante, frontal`, layout.Right: `right, rechts, droite, derecha`,
	layout.Back: `back, rear, behind, hinten, arriere, detras`, layout.Left: `left, links, gauche, izquierda`,
}

const (
	stripWords   = `clearance, keep free, free, free space, space, service space, service clearance, gap, spacing, margin, abstand, freiraum, degagement, holgura`
	inputWords   = `input, infeed, inlet, entry, drop off, eingang, einlauf, entree, entrada`
	outputWords  = `output, outfeed, outlet, exit, pick up, pickup, ausgang, auslauf, sortie, salida`
	machineWords = `machine, machines, equipment, work center, work centre, workcenter, workcentre, workstation, work station, station, department, dept,
		resource, facility, asset, maschine, anlage, arbeitsplatz, abteilung, betriebsmittel, poste, equipement, maquina, equipo, macchina, maskine, maskin, maszyna`
	amountWords = `amount, trips, moves, loads, flow, volume, quantity, qty, annual quantity, annual volume, annual demand, demand, frequency, count, units, pallets,
		pieces, pcs, menge, jahresmenge, stuckzahl, anzahl, fahrten, transporte, quantite, flux, cantidad, viajes, quantita, quantidade, aantal, antal, mængde, ilosc`
)

// vocabulary has each role's headers as plain spells them, the likeliest first.
var vocabulary = map[role][]string{
	name:      words(`name, machine name, equipment name, ` + machineWords + `, nom, nombre, nome, naam, navn, namn, nazwa, bezeichnung, designation, label, item, description`),
	code:      words(`id, code, machine id, machine code, machine no, asset id, asset no, tag, no, nr, number, nummer`),
	width:     words(`width, w, wide, size x, x size, dx, breite, b, largeur, ancho, anchura, larghezza, largura, breedte, bredde, bredd, szerokosc`),
	height:    words(`height, h, size y, y size, dy, hohe, hoehe, hauteur, alto, altura, altezza, hoogte, højde, hojd, wysokosc`),
	length:    words(`length, l, len, long, lange, laenge, longueur, largo, longitud, lunghezza, comprimento, lengte, længde, langd, długosc`),
	depth:     words(`depth, d, deep, tiefe, t, profondeur, profundidad, fondo, profondita, diepte, dybde, djup, głebokosc`),
	size:      words(`size, footprint, dimensions, w x h, wxh, l x w, lxw, w x d, l x w x h, lxwxh, l x b x h, w x d x h, dimension, abmessungen, masse, maße`),
	x:         words(`x, x position, position x, pos x, x pos, current x, at x, x coordinate, x koordinate`),
	y:         words(`y, y position, position y, pos y, y pos, current y, at y, y coordinate, y koordinate`),
	rotated:   words(`rotated, is rotated, turned, rotation, angle, orientation, gedreht, drehung`),
	rotate:    words(`rotate, may rotate, can rotate, rotatable, rotation allowed, allow rotation, drehbar`),
	fixed:     words(`fixed, is fixed, locked, pinned, immovable, fest, fix, fixiert, fixe, fijo, fisso, vast`),
	movable:   words(`movable, moveable, can move, may move, verschiebbar, beweglich`),
	clearance: words(`clearance, gap, spacing, safety distance, margin, abstand, sicherheitsabstand, degagement, holgura`),
	moveCost:  words(`move cost, moving cost, movecost, cost to move, relocation cost, rearrangement cost, umzugskosten, umstellkosten, cout de deplacement`),
	blocked:   words(`blocked, blocked area, obstacle, gesperrt, sperrflache`),
	kind:      words(`kind, type, typ, art`),
	area:      words(`area, min area, minimum area, space, surface, flache, flaeche, flachenbedarf, superficie, oppervlakte, areal, yta, powierzchnia`),
	maxRatio:  words(`max ratio, max aspect ratio, maximum aspect ratio, aspect ratio, aspect, ratio, seitenverhaltnis`),
	minSide:   words(`min side, minimum side, least side, min side length, minimum side length`),
	centreX:   words(`centre x, center x, centroid x, mid x, mitte x, mittelpunkt x, centro x, cx, xc`),
	centreY:   words(`centre y, center y, centroid y, mid y, mitte y, mittelpunkt y, centro y, cy, yc`),
	access:    words(`access, needs access, aisle access, zugang`),
	copies:    words(`qty, quantity, count, copies, units, number of machines, no of machines, number of units, machine count, anzahl, stuck, menge, quantite, cantidad, quantita, quantidade, aantal, antal, ilosc`),
	zone:      words(`zone, bay, zona, strefa`),

	freeFront:   append(phrases(stripWords, sideWords[layout.Front]), phrases(stripWords, `bottom`)...),
	freeRight:   phrases(stripWords, sideWords[layout.Right]),
	freeBack:    append(phrases(stripWords, sideWords[layout.Back]), phrases(stripWords, `top`)...),
	freeLeft:    phrases(stripWords, sideWords[layout.Left]),
	inputX:      phrases(inputWords, `x`),
	inputY:      phrases(inputWords, `y`),
	inputSide:   append(phrases(inputWords, `side, seite`), words(inputWords)...),
	outputX:     phrases(outputWords, `x`),
	outputY:     phrases(outputWords, `y`),
	outputSide:  append(phrases(outputWords, `side, seite`), words(outputWords)...),
	accessSides: words(`access sides, access side, access from, aisle side, aisle sides, loading side, zugangsseite`),

	from:      words(`from, source, origin, from machine, src, sender, von, quelle, de, depuis, origine, desde, origen, da, van, fra, fran, od`),
	to:        words(`to, target, destination, to machine, dest, dst, sink, receiver, nach, ziel, senke, vers, a, hacia, hasta, destino, para, naar, til, till, do`),
	amount:    words(amountWords + `, weight, value, intensity`),
	cost:      words(`cost, unit cost, cost per unit, handling cost, cost factor, rate, kosten, cout, coste, costo`),
	totalCost: words(`total cost, total costs, total handling cost, annual cost, extended cost, gesamtkosten, kosten gesamt, cout total, coste total, costo total, costo totale`),
	batch:     words(`batch, batch size, lot size, transfer batch, transfer batch size, load size, unit load, unit load size, container size, container capacity, losgroße, losgrosse, taille de lot, tamano de lote`),
	period:    words(`period, year, quarter, month, periode, jahr`),

	part:     words(`part, part no, part number, part name, product, item, article, sku, job, teil, produkt, artikel, produit, piece, producto, pieza`),
	quantity: words(amountWords),
	step:     words(`step, operation, op, op no, operation no, operation number, seq, sequence, order, arbeitsgang, vorgang, schritt, etape, operacion`),
	station:  words(machineWords),
	route:    words(`route, routing, sequence, path, process, steps, operations, arbeitsplan, arbeitsfolge, ablauf, gamme, ruta`),

	other: words(`area, weight, mass, power, year, built, price, cost, value, quantity, qty, count, notes, note, comment, comments, remarks, distance, time, minutes, hours, headcount, staff, entfernung, distancia,
		flache, gewicht, leistung, baujahr, bemerkung, surface, poids`),
}

var (
	totalWords   = words(`total, totals, sum, grand total, subtotal, summe, gesamt, insgesamt, somme, totale, totaal, suma, i alt, σ`)
	yesWords     = words(`yes, y, true, t, 1, x, ✓, ✔, ja, j, wahr, oui, vrai, si, sim, tak, fixed, blocked`)
	noWords      = words(`no, n, false, f, 0, -, –, nein, falsch, non, faux, nee, nej, nao, nie`)
	carrierWords = words(`trips, moves, loads, pallets, fahrten, transporte, viajes`)
	blockedWords = words(`blocked, blocked area, obstacle, gesperrt`)
)

var (
	// A header may add these to a role's words, and still mean the same.
	fillers = words(`machine, equipment, workstation, station, department, dept, facility, overall, footprint, floor, required, req, needed, current, present,
		existing, position, coordinate, coord, daily, weekly, monthly, yearly, annual, production, of, the`)
	// "Units per load" is a batch, where "units per year" is an amount.
	perLoad = regexp.MustCompile(`\b(units?|parts?|pieces?|pcs|items?|qty|quantity|stuck|menge) ?(/|per|pro|je) ?(load|trip|pallet|container|batch|move|box|bin|cart|palette|behalter|fahrt)`)
)

func isYesOrNo(cell string) bool {
	return slices.Contains(yesWords, fold(cell)) || slices.Contains(noWords, fold(cell))
}
