package main

import (
	"github.com/glint/glint/internal/picture/passes"
	"github.com/glint/glint/internal/verify/compare"

	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/glint/glint/cmd/glint/internal/crosscheck"
)

// showLead prints what may explain a failed comparison, and the command that looks into it.
func (c *comparer) showLead(input string, lead *crosscheck.Lead, parting *compare.Parting) {
	say := func(text string) { c.out.Line("      %s", text) }
	if c.json {
		say = c.out.Note
	}
	for _, f := range lead.Findings {
		say(f.String())
	}
	if lead.CheckErr != nil {
		c.out.Warn(fmt.Sprintf("%s could not be checked: %v", input, lead.CheckErr))
	}
	if strings.HasPrefix(input, "-") {
		input = "./" + input
	}
	target := commandLine{"--pixel", fmt.Sprintf("%d,%d", lead.Pixel.X, lead.Pixel.Y)}
	if parting != nil && parting.Pass != passes.Scene {
		target = commandLine{"--pass", parting.Pass, "--pixel", fmt.Sprintf("%d,%d", parting.Worst[0], parting.Worst[1])}
	}
	command := slices.Concat(commandLine{"glint", "trace", input}, c.typed, target, commandLine{"--backend", "gpu,cpu"}).String()
	if driver := os.Getenv("GALLIUM_DRIVER"); driver != "" { // it may have been set for this command alone
		command = "GALLIUM_DRIVER=" + shellWord(driver) + " " + command
	}
	say("to follow the worst pixel, run:")
	say(command)
}

// commandLine holds words for a POSIX shell.
type commandLine []string

func (l commandLine) String() string {
	words := make([]string, len(l))
	for i, word := range l {
		words[i] = shellWord(word)
	}
	return strings.Join(words, " ")
}

func shellWord(word string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/@%"
	if word != "" && strings.Trim(word, plain) == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// watch makes l gather the flags that cmd is given and another command takes too, but for some.
func (l *commandLine) watch(cmd, other *cobra.Command, leftOut ...string) {
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if other.Flags().Lookup(f.Name) != nil && !slices.Contains(leftOut, f.Name) {
			f.Value = watchedValue{f.Value, f.Name, l}
		}
	})
}

type watchedValue struct {
	pflag.Value
	name string
	line *commandLine
}

func (v watchedValue) Set(text string) error {
	if v.Type() == "bool" {
		*v.line = append(*v.line, "--"+v.name+"="+text)
	} else {
		*v.line = append(*v.line, "--"+v.name, text)
	}
	return v.Value.Set(text)
}
