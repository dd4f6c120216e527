import { Component, type ReactNode } from 'react'

/** A suspense query throws its error. Without this, React would empty the page. */
export class Boundary extends Component<{ children: ReactNode }> {
  state = { hasFailed: false }

  static getDerivedStateFromError = () => ({ hasFailed: true })

  render() {
    return this.state.hasFailed ? (
      <a href="/">Your tasks could not be loaded. Try again</a>
    ) : (
      this.props.children
    )
  }
}
