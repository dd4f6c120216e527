// A stand-in for your API. A token is a name and a state, such as "ada.stale". Each visitor's first call gets 503.
const met = new Set<string>()

export default defineEventHandler((event) => {
  const [name = '', state] = (getHeader(event, 'authorization') ?? '').replace('Bearer ', '').split('.')
  const isFirst = !met.has(name)
  met.add(name)
  if (isFirst) return new Response(null, { status: 503 })
  if (state !== 'fresh') return new Response(null, { status: 401 })
  return name === 'eve' ? Response.json({ title: 'This account is closed.' }, { status: 403 }) : { name }
})
