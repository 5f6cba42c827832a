package main

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

var (
	goOperand = regexp.MustCompile(`(^|[ (\[!-])[abc]\b`)
	// whole matches what needs no brackets as an operand.
	whole = regexp.MustCompile(`^[\w.]+(\[i\]|\([^()]*\))?$`)
)

// inPortableGo returns the statements that come before the loop over lanes, and its body. Span k is sk, and the lane is i.
func inPortableGo(g *graph) (before, body string) {
	nodes, reads := g.live()
	texts := map[*node]string{}
	for _, n := range nodes {
		recipe := cmp.Or(n.text, recipes[n.op].portable)
		text := goOperand.ReplaceAllStringFunc(recipe, func(match string) string {
			return match[:len(match)-1] + texts[n.args[match[len(match)-1]-'a']]
		})
		switch texts[n] = fmt.Sprint("v", n.id); {
		case n.form == literal, n.varies && reads[n] == 1 && len(text) < 80:
			if texts[n] = text; !whole.MatchString(text) && !strings.HasSuffix(recipe, ")") {
				texts[n] = "(" + text + ")"
			}
		case n.varies:
			body += texts[n] + " := " + text + "\n"
		default:
			before += texts[n] + " := " + text + "\n"
		}
	}
	var to, from []string
	for _, span := range slices.Sorted(maps.Keys(g.results)) {
		to, from = append(to, fmt.Sprintf("s%d[i]", span)), append(from, texts[g.results[span]])
	}
	if to == nil { // it only prefetches
		return "", "_ = i\n"
	}
	return before, body + strings.Join(to, ", ") + " = " + strings.Join(from, ", ") + "\n"
}
