//go:build unix

package display

import (
	"bytes"
	"encoding/gob"
	"os"
	"path/filepath"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
)

type message struct {
	Data      map[string]any
	Metadata  map[string]any
	DisplayID string
}

// The stand-in kernel is slow, and shares its pipe with an ordinary encoder, as gonbui has.
func TestShowReturnsOncePublishedBesideAnotherEncoder(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("GONB_PIPE", path)
	fifo, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = fifo.Close() }()
	var last atomic.Pointer[message]
	var count atomic.Int64
	go func() {
		for decoder := gob.NewDecoder(fifo); ; {
			m := &message{}
			if decoder.Decode(m) != nil {
				return
			}
			time.Sleep(2 * time.Millisecond)
			last.Store(m)
			count.Add(1)
		}
	}()
	other := gob.NewEncoder(fifo)
	for i := range 20 {
		png := bytes.Repeat([]byte{byte(i)}, 1+i*i*500)
		if err := other.Encode(message{Data: map[string]any{"text/plain": "other"}}); err != nil {
			t.Fatal(err)
		}
		if err := Show(Output{ID: "id", Text: map[string]string{"text/html": "<b>"}, PNG: png}); err != nil {
			t.Fatal(err)
		}
		if m := last.Load(); count.Load() != int64(2*i+2) || m.DisplayID != "id" || m.Data["text/html"] != "<b>" || !bytes.Equal(m.Data["image/png"].([]byte), png) {
			t.Fatalf("after %d rounds the kernel has %d messages", i+1, count.Load())
		}
	}
}
