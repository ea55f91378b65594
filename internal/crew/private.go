package crew

import "unsafe"

// Gap keeps what one worker writes off the cache lines of others. It spans two, as CPUs fetch them in pairs.
type Gap [128]byte

// Private makes a slice that shares no cache line with any other.
func Private[T any](length int) []T {
	var element T
	margin := (len(Gap{})-1)/int(unsafe.Sizeof(element)) + 1
	return make([]T, length+2*margin)[margin : margin+length : margin+length]
}
