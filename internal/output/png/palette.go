package png

import (
	"cmp"
	"encoding/binary"
	"image"
	"image/color"
	"maps"
	"slices"
)

// paletted keeps a picture's 256 commonest colours, and gives each other the nearest of them. Those are
// only shades at the edges of marks, and such a file is smaller and far quicker to write.
func paletted(picture *image.RGBA) *image.Paletted {
	// eachRun calls visit for each run of one colour, since most of a chart is long runs of white.
	eachRun := func(visit func(colour uint32, from, to int)) {
		pixels := picture.Pix
		for from := 0; 4*from < len(pixels); {
			colour := binary.LittleEndian.Uint32(pixels[4*from:])
			to := from + 1
			for 4*to < len(pixels) && binary.LittleEndian.Uint32(pixels[4*to:]) == colour {
				to++
			}
			visit(colour, from, to)
			from = to
		}
	}
	counts := map[uint32]int{}
	eachRun(func(colour uint32, from, to int) { counts[colour] += to - from })
	commonest := slices.SortedFunc(maps.Keys(counts), func(a, b uint32) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b))
	})

	var palette color.Palette
	positions := map[uint32]uint8{}
	for i, packed := range commonest {
		colour := color.RGBA{R: uint8(packed), G: uint8(packed >> 8), B: uint8(packed >> 16), A: 255}
		if i < 256 {
			palette = append(palette, colour)
		} else {
			i = palette.Index(colour)
		}
		positions[packed] = uint8(i)
	}
	out := image.NewPaletted(picture.Bounds(), palette)
	eachRun(func(colour uint32, from, to int) {
		if position := positions[colour]; position != 0 {
			for i := from; i < to; i++ {
				out.Pix[i] = position
			}
		}
	})
	return out
}
