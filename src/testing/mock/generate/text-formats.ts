// The formats of text that the faker does not know, or may get wrong.

interface TextFormat {
  pattern: RegExp
  /** A value for any whole number. */
  make(number: number): string
}

const twoDigits = (number: number): string => `${number}`.padStart(2, '0')
const clock = (number: number): string => `${twoDigits(number % 24)}:${twoDigits(number % 59)}:00`

const whole: TextFormat = { pattern: /^[1-9]\d{0,8}$/, make: (number) => `${1 + (number % 999_999)}` }
const decimal: TextFormat = {
  pattern: /^\d+(\.\d+)?$/,
  make: (number) => `${1 + (number % 99)}.${twoDigits(number % 100)}`,
}
const base64: TextFormat = {
  pattern: /^([A-Za-z\d+/]{4})+([A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$/,
  // Nine bytes need no padding, and these need neither + nor /.
  make: (number) => btoa(`sample ${twoDigits(number % 100)}`),
}
const localTime: TextFormat = { pattern: /^\d\d:\d\d:\d\d$/, make: clock }

export const TEXT_FORMATS = new Map<unknown, TextFormat>([
  ['time', { pattern: /^\d\d:\d\d/, make: (number) => `${clock(number)}Z` }],
  ['time-local', localTime],
  ['partial-time', localTime],
  [
    'duration',
    {
      pattern: /^P(?!$)(\d+Y)?(\d+M)?(\d+W)?(\d+D)?(T(?!$)(\d+H)?(\d+M)?(\d+S)?)?$/,
      make: (number) => `PT${1 + (number % 59)}M`,
    },
  ],
  ['google-duration', { pattern: /^\d+s$/, make: (number) => `${1 + (number % 3600)}s` }],
  ...['byte', 'base64', 'base64url'].map((name) => [name, base64] as const),
  ...['decimal', 'double', 'float', 'number'].map((name) => [name, decimal] as const),
  ...['int32', 'int64', 'uint32', 'uint64', 'integer'].map((name) => [name, whole] as const),
])
