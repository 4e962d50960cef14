//go:build !linux

package grid

import "github.com/qttfdtd/lab/internal/dense"

func useHugePages[T dense.Float]([]T) {}
