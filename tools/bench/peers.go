package main

import (
	"bytes"
	"embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

//go:embed peers
var scripts embed.FS

// An outcome is what a process printed and how long it took. A peer that could not be run has only an excuse.
type outcome struct {
	stdout, stderr string
	seconds        float64
	excuse         string
}

func execute(env []string, command ...string) (o outcome) {
	var stdout, stderr bytes.Buffer
	process := exec.Command(command[0], command[1:]...)
	process.Stdout, process.Stderr = &stdout, &stderr
	// OPENBLAS_ variables would pin an old kernel on the peers.
	process.Env = append(slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "OPENBLAS_") }), env...)
	start := time.Now()
	if err := process.Run(); err != nil {
		lines := strings.Split(strings.TrimSpace(err.Error()+"\n"+stderr.String()), "\n")
		o.excuse = "skipped: " + lines[len(lines)-1]
	}
	o.stdout, o.stderr, o.seconds = stdout.String(), stderr.String(), time.Since(start).Seconds()
	return o
}

// peer runs a script with the system's Python, under MPI for more than one process.
func peer(processes int, script string, args ...any) outcome {
	dir := must(os.MkdirTemp("", "bench"))
	defer func() { check(os.RemoveAll(dir)) }()
	check(os.CopyFS(dir, scripts))
	command := append([]string{"/usr/bin/python3", filepath.Join(dir, "peers", script)}, strings.Fields(fmt.Sprintln(args...))...)
	if processes > 1 {
		command = append([]string{"mpirun", "--allow-run-as-root", "--oversubscribe", "-np", strconv.Itoa(processes)}, command...)
	}
	return execute([]string{"OMPI_MCA_btl=self,vader"}, command...)
}

// figure returns the last number that was printed before a unit, or zero.
func (o outcome) figure(unit string) float64 {
	all := regexp.MustCompile(`([0-9.e+-]+) `+regexp.QuoteMeta(unit)).FindAllStringSubmatch(o.stdout+o.stderr, -1)
	if len(all) == 0 || o.excuse != "" {
		return 0
	}
	return must(strconv.ParseFloat(all[len(all)-1][1], 64))
}

// or returns the text, or the excuse if there is one.
func (o outcome) or(format string, args ...any) string {
	if o.excuse != "" {
		return o.excuse
	}
	return fmt.Sprintf(format, args...)
}
