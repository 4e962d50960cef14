//go:build !noasm

package dense

var families = []family{{"NEON", 16, 4, []int{6, 6, 6, 6, 1, 1, 1, 1}}}

func runTile(t *tile, _, size int) {
	if size == 4 {
		tileNEON32(t)
	} else {
		tileNEON64(t)
	}
}
