// Package bench holds antfloor's benchmarks: go test -bench . ./bench
//
// Their names carry keys that benchstat can project on, as in BenchmarkPosition/impl=flat/machines=30.
// The impl flat is the highest vector level of this CPU, and flat-avx2 and flat-go are the lower ones.
package bench
