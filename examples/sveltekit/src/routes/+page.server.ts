import type { PageServerLoad } from './$types'

export const load: PageServerLoad = ({ cookies }) => ({ token: cookies.get('token') ?? 'guest' })
