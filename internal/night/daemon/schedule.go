package daemon

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/robfig/cron/v3"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Schedule is when nights run, by the clock on an Italian wall.
type Schedule struct{ spec cron.Schedule }

// ParseSchedule reads the five fields of a crontab line, or a word such as @daily.
func ParseSchedule(text string) (Schedule, error) {
	refuse := func(why any) (Schedule, error) {
		return Schedule{}, fmt.Errorf("schedule %q: %v; expected minute, hour, day, month and weekday, such as 30 3 * * *", text, why)
	}
	if strings.Contains(text, "TZ=") { // by itself, it makes the parser panic
		return refuse("it is always in Italian time")
	}
	spec, err := cron.ParseStandard(sundayAsZero(text))
	if err != nil {
		return refuse(err)
	}
	if _, fixed := spec.(*cron.SpecSchedule); !fixed {
		return refuse("it must name times of day")
	}
	if spec.Next(time.Date(2027, time.January, 1, 0, 0, 0, 0, time.UTC)).IsZero() { // it looks five years on, past a leap day
		return refuse("that day never comes")
	}
	return Schedule{spec}, nil
}

// toSunday is a weekday that is 7, or a range that ends on it, with its first day and its step.
var toSunday = regexp.MustCompile(`^(?:([0-7]|mon|tue|wed|thu|fri|sat)-(?:7|sun)|7)(?:/([1-9]))?$`)

// sundayAsZero rewrites the weekdays for the library, which knows Sunday only as 0.
func sundayAsZero(text string) string {
	fields := strings.Fields(text)
	if len(fields) != 5 {
		return strings.TrimSpace(text)
	}
	var days []string
	for item := range strings.SplitSeq(strings.ToLower(fields[4]), ",") {
		match := toSunday.FindStringSubmatch(item)
		if match == nil {
			days = append(days, item)
			continue
		}
		day, err := strconv.Atoi(cmp.Or(match[1], "7"))
		if err != nil {
			day = strings.Index("sunmontuewedthufrisat", match[1]) / 3
		}
		for step, _ := strconv.Atoi(cmp.Or(match[2], "1")); day <= 7; day += step {
			days = append(days, strconv.Itoa(day%7))
		}
	}
	return strings.Join(append(fields[:4], strings.Join(days, ",")), " ")
}

// Next returns the first run after the instant. The library is given wall times
// as if they were UTC: in Rome itself it skips 02:30 in March and fires it twice in October.
func (s Schedule) Next(after time.Time) time.Time {
	// An earlier wall time may still lie ahead while the clocks change.
	wall := sameClock(after.In(civil.Rome), time.UTC).Add(-2 * time.Hour)
	for {
		if wall = s.spec.Next(wall); wall.IsZero() {
			return after.AddDate(5, 0, 0)
		}
		if at := sameClock(wall, civil.Rome); at.After(after) {
			return at
		}
	}
}

func sameClock(t time.Time, place *time.Location) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, place)
}
