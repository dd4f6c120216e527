import { inject } from 'vitest'

const script = new Blob([inject('tracerScript')], { type: 'text/javascript' })
await import(/* @vite-ignore */ URL.createObjectURL(script))
