import { http, HttpResponse } from 'msw'

const users = [{ id: 1, name: 'Ada' }]

export const handlers = [
  http.get('/api/users', () => HttpResponse.json(users)),
  http.post<never, { name: string }>('/api/users', async ({ request }) => {
    users.push({ id: users.length + 1, ...(await request.json()) })
    return HttpResponse.json(users.at(-1), { status: 201 })
  }),
]
