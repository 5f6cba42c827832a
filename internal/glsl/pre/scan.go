package pre

import (
	"strings"
	"unicode/utf8"

	"github.com/glint/glint/internal/glsl/token"
)

// scanner splits a file into tokens. Comments become white space, and a backslash joins two lines.
type scanner struct {
	file *token.File
	text string
	// at is the offset of the next byte, and lineStart that of its line.
	at, lineStart int
	line          int32
}

// NewFile returns a file with no byte-order mark, whose lines all end in a line feed.
func NewFile(name, text string, library bool) *token.File {
	if strings.ContainsAny(text, "\r\uFEFF") {
		text = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\uFEFF", "").Replace(text)
	}
	return &token.File{Name: name, Text: text, Library: library}
}

func newScanner(f *token.File) *scanner { return &scanner{file: f, text: f.Text, line: 1} }

func (s *scanner) pos() token.Pos {
	return token.Pos{File: s.file, Line: s.line, Column: int32(s.at-s.lineStart) + 1}
}

// peek returns the next byte after any joins, or 0 at the end.
func (s *scanner) peek() byte {
	for s.at < len(s.text) {
		if c := s.text[s.at]; c != '\\' {
			return c
		}
		// Blanks after the backslash are a common slip, which drivers forgive.
		rest := strings.TrimLeft(s.text[s.at+1:], " \t")
		if !strings.HasPrefix(rest, "\n") {
			return '\\'
		}
		s.at = len(s.text) - len(rest)
		s.advance()
	}
	return 0
}

func (s *scanner) advance() {
	if s.text[s.at] == '\n' {
		s.line++
		s.lineStart = s.at + 1
	}
	s.at++
}

// skipSpace passes over blanks and comments, and reports whether there were any.
func (s *scanner) skipSpace() (spaced bool) {
	for ; ; spaced = true {
		switch c := s.peek(); {
		case c == ' ' || c == '\t' || c == '\v' || c == '\f':
			s.at++
		case strings.HasPrefix(s.text[s.at:], "\u00a0"): // pasted from a web page
			s.at += len("\u00a0")
		case strings.HasPrefix(s.text[s.at:], "//"):
			// Here only a backslash that ends its line joins the next: drawings in comments have blanks after theirs.
			for s.at < len(s.text) && (s.text[s.at] != '\n' || s.text[s.at-1] == '\\') {
				s.advance()
			}
		case strings.HasPrefix(s.text[s.at:], "/*"):
			length := strings.Index(s.text[s.at+2:], "*/")
			if length < 0 {
				token.Abort(s.pos(), "this comment never ends")
			}
			for range length + 4 {
				s.advance()
			}
		default:
			return spaced
		}
	}
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' }

// operators holds those of more than one character, longest first.
var operators = []string{
	"<<=", ">>=", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "^^", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "##",
}

func (s *scanner) next() token.Token {
	t := token.Token{Spaced: s.skipSpace()}
	t.Pos = s.pos()
	start := s.at
	switch c, rest := s.peek(), s.text[s.at:]; {
	case rest == "":
		return t
	case c == 0:
		token.Abort(t.Pos, "a NUL byte: this is not a text file")
	case c == '\n':
		t.Kind = token.Newline
		s.advance()
	case isLetter(c):
		t.Kind, t.Text = token.Name, s.word(false)
		return t
	case isDigit(c) || c == '.' && len(rest) > 1 && isDigit(rest[1]):
		t.Kind, t.Text = token.Number, s.word(true)
		return t
	case c == '"' && closingQuote(rest) > 0:
		t.Kind = token.String
		s.at += closingQuote(rest) + 1
	case strings.IndexByte("+-*/%<>=!&|^~?:;,.()[]{}#", c) >= 0:
		t.Kind = token.Punct
		s.at += operatorLength(rest)
	default:
		_, size := utf8.DecodeRuneInString(rest)
		t.Kind = token.Invalid
		s.at += size
	}
	t.Text = s.text[start:s.at]
	return t
}

// closingQuote returns where the quoted text at the start of s ends, or 0 if its line ends first.
func closingQuote(s string) int {
	if i := strings.IndexAny(s[1:], "\"\n") + 1; i > 0 && s[i] == '"' {
		return i
	}
	return 0
}

func operatorLength(s string) int {
	if len(s) > 1 && strings.IndexByte("+-<>=&|^#", s[1]) >= 0 {
		for _, op := range operators {
			if strings.HasPrefix(s, op) {
				return len(op)
			}
		}
	}
	return 1
}

// word reads a name, or a number with whatever letters follow it. The parser judges the number.
func (s *scanner) word(number bool) string {
	start, line, end := s.at, s.line, s.at
	hex := number && len(s.text) > start+1 && s.text[start+1]|0x20 == 'x'
	var last byte
	for dots := 0; ; {
		c := s.peek()
		if c == '.' {
			dots++
		}
		exponentSign := (c == '+' || c == '-') && last|0x20 == 'e' && !hex
		if !isLetter(c) && !isDigit(c) && (!number || !exponentSign && (c != '.' || dots > 1)) {
			break
		}
		s.at++
		last, end = c, s.at
	}
	if s.line == line {
		return s.text[start:end]
	}
	return strings.Join(strings.Fields(strings.ReplaceAll(s.text[start:end], "\\", "")), "")
}

// Lines returns the tokens of each line of a file that has any, with nothing expanded or skipped. It stops at a fault,
// which Run reports.
func Lines(f *token.File) (lines [][]token.Token) {
	var line []token.Token
	defer token.Catch(new(error))
	for s := newScanner(f); ; {
		t := s.next()
		if t.Kind != token.Newline && t.Kind != token.End {
			line = append(line, t)
		} else if line != nil {
			lines, line = append(lines, line), nil
		}
		if t.Kind == token.End {
			return lines
		}
	}
}
