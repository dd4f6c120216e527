import mistakes from 'virtual:mistakes'

export function MistakesPanel() {
  return (
    <section class="mistakes" aria-labelledby="mistakes-title">
      <h2 id="mistakes-title">Mistakes that do not compile</h2>
      <p class="muted">These messages are the compiler’s own, from when this page was built.</p>
      <div>
        {mistakes.map(({ title, lines, wrongLine, message }) => (
          <article class="card" key={title}>
            <h3>{title}</h3>
            <pre>
              {lines.map((line, index) =>
                index === wrongLine ? <mark key={index}>{line}</mark> : <span key={index}>{line}</span>,
              )}
            </pre>
            <samp>{message}</samp>
          </article>
        ))}
      </div>
    </section>
  )
}
