package crew

import "unsafe"

// Gap keeps what one worker writes away from what others use. It is a page, as prefetchers read that far ahead.
type Gap [4096]byte

// Private makes a slice that has a Gap on either side.
func Private[T any](length int) []T {
	var element T
	margin := (len(Gap{})-1)/int(unsafe.Sizeof(element)) + 1
	return make([]T, length+2*margin)[margin : margin+length : margin+length]
}
