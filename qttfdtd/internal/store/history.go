package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// History is the checkpoints of one run, in a folder or, if that is empty, in memory.
type History struct {
	Dir    string
	Budget int64 // in bytes; the newest two checkpoints are kept whatever their size

	memory map[string][]byte
}

// Entry is one checkpoint.
type Entry struct {
	Step  int
	Asked bool // the user stopped here, so it is the last to be thinned out
	Size  int64
}

func (e Entry) name() string {
	if e.Asked {
		return fmt.Sprintf("%09d-asked.ckpt", e.Step)
	}
	return fmt.Sprintf("%09d-timed.ckpt", e.Step)
}

// List returns the checkpoints by increasing step.
func (h *History) List() (entries []Entry) {
	add := func(name string, size int64) {
		e := Entry{Asked: strings.Contains(name, "asked"), Size: size}
		if _, err := fmt.Sscanf(name, "%9d-", &e.Step); err == nil && e.name() == name {
			entries = append(entries, e)
		}
	}
	for name, data := range h.memory {
		add(name, int64(len(data)))
	}
	files, _ := os.ReadDir(h.Dir) // no folder, no checkpoints
	for _, f := range files {
		if info, err := f.Info(); err == nil {
			add(f.Name(), info.Size())
		}
	}
	slices.SortFunc(entries, func(a, b Entry) int { return a.Step - b.Step })
	return entries
}

// Save adds a checkpoint, then thins out the others to fit the budget. The caller must hold the run's lock.
func (h *History) Save(e Entry, body func(io.Writer) error) error {
	if h.Dir == "" {
		var b bytes.Buffer
		if err := encode(&b, e.Step, body); err != nil {
			return err
		}
		if h.memory == nil {
			h.memory = map[string][]byte{}
		}
		h.memory[e.name()] = b.Bytes()
		return h.thin(e.Step)
	}
	files, _ := os.ReadDir(h.Dir)
	for _, f := range files {
		if strings.HasSuffix(f.Name(), partial) { // left by a process that was killed
			_ = os.Remove(filepath.Join(h.Dir, f.Name()))
		}
	}
	if err := WriteFile(filepath.Join(h.Dir, e.name()), func(w io.Writer) error { return encode(w, e.Step, body) }); err != nil {
		return err
	}
	return h.thin(e.Step)
}

// thin removes, one at a time, the checkpoint whose loss would cost the least recomputing.
func (h *History) thin(keep int) error {
	entries, total := h.List(), int64(0)
	for _, e := range entries {
		total += e.Size
	}
	for total > h.Budget {
		victim, least, before := -1, 0, 0
		for i, e := range entries[:max(0, len(entries)-2)] {
			cost := entries[i+1].Step - before
			if before = e.Step; e.Asked {
				cost *= 16
			}
			if e.Step != keep && (victim < 0 || cost < least) {
				victim, least = i, cost
			}
		}
		if victim < 0 {
			break
		}
		if err := h.Remove(entries[victim]); err != nil {
			return err
		}
		total -= entries[victim].Size
		entries = slices.Delete(entries, victim, victim+1)
	}
	return nil
}

// Remove deletes a checkpoint.
func (h *History) Remove(e Entry) error {
	if delete(h.memory, e.name()); h.Dir == "" {
		return nil
	}
	if err := os.Remove(filepath.Join(h.Dir, e.name())); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Load checks a checkpoint and hands its body to read.
func (h *History) Load(e Entry, read func(io.Reader) error) error {
	if h.Dir == "" {
		return decode(bytes.NewReader(h.memory[e.name()]), e.Size, e.Step, read)
	}
	f, err := os.Open(filepath.Join(h.Dir, e.name()))
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	return decode(f, e.Size, e.Step, read)
}

// CopyTo copies the sound checkpoints up to a step into another history.
func (h *History) CopyTo(other *History, step int) error {
	for _, e := range h.List() {
		var written error
		if e.Step <= step {
			_ = h.Load(e, func(r io.Reader) error { // a damaged one is left behind
				written = other.Save(e, func(w io.Writer) error {
					_, err := io.Copy(w, r)
					return err
				})
				return written
			})
		}
		if written != nil {
			return written
		}
	}
	return nil
}
