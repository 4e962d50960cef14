package scene

import (
	"fmt"
	"strings"
)

// Problem is one fault of a scene.
type Problem struct {
	Key     string // such as objects[1].material.epsilon
	Line    int    // in the scene file; 0 for a scene written in Go
	Message string // what is wrong, and the remedy
}

// String returns the line, the key and the message.
func (p Problem) String() string {
	s := p.Message
	if p.Key != "" {
		s = p.Key + ": " + s
	}
	if p.Line > 0 {
		s = fmt.Sprintf("line %d: %s", p.Line, s)
	}
	return s
}

// Problems is the error for a bad scene. It lists every fault that was found.
type Problems []Problem

// Error lists the problems, one a line.
func (ps Problems) Error() string {
	if len(ps) == 1 {
		return ps[0].String()
	}
	lines := []string{fmt.Sprintf("the scene has %d problems:", len(ps))}
	for _, p := range ps {
		lines = append(lines, "  "+p.String())
	}
	return strings.Join(lines, "\n")
}

// maxProblems keeps the report of a file that is no scene at all short.
const maxProblems = 100

func (ps *Problems) add(key, format string, args ...any) {
	if len(*ps) < maxProblems {
		*ps = append(*ps, Problem{Key: key, Message: fmt.Sprintf(format, args...)})
	}
}

// touch reports whether there is a problem at, above or below any of the keys.
func (ps Problems) touch(keys ...string) bool {
	for _, p := range ps {
		for _, key := range keys {
			if within(p.Key, key) || within(key, p.Key) {
				return true
			}
		}
	}
	return false
}

func within(key, parent string) bool {
	rest, ok := strings.CutPrefix(key, parent)
	return ok && (rest == "" || parent == "" || rest[0] == '.' || rest[0] == '[')
}
