// A stand-in for your API.
import type { RequestHandler } from './$types'

const PAGES = [['Emma', 'Les Misérables'], ['Middlemarch']]

export const GET: RequestHandler = ({ request, url }) => {
  if (!request.headers.has('authorization')) return new Response(null, { status: 401 })
  return Response.json({ titles: PAGES[Number(url.searchParams.get('page')) - 1] ?? [] })
}
