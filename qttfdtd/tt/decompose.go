package tt

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

// FromDense compresses an array of the given mode sizes by TT-SVD.
func FromDense(data []float64, modes []int, tr Truncation) (*Train, error) {
	if size, ok := count(modes); !ok || size != len(data) {
		return nil, fmt.Errorf("tt: %d elements do not fill mode sizes %v", len(data), modes)
	}
	if !finite(data) {
		return nil, errors.New("tt: the data hold NaN or infinity")
	}
	return (&Train{[]Core{{1, len(data), 1, data}}}).refold([][]int{modes}, tr)
}

// Quantize compresses a vector whose length is a power of two into a train of its index's bits. A row-major array
// whose sides are all powers of two is such a vector.
func Quantize(data []float64, tr Truncation) (*Train, error) {
	modes, err := bitModes(len(data))
	if err != nil {
		return nil, err
	}
	return FromDense(data, modes, tr)
}

// Quantize splits every dimension of t, which must be a power of two, into its bits. No dense array is formed.
func (t *Train) Quantize(tr Truncation) (*Train, error) {
	parts := make([][]int, len(t.cores))
	for k, c := range t.cores {
		var err error
		if parts[k], err = bitModes(c.Mode); err != nil {
			return nil, err
		}
	}
	return t.refold(parts, tr)
}

func bitModes(n int) ([]int, error) {
	if n < 2 || n&(n-1) != 0 {
		return nil, fmt.Errorf("tt: cannot quantize %d elements; the count must be a power of two, at least 2", n)
	}
	return slices.Repeat([]int{2}, bits.Len(uint(n))-1), nil
}

func (t *Train) refold(parts [][]int, tr Truncation) (*Train, error) {
	out, _, err := t.truncate(parts, tr)
	return out, err
}

// truncate is the SVD sweep. It splits core k into cores of the modes parts[k], and returns each bond's error.
func (t *Train) truncate(parts [][]int, tr Truncation) (*Train, []float64, error) {
	if err := tr.check(); err != nil {
		return nil, nil, err
	}
	modes := slices.Concat(parts...)
	cores, exponent := t.orthogonalized()
	discarded := make([]float64, len(modes)-1)
	if (&Train{cores[:1]}).isZero() {
		return zero(modes), discarded, nil
	}
	var out []Core
	carry := eye(1)
	for k, c := range cores {
		c = merge(carry, c)
		for _, n := range parts[k] {
			c = Core{c.Left, n, len(c.Data) / (c.Left * n), c.Data}
			if len(out) == len(discarded) {
				out = append(out, c)
				break
			}
			b, err := leftSingular(c)
			if err != nil {
				return nil, nil, err
			}
			var rank int
			rank, discarded[len(out)] = tr.keep(b.squares, len(discarded), svdNoise)
			var u Core
			u, c = b.split(c, rank)
			out = append(out, u)
		}
		carry = c
	}
	return withExponent(out, exponent), discarded, nil
}
