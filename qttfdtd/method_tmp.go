package qttfdtd

import "github.com/qttfdtd/lab/qttfdtd/internal/fused"

var method = fused.Method{Fresh: 0.2, Sweeps: 1}
