package textfile

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
)

// codePage is a legacy encoding, and the letters beyond ASCII that text in it mostly has.
type codePage struct {
	name    string
	letters string
	scripts []*unicode.RangeTable
}

const western = "àáâãäåæçèéêëìíîïñòóôõöøùúûüÿßœ"

// Where two fit equally, the earlier wins.
var codePages = []codePage{
	{name: "windows-1252", letters: western},
	{name: "windows-1250", letters: "áäâăąčćçďđéěëęíîĺľłňńóôöőŕřšśşťţúůüűýžźżß"},
	{name: "cp850", letters: western},
	{name: "macintosh", letters: western},
	{name: "windows-1254", letters: "çğıöşüâ"},
	{name: "windows-1251", scripts: []*unicode.RangeTable{unicode.Cyrillic}},
	{name: "shift_jis", scripts: []*unicode.RangeTable{unicode.Han, unicode.Hiragana, unicode.Katakana}},
	{name: "euc-kr", scripts: []*unicode.RangeTable{unicode.Hangul}},
	{name: "gbk", scripts: []*unicode.RangeTable{unicode.Han}},
}

func findEncoding(name string) (encoding.Encoding, error) {
	if found, err := htmlindex.Get(name); err == nil {
		return found, nil
	}
	if found, err := ianaindex.IANA.Encoding(name); err == nil && found != nil {
		return found, nil
	}
	return nil, fmt.Errorf("there is no encoding %q; try utf-8, windows-1252, windows-1250, cp850 or shift_jis", name)
}

// DecodeAny is Decode for files that may be in a legacy code page: the one that is asked for or, for "", the
// likeliest. Unicode is always read as such, so that one flag can serve a mix of files.
func DecodeAny(data []byte, asked string) (text []byte, name string, guessed bool, err error) {
	if asked != "" {
		if _, err := findEncoding(asked); err != nil {
			return nil, "", false, err
		}
	}
	if text, name = Decode(data); name != "" {
		return text, name, false, nil
	}
	if name, guessed = asked, asked == ""; guessed {
		if offset := strayByte(text); offset >= 0 {
			return nil, "", false,
				fmt.Errorf("%s: a byte is not UTF-8, though the rest of the file is; type that character again", Place(text, offset))
		}
		name = guessCodePage(text[:min(len(text), 1<<18)])
	}
	page, err := findEncoding(name)
	if err == nil {
		text, err = page.NewDecoder().Bytes(text)
	}
	return text, name, guessed, err
}

// strayByte finds the first invalid byte in text that is mostly UTF-8, as where two files were joined, or is -1.
func strayByte(text []byte) int {
	first, valid, invalid := -1, 0, 0
	for offset := 0; offset < len(text); {
		r, size := utf8.DecodeRune(text[offset:])
		if r == utf8.RuneError && size == 1 {
			if invalid++; first < 0 {
				first = offset
			}
		} else if size > 1 {
			valid++
		}
		offset += size
	}
	if valid < invalid {
		return -1
	}
	return first
}

func guessCodePage(sample []byte) string {
	best, least := "", math.MaxInt
	for _, page := range codePages {
		found, _ := findEncoding(page.name)
		decoded, _ := found.NewDecoder().Bytes(sample)
		if oddness := page.oddness([]rune(" " + string(decoded) + " ")); oddness < least {
			best, least = page.name, oddness
		}
	}
	return best
}

// oddness counts what no one would have typed: stray symbols, capitals inside words, words in two scripts, and
// Latin words that are all accents.
func (p codePage) oddness(text []rune) (count int) {
	isPlainLetter := func(r rune) bool { return r <= unicode.MaxASCII && unicode.IsLetter(r) }
	for i := 1; i < len(text)-1; i++ {
		before, r, after := text[i-1], text[i], text[i+1]
		switch {
		case r <= unicode.MaxASCII:
		case r == '’', r == 'ー', strings.ContainsRune("\u00a0²°×€£–—", r) && (!unicode.IsLetter(before) || !unicode.IsLetter(after)):
		case unicode.IsUpper(r) && unicode.IsLower(before), r >= 0xFF61:
			count += 2
		case p.scripts != nil:
			if !unicode.In(r, p.scripts...) || isPlainLetter(before) || isPlainLetter(after) {
				count += 2
			}
		case !strings.ContainsRune(p.letters, unicode.ToLower(r)):
			count += 2
		case before > unicode.MaxASCII && after > unicode.MaxASCII:
			count++
		}
	}
	return count
}
