// Package store keeps checkpoints: whole or not at all, checked when read, and within a budget.
//
// A checkpoint of format 1 is the eight bytes "qttfdtd\n", the format as a uint32, the step as a uint64, the body, and
// the CRC-32C of all that as a uint32. Numbers are little-endian.
package store

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
)

// Format is the version of everything in a run's folder.
const Format = 1

var (
	magic      = [8]byte([]byte("qttfdtd\n"))
	castagnoli = crc32.MakeTable(crc32.Castagnoli)

	// ErrNewer marks data from a later release, which must be left alone.
	ErrNewer = errors.New("it was stored by a later release; upgrade qttfdtd")
)

type header struct {
	Magic  [8]byte
	Format uint32
	Step   uint64
}

func encode(w io.Writer, step int, body func(io.Writer) error) error {
	sum := crc32.New(castagnoli)
	buffered := bufio.NewWriterSize(io.MultiWriter(w, sum), 1<<16)
	if err := errors.Join(binary.Write(buffered, binary.LittleEndian, header{magic, Format, uint64(step)}), body(buffered)); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	return binary.Write(w, binary.LittleEndian, sum.Sum32())
}

// decode checks the whole file before body sees any of it.
func decode(r io.ReaderAt, size int64, step int, body func(io.Reader) error) error {
	var h header
	var stored uint32
	sum := crc32.New(castagnoli)
	if size < int64(binary.Size(h))+4 {
		return errors.New("it is cut short")
	}
	if _, err := io.Copy(sum, io.NewSectionReader(r, 0, size-4)); err != nil {
		return err
	}
	content := bufio.NewReaderSize(io.NewSectionReader(r, 0, size-4), 1<<16)
	if err := errors.Join(binary.Read(io.NewSectionReader(r, size-4, 4), binary.LittleEndian, &stored), binary.Read(content, binary.LittleEndian, &h)); err != nil {
		return err
	}
	switch {
	case h.Magic != magic || stored != sum.Sum32():
		return errors.New("its checksum is wrong")
	case h.Format > Format:
		return ErrNewer
	case h.Format != Format || h.Step != uint64(step):
		return errors.New("it does not hold the step in its name")
	}
	if err := body(content); err != nil {
		return err
	}
	if _, err := content.ReadByte(); err == nil {
		return errors.New("it is longer than its content")
	}
	return nil
}

const partial = ".partial"

// WriteFile writes a file under a temporary name, flushes it to the disk and renames it, so that a crash or a full disk
// leaves the old file or the new one.
func WriteFile(path string, write func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	temporary := fmt.Sprintf("%s.%d%s", path, os.Getpid(), partial)
	f, err := os.Create(temporary)
	if err != nil {
		return err
	}
	if err = write(f); err == nil {
		err = f.Sync()
	}
	if err = errors.Join(err, f.Close()); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary) // the first error is the one that matters
	}
	return err
}

// WriteBytes is WriteFile for content in memory.
func WriteBytes(path string, data []byte) error {
	return WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
