package png

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"image"
	"image/color"
	"maps"
	"math"
	"slices"
)

// paletted keeps a picture's 256 commonest colours, and gives each other the nearest of them. Those are
// only shades at the edges of marks, and such a file is smaller and far quicker to write.
func paletted(picture *image.RGBA) *image.Paletted {
	runs := runsOf(picture.Pix)
	counts := map[uint32]int{}
	for _, r := range runs {
		counts[r.colour] += int(r.length)
	}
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
			i = nearest(commonest[:256], packed)
		}
		positions[packed] = uint8(i)
	}
	out := image.NewPaletted(picture.Bounds(), palette)
	pixels := out.Pix
	for _, r := range runs {
		if r.colour != commonest[0] { // which is at position 0 already
			position := positions[r.colour]
			for i := range pixels[:r.length] {
				pixels[i] = position
			}
		}
		pixels = pixels[r.length:]
	}
	return out
}

// nearest returns the position of the closest colour. It is quicker than the standard palette, which holds interfaces.
func nearest(palette []uint32, colour uint32) (position int) {
	least := math.MaxInt
	for i, other := range palette {
		red := int(uint8(colour)) - int(uint8(other))
		green := int(uint8(colour>>8)) - int(uint8(other>>8))
		blue := int(uint8(colour>>16)) - int(uint8(other>>16))
		if distance := red*red + green*green + blue*blue; distance < least {
			position = i
			least = distance
		}
	}
	return position
}

// run is successive pixels of one colour.
type run struct{ colour, length uint32 }

// runsOf divides RGBA pixels into runs. Most of a chart is long runs of white, so it skips a stretch at a time.
func runsOf(pixels []byte) (runs []run) {
	const pixel, stretch = 4, 128 // bytes
	for len(pixels) > 0 {
		colour := binary.LittleEndian.Uint32(pixels)
		end := pixel
		// A stretch that equals itself shifted by a pixel is all of one colour.
		for end+stretch <= len(pixels) && bytes.Equal(pixels[end:][:stretch], pixels[end-pixel:][:stretch]) {
			end += stretch
		}
		for end < len(pixels) && binary.LittleEndian.Uint32(pixels[end:]) == colour {
			end += pixel
		}
		runs = append(runs, run{colour: colour, length: uint32(end / pixel)})
		pixels = pixels[end:]
	}
	return runs
}
