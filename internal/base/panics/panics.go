// Package panics keeps a fault of the program from ending more than the work that met it.
package panics

import (
	"fmt"
	"runtime/debug"
)

// Rescue turns a panic into an error, when it is deferred. Each goroutine needs its own, or its panic ends the daemon.
func Rescue(err *error) {
	if problem := recover(); problem != nil {
		*err = fmt.Errorf("a fault of the program, please report it: %v\n%s", problem, debug.Stack())
	}
}
