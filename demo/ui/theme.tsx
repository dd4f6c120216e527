// `index.html` applies the stored theme, before anything is drawn.
function toggleTheme(): void {
  const { dataset } = document.documentElement
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches
  dataset.theme = isDark ? 'light' : 'dark'
  try {
    localStorage.setItem('tracker:theme', dataset.theme)
  } catch (error) {
    console.warn('The theme lasts only until a reload.', error)
  }
}

export function ThemeButton() {
  return (
    <button class="quiet theme" aria-label="Switch between light and dark" onClick={toggleTheme}>
      ◐
    </button>
  )
}
