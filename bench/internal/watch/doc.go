// Package watch asks the kernel which files are opened. So it also sees links, child processes and C.
package watch
