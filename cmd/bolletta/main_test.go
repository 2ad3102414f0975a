package main

import (
	"os"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

// TestMain puts this test binary on the PATH as bolletta, so that tests run the real command.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"bolletta": main})
}

// TestScripts runs testdata/script. In a script, `status N ARGS...` runs bolletta
// and checks its exit status, and $CASES is the folder of the acceptance cases.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("CASES", fixture.Testdata("cases"))
			env.Setenv("BOLLETTA_REFERENCE", os.Getenv("BOLLETTA_REFERENCE"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus},
	})
}

func expectStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := exitStatus(ts.Exec("bolletta", args[1:]...))
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}
