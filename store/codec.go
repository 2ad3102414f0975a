package store

import (
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"

	quickjson "github.com/goccy/go-json"
	"github.com/klauspost/compress/zstd"
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
)

// dictionary is text that documents have in common, which halves their stored
// size. Stored rows cannot be read without it, so it must never change: add
// another, with another id, instead.
//
//go:embed dictionary.txt
var dictionary []byte

const dictionaryID = 1

var encoder = sync.OnceValue(func() *zstd.Encoder {
	return must(zstd.NewWriter(nil, zstd.WithEncoderDictRaw(dictionaryID, dictionary),
		zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(1<<17), zstd.WithLowerEncoderMem(true)))
})

var decoder = sync.OnceValue(func() *zstd.Decoder {
	return must(zstd.NewReader(nil, zstd.WithDecoderDictRaw(dictionaryID, dictionary),
		zstd.WithDecoderConcurrency(0), zstd.WithDecoderMaxMemory(1<<28)))
})

func must[T any](value T, err error) T {
	if err != nil {
		panic(err) // only options written in the source can be wrong
	}
	return value
}

func compress(text []byte) []byte { return encoder().EncodeAll(text, make([]byte, 0, len(text)/6)) }

func expand(body []byte) ([]byte, error) { return decoder().DecodeAll(body, nil) }

// decodeOwn reads JSON that the store wrote, where there is a row for every contract: the standard decoder takes over twice as long.
func decodeOwn(text []byte, into any) error { return quickjson.Unmarshal(text, into) }

func cents(m billing.Money) int64 { return m.Decimal().Shift(2).IntPart() }

func euros(cents int64) billing.Money { return billing.Euro(decimal.New(cents, -2)) }

// A reading's values are one text, such as "f1=412;f2=198;f3=231;meter=A1":
// most of the columns that they would need are empty, and each would slow
// every import and run. The meter comes last, so that it may hold any character.

var numberNames = [...]string{"reading", "f1", "f2", "f3", "converter", "reactive_f1", "reactive_f2", "reactive_injected_f3", "k", "reactive_k", "c", "peak_kw"}

func numbersOf(r *billing.Reading) [len(numberNames)]**decimal.Decimal {
	return [...]**decimal.Decimal{&r.Total, &r.F1, &r.F2, &r.F3, &r.Converter, &r.ReactiveF1, &r.ReactiveF2, &r.InjectedF3, &r.K, &r.ReactiveK, &r.C, &r.PeakKW}
}

func encodeRegisters(r *billing.Reading) string {
	text := make([]byte, 0, 96)
	add := func(name, value string) {
		if len(text) > 0 {
			text = append(text, ';')
		}
		text = append(append(append(text, name...), '='), value...)
	}
	for i, n := range numbersOf(r) {
		switch d := *n; {
		case d == nil:
		case d.Exponent() == 0 && d.NumDigits() < 18:
			add(numberNames[i], strconv.FormatInt(d.CoefficientInt64(), 10))
		default:
			add(numberNames[i], d.String())
		}
	}
	if r.Digits != 0 {
		add("digits", strconv.Itoa(r.Digits))
	}
	if r.Unvalidated {
		add("validated", "no")
	}
	if r.Cancelled {
		add("cancelled", "yes")
	}
	if r.Meter != "" {
		add("meter", r.Meter)
	}
	return string(text)
}

func decodeRegisters(text string, r *billing.Reading) (err error) {
	numbers := numbersOf(r)
	for text != "" && err == nil {
		name, rest, _ := strings.Cut(text, "=")
		var value string
		switch value, text, _ = strings.Cut(rest, ";"); name {
		case "meter":
			r.Meter, text = rest, ""
		case "digits":
			r.Digits, err = strconv.Atoi(value)
		case "validated":
			r.Unvalidated = true
		case "cancelled":
			r.Cancelled = true
		default:
			err = fmt.Errorf("unknown register %q", name)
			for i := range numberNames {
				if numberNames[i] == name {
					*numbers[i] = new(decimal.Decimal)
					**numbers[i], err = decimal.NewFromString(value)
				}
			}
		}
	}
	return err
}

// A day of a curve is a step that divides all its values, then each value in
// steps, plus one so that a gap is zero. Whole watt-hours take a byte or two.

func encodeQuarters(day *billing.CurveDay) []byte {
	if day.Cancelled {
		return []byte{}
	}
	step := int64(1000)
	for _, q := range day.Quarters {
		if q != billing.CurveGap && q%step != 0 {
			step = 1
		}
	}
	data := binary.AppendUvarint(nil, uint64(step))
	for _, q := range day.Quarters {
		if q != billing.CurveGap {
			q /= step
		}
		data = binary.AppendUvarint(data, uint64(q+1))
	}
	return data
}

func decodeQuarters(data []byte, day *billing.CurveDay) error {
	day.Cancelled, day.Quarters = len(data) == 0, make([]int64, 0, 96)
	for step := int64(0); len(data) > 0; {
		value, size := binary.Uvarint(data)
		switch {
		case size <= 0:
			return errors.New("damaged load curve")
		case step == 0:
			step = int64(value)
		case value == 0:
			day.Quarters = append(day.Quarters, billing.CurveGap)
		default:
			day.Quarters = append(day.Quarters, int64(value-1)*step)
		}
		data = data[size:]
	}
	return nil
}
