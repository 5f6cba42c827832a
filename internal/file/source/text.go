package source

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// Text returns a text file as UTF-8. A byte-order mark says which encoding it has, and is dropped. What is then not
// valid UTF-8 is taken for Windows-1252. Clean text is returned without a copy.
func Text(data []byte) []byte {
	if !startsPlain(data) {
		data, _, _ = transform.Bytes(byMark(data), data) // these decoders replace bad input and do not fail
	}
	if utf8.Valid(data) {
		return data
	}
	return []byte(String(data))
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Lines is Text with every line ended by a line feed alone.
func Lines(data []byte) string { return lineEnds.Replace(string(Text(data))) }

// TextReader is Text for a stream, except that it leaves Windows-1252 as it is: pass names to String.
func TextReader(r io.Reader) io.Reader {
	b := bufio.NewReader(r)
	head, _ := b.Peek(4) // an error comes back from the next read
	if startsPlain(head) {
		return b
	}
	return transform.NewReader(b, byMark(head))
}

// startsPlain spares most files a copy: no byte-order mark starts with a character of ASCII but NUL.
func startsPlain(head []byte) bool { return len(head) == 0 || head[0] > 0 && head[0] < utf8.RuneSelf }

// byMark decodes what a byte-order mark declares, and leaves other text alone. BOMOverride does not know UTF-32.
func byMark(head []byte) transform.Transformer {
	if bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")) {
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()
	}
	return utf.BOMOverride(transform.Nop)
}

// String returns a name from a file as UTF-8. Bytes that are not valid UTF-8 are taken for Windows-1252.
func String(name []byte) string {
	if utf8.Valid(name) {
		return string(name)
	}
	var b strings.Builder
	for len(name) > 0 {
		r, n := utf8.DecodeRune(name)
		if r == utf8.RuneError && n == 1 {
			r = charmap.Windows1252.DecodeByte(name[0])
		}
		b.WriteRune(r)
		name = name[n:]
	}
	return b.String()
}

// Clean escapes whatever could steer a terminal: control characters, line separators, marks that reorder
// text, and bytes that are not UTF-8. Cleaning twice changes nothing more.
func Clean(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, steers) {
		return s
	}
	var b strings.Builder
	for len(s) > 0 {
		r, n := utf8.DecodeRuneInString(s)
		switch {
		case n == 1 && (r == utf8.RuneError || steers(r)):
			fmt.Fprintf(&b, `\x%02x`, s[0])
		case steers(r):
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteString(s[:n])
		}
		s = s[n:]
	}
	return b.String()
}

func steers(r rune) bool {
	return unicode.IsControl(r) || r > 0xff && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Name returns a name from a file, cleaned and short enough for a scene or a message.
func Name(s string) string { return Clean(shorten(s, 256)) }

// shorten cuts s to about n bytes, between two characters.
func shorten(s string, n int) string {
	if len(s) <= n {
		return s
	}
	for n > 0 && !utf8.RuneStart(s[n]) {
		n--
	}
	return s[:n] + "…"
}
