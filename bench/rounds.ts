/** Measures everyone once a round, in a new random order. The first round warms up and is dropped. */
export async function interleave<Name extends string>(
  names: readonly Name[],
  rounds: number,
  measure: (name: Name) => Promise<number>,
): Promise<Record<Name, number[]>> {
  const samples = Object.fromEntries(names.map((name) => [name, [] as number[]])) as Record<Name, number[]>
  for (let round = 0; round <= rounds; round++) {
    for (const waiting = [...names]; waiting.length > 0;) {
      const name = waiting.splice(Math.random() * waiting.length, 1)[0]!
      const sample = await measure(name)
      if (round > 0) samples[name].push(sample)
    }
  }
  return samples
}

function quantile(samples: number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.round((samples.length - 1) * share)]!
}

export const median = (samples: number[]): number => quantile(samples, 0.5)

/** Ratios within each round, so that a slow spell of the machine cancels out. */
export function ratios(samples: number[], reference: number[]): number[] {
  return samples.map((sample, round) => sample / reference[round]!)
}

/** The median ratio, with its quartiles. */
export function spreadOfRatios(samples: number[], reference: number[]): string {
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) =>
    quantile(ratios(samples, reference), share).toFixed(2),
  )
  return `${middle} (${low}–${high})`
}
