package main

// subject is a benchmark in the root of a public repository, and the library function that one of its operations calls once.
type subject struct {
	clone, bench string
	function     string
	trait        trait
}

type trait int

const (
	plain trait = iota
	parallel
	// stateful marks a function whose second call costs less than its first, as the tree is changed or in the cache.
	stateful
)

func (s subject) String() string { return s.clone + " " + s.bench }

func each(clone, function string, t trait, benches ...string) (subjects []subject) {
	for _, bench := range benches {
		subjects = append(subjects, subject{clone, bench, function, t})
	}
	return subjects
}

// The method was tuned on btree and uuid. The others are held out.
var tuning = map[string]bool{"btree": true, "uuid": true}

var subjects = [][]subject{
	each("btree", "BTreeG.Get", stateful, "GetG", "Get"),
	each("btree", "BTreeG.ReplaceOrInsert", stateful, "Insert", "DeleteInsertCloneEachTimeG"),
	each("btree", "BTreeG.Delete", stateful, "DeleteG"),
	each("btree", "BTreeG.AscendRange", stateful, "AscendRangeG"),
	each("uuid", "Parse", plain, "Parse"),
	each("uuid", "UUID.String", plain, "UUID_String"),
	each("uuid", "New", plain, "New"),
	each("uuid", "NewRandom", parallel, "UUID_New"),
	each("chi", "Mux.ServeHTTP", plain, "Mux/route:/hi", "Mux/route:/hi-post", "Mux/route:/sup/123/and/this", "Mux/route:/sup/123/foo/this"),
	each("chi", "Mux.ServeHTTP", stateful, "Mux/route:/sharing/z/aBc/twitter"),
	each("chi", "node.FindRoute", stateful, "TreeGet"),
	each("snappy", "Encode", plain, "WordsEncode1e2", "WordsEncode1e3", "WordsEncode1e5", "WordsEncode1e6", "RandomEncode"),
	each("snappy", "Decode", plain, "WordsDecode1e3", "WordsDecode1e5"),
	each("zap", "Logger.Info", parallel, "NoContext", "BoolField", "ReflectField", "AddCallerHook", "AddCallerAndStacktrace", "10Fields"),
	each("zap", "Logger.Info", stateful, "100Fields"),
	each("zap", "Logger.Info", parallel, "ErrorField"),
}

// profiled are the subjects of diff and, as they have one goroutine, of scale.
var profiled = []subject{
	{"btree", "GetG", "BTreeG.Get", plain},
	{"btree", "InsertG", "BTreeG.ReplaceOrInsert", plain},
	{"uuid", "UUID_String", "UUID.String", plain},
	{"chi", "Mux/route:/hi", "Mux.ServeHTTP", plain},
	{"snappy", "WordsEncode1e3", "Encode", plain},
}

// threaded scale well until something is planted in them.
var threaded = each("zap", "Logger.Info", parallel, "NoContext", "BoolField", "IntField", "StringField", "TimeField")
