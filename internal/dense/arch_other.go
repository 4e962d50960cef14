//go:build !(amd64 || arm64) || noasm

package dense

// With no families, the three functions below are never reached.
var families []family

func runTile(*tile, int, int)      { panic("dense: no assembly") }
func runDot(*dotArgs, int)         { panic("dense: no assembly") }
func runStencil(*stencilArgs, int) { panic("dense: no assembly") }
