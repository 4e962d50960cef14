package qtt

import (
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/qttfdtd/lab/qttfdtd/internal/program"
)

// coreHeader precedes a core's elements in a checkpoint.
type coreHeader struct {
	Right     uint32
	NextRight uint32 // the rank that the next step will give the bond
}

// maxRank bounds what a damaged checkpoint can make Load allocate.
const maxRank = 1 << 12

// Save implements program.Engine.
func (e *Engine[T]) Save(w io.Writer) error {
	for _, f := range e.fields {
		err := binary.Write(w, binary.LittleEndian, f.old.Scale)
		for k, c := range f.old.Cores {
			header := coreHeader{uint32(c.Right), uint32(f.ranks[k+1])}
			err = errors.Join(err, binary.Write(w, binary.LittleEndian, header), program.WriteFloats(w, c.Data))
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// Load implements program.Engine.
func (e *Engine[T]) Load(r io.Reader) error {
	for i := range e.fields {
		f, left := &e.fields[i], 1
		if err := binary.Read(r, binary.LittleEndian, &f.old.Scale); err != nil {
			return err
		}
		for k := range f.old.Cores {
			var h coreHeader
			if err := binary.Read(r, binary.LittleEndian, &h); err != nil {
				return err
			}
			limit := uint32(maxRank)
			if k == len(e.modes)-1 {
				limit = 1
			}
			if min(h.Right, h.NextRight) < 1 || max(h.Right, h.NextRight) > limit || math.IsNaN(f.old.Scale) {
				return errors.New("a stored field has impossible ranks")
			}
			c := &f.old.Cores[k]
			c.Resize(left, 2, int(h.Right))
			if err := program.ReadFloats(r, c.Data); err != nil {
				return err
			}
			left, f.ranks[k+1] = c.Right, int(h.NextRight)
		}
	}
	return nil
}
