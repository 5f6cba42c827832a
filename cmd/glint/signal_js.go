package main

import "syscall"

// hangup has the number that it has on Unix. JavaScript sends no signals, and so syscall has no name for it.
const hangup = syscall.Signal(1)
