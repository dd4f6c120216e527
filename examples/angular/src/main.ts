import { Component, computed, resource, signal } from '@angular/core'
import { bootstrapApplication } from '@angular/platform-browser'
import { isApiError } from 'request-group'
import { api, GetBook } from './api'

@Component({
  selector: 'app-root',
  template: `
    @if (book.hasValue()) {
      <h1>{{ book.value().title }}</h1>
    } @else if (book.error()) {
      <p role="alert">{{ problem() }}</p>
    } @else {
      <p>Loading…</p>
    }
    <button (click)="id.set(id() + 1)">Next</button>
  `,
})
class App {
  readonly id = signal(1)
  readonly book = resource({
    params: () => new GetBook({ params: { id: this.id() } }),
    loader: ({ params, abortSignal }) => api.send(params, { signal: abortSignal }),
  })
  readonly problem = computed(() => {
    const error = this.book.error()
    return isApiError(error, GetBook, 404) ? error.body.detail : 'The book could not be loaded.'
  })
}

void bootstrapApplication(App)
