//go:build (amd64 || arm64) && !noasm

package dense

func runDot(p *dotArgs, size int) {
	if size == 4 {
		dot32(p)
	} else {
		dot64(p)
	}
}

func runStencil(p *stencilArgs, size int) {
	if size == 4 {
		stencil32(p)
	} else {
		stencil64(p)
	}
}
