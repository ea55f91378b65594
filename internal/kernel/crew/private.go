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

// PrivateRows makes slices of one length that lie together, with a Gap on either side of them all.
func PrivateRows[T any](rows, length int) [][]T {
	all, sliced := Private[T](rows*length), make([][]T, rows)
	for i := range sliced {
		sliced[i] = all[i*length:][:length:length]
	}
	return sliced
}
