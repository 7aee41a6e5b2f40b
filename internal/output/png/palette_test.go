package png

import (
	"image"
	"image/color"
	"math/rand/v2"
	"testing"
)

func TestEachPixelGetsTheNearestColourOfThePalette(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	picture := image.NewRGBA(image.Rect(0, 0, 301, 100))
	var ink color.RGBA
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			if ink.A == 0 || random.IntN(50) == 0 { // about 600 runs, short and long
				ink = color.RGBA{R: uint8(random.Uint32()), G: uint8(random.Uint32()), B: uint8(random.Uint32()), A: 255}
			}
			picture.SetRGBA(x, y, ink)
		}
	}
	out := paletted(picture)
	if len(out.Palette) != 256 {
		t.Fatalf("the palette has %d colours, want 256", len(out.Palette))
	}
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			if got, want := out.At(x, y), out.Palette.Convert(picture.At(x, y)); got != want {
				t.Fatalf("the pixel at %d, %d is %v, want %v", x, y, got, want)
			}
		}
	}
}
