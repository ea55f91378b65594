// Package atomicfile writes files so that a reader sees the old content or the new, never a part.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path, and waits until the data is on the disk.
func Write(path string, data []byte) error { return write(path, data, true) }

// WriteUnsynced is Write without the wait. A power cut can leave the file empty, so it suits what can be made again.
func WriteUnsynced(path string, data []byte) error { return write(path, data, false) }

func write(path string, data []byte, sync bool) error {
	temp, target, err := createBeside(path)
	if err != nil {
		return err
	}
	_, err = temp.Write(data)
	if err == nil && sync {
		err = temp.Sync()
	}
	if err = errors.Join(err, temp.Close()); err == nil {
		err = os.Rename(temp.Name(), target)
	}
	if err != nil {
		_ = os.Remove(temp.Name())
		return cannotWrite(path, err)
	}
	return nil
}

// Check reports whether Write could write to path now, and leaves nothing behind.
func Check(path string) error {
	temp, _, err := createBeside(path)
	if err != nil {
		return err
	}
	return errors.Join(temp.Close(), os.Remove(temp.Name()))
}

// createBeside opens a new file next to the one that path leads to, with that one's permissions.
func createBeside(path string) (temp *os.File, target string, err error) {
	target, mode := path, fs.FileMode(0o666)
	if info, err := os.Stat(path); err == nil {
		if !info.Mode().IsRegular() {
			return nil, "", cannotWrite(path, errors.New("it is a folder or a device, not a file"))
		}
		mode = info.Mode().Perm()
		if target, err = filepath.EvalSymlinks(path); err != nil {
			return nil, "", cannotWrite(path, err)
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, "", cannotWrite(path, err)
	}
	name := filepath.Join(filepath.Dir(target), "."+rand.Text()[:12]+".tmp")
	if temp, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
		return nil, "", cannotWrite(path, err)
	}
	return temp, target, nil
}

func cannotWrite(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
