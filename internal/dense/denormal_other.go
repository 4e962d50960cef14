//go:build !amd64 || noasm

package dense

// FloatMode is the floating-point mode that FlushDenormals replaced.
type FloatMode struct{}

// FlushDenormals changes nothing outside amd64's assembly.
func FlushDenormals() FloatMode { return FloatMode{} }

// Restore undoes FlushDenormals.
func (FloatMode) Restore() {}
