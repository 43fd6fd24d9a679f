package fit

import (
	"time"

	"leadoff/state"
)

// seasonStart and seasonEnd are a few days before any season has started or ended.
func seasonStart(year int) time.Time { return time.Date(year, time.March, 15, 0, 0, 0, 0, time.UTC) }
func seasonEnd(year int) time.Time   { return time.Date(year, time.September, 24, 0, 0, 0, 0, time.UTC) }

// parseDate parses a date that has already been validated, as those of games and models have.
func parseDate(date string) time.Time {
	day, _ := time.Parse(time.DateOnly, date)
	return day
}

func yearOf(date string) int { return parseDate(date).Year() }

func daysBetween(from, to time.Time) float64 {
	const secondsInDay = 24 * 60 * 60
	// A time.Duration could not hold the gap to a date that is wildly wrong.
	return float64(to.Unix()-from.Unix()) / secondsInDay
}

// daysOfFading returns how many days players' effects fade between two dates. The whole winter is
// counted when a season ends, so that a model of a full season is ready for the next.
func daysOfFading(from, to string) float64 {
	afterWinter := func(date string) time.Time {
		if start := seasonStart(seasonAhead(date)); start.After(parseDate(date)) {
			return start
		}
		return parseDate(date)
	}
	return daysBetween(afterWinter(from), afterWinter(to))
}

func yearsBetween(from, to string) float64 {
	const daysInYear = 365
	return daysBetween(parseDate(from), parseDate(to)) / daysInYear
}

// limitChanges reports whether the major leagues' limit on disengagements differs between two dates.
func limitChanges(from, to string) bool {
	return state.MLBRules(yearOf(from), false).Limit != state.MLBRules(yearOf(to), false).Limit
}

// seasonAhead returns the season of the next games after a date.
func seasonAhead(date string) int {
	year := yearOf(date)
	if parseDate(date).Before(seasonEnd(year)) {
		return year
	}
	return year + 1
}
