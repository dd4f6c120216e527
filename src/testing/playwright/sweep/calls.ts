// When a series of calls is taken to have no end, and when that is a storm.
import type { Series } from './observed.ts'
import { STORM_GAP_MS } from './waits.ts'

const ENDLESS_CALLS = 25
const ENDLESS_SLOW_CALLS = 10
/** A page that polls must call this many times as often as usual. */
const STORM_FACTOR = 3

const gapsOf = ({ times }: Series): number[] => times.slice(1).map((time, index) => time - times[index]!)

/** The mean time between its last calls. */
export function paceOf(series: Series): number {
  const gaps = gapsOf(series).slice(-15)
  return gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length
}

export function isEndless(series: Series): boolean {
  const slow = gapsOf(series).filter((gap) => gap >= STORM_GAP_MS).length
  return slow >= ENDLESS_SLOW_CALLS || series.times.length - slow >= ENDLESS_CALLS
}

/** The series that a healthy page keeps up. A run ends with the first that is endless, so the others are shorter. */
export const pollsIn = (all: Series[]): Series[] =>
  all.some(isEndless) ? all.filter(({ times }) => times.length >= 3) : []

export function isStorm(series: Series, polls: Series[]): boolean {
  const usual = polls.filter(({ endpoint }) => endpoint === series.endpoint).map(paceOf)
  const limit = Math.min(STORM_GAP_MS, ...usual.map((pace) => pace / STORM_FACTOR))
  return series.times.length >= ENDLESS_CALLS && paceOf(series) < limit
}
