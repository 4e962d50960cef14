package geom

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/qttfdtd/lab/internal/text"
)

// MaxTriangles bounds the size of a mesh.
const MaxTriangles = 2_000_000

var errTooMany = fmt.Errorf("the mesh has more than %d triangles; simplify it", MaxTriangles)

// parseSTL returns the corners of the triangles, three at a time. A binary file is known by its length, since its
// header may start with "solid" too.
func parseSTL(data []byte) (corners []Vec, err error) {
	count, spare := int64(0), int64(-1)
	if len(data) >= 84 {
		count = int64(binary.LittleEndian.Uint32(data[80:]))
		spare = int64(len(data)) - 84 - 50*count
	}
	if spare < 0 || spare >= 50 {
		content, err := text.Decode(data)
		if err != nil {
			return nil, fmt.Errorf("a binary STL of %d triangles would not be %d bytes long; the file is cut short or no STL, so export it again", count, len(data))
		}
		return parseASCII(content)
	}
	if count > MaxTriangles {
		return nil, errTooMany
	}
	corners = make([]Vec, 3*count)
	for i := range corners {
		for a := range 3 {
			corners[i][a] = float64(math.Float32frombits(binary.LittleEndian.Uint32(data[84+i/3*50+12+i%3*12+4*a:])))
		}
		if !corners[i].Finite() {
			return nil, fmt.Errorf("triangle %d has a corner that is not finite; export the mesh again", i/3+1)
		}
	}
	return corners, nil
}

func parseASCII(content string) (corners []Vec, err error) {
	number, closed := 0, 0
	for line := range strings.Lines(content) {
		number++
		words := strings.Fields(strings.ToLower(line))
		for i := 0; i < len(words) && words[i] != "solid" && words[i] != "endsolid"; i++ { // a name may hold any word
			switch words[i] {
			case "vertex":
				var v Vec
				for a := range v {
					ok := i+1+a < len(words)
					if ok {
						v[a], ok = text.Number(words[i+1+a])
					}
					if !ok || !v.Finite() {
						return nil, fmt.Errorf("line %d: a vertex needs three finite numbers", number)
					}
				}
				if corners = append(corners, v); len(corners) > 3*MaxTriangles {
					return nil, errTooMany
				}
			case "endloop":
				if closed += 3; len(corners) != closed {
					return nil, fmt.Errorf("line %d: a facet needs three vertices; export the mesh as triangles", number)
				}
			}
		}
	}
	if len(corners) != closed {
		return nil, errors.New("the file ends inside a facet; export it again")
	}
	return corners, nil
}
