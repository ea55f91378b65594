// Package textfile is the one place where input files are read and decoded.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxSize is the limit on one input file, in bytes.
const MaxSize = 64 << 20

// ReadBytes reads a file of at most MaxSize bytes. The path "-" is standard input.
func ReadBytes(path string) ([]byte, error) { return readBytes(path, MaxSize) }

func readBytes(path string, limit int64) ([]byte, error) {
	file := os.Stdin
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, named(path, err)
		}
		defer file.Close()
	}
	tooLarge := fmt.Errorf("%s: the file is over the limit of %d MB; remove what is not needed, or split it", path, limit>>20)
	var data bytes.Buffer
	if info, err := file.Stat(); err == nil && info.Size() > limit {
		return nil, tooLarge
	} else if err == nil {
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	if size, err := data.ReadFrom(io.LimitReader(file, limit+1)); err != nil {
		return nil, named(path, err)
	} else if size > limit {
		return nil, tooLarge
	}
	return data.Bytes(), nil
}

func named(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// Read is ReadBytes, then Decode.
func Read(path string) ([]byte, error) { return ReadUpTo(path, MaxSize) }

// ReadUpTo is Read with another limit.
func ReadUpTo(path string, limit int64) ([]byte, error) {
	data, err := readBytes(path, limit)
	if err != nil {
		return nil, err
	}
	text, _ := Decode(data)
	return text, nil
}

// Decode turns UTF-8, UTF-16 or UTF-32 into UTF-8 with LF line ends and no byte-order mark, and names
// the encoding. Bytes in any other encoding stay as they are, and the name is empty.
func Decode(data []byte) (text []byte, name string) {
	wide, name := wideEncoding(data)
	if wide != nil {
		// These decoders replace what is malformed, and never fail.
		data, _ = wide.NewDecoder().Bytes(data)
	} else if utf8.Valid(data) {
		name = "UTF-8"
	}
	// DOS tools end a file with Ctrl-Z, and joined files can hold the mark twice.
	data = bytes.TrimSuffix(data, []byte("\x1a"))
	for mark := []byte("\uFEFF"); bytes.HasPrefix(data, mark); {
		data = data[len(mark):]
	}
	if bytes.IndexByte(data, '\r') >= 0 {
		for _, lineEnd := range []string{"\r\r\n", "\r\n", "\r"} {
			data = bytes.ReplaceAll(data, []byte(lineEnd), []byte("\n"))
		}
	}
	return data, name
}

func wideEncoding(data []byte) (encoding.Encoding, string) {
	// Without a mark, UTF-16 shows in the zero bytes of its digits, separators and Latin letters.
	var zeros [2]int
	sample := data[:min(len(data), 1024)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostlyAt := func(parity int) bool { return zeros[parity] > len(sample)/8 && zeros[parity] > 4*zeros[1-parity] }
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE, 0, 0}):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), "UTF-32"
	case bytes.HasPrefix(data, []byte{0, 0, 0xFE, 0xFF}):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), "UTF-32"
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}), mostlyAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16"
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}), mostlyAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16"
	}
	return nil, ""
}

// Place names the line and column, both from 1, of a byte offset in text.
func Place(text []byte, offset int) string {
	before := text[:max(0, min(offset, len(text)))]
	lineStart := bytes.LastIndexByte(before, '\n') + 1
	return fmt.Sprintf("line %d, column %d", bytes.Count(before, []byte("\n"))+1, utf8.RuneCount(before[lineStart:])+1)
}
