package canvas

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	_ "image/png" // registers the format

	"github.com/klauspost/compress/zlib"
	"golang.org/x/image/draw"
)

const (
	maxPixels      = 40_000_000
	pixelsPerPoint = 3 // 216 dpi: sharp in print, and light enough to go in every file
	lightBytes     = 12_000
	imageResource  = "/Im"
)

// Image is a picture that is scaled and compressed once, and then copied into each document.
type Image struct {
	Width, Height float64
	object        []byte
}

// NewImage fits a PNG or JPEG file into a box, on white.
func NewImage(file []byte, maxWidth, maxHeight float64) (*Image, error) {
	config, format, err := image.DecodeConfig(bytes.NewReader(file))
	if err != nil || format != "png" && format != "jpeg" {
		return nil, errors.New("not a PNG or JPEG image: save it in one of these formats")
	}
	if config.Width < 1 || config.Height < 1 || config.Width > maxPixels/config.Height {
		return nil, fmt.Errorf("the image has %d by %d pixels: save it about 600 pixels wide", config.Width, config.Height)
	}
	source, _, err := image.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, fmt.Errorf("the image is damaged (%w): save it again", err)
	}
	w, h := float64(config.Width), float64(config.Height)
	points := min(maxWidth/w, maxHeight/h)
	pixels := min(points*pixelsPerPoint, 1)
	flat := image.NewRGBA(image.Rect(0, 0, max(int(w*pixels), 1), max(int(h*pixels), 1)))
	draw.Draw(flat, flat.Rect, image.White, image.Point{}, draw.Src)
	draw.CatmullRom.Scale(flat, flat.Rect, source, source.Bounds(), draw.Over, nil)

	filter, data, err := encode(flat)
	if err != nil {
		return nil, err
	}
	object := fmt.Appendf(nil, "<</Type/XObject/Subtype/Image/Width %d/Height %d/ColorSpace/DeviceRGB"+
		"/BitsPerComponent 8/Filter/%s/Length %d>>\nstream\n%s\nendstream\nendobj",
		flat.Rect.Dx(), flat.Rect.Dy(), filter, len(data), data)
	return &Image{Width: w * points, Height: h * points, object: object}, nil
}

// encode keeps every pixel, unless that makes a heavy file which JPEG would make lighter.
func encode(img *image.RGBA) (filter string, data []byte, err error) {
	var exact, lossy bytes.Buffer
	if err := errors.Join(deflatePixels(&exact, img), jpeg.Encode(&lossy, img, &jpeg.Options{Quality: 90})); err != nil {
		return "", nil, err
	}
	if exact.Len() > max(lightBytes, lossy.Len()) {
		return "DCTDecode", lossy.Bytes(), nil
	}
	return "FlateDecode", exact.Bytes(), nil
}

func deflatePixels(to *bytes.Buffer, img *image.RGBA) error {
	rgb := make([]byte, 0, len(img.Pix))
	for i := 0; i < len(img.Pix); i += 4 {
		rgb = append(rgb, img.Pix[i:i+3]...)
	}
	w, err := zlib.NewWriterLevel(to, zlib.BestCompression)
	if err != nil {
		return err
	}
	_, err = w.Write(rgb)
	return errors.Join(err, w.Close())
}

// Image draws the picture. A document may hold only one, on any number of pages.
func (c *Canvas) Image(x, y float64, img *Image) {
	c.image = img
	l := &c.page.shapes
	l.op("q")
	l.op("cm "+imageResource+" Do Q", max(steps(img.Width), 1), 0, 0, max(steps(img.Height), 1), steps(x), steps(Height-y-img.Height))
}
