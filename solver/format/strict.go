package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/antfloor/antfloor/internal/files/textfile"
	"github.com/antfloor/antfloor/internal/render/suggest"
	"github.com/antfloor/antfloor/solver/layout"
)

// version is the newest file version that this package reads, and the one that it writes.
const version = 1

// decodeStrict fills file from text. It refuses unknown and repeated fields, and says where.
func decodeStrict[T problemFile | layoutFile](text []byte, file *T) error {
	// The version comes first: a newer file is bound to have fields that we do not know.
	var head struct {
		Version *float64 `json:"version"`
	}
	if err := json.Unmarshal(versionPart(text), &head); err != nil {
		return explain(text, err)
	}
	switch {
	case head.Version == nil:
		return fmt.Errorf(`"version" is missing; add "version": %d`, version)
	case *head.Version > version:
		return fmt.Errorf("the file has version %g, and this antfloor reads up to %d; install a newer one", *head.Version, version)
	case *head.Version != version:
		return fmt.Errorf("there is no version %g; use %d", *head.Version, version)
	}
	limits := json.JoinUnmarshalers(
		atMost[machineEntry](layout.MaxMachines, "machines; group them into departments"),
		atMost[placedEntry](layout.MaxMachines, "machines"),
		atMost[periodEntry](layout.MaxPeriods, "periods; merge some"),
		atMost[placedPeriod](layout.MaxPeriods, "periods"),
		atMost[areaEntry](layout.MaxBlocked, "blocked areas; merge some"),
		atMost[pointEntry](layout.MaxDoors, "doors"),
		atMost[apartEntry](layout.MaxApart, "pairs that keep apart; use a clearance"),
	)
	if err := json.Unmarshal(text, file, json.RejectUnknownMembers(true), json.WithUnmarshalers(limits)); err != nil {
		return explain(text, err)
	}
	return nil
}

var leadingVersion = regexp.MustCompile(`^\s*\{\s*"version"\s*:\s*[\d.]+\s*,`)

// versionPart spares a pass through a long file that starts with its version.
func versionPart(text []byte) []byte {
	if start := leadingVersion.Find(text[:min(len(text), 100)]); start != nil {
		return append(slices.Clone(start[:len(start)-1]), '}')
	}
	return text
}

type limitError string

func (e limitError) Error() string { return string(e) }

// atMost stops the decoder at the first entry past a limit, before a long list can fill the memory.
func atMost[T machineEntry | placedEntry | periodEntry | placedPeriod |
	areaEntry | pointEntry | apartEntry](limit int, what string) *json.Unmarshalers {
	return json.UnmarshalFromFunc(func(decoder *jsontext.Decoder, _ *T) error {
		if _, read := decoder.StackIndex(decoder.StackDepth()); read >= int64(limit) {
			return limitError(fmt.Sprintf("over the limit of %d %s", limit, what))
		}
		return errors.ErrUnsupported // hands the entry back to the default decoding
	})
}

func explain(text []byte, err error) error {
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return fmt.Errorf("%s: %s", textfile.Place(text, int(syntax.ByteOffset)), syntaxCause(text, syntax))
	}
	semantic, ok := errors.AsType[*json.SemanticError](err)
	if !ok {
		return err
	}
	place := textfile.Place(text, int(semantic.ByteOffset))
	if path := fieldPath(semantic.JSONPointer); path != "" {
		place += ": " + path
	}
	if limit, ok := errors.AsType[limitError](err); ok {
		return fmt.Errorf("%s: %w", place, limit)
	}
	switch {
	case errors.Is(err, json.ErrUnknownName):
		name, known := semantic.JSONPointer.LastToken(), fieldNames(semantic.GoType)
		hint := suggest.Hint(name, known)
		if hint == "" {
			hint = "; the fields here are " + strings.Join(known, ", ")
		}
		return fmt.Errorf("%s: unknown field %q%s", place, name, hint)
	case errors.Is(err, strconv.ErrRange):
		return fmt.Errorf("%s: %s is not a finite number", place, semantic.JSONValue)
	}
	return fmt.Errorf("%s: expected %s", place, expected(semantic.GoType))
}

func syntaxCause(text []byte, err *jsontext.SyntacticError) string {
	rest := bytes.TrimLeft(text[min(int(err.ByteOffset), len(text)):], "-")
	r, size := utf8.DecodeRune(rest)
	switch {
	case errors.Is(err, jsontext.ErrDuplicateName):
		return fmt.Sprintf("the field %q is given twice", err.JSONPointer.LastToken())
	case errors.Is(err, io.ErrUnexpectedEOF):
		return "broken JSON: the file ends too early"
	case bytes.HasPrefix(rest, []byte("NaN")), bytes.HasPrefix(rest, []byte("Inf")):
		return "NaN and Infinity are not finite numbers"
	case r == utf8.RuneError && size == 1:
		return "the text is not UTF-8; save the file as UTF-8"
	}
	return fmt.Sprintf("broken JSON: %v", err.Err)
}

// fieldPath spells /machines/2/at as machines[2].at.
func fieldPath(pointer jsontext.Pointer) string {
	var path strings.Builder
	for token := range pointer.Tokens() {
		if _, err := strconv.Atoi(token); err == nil {
			path.WriteString("[" + token + "]")
		} else {
			path.WriteString("." + token)
		}
	}
	return strings.TrimPrefix(path.String(), ".")
}

func fieldNames(t reflect.Type) []string {
	var names []string
	for field := range t.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		names = append(names, name)
	}
	return names
}

func expected(t reflect.Type) string {
	if t == nil {
		return "another kind of value"
	}
	switch t.Kind() {
	case reflect.Pointer:
		return expected(t.Elem())
	case reflect.String:
		return "text in double quotes"
	case reflect.Bool:
		return "true or false"
	case reflect.Slice:
		return "a list in [ ]"
	case reflect.Struct:
		return "an object in { }"
	case reflect.Float64:
		return "a number"
	default:
		return "a whole number"
	}
}

func encode[T problemFile | layoutFile](w io.Writer, file *T) error {
	data, err := json.Marshal(file, jsontext.WithIndent("  "), jsontext.AllowInvalidUTF8(true))
	if err != nil {
		return err
	}
	_, err = w.Write(append(data, '\n'))
	return err
}
