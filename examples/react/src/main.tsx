import { QueryClient, QueryClientProvider } from '@tanstack/react-query'
import { ReactQueryDevtools } from '@tanstack/react-query-devtools'
import { Suspense } from 'react'
import { createRoot } from 'react-dom/client'
import { App, Toast } from './app'
import { Boundary } from './boundary'

if (import.meta.env.DEV) {
  const { startWorker } = await import('request-group/mock/worker')
  await startWorker((await import('./mocks')).createHandlers(), { quiet: true })
}

// The client retries, so TanStack Query does not.
const client = new QueryClient({ defaultOptions: { queries: { retry: false } } })

createRoot(document.getElementById('root')!).render(
  <QueryClientProvider client={client}>
    <Boundary>
      <Suspense fallback={<p>Loading…</p>}>
        <App />
      </Suspense>
    </Boundary>
    <Toast />
    <ReactQueryDevtools />
  </QueryClientProvider>,
)
