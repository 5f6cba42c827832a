package glsl

import (
	"fmt"
	"math"
	"slices"

	"github.com/glint/glint/internal/glsl/builtin"
	"github.com/glint/glint/internal/glsl/interp"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
)

// This file bounds the work of a user's loops on a driver. Hardware would run an endless one until the system resets it.

// Work is counted in the nodes of expressions that are evaluated. A round of a loop counts as at least roundWork, so
// that token.MaxWork also bounds the rounds as the engine does.
const (
	roundWork = token.MaxWork / token.MaxRounds
	// A stage that cannot do more than lightWork is not guarded, nor in any stage is a loop that stays within smallWork.
	lightWork, smallWork = 1 << 20, 1 << 12
	// usualRounds is taken for the library's loops, and for those that count up to a uniform.
	usualRounds = 16
	// CutShort is added to the number of a loop that the driver itself has ended, after uMostRounds.
	CutShort = 1 << 24
)

// guardSource ends every loop once uMostWork is spent. Such a fragment is discarded, unless uAsk is set: then only
// fragments (if it is positive) or vertices (if negative) are drawn whose verdict is at least its size.
const guardSource = `
uniform int uMostWork, uAsk, uMostRounds;
int work, longest, culprit;
void start() { work = 0; longest = 0; culprit = 1; }
bool over() { return work > uMostWork; }
bool spent(int cost, int loop, inout int rounds) {
    rounds++;
    culprit = rounds > longest ? loop : culprit;
    longest = max(longest, rounds);
    work = min(work + cost, 0x40000000);
    return over();
}
// The number of the longest loop, if the work was not finished. A driver with a limit of its own has either ended
// that loop there, or counts all loops together and now does one round of two.
int verdict() {
    int rounds = 0;
    for (int i = 0; i < min(uMostRounds, 2); i++) rounds++;
    return rounds < 2 || longest >= uMostRounds ? culprit + %d : over() ? culprit : 0;
}
bool runs() { return uAsk >= 0; }
void end() { %s }
void main() { start(); int rounds = 0; if (spent(0, 0, rounds) && runs()) end(); }`

var guardEnds = map[tree.Stage]string{
	tree.Fragment: "int found = verdict(); if (found < uAsk || uAsk == 0 && found > 0) discard;",
	tree.Vertex:   "if (uAsk < 0) gl_Position = vec4(verdict() >= -uAsk ? 0.0 : 4.0, 0.0, 0.0, 1.0);",
}

// guard finds each stage's Work, and guards those that have no small bound.
func (p *Program) guard() error {
	for _, s := range [2]*Stage{p.Vertex, p.Fragment} {
		m := &workMeter{functions: map[*tree.Func]float64{}, bounds: map[*tree.Stmt]float64{}}
		if work := m.list(s.Main.Body.Body); work <= lightWork {
			s.Work = int(work)
			if !p.Vertex.Guarded {
				continue
			}
			m.bounds = nil // it only has to let the vertices through
		}
		if err := s.guard(m.bounds); err != nil {
			return err
		}
	}
	return nil
}

// guard guards the loops whose bounds are not small.
func (s *Stage) guard(bounds map[*tree.Stmt]float64) error {
	usage := tree.UsageOf(s.Main.Body)
	// It is given none of the stage's variables, whose names it might share.
	template, err := s.add(generated("guard", fmt.Sprintf(guardSource, CutShort, guardEnds[s.Stage])), nil)
	if err == nil {
		err = s.adopt(template)
	}
	if err != nil {
		return err
	}
	functions := tree.UsageOf(template.Main.Body).Funcs
	call := func(name string, args ...*tree.Expr) *tree.Expr {
		f := functions[slices.IndexFunc(functions, func(f *tree.Func) bool { return f.Name == name })]
		return &tree.Expr{Op: tree.Call, Type: f.Result, Func: f, Args: args}
	}
	var loops, discards []*tree.Stmt
	own := &workMeter{functions: map[*tree.Func]float64{}, bounds: map[*tree.Stmt]float64{}, guarded: map[*tree.Stmt]bool{}}
	for _, f := range append(usage.Funcs, s.Main) {
		f.Body.Walk(func(stmt *tree.Stmt) {
			if bounds[stmt] > smallWork && !stmt.Pos.InLibrary() {
				loops, own.guarded[stmt] = append(loops, stmt), true
			} else if stmt.Kind == tree.Discard {
				discards = append(discards, stmt)
			}
		}, func(*tree.Expr) {})
	}
	costs := make([]uint32, len(loops))
	for i, loop := range loops {
		costs[i] = uint32(min(own.round(loop), token.MaxWork))
	}
	for i, at := range loops {
		s.program.Loops = append(s.program.Loops, at.Pos)
		loop, rounds := *at, s.global("rounds", types.Scalar(types.Int), tree.Global)
		spent := call("spent", constant(types.Int, costs[i]), constant(types.Int, uint32(len(s.program.Loops))), variable(rounds))
		loop.Body = append([]*tree.Stmt{{Kind: tree.If, Expr: spent, Body: []*tree.Stmt{{Kind: tree.Break}}}}, loop.Body...)
		*at = tree.Stmt{Body: []*tree.Stmt{evaluate(assign(rounds, constant(types.Int, 0))), &loop}}
	}
	for _, at := range discards { // a fragment must not go unheard because its loops were cut short
		*at = tree.Stmt{Kind: tree.If, Expr: call("over"), Else: []*tree.Stmt{new(*at)}}
	}
	body := slices.Concat([]*tree.Stmt{evaluate(call("start"))}, s.Main.Body.Body, []*tree.Stmt{evaluate(call("end"))})
	if s.Stage == tree.Fragment && s.program.Vertex.Guarded {
		first := slices.IndexFunc(s.Main.Body.Body, func(s *tree.Stmt) bool { return s.Kind != tree.Declare }) + 1
		body = append(body[:first:first], &tree.Stmt{Kind: tree.If, Expr: call("runs"), Body: body[first:]})
	}
	s.Main.Body.Body, s.Guarded, s.Discards = body, len(loops) > 0, len(discards) > 0
	return nil
}

// workMeter finds the most work that code can do, which is infinite if a loop's rounds are not known.
type workMeter struct {
	functions map[*tree.Func]float64
	bounds    map[*tree.Stmt]float64
	// guarded holds the loops that count their own work.
	guarded map[*tree.Stmt]bool
}

func (m *workMeter) expr(e *tree.Expr) (work float64) {
	e.Walk(func(e *tree.Expr) {
		if work++; e.Op != tree.Call || e.Func.Body == nil {
			return
		}
		if _, known := m.functions[e.Func]; !known {
			m.functions[e.Func] = m.list(e.Func.Body.Body)
		}
		work += m.functions[e.Func]
	})
	return work
}

func (m *workMeter) round(loop *tree.Stmt) float64 {
	return max(m.expr(loop.Expr)+m.expr(loop.Step)+m.list(loop.Body), roundWork)
}

func (m *workMeter) list(list []*tree.Stmt) (work float64) {
	for i, s := range list {
		switch {
		case m.guarded[s]:
		case s.Kind == tree.Loop:
			m.bounds[s] = (roundsOf(s, list[:i]) + 1) * m.round(s)
			work += m.bounds[s]
		default:
			work += m.expr(s.Expr) + m.list(s.Body) + m.list(s.Else)
		}
	}
	return work
}

// number returns the value of a scalar constant.
func number(e *tree.Expr) (x float64, ok bool) {
	if e == nil || !e.Constant || !e.Type.IsScalar() {
		return 0, false
	}
	switch bits := interp.Constant(e)[0]; e.Type.Kind {
	case types.Float:
		return float64(math.Float32frombits(bits)), true
	case types.Int:
		return float64(int32(bits)), true
	}
	return 0, false
}

// roundsOf returns the most rounds of a loop that steps a counter of its own towards a limit, or else infinity. before
// holds the statements that start it.
func roundsOf(loop *tree.Stmt, before []*tree.Stmt) float64 {
	if loop.Pos.InLibrary() {
		return usualRounds
	}
	step, unknown := loop.Step, math.Inf(1)
	if step == nil || step.Op != tree.Increment && step.Op != tree.Assign || step.Args[0].Op != tree.Variable {
		return unknown
	}
	counter, stride, ok := step.Args[0].Var, 1.0, true
	if step.Op == tree.Assign {
		stride, ok = number(step.Args[1])
	}
	stride *= map[builtin.Operator]float64{builtin.Plus: 1, builtin.Minus: -1}[step.Operator]
	declared := slices.IndexFunc(before, func(s *tree.Stmt) bool { return s.Var == counter })
	if !ok || declared < 0 || tree.UsageOf(&tree.Stmt{Expr: loop.Expr, Body: loop.Body, Else: before}).Written[counter] {
		return unknown
	}
	start, ok := number(before[declared].Expr)
	var until func(test *tree.Expr) float64
	until = func(test *tree.Expr) float64 {
		if test == nil || test.Op != tree.Binary {
			return unknown
		} else if test.Operator == builtin.And {
			return min(until(test.Args[0]), until(test.Args[1]))
		}
		way := map[builtin.Operator]float64{builtin.Less: 1, builtin.LessEqual: 1, builtin.Greater: -1, builtin.GreaterEqual: -1}[test.Operator]
		end, fixed := number(test.Args[1])
		switch limit := test.Args[1].Root(); {
		case !ok || test.Args[0].Var != counter || !(way*stride > 0):
		case fixed && max(math.Abs(start), math.Abs(end)) < math.Abs(stride)*(1<<22): // or a float might not move
			return max((end-start)/stride+1, 0)
		case limit != nil && limit.Storage == tree.Uniform && counter.Type.Kind == types.Int:
			return usualRounds
		}
		return unknown
	}
	return until(loop.Expr)
}
