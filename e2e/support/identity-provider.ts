// oidc-provider with rotating refresh tokens. A token that is spent twice ends its whole session.
import { createServer } from 'node:http'
import Provider from 'oidc-provider'
import { listen } from './listen.ts'

/** It also serves `app` as a page on its own origin. */
export async function startProvider(app: string) {
  const server = createServer()
  const { origin, close } = await listen(server)
  const provider = new Provider(origin, {
    clients: [
      {
        client_id: 'spa',
        token_endpoint_auth_method: 'none',
        grant_types: ['authorization_code', 'refresh_token'],
        redirect_uris: [`${origin}/`],
      },
    ],
    rotateRefreshToken: true,
    clientBasedCORS: () => true,
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub }) }),
    ttl: { AccessToken: 600, IdToken: 600, RefreshToken: 600, Grant: 600 },
  })
  const events: string[] = []
  const issued: { destroy(): Promise<void> }[] = []
  provider.on('access_token.saved', (token) => issued.push(token))
  provider.on('grant.success', ({ oidc }) => events.push(`refreshed ${oidc.account?.accountId}`))
  provider.on('grant.error', (_, error) => events.push(`refused: ${error.message}`))

  const handle = provider.callback()
  server.on('request', (request, response) => {
    if (request.url === '/')
      response.setHeader('content-type', 'text/html').end('<script src="/app.js"></script>')
    else if (request.url === '/app.js') response.end(app)
    else void handle(request, response)
  })

  return {
    origin,
    close,
    events,
    expireAccessTokens: () => Promise.all(issued.splice(0).map((token) => token.destroy())),
    /** The refresh token that a sign-in would give. */
    async signIn(accountId: string): Promise<string> {
      const scope = 'openid offline_access'
      const grant = new provider.Grant({ accountId, clientId: 'spa' })
      grant.addOIDCScope(scope)
      const [grantId, client] = [await grant.save(), (await provider.Client.find('spa'))!]
      return new provider.RefreshToken({
        accountId,
        client,
        grantId,
        scope,
        gty: 'authorization_code',
      }).save()
    },
  }
}
