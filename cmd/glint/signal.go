package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/glint/glint/cmd/glint/internal/console"
)

var errInterrupted = errors.New("interrupted")

const (
	// grace is how long a command has to return after a signal, and lastWord how long the message may then take,
	// since its reader may be stuck too.
	grace    = 500 * time.Millisecond
	lastWord = 200 * time.Millisecond
)

// untilSignal returns a context that the first signal cancels, which also removes the files that are being
// written. Nothing can call a thread back from a driver that hangs, so the process then ends whether or not the
// command returns.
func untilSignal(out *console.Console) context.Context {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(hangup) { // as it is under nohup
		signals = append(signals, hangup)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	exit := func() { os.Exit(int(trouble)) }
	context.AfterFunc(ctx, func() {
		signal.Ignore(hangup) // a terminal that closes may send two
		stop()                // a second Ctrl-C kills at once
		time.Sleep(grace)
		time.AfterFunc(lastWord, exit)
		out.Error(errInterrupted)
		exit()
	})
	return ctx
}
