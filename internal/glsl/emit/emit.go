// Package emit prints a checked stage as strict GLSL 330 core, whatever version and dialect it was written in.
// It prints only what the stage can reach.
package emit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/glint/glint/internal/glsl/link"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
)

// Text is the source of one shader object.
//
// It records where each line came from and does not use #line, whose meaning differs between drivers.
type Text struct {
	Stage   tree.Stage
	body    strings.Builder
	origins []token.Pos
}

// Line adds a line that came from some place.
func (t *Text) Line(from token.Pos, line string) {
	t.body.WriteString(line)
	t.body.WriteByte('\n')
	t.origins = append(t.origins, from)
}

func (t *Text) String() string { return t.body.String() }

// Origin returns where a line, counted from 1, came from.
func (t *Text) Origin(line int) token.Pos { return t.origins[min(max(line, 1), len(t.origins))-1] }

// Varying is a varying with the name that it has in the stage that is printed.
type Varying struct {
	link.Varying
	Name string
}

// Declaration returns the varying's declaration, as "in" or "out", under some name.
func (v *Varying) Declaration(storage, name string) string {
	return qualifiers(v.Interpolation, v.In.Centroid) + storage + " " + v.Type.Name + " " + name + ";"
}

func qualifiers(i types.Interpolation, centroid bool) (words string) {
	if i != types.Smooth {
		words = i.String() + " "
	}
	if centroid {
		words += "centroid "
	}
	return words
}

// Options says how a stage meets the others.
type Options struct {
	Names *Names
	// Varyings is what passes between the stages. Their variables become plain globals, which main copies.
	Varyings []Varying
	// Direct tells the varyings that are declared as they were written, for the driver to link.
	Direct func(*tree.Var) bool
	// Main, if set, is what the main function is called, for a stage that starts in another shader object.
	Main string
	// Invariant declares a fragment stage's outputs so, which keeps Mesa from rewriting the arithmetic behind them.
	Invariant bool
}

type printer struct {
	Options
	*Text
	shader *tree.Shader
	// declared holds the structs, blocks and helper functions that have been printed.
	declared map[string]bool
	// initialized holds the globals that main gives their first values. They start at zero too, or Mesa warns that the
	// functions above main read them unset.
	initialized map[*tree.Var]bool
	indent      int
	// continued is the flag that stands for continue in the switch that is being printed, or "".
	continued string
	// hashed holds the arithmetic that the driver must not reorder.
	hashed map[*tree.Expr]bool
	// early holds the variable of each operand that is saved before a later one runs, and saved those that are now.
	early         map[*tree.Expr]string
	saved         map[*tree.Expr]bool
	orders        map[*tree.Expr]order
	writesGlobals map[*tree.Func]bool
	// output is an invariant one, if there is any, and conditions holds what must seem to lead to it. apart holds the
	// constants that must not be joined with others.
	output            *tree.Var
	conditions, apart map[*tree.Expr]bool
}

// Stage prints a stage.
func Stage(s *tree.Shader, o Options) *Text {
	p := &printer{
		Options: o, Text: &Text{Stage: s.Stage}, shader: s, declared: map[string]bool{}, initialized: map[*tree.Var]bool{},
		early: map[*tree.Expr]string{}, saved: map[*tree.Expr]bool{}, orders: map[*tree.Expr]order{}, writesGlobals: map[*tree.Func]bool{},
		conditions: map[*tree.Expr]bool{}, apart: map[*tree.Expr]bool{},
	}
	p.Line(token.Pos{}, "#version 330 core")
	usage := tree.UsageOf(s.Main.Body)
	needed := slices.Clone(usage.Vars)
	for _, v := range o.Varyings {
		needed = append(needed, p.end(&v))
	}
	for _, start := range s.Main.Body.Body {
		if start.Var != nil {
			needed = append(needed, start.Var)
			p.initialized[start.Var] = start.Expr != nil
		}
	}
	seen := map[*tree.Var]bool{}
	for _, v := range needed {
		if !seen[v] && (v.Storage != tree.Local || v.Constant) {
			p.global(v)
		}
		seen[v] = true
	}
	for _, v := range o.Varyings {
		p.Line(token.Pos{}, v.Declaration(map[tree.Stage]string{tree.Vertex: "out", tree.Fragment: "in"}[s.Stage], v.Name))
	}
	funcs := append(slices.Clip(usage.Funcs), s.Main)
	if p.hashed = hashedArithmetic(funcs); len(p.hashed) > 0 {
		p.declareHide()
	}
	if o.Invariant && s.Stage == tree.Fragment {
		p.declareInvariant(usage.Vars, funcs)
	}
	for _, f := range usage.Funcs {
		p.function(f)
	}
	p.main()
	return p.Text
}

// end returns the stage's own variable of a varying.
func (p *printer) end(v *Varying) *tree.Var {
	if p.Stage == tree.Vertex {
		return v.Out
	}
	return v.In
}

func (p *printer) printf(from token.Pos, format string, args ...any) {
	p.Line(from, strings.Repeat("    ", min(p.indent, 20))+fmt.Sprintf(format, args...))
}

func (p *printer) once(key string) bool {
	first := !p.declared[key]
	p.declared[key] = true
	return first
}

// need declares the structs that a type is made of.
func (p *printer) need(t *types.Type) {
	if t.Kind == types.Array {
		t = t.Element
	}
	if t.Kind != types.Struct || !p.once(p.Names.Type(t)) {
		return
	}
	fields := p.fields(t, false)
	p.printf(token.Pos{}, "struct %s { %s};", p.Names.Type(t), fields)
}

func (p *printer) fields(t *types.Type, qualified bool) string {
	var list strings.Builder
	for _, f := range t.Fields {
		p.need(f.Type)
		list.WriteString(qualifiers(f.Interpolation*map[bool]types.Interpolation{true: 1}[qualified], false) + p.declarator(f.Type, field(f.Name)) + "; ")
	}
	return list.String()
}

// declarator puts an array's length after the name, where every driver takes it.
func (p *printer) declarator(t *types.Type, name string) string {
	if t.Kind == types.Array {
		return fmt.Sprintf("%s %s[%d]", p.Names.Type(t.Element), name, t.Length)
	}
	return p.Names.Type(t) + " " + name
}

func (p *printer) global(v *tree.Var) {
	if Core(v) || v.Constant && v.Type.IsScalar() {
		return
	}
	passed := v.Storage == tree.In || v.Storage == tree.Out
	varying := passed && (v.Storage == tree.Out) == (p.Stage == tree.Vertex)
	storage := map[tree.Storage]string{tree.In: "in", tree.Out: "out", tree.Uniform: "uniform"}[v.Storage]
	direct := varying && p.Direct(v)
	if v.Block != nil && (v.Storage == tree.Uniform || direct) {
		p.block(v.Block, storage)
		return
	}
	p.need(v.Type)
	declaration := p.declarator(v.Type, p.Names.Var(v))
	switch {
	case v.Constant:
		p.printf(v.Pos, "const %s = %s;", declaration, p.constant(v.Type, v.Value))
	case v.Storage == tree.Uniform:
		p.printf(v.Pos, "uniform %s;", declaration)
	case direct:
		p.printf(v.Pos, "%s%s %s;", qualifiers(v.Interpolation, v.Centroid), storage, declaration)
	case passed && !varying:
		p.printf(v.Pos, "layout(location = %d) %s %s;", v.Location, storage, declaration)
	case v.Zeroed || v.Cleared || varying || p.initialized[v]:
		p.printf(v.Pos, "%s = %s;", declaration, p.zero(v.Type))
	default:
		p.printf(v.Pos, "%s;", declaration)
	}
}

func (p *printer) block(b *tree.Block, storage string) {
	name, members, instance := p.Names.Block(b), "", ""
	if !p.once(name) {
		return
	}
	if storage == "uniform" {
		storage = "layout(std140) uniform"
	}
	for _, v := range b.Members {
		t := v.Type
		if !b.Instance {
			p.need(t)
			members += qualifiers(v.Interpolation, v.Centroid) + p.declarator(t, p.Names.Var(v)) + "; "
			continue
		}
		instance = " " + p.Names.Var(v)
		if t.Kind == types.Array {
			instance, t = fmt.Sprintf("%s[%d]", instance, t.Length), t.Element
		}
		members = p.fields(t, true)
	}
	p.printf(b.Members[0].Pos, "%s %s { %s}%s;", storage, name, members, instance)
}

// prepare declares what a function's body needs at the top level.
func (p *printer) prepare(f *tree.Func) {
	p.saveEarly(f)
	f.Body.Walk(func(s *tree.Stmt) {
		if s.Var != nil {
			p.need(s.Var.Type)
		}
	}, func(e *tree.Expr) {
		if e.Op == tree.Construct {
			p.need(e.Type)
		} else if e.Op == tree.Builtin && !e.Constant {
			p.helper(e.Builtin)
			p.smoothstep(e)
			p.power(e)
		}
	})
}

func (p *printer) function(f *tree.Func) {
	p.prepare(f)
	p.need(f.Result)
	var params []string
	for _, v := range f.Params {
		p.need(v.Type)
		direction := map[[2]bool]string{{false, true}: "out ", {true, true}: "inout "}[[2]bool{v.CopyIn, v.CopyOut}]
		params = append(params, direction+p.declarator(v.Type, p.Names.Var(v)))
	}
	header := fmt.Sprintf("%s %s(%s)", p.Names.Type(f.Result), p.Names.function(f), strings.Join(params, ", "))
	if f.External {
		p.printf(f.Pos, "%s;", header)
		return
	}
	p.printf(f.Pos, "%s {", header)
	for _, v := range f.Params {
		if v.Zeroed && !v.CopyIn {
			p.printf(v.Pos, "    %s = %s;", p.Names.Var(v), p.zero(v.Type))
		}
	}
	p.nested(f.Body.Body)
	// A function may end without a return, or its only one may have been dead code. Some drivers refuse both.
	if n := len(f.Body.Body); f.Result.Kind != types.Void && (n == 0 || f.Body.Body[n-1].Kind != tree.Return) {
		p.printf(token.Pos{}, "    return %s;", p.zero(f.Result))
	}
	p.printf(f.Pos, "}")
}

func (p *printer) main() {
	p.prepare(p.shader.Main)
	p.printf(token.Pos{}, "void %s() {", cmp.Or(p.Main, "main"))
	copyVaryings := func(stage tree.Stage, format string) {
		for _, v := range p.Varyings {
			if p.Stage == stage {
				p.printf(token.Pos{}, format, p.Names.Var(p.end(&v))+Path(v.Path), v.Name)
			}
		}
	}
	copyVaryings(tree.Fragment, "    %s = %s;")
	p.nested(p.shader.Main.Body.Body)
	copyVaryings(tree.Vertex, "    %[2]s = %[1]s;")
	p.takeConditions()
	p.printf(token.Pos{}, "}")
}

func (p *printer) nested(list []*tree.Stmt) {
	p.indent++
	for _, s := range list {
		p.statement(s)
	}
	p.indent--
}

func (p *printer) statement(s *tree.Stmt) {
	expr := p.expr(s.Expr, anywhere)
	open := func(format string, args ...any) {
		p.printf(s.Pos, format, args...)
		p.nested(s.Body)
	}
	switch s.Kind {
	case tree.Sequential:
		// Every name is unique, so a list needs no braces of its own.
		for _, inner := range s.Body {
			p.statement(inner)
		}
		return
	case tree.Declare:
		p.declaration(s)
		return
	case tree.If:
		open("if (%s) {", expr)
		if len(s.Else) > 0 {
			p.printf(s.Pos, "} else {")
			p.nested(s.Else)
		}
	case tree.Loop:
		defer func(outer string) { p.continued = outer }(p.continued)
		p.continued = ""
		if s.TestLast {
			open("do {")
			p.printf(s.Pos, "} while (%s);", expr)
			return
		}
		open("for (; %s; %s) {", expr, p.expr(s.Step, anywhere))
	case tree.Switch:
		p.switchStatement(s, expr)
		return
	case tree.Continue:
		p.continueStatement(s.Pos)
		return
	case tree.Case:
		open("%s: {", map[bool]string{true: "default", false: "case " + expr}[s.Expr == nil])
	default:
		word := map[tree.Kind]string{tree.Break: "break", tree.Return: "return ", tree.Discard: "discard"}[s.Kind]
		p.printf(s.Pos, "%s;", strings.TrimSpace(word+expr))
		return
	}
	p.printf(s.Pos, "}")
}

func (p *printer) declaration(s *tree.Stmt) {
	target := p.Names.Var(s.Var)
	if s.Var.Storage == tree.Local {
		target = p.declarator(s.Var.Type, target)
	}
	switch {
	case s.Expr != nil:
		p.printf(s.Pos, "%s = %s;", target, p.expr(s.Expr, assigned))
	case s.Var.Zeroed:
		p.printf(s.Pos, "%s = %s;", target, p.zero(s.Var.Type))
	default:
		p.printf(s.Pos, "%s;", target)
	}
}
