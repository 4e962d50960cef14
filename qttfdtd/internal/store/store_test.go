package store

import (
	"bytes"
	"errors"
	"io"
	"os"
	"syscall"
	"testing"
)

func writing(content string, then error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return errors.Join(err, then)
	}
}

func TestAFullDiskLeavesTheHistoryWhole(t *testing.T) {
	h := History{Dir: t.TempDir(), Budget: 1}
	first, second := h.Save(Entry{Step: 1}, writing("one", nil)), h.Save(Entry{Step: 2}, writing("tw", syscall.ENOSPC))
	var body []byte
	err := h.Load(h.List()[0], func(r io.Reader) (err error) {
		body, err = io.ReadAll(r)
		return err
	})
	if files, _ := os.ReadDir(h.Dir); first != nil || !errors.Is(second, syscall.ENOSPC) || err != nil || string(body) != "one" || len(files) != 1 {
		t.Errorf("got %v, %v, %v, %q and %v", first, second, err, body, files)
	}
}

func TestEveryDamageIsSeen(t *testing.T) {
	var good bytes.Buffer
	if err := encode(&good, 7, writing("fields", nil)); err != nil {
		t.Fatal(err)
	}
	for i := range good.Len() {
		flipped := bytes.Clone(good.Bytes())
		flipped[i] ^= 4
		for _, data := range [][]byte{flipped, good.Bytes()[:i]} {
			if decode(bytes.NewReader(data), int64(len(data)), 7, func(io.Reader) error { t.Error("a damaged body was read"); return nil }) == nil {
				t.Errorf("damage at byte %d was accepted", i)
			}
		}
	}
}
