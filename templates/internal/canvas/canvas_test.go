package canvas_test

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/bolletta/bolletta/internal/devkit/pdftest"
	"github.com/bolletta/bolletta/templates/internal/canvas"
)

var (
	pen  = canvas.Pen{Size: 10}
	date = time.Date(2026, time.March, 5, 0, 0, 0, 0, time.UTC)
)

func finish(t *testing.T, c *canvas.Canvas, title string) pdftest.File {
	t.Helper()
	pdf, err := c.PDF(canvas.Info{Title: title, Date: date})
	if err != nil {
		t.Fatal(err)
	}
	file := pdftest.Write(t, pdf)
	file.Check(t)
	return file
}

func TestTextIsReadBack(t *testing.T) {
	for name, c := range map[string]struct{ text, want string }{
		"cp1252":           {text: "Niccolò Müller, 12 € – l’unità"},
		"central european": {text: "Ștefănescu Țîrlea Čapek Łukasz Erdőş čĨĩŜ"},
		"greek, cyrillic":  {text: "Παπαδόπουλος Жуковський"},
		"operators":        {text: `a) Tj (b \ endstream %%EOF xref`},
		"loose accents":    {"C\u030capek Nicolo\u0300", "Čapek Nicolò"},
		"in no font":       {"Li 王 😀 x", "Li � � x"},
		"broken UTF-8":     {"a\xffb\xe2", "a�b�"},
		"controls":         {"a\tb\x00c\u200bd\r", "a b cd"},
	} {
		t.Run(name, func(t *testing.T) {
			page := canvas.New()
			page.Text(40, 40, pen, c.text)
			page.AddPage()
			page.Text(40, 40, canvas.Pen{Size: 12, Bold: true}, c.text)
			if c.want == "" {
				c.want = c.text
			}
			if got := finish(t, page, c.text).Text(t); got != c.want+" "+c.want {
				t.Errorf("got %q, want %q twice", got, c.want)
			}
		})
	}
}

func TestWidthIsWhatAReaderDraws(t *testing.T) {
	for _, text := range []string{"1.234,56€", "ȘtefănescuЖуков"} {
		c := canvas.New()
		c.TextRight(300, 40, pen, text)
		if words := finish(t, c, "").Words(t); len(words) != 1 || words[0].Right < 299.8 || words[0].Right > 300.2 {
			t.Errorf("%q should end at 300: %+v", text, words)
		}
	}
}

func TestCutLosesNothingAndKeepsToTheWidth(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("iW €Ș王\n"))).Draw(t, "text")
		width := rapid.Float64Range(12, 200).Draw(t, "width")
		var joined string
		for rest := text; rest != ""; {
			var line string
			if line, rest = pen.Cut(rest, width); pen.Width(line) > width+0.001 {
				t.Fatalf("%q is wider than %v", line, width)
			}
			joined += line
		}
		if blanks := strings.NewReplacer(" ", "", "\n", ""); blanks.Replace(joined) != blanks.Replace(text) {
			t.Fatalf("the lines hold %q", joined)
		}
	})
}

func TestImage(t *testing.T) {
	// The left half is red, and the right half is transparent or, in a JPEG, black.
	source := image.NewNRGBA(image.Rect(0, 0, 800, 200))
	for i := range 400 * 200 {
		source.Set(i%400, i/400, color.NRGBA{R: 255, A: 255})
	}
	var asPNG, asJPEG bytes.Buffer
	if png.Encode(&asPNG, source) != nil || jpeg.Encode(&asJPEG, source, nil) != nil {
		t.Fatal("cannot encode the image")
	}
	for file, right := range map[*bytes.Buffer]uint32{&asPNG: 15, &asJPEG: 0} {
		img, err := canvas.NewImage(file.Bytes(), 100, 100)
		if err != nil || img.Width != 100 || img.Height != 25 {
			t.Fatalf("got %+v, %v", img, err)
		}
		c := canvas.New()
		c.Image(100, 100, img)
		page := finish(t, c, "").FirstPage(t)
		if r, g, _, _ := page.At(120, 110).RGBA(); r>>12 != 15 || g>>12 != 0 {
			t.Errorf("the left half is %v", page.At(120, 110))
		}
		if _, g, _, _ := page.At(180, 110).RGBA(); g>>12 != right {
			t.Errorf("the right half is %v", page.At(180, 110))
		}
	}
	if _, err := canvas.NewImage(asPNG.Bytes()[:100], 100, 100); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("a cut file gives %v", err)
	}
}

func TestAShadedImageStaysLight(t *testing.T) {
	source := image.NewNRGBA(image.Rect(0, 0, 300, 150))
	for i := range 300 * 150 {
		x, y := i%300, i/300
		source.Set(x, y, color.NRGBA{R: uint8(x * 255 / 300), G: uint8(x * y / 180), B: uint8(y), A: 255})
	}
	var file bytes.Buffer
	if err := png.Encode(&file, source); err != nil {
		t.Fatal(err)
	}
	img, err := canvas.NewImage(file.Bytes(), 100, 100)
	if err != nil {
		t.Fatal(err)
	}
	c := canvas.New()
	c.Image(0, 0, img)
	pdf, err := c.PDF(canvas.Info{Date: date})
	if err != nil || len(pdf) > 12_000 {
		t.Fatalf("%d bytes, %v", len(pdf), err)
	}
	if r, _, _, _ := pdftest.Write(t, pdf).FirstPage(t).At(50, 25).RGBA(); r>>8 < 120 || r>>8 > 136 {
		t.Errorf("the middle has %d of red, want about 128", r>>8)
	}
}
