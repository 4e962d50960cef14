package program

import (
	"io"
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/qttfdtd/lab/internal/dense"
)

// WriteFloats writes x in little-endian IEEE form, without a copy.
func WriteFloats[T dense.Float](w io.Writer, x []T) error {
	b := bytesOf(x)
	swap(b, dense.Size[T]())
	_, err := w.Write(b)
	swap(b, dense.Size[T]())
	return err
}

// ReadFloats fills x with what WriteFloats wrote.
func ReadFloats[T dense.Float](r io.Reader, x []T) error {
	_, err := io.ReadFull(r, bytesOf(x))
	swap(bytesOf(x), dense.Size[T]())
	return err
}

func bytesOf[T dense.Float](x []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(x))), len(x)*dense.Size[T]())
}

func swap(b []byte, size int) {
	for i := 0; cpu.IsBigEndian && i < len(b); i += size {
		for j := range size / 2 {
			b[i+j], b[i+size-1-j] = b[i+size-1-j], b[i+j]
		}
	}
}
