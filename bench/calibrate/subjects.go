package main

import "slices"

// subject is a benchmark in the root of a public repository.
type subject struct {
	clone, bench string
	kind         kind
	// function is the library's, and one of the operations calls it once. Only diff and scale need it.
	function string
	// bystander runs too. A trial of diff has its code differ, at no cost.
	bystander string
}

type kind int

const (
	// serial has one goroutine, which computes.
	serial kind = iota
	// parallel uses RunParallel, and waiting passes its work between goroutines.
	parallel
	waiting
)

func (s subject) String() string { return s.clone + " " + s.bench }

// group is its line in the table.
func (s subject) group() string {
	work, origin := "one goroutine", "held out"
	if s.bench == "" {
		work = s.clone
	} else if s.kind != serial {
		work = "parallel or waiting"
	}
	if slices.Contains(tunedOn, s.clone) {
		origin = "tuned on"
	}
	return work + ", " + origin
}

func each(clone string, k kind, benches ...string) (subjects []subject) {
	for _, bench := range benches {
		subjects = append(subjects, subject{clone: clone, bench: bench, kind: k})
	}
	return subjects
}

// tunedOn were measured while the method was made. Keep the others out of that.
var tunedOn = []string{"btree", "chi", "uuid", "zap", "zerolog"}

// timed are the subjects of compare.
var timed = slices.Concat(
	each("btree", serial, "GetG", "Insert", "DeleteInsertCloneEachTimeG", "AscendRangeG"),
	each("uuid", serial, "Parse", "UUID_String", "New"),
	each("chi", serial, "Mux/route:/hi", "Mux/route:/sharing/z/aBc/twitter", "TreeGet"),
	each("snappy", serial, "WordsEncode1e2", "WordsEncode1e5", "RandomEncode", "WordsDecode1e3"),
	each("xxhash", serial, "Sum64/16B", "Sum64String/4KB", "DigestBytes/100B", "DigestString/10MB"),
	each("fasthttp", serial, "CookieParseFull", "VisitHeaderParams"),
	each("zap", parallel, "NoContext", "ReflectField", "AddCallerAndStacktrace", "10Fields"),
	each("fasthttp", parallel, "URIParsePathQueryString", "RequestHeaderRead"),
	each("fasthttp", waiting, "ClientGetEndToEnd1Inmemory", "ClientGetEndToEnd10Inmemory"),
)

// suites name no benchmark, and so stand for all.
var suites = []subject{{clone: "snappy"}, {clone: "xxhash"}, {clone: "zap"}, {clone: "zerolog"}}

// profiled are the subjects of diff.
var profiled = []subject{
	{"btree", "GetG", serial, "BTreeG.Get", "node.get"},
	{"btree", "InsertG", serial, "BTreeG.ReplaceOrInsert", "node.insert"},
	{"uuid", "UUID_String", serial, "UUID.String", "encodeHex"},
	{"chi", "Mux/route:/hi", serial, "Mux.ServeHTTP", "Mux.routeHTTP"},
	{"snappy", "WordsEncode1e3", serial, "Encode", "MaxEncodedLen"},
	{"snappy", "WordsDecode1e3", serial, "decodedLen", "Decode"},
	{"uuid", "Parse", serial, "Parse", "xtob"},
	{"chi", "TreeGet", serial, "node.FindRoute", "node.findRoute"},
	{"fasthttp", "CookieParseFull", serial, "Cookie.ParseBytes", "Cookie.Reset"},
	{"fasthttp", "URIParsePathQueryString", parallel, "URI.parse", "URI.Parse"},
}

// unthreaded have one goroutine.
var unthreaded = profiled[:5]

// threaded scale well until something is planted in them.
var threaded = []subject{
	{"zap", "NoContext", parallel, "Logger.Info", ""},
	{"zap", "BoolField", parallel, "Logger.Info", ""},
	{"zap", "IntField", parallel, "Logger.Info", ""},
	{"zap", "StringField", parallel, "Logger.Info", ""},
	{"zap", "TimeField", parallel, "Logger.Info", ""},
}
