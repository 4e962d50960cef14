package dense

import "math"

// Orthonormalize replaces the n rows of y (n by m, n <= m) by an orthonormal basis whose first j rows span the first
// j rows of y, and writes its transpose into q (m by n). lengths[j] receives the length of what row j adds to the rows
// before it: the diagonal of R in a QR factorisation. A row that adds nothing becomes a random direction, so the basis
// is always complete. work needs n elements.
//
// It is classical Gram-Schmidt, repeated while a row loses most of its length. That is as orthogonal as Householder's
// method, and all its work is in two matrix-vector products.
func Orthonormalize[T Float](y, q []T, n, m int, lengths []float64, work []T, random *Random) {
	tiny := T(1e-30) // squares below this are close to underflow in float32
	if Size[T]() == 8 {
		tiny *= tiny * tiny * tiny
	}
	project := Product{M: 1, K: m, ACol: 1, LdB: n}
	subtract := Product{M: 1, N: m, ACol: 1, LdB: m, Add: true}
	for j := range n {
		row, h := y[j*m:(j+1)*m], work[:j]
		project.N, subtract.K = j, j
		square, replaced := Dot(row, row), false
		for pass := 0; ; pass++ {
			if square < tiny || pass == 4 {
				Fill(row, 1, random)
				square, replaced, pass = Dot(row, row), true, 0
			}
			if j == 0 {
				break
			}
			Gemm(h, row, q, &project)
			for i, v := range h {
				h[i] = -v
			}
			Gemm(row, h, y, &subtract)
			before := square
			if square = Dot(row, row); square >= before/4 || math.IsNaN(float64(square)) { // NaN is for the caller to find
				break
			}
		}
		length := math.Sqrt(float64(square))
		inverse, at := T(1/length), j
		for i, v := range row {
			v *= inverse
			row[i], q[at] = v, v
			at += n
		}
		if lengths[j] = length; replaced {
			lengths[j] = 0
		}
	}
}
