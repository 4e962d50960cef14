// Package display sends output to the GoNB kernel, without depending on it.
//
// The kernel reads the FIFO $GONB_PIPE with one gob decoder, which the cell's own calls to gonbui also write to. A second
// gob.Encoder would define gonbui's type numbers again, and the decoder would give up. So the messages are written here
// in gob's wire format, with type numbers far above any that an encoder gives out.
//
// The kernel drops what it has not read when the cell ends. Its acknowledgement comes through a second FIFO, which cannot
// be shared with gonbui's reader. Instead, Show follows a message with more padding than the FIFO and the decoder's buffer
// can hold: when that has been written, the message has been published. The padding is an unused type definition, so
// the kernel logs an unexpected end of file when the cell ends.
package display

import (
	"errors"
	"fmt"
	"maps"
	"math/bits"
	"os"
	"slices"
	"sync"
	"time"
)

// Output is one display. A later one with the same ID replaces it.
type Output struct {
	ID   string
	Text map[string]string // by MIME type
	PNG  []byte
}

// Available reports whether the program is a notebook's cell.
func Available() bool { return os.Getenv("GONB_PIPE") != "" }

// The pipe stays open until the process ends, since the kernel stops reading at the first end of file.
var pipe struct {
	sync.Mutex
	file     *os.File
	err      error
	nextType int
}

// Show sends an output and returns once the kernel has it.
func Show(o Output) error {
	pipe.Lock()
	defer pipe.Unlock()
	first := 1<<28 + os.Getpid()%1024<<18
	var stream []byte
	if pipe.file == nil && pipe.err == nil {
		pipe.file, pipe.err = open(os.Getenv("GONB_PIPE"))
		stream, pipe.nextType = definitions(first), first+2
	}
	if pipe.err != nil {
		return pipe.err
	}
	padding := string(make([]byte, 16*os.Getpagesize()+16<<10))
	stream = slices.Concat(stream, o.encode(first), mapType(pipe.nextType, padding))
	pipe.nextType++
	if _, err := pipe.file.Write(stream); err != nil {
		pipe.err = fmt.Errorf("cannot reach the notebook: %w", err)
	}
	return pipe.err
}

// open gives up if no kernel is reading, as after a restart.
func open(path string) (*os.File, error) {
	type result struct {
		file *os.File
		err  error
	}
	done := make(chan result, 1)
	go func() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		done <- result{f, err}
	}()
	select {
	case r := <-done:
		return r.file, r.err
	case <-time.After(5 * time.Second):
		return nil, errors.New("cannot reach the notebook: nothing reads $GONB_PIPE")
	}
}

// The numbers of gob's built-in types.
const (
	bytesType     = 5
	stringType    = 6
	interfaceType = 8
)

// A wire is bytes in gob's format. In a struct, a field is preceded by its distance from the last, and 0 ends it.
type wire []byte

func (w wire) uint(values ...int) wire {
	for _, v := range values {
		if v < 128 {
			w = append(w, byte(v))
			continue
		}
		n := (bits.Len(uint(v)) + 7) / 8
		for w = append(w, byte(-n)); n > 0; n-- {
			w = append(w, byte(v>>(8*n-8)))
		}
	}
	return w
}

func (w wire) int(v int) wire {
	if v < 0 {
		return w.uint(^v<<1 | 1)
	}
	return w.uint(v << 1)
}

func (w wire) string(s string) wire { return append(w.uint(len(s)), s...) }

// named writes a struct of a name and a type number.
func (w wire) named(name string, id int) wire { return w.uint(1).string(name).uint(1).int(id).uint(0) }

func (w wire) message() []byte { return wire{}.string(string(w)) }

// mapType defines a type as map[string]any.
func mapType(id int, name string) []byte {
	return wire{}.int(-id).uint(4, 1).named(name, id).uint(1).int(stringType).uint(1).int(interfaceType).uint(0, 0).message()
}

// definitions defines type id as struct{Data map[string]any; DisplayID string}, and the map as the next.
func definitions(id int) []byte {
	record := wire{}.int(-id).uint(3, 1).named("DisplayData", id).uint(1, 2).named("Data", id+1).named("DisplayID", stringType).uint(0, 0)
	return append(record.message(), mapType(id+1, "Data")...)
}

func (o Output) encode(id int) []byte {
	w := wire{}.int(id).uint(1, len(o.Text)+min(1, len(o.PNG)))
	entry := func(mime, goType string, id int, content string) {
		w = w.string(mime).string(goType).int(id).string(string(wire{0}.string(content)))
	}
	for _, mime := range slices.Sorted(maps.Keys(o.Text)) {
		entry(mime, "string", stringType, o.Text[mime])
	}
	if len(o.PNG) > 0 {
		entry("image/png", "[]uint8", bytesType, string(o.PNG))
	}
	if o.ID != "" {
		w = w.uint(1).string(o.ID)
	}
	return w.uint(0).message()
}
