package watch

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

// Watch hears of each file that any process opens. Close ends it.
type Watch struct {
	mutex  sync.Mutex
	queue  int
	paths  map[int32][]string
	buffer []byte
	opened map[string]bool
	err    error
	closed chan struct{}
}

// Start watches folders, and what is directly in them. A path may also be a file, or a link to either.
func Start(paths []string) (*Watch, error) {
	queue, err := unix.InotifyInit1(unix.IN_CLOEXEC | unix.IN_NONBLOCK)
	if err != nil {
		return nil, fmt.Errorf("inotify: %w (see fs.inotify.max_user_instances)", err)
	}
	w := &Watch{
		queue: queue, paths: map[int32][]string{}, buffer: make([]byte, 64<<10), opened: map[string]bool{}, closed: make(chan struct{}),
	}
	for _, path := range paths {
		id, err := unix.InotifyAddWatch(queue, path, unix.IN_OPEN)
		if err == nil {
			w.paths[int32(id)] = append(w.paths[int32(id)], path)
		} else if !os.IsNotExist(err) {
			return nil, errors.Join(fmt.Errorf("inotify: %w (see fs.inotify.max_user_watches)", err), unix.Close(queue))
		}
	}
	go w.keepUp()
	return w, nil
}

// keepUp reads now and then, as waking for each event would slow a benchmark that opens many files.
func (w *Watch) keepUp() {
	const period = 5 * time.Millisecond
	for {
		select {
		case <-w.closed:
			_ = unix.Close(w.queue) // takes milliseconds, which nothing need wait for
			return
		case <-time.After(period):
			w.mutex.Lock()
			w.drain()
			w.mutex.Unlock()
		}
	}
}

func (w *Watch) drain() {
	for {
		n, err := unix.Read(w.queue, w.buffer)
		if errors.Is(err, unix.EAGAIN) {
			return
		} else if err != nil && !errors.Is(err, unix.EINTR) {
			w.err = err
			return
		}
		for events := w.buffer[:max(0, n)]; len(events) >= unix.SizeofInotifyEvent; {
			word := func(i int) uint32 { return binary.NativeEndian.Uint32(events[4*i:]) }
			name := events[unix.SizeofInotifyEvent:][:word(3)]
			if word(1)&unix.IN_Q_OVERFLOW != 0 {
				w.err = errors.New("files were opened faster than they could be noted")
			} else if word(1)&unix.IN_OPEN != 0 {
				for _, path := range w.paths[int32(word(0))] {
					w.opened[filepath.Join(path, string(bytes.TrimRight(name, "\x00")))] = true
				}
			}
			events = events[unix.SizeofInotifyEvent+len(name):]
		}
	}
}

// Take returns the files and folders that were opened since the last call.
func (w *Watch) Take() (map[string]bool, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.drain()
	opened := w.opened
	w.opened = map[string]bool{}
	return opened, w.err
}

// Close frees the watch.
func (w *Watch) Close() { close(w.closed) }
