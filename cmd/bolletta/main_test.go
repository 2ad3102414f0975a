package main

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

// TestMain puts this test binary on the PATH as bolletta, so that tests run the real command.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"bolletta": func() {
		if day, err := time.Parse(time.DateOnly, os.Getenv(todayVariable)); err == nil {
			ahead := time.Until(day.Add(9 * time.Hour))
			now = func() time.Time { return time.Now().Add(ahead) }
		}
		main()
	}})
}

// todayVariable names the day on whose morning the command under test believes that it runs.
const todayVariable = "BOLLETTA_TEST_TODAY"

// TestScripts runs testdata/script. In a script, `status N ARGS...` runs bolletta
// and checks its exit status. $CASES is the folder of the acceptance cases, and $ACCOUNT has a few plain contracts.
func TestScripts(t *testing.T) {
	runScripts(t, "testdata/script", func(*testscript.Env) {})
}

// TestAccountScripts runs testdata/script/account on each database.
func TestAccountScripts(t *testing.T) {
	const dir = "testdata/script/account"
	t.Run("SQLite", func(t *testing.T) { runScripts(t, dir, func(*testscript.Env) {}) })
	t.Run("PostgreSQL", func(t *testing.T) {
		scripts, err := filepath.Glob(dir + "/*.txtar")
		fixture.Check(t, err)
		databases := make(chan string, len(scripts))
		for range scripts {
			databases <- fixture.PostgreSQL(t)
		}
		runScripts(t, dir, func(env *testscript.Env) { env.Setenv("BOLLETTA_DATABASE", <-databases) })
	})
}

func runScripts(t *testing.T, dir string, setUp func(*testscript.Env)) {
	testscript.Run(t, testscript.Params{
		Dir: dir,
		Setup: func(env *testscript.Env) error {
			setUp(env)
			env.Setenv("ACCOUNT", fixture.Testdata("account"))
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
