import { bearer, exponential, requestGroup } from 'request-group'
import { GetMe, Refresh } from '../api'

// On the server a plugin runs once for each request, so each visitor has a client of their own.
export default defineNuxtPlugin(() => {
  // Taken here, since a retry reads the token again when Nuxt's context has gone.
  const token = useCookie<string | undefined>('token')
  const auth = bearer(() => token.value, {
    refresh: async (client) => (await client.send(new Refresh({ body: { token: token.value ?? '' } }))).token,
    save: (fresh) => (token.value = fresh),
  })
  const baseUrl = `${useRequestURL().origin}/api`
  return { provide: { api: requestGroup({ baseUrl, retry: exponential(), auth }, [GetMe, Refresh]) } }
})
