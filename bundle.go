// Package lab is the root of the module and exports nothing; the library is in qttfdtd, kernelext and datasets. It embeds
// the source and the notebooks, so that an installed command can write them into a folder.
package lab

import (
	"embed"

	"github.com/qttfdtd/lab/internal/bundle"
)

//go:embed go.mod go.sum datasets internal kernelext qttfdtd notebooks/*.ipynb
var files embed.FS

func init() { bundle.Files = files }
