package intake

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/antfloor/antfloor/solver/layout"
)

// role is what a column is for.
type role = *purpose

type purpose struct {
	// flag is how --column names it. headers has its usual ones as plain spells them, the likeliest first.
	flag    string
	headers []string

	once sync.Once
	keys []string
}

func newRole(flag, headers string) role { return &purpose{flag: flag, headers: words(headers)} }

func (r *purpose) String() string { return r.flag }

// headerKeys is worked out on first use, as most runs read no table.
func (r *purpose) headerKeys() []string {
	r.once.Do(func() {
		for _, header := range r.headers {
			r.keys = append(r.keys, keyOf(tokens(header)))
		}
	})
	return r.keys
}

var (
	machineRoles = []role{
		name, code, width, height, length, depth, size, area, maxRatio, minSide, centreX, centreY, x, y, rotated, rotate, fixed, movable,
		clearance, moveCost, blocked, kind, access, copies, zone,
		freeFront, freeRight, freeBack, freeLeft, inputX, inputY, inputSide, outputX, outputY, outputSide, accessSides,
	}
	sideRoles = []role{width, length, depth, height}
	sizeRoles = []role{width, length, depth, height, size, area}
	// The least corner's x and y, and those of the one across from it.
	cornerRoles = []role{corner("x", leastWords), corner("y", leastWords), corner("x", mostWords), corner("y", mostWords)}
	// These can head a column or a row beside a chart.
	besideRoles = []role{code, width, length, depth, height, size, area, maxRatio, minSide, fixed, other}
	flowRoles   = []role{from, to, part, batch, amount, totalCost, cost, period, closeness, step, station, route}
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

// numbered has each of some words, alone and before a word such as ID.
func numbered(list string) []string {
	return append(words(list), phrases(list, `id, no, nr, number, num, code`)...)
}

func corner(axis, ends string) role {
	headers := phrases(axis, ends)
	for _, end := range words(ends) {
		headers = append(headers, axis+end)
	}
	return &purpose{flag: axis, headers: headers}
}

var sideWords = [...]string{
	layout.Front: `front, vorne, vorn, avant, delante, frontal`, layout.Right: `right, rechts, droite, derecha`,
	layout.Back: `back, rear, behind, hinten, arriere, detras`, layout.Left: `left, links, gauche, izquierda`,
}

const (
	stripWords = `clearance, clear, keep free, free, free space, space, service space, service clearance, gap, spacing, margin,
		abstand, freiraum, degagement, holgura`
	inputWords   = `input, infeed, inlet, entry, drop off, eingang, einlauf, entree, entrada`
	outputWords  = `output, outfeed, outlet, exit, pick up, pickup, ausgang, auslauf, sortie, salida`
	machineWords = `machine, machines, equipment, work center, work centre, workcenter, workcentre, workstation, work station,
		station, department, dept, resource, facility, asset, maschine, anlage, arbeitsplatz, abteilung, betriebsmittel, poste,
		equipement, maquina, equipo, macchina, maskine, maskin, maszyna`
	leastWords, mostWords = `1, min, start`, `2, max, end`
	// These are amounts of a link, but not quantities of a part.
	linkWords   = `weight, value, intensity`
	weightWords = `priority, importance, preference, level, strength, score, rank`
	amountWords = `amount, trips, moves, loads, flow, volume, quantity, qty, annual quantity, annual volume, annual demand,
		demand, frequency, count, units, pallets, pieces, pcs, menge, jahresmenge, stuckzahl, anzahl, fahrten, transporte,
		quantite, flux, cantidad, viajes, viagens, quantita, quantidade, aantal, antal, mængde, ilosc`
)

var (
	name = newRole("name", `name, machine name, equipment name, `+machineWords+`, nom, nombre, nome, naam, navn,
		namn, nazwa, bezeichnung, designation, label, item, description`)
	code  = newRole("code", `id, code, machine id, machine code, machine no, asset id, asset no, tag, no, nr, number, nummer`)
	width = newRole("width", `width, w, wide, breadth, size x, dim x, dimension x, length x, dim 1, side 1, dx, breite, b,
		largeur, ancho, anchura, larghezza, largura, breedte, bredde, bredd, szerokosc, genislik, lebar, ширина, 宽, 宽度, 寬度, 幅, 가로`)
	height = newRole("height", `height, h, size y, dim y, dimension y, length y, dim 2, side 2, dy, hohe, hoehe, hauteur, alto,
		altura, altezza, hoogte, højde, hojd, wysokosc`)
	length = newRole("length", `length, l, len, long, lange, laenge, longueur, largo, longitud, lunghezza, comprimento, lengte,
		længde, langd, długosc, uzunluk, panjang, длина, 长, 长度, 長度, 長さ, 세로`)
	depth = newRole("depth", `depth, d, deep, tiefe, t, profondeur, profundidad, fondo, profondita, diepte, dybde, djup,
		głebokosc, 奥行`)
	size = newRole("size", `size, footprint, dimensions, w x h, wxh, l x w, lxw, w x d, l x b, lxb, l x w x h, lxwxh,
		l x b x h, w x d x h, dimension, abmessungen, masse, maße`)
	x         = newRole("x", `x, x position, position x, pos x, x pos, current x, at x, x coordinate, x koordinate`)
	y         = newRole("y", `y, y position, position y, pos y, y pos, current y, at y, y coordinate, y koordinate`)
	rotated   = newRole("rotated", `rotated, is rotated, turned, rotation, angle, orientation, gedreht, drehung`)
	rotate    = newRole("rotate", `rotate, may rotate, can rotate, rotatable, rotation allowed, allow rotation, drehbar`)
	fixed     = newRole("fixed", `fixed, is fixed, locked, pinned, immovable, fest, fix, fixiert, fixe, fijo, fisso, vast`)
	movable   = newRole("movable", `movable, moveable, can move, may move, verschiebbar, beweglich`)
	clearance = newRole("clearance", `clearance, gap, spacing, safety distance, margin, abstand, sicherheitsabstand,
		degagement, holgura`)
	moveCost = newRole("move-cost", `move cost, moving cost, movecost, cost to move, relocation cost, rearrangement cost,
		umzugskosten, umstellkosten, cout de deplacement`)
	blocked = newRole("blocked", `blocked, blocked area, obstacle, gesperrt, sperrflache`)
	kind    = newRole("kind", `kind, type, typ, art`)
	area    = newRole("area", `area, areas, min area, minimum area, space, surface, flache, flaeche, flachenbedarf, superficie,
		oppervlakte, areal, yta, powierzchnia, alan, luas, площадь, 面积, 面積, 면적`)
	maxRatio = newRole("max-ratio", `max ratio, max aspect ratio, maximum aspect ratio, aspect ratio, aspect ratio ub, aspect,
		ratio, seitenverhaltnis`)
	minSide = newRole("min-side", `min side, minimum side, least side, min side length, minimum side length, min width,
		minimum width`)
	centreX = newRole("centre-x", `centre x, center x, centroid x, mid x, mitte x, mittelpunkt x, centro x, cx, xc`)
	centreY = newRole("centre-y", `centre y, center y, centroid y, mid y, mitte y, mittelpunkt y, centro y, cy, yc`)
	access  = newRole("access", `access, needs access, aisle access, zugang`)
	copies  = newRole("copies", `qty, quantity, count, copies, units, number of machines, no of machines, number of units,
		machine count, room count, space count, num machines, machines required, no of m c, anzahl, stuck, menge, quantite,
		cantidad, quantita, quantidade, aantal, antal, ilosc`)
	zone = newRole("zone", `zone, bay, zona, strefa`)

	freeFront = &purpose{
		flag: "free-front", headers: append(phrases(stripWords, sideWords[layout.Front]), phrases(stripWords, `bottom`)...),
	}
	freeRight   = &purpose{flag: "free-right", headers: phrases(stripWords, sideWords[layout.Right])}
	freeBack    = &purpose{flag: "free-back", headers: append(phrases(stripWords, sideWords[layout.Back]), phrases(stripWords, `top`)...)}
	freeLeft    = &purpose{flag: "free-left", headers: phrases(stripWords, sideWords[layout.Left])}
	inputX      = &purpose{flag: "input-x", headers: phrases(inputWords, `x`)}
	inputY      = &purpose{flag: "input-y", headers: phrases(inputWords, `y`)}
	inputSide   = &purpose{flag: "input-side", headers: append(phrases(inputWords, `side, seite`), words(inputWords)...)}
	outputX     = &purpose{flag: "output-x", headers: phrases(outputWords, `x`)}
	outputY     = &purpose{flag: "output-y", headers: phrases(outputWords, `y`)}
	outputSide  = &purpose{flag: "output-side", headers: append(phrases(outputWords, `side, seite`), words(outputWords)...)}
	accessSides = newRole("access-sides", `access sides, access side, access from, aisle side, aisle sides, loading side,
		zugangsseite`)

	from = newRole("from", `from, source, origin, from machine, src, sender, von, quelle, de, depuis, origine, desde, origen,
		da, van, fra, fran, od, previous, predecessor, predecessors`)
	to = newRole("to", `to, target, destination, to machine, dest, dst, sink, receiver, nach, ziel, senke, vers, a, hacia,
		hasta, destino, para, naar, til, till, do, next, successor, successors`)
	amount    = newRole("amount", amountWords+`, `+linkWords+`, daily production, weekly production, annual production`)
	closeness = newRole("closeness", `closeness, rating, closeness rating, relationship, relation, rel, adjacency, proximity`)
	cost      = newRole("cost", `cost, unit cost, cost per unit, handling cost, cost factor, rate, kosten, cout, coste, costo, custo`)
	totalCost = newRole("total-cost", `total cost, total costs, total handling cost, annual cost, extended cost, cost per year,
		cost per month, cost per week, cost per day, gesamtkosten, kosten gesamt, cout total, coste total, costo total,
		costo totale`)
	batch = newRole("batch", `batch, batch size, lot size, transfer batch, transfer batch size, load size, unit load,
		unit load size, transfer lot, container size, container capacity, losgroße, losgrosse, taille de lot, tamano de lote`)
	period = newRole("period", `period, year, quarter, month, periode, jahr`)

	part = &purpose{flag: "part", headers: append(numbered(`part, product, item, article, sku, job, case, model, teil, produkt,
		artikel, produit, piece, producto, pieza`), "part name", "product name")}
	step = &purpose{flag: "step", headers: append(numbered(`step, operation, op, seq, sequence, operation sequence, op seq,
		arbeitsgang, vorgang, schritt, etape, operacion`), "order")}
	order   = &purpose{flag: "order", headers: numbered(`order, work order, production order, wo, auftrag`)}
	station = &purpose{flag: "machine", headers: numbered(machineWords)}
	route   = newRole("route", `route, routing, sequence, path, process, steps, operations, arbeitsplan, arbeitsfolge, ablauf,
		gamme, ruta`)

	// other is known to be none of the above, and ignore is only given with --column, as often as wanted.
	other = newRole("other", `area, weight, mass, power, year, built, price, cost, value, quantity, qty, count, notes, note,
		comment, comments, remarks, distance, time, seconds, minutes, hours, date, due, duration, dauer, cycle, headcount, staff,
		operators, speed, entfernung, distancia, flache, gewicht, leistung, baujahr, bemerkung, surface, poids`)
	ignore = &purpose{flag: "ignore"}
)

var (
	totalWords = words(`total, totals, average, mean, sum, grand total, subtotal, summe, gesamt, insgesamt, somme, totale,
		totaal, suma, i alt, σ`)
	yesWords     = words(`yes, y, true, t, 1, x, ✓, ✔, ja, j, wahr, oui, vrai, si, sim, tak, fixed, blocked`)
	noWords      = words(`no, n, false, f, 0, -, –, nein, falsch, non, faux, nee, nej, nao, nie`)
	carrierWords = words(`trips, moves, loads, pallets, fahrten, transporte, viajes`)
	floorWords   = words(`floor, facility, building, hall, halle, plant, site`)
	noneWords    = words(`start, end, -1, none, n/a, na, null, nan`)
	// These can name a department too, so they end no route.
	endWords      = words(`finish, done, exit`)
	wordAmounts   = map[string]float64{"yes": 1, "true": 1, "no": 0, "false": 0, "nan": 0, "n/a": 0}
	viaWords      = words(`via, through, uber, intermediate`)
	apartWords    = words(`avoid, away, apart, far, separate, not`)
	diagonalWords = words(`inf, infinity, ∞, nan, n/a, false, *, \`)
	blockedWords  = words(`blocked, blocked area, obstacle, gesperrt`)
)

var (
	// A header may add these to a role's words, and still mean the same.
	fillers = words(`machine, equipment, workstation, station, department, dept, facility, overall, footprint, floor, required,
		req, needed, current, present, existing, position, coordinate, coord, daily, weekly, monthly, yearly, annual, production,
		of, the`)
	// Beside a role's word, these make a header mean something else, as in "area code" and "flow time".
	otherThings = words(
		`id, no, nr, code, type, name, x, y, width, length, height, cost, price, ratio, time, distance, clearance, aisle, door,
		buffer, queue`)
	// "Cost per move" is for one of the amounts, where "cost per year" is for all.
	unitCost = regexp.MustCompile(`cost ?(/|per|\(.*/) ?(unit|move|trip|load|pallet|f(oo)?t|m\b)|\b(unit|handling) cost`)
	// "Units per load" is a batch, where "units per year" is an amount.
	perLoad = regexp.MustCompile(`\b(units?|parts?|pieces?|pcs|items?|qty|quantity|stuck|menge) ?(/|per|pro|je) ?` +
		`(load|trip|pallet|container|batch|move|box|bin|cart|palette|behalter|fahrt)|` +
		`(cart|trolley|pallet|bin|agv|vehicle|forklift) capacity`)
)

func isYesOrNo(cell string) bool {
	return slices.Contains(yesWords, fold(cell)) || slices.Contains(noWords, fold(cell))
}
