import type { ReactNode } from 'react'

export const metadata = { title: 'request-group in Next.js' }

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body style={{ font: '1rem/1.6 system-ui, sans-serif', maxWidth: '30rem', margin: '3rem auto' }}>
        <nav>
          <a href="/">Cached</a> · <a href="/live">Live</a> · <a href="/me">Me</a>
        </nav>
        <main>{children}</main>
      </body>
    </html>
  )
}
