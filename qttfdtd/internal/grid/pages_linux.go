package grid

import (
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/qttfdtd/lab/internal/dense"
)

// useHugePages asks for large pages under an array that has not been touched yet. A step walks a dozen arrays at once,
// and with small pages spends much of its time translating addresses.
func useHugePages[T dense.Float](x []T) {
	if bytes := len(x) * dense.Size[T](); bytes >= 1<<20 { // so large a block starts on a page
		_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&x[0])), bytes), unix.MADV_HUGEPAGE) // it is only advice
	}
}
