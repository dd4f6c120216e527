import type { Faults } from '../mocks/faults.ts'
import { reload } from './use-reply.ts'

const SWITCHES: [fault: keyof Faults, label: string, effect: string][] = [
  ['slow', 'Latency', 'Type a search: older calls abort'],
  ['flaky', 'Intermittent 503s', 'Retried, except for POST'],
  ['offline', 'Offline', 'Ends in a NetworkError'],
  ['expired', 'Expired token', 'One refresh for all calls'],
  ['broken', 'Broken reply', 'Ends in a DecodeError'],
]

export function Switches({ faults }: { faults: Faults }) {
  function flip(fault: keyof Faults) {
    faults[fault].value = !faults[fault].value
    reload()
  }

  return (
    <section class="card switches" aria-labelledby="switches-title">
      <h2 id="switches-title">Break the network</h2>
      <div>
        {SWITCHES.map(([fault, label, effect]) => (
          <label key={fault}>
            <input type="checkbox" role="switch" checked={faults[fault].value} onChange={() => flip(fault)} />
            <span class="grow">{label}</span>
            <span class="muted">{effect}</span>
          </label>
        ))}
      </div>
    </section>
  )
}
