// Finds the programs that the tests drive.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium, firefox } from 'playwright'

interface Program {
  /** The environment variable that gives its path. */
  setting: string
  search(): string | undefined
  debianPackages: string[]
  /** Its name for `playwright install`. */
  playwright?: string
}

function onPath(...names: string[]): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter)
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .filter((file) => existsSync(file))
}

/** Debian's modules belong to Debian's Python, which may not be first on PATH. */
function pythonWith(modules: string): string | undefined {
  const candidates = ['/usr/bin/python3', ...onPath('python3')]
  return candidates.find((python) => spawnSync(python, ['-c', `import ${modules}`]).status === 0)
}

export const programs = {
  chromium: {
    setting: 'CHROMIUM_PATH',
    // The headless shell opens a context several times as fast, because it draws no browser around it.
    search: () =>
      [
        ...onPath('chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'),
        chromium.executablePath(),
      ].find(existsSync),
    debianPackages: ['chromium-headless-shell'],
    playwright: 'chromium',
  },
  firefox: {
    setting: 'FIREFOX_PATH',
    search: () => [...onPath('firefox-esr', 'firefox'), firefox.executablePath()].find(existsSync),
    debianPackages: ['firefox-esr'],
    playwright: 'firefox',
  },
  webkit: {
    setting: 'WEBKIT_DRIVER_PATH',
    // It has no headless mode, so it needs a virtual screen.
    search: () => onPath('xvfb-run')[0] && onPath('xauth')[0] && onPath('WebKitWebDriver')[0],
    debianPackages: ['webkit2gtk-driver', 'xvfb', 'xauth'],
  },
  httpbin: {
    setting: 'HTTPBIN_PYTHON',
    search: () => pythonWith('httpbin'),
    debianPackages: ['python3-httpbin'],
  },
  fastapi: {
    setting: 'FASTAPI_PYTHON',
    search: () => pythonWith('fastapi, uvicorn, multipart'),
    debianPackages: ['python3-fastapi', 'python3-uvicorn', 'python3-multipart'],
  },
  django: {
    setting: 'DJANGO_PYTHON',
    search: () => pythonWith('django, rest_framework, drf_spectacular'),
    debianPackages: [
      'python3-django',
      'python3-djangorestframework',
      'python3-djangorestframework-spectacular',
    ],
  },
} satisfies Record<string, Program>

export type ProgramName = keyof typeof programs

export function find(name: ProgramName): string | undefined {
  const { setting, search } = programs[name]
  const chosen = process.env[setting]
  if (chosen && !existsSync(chosen)) throw new Error(`${setting} is ${chosen}, which does not exist.`)
  return chosen || search()
}

/** The program's path. A missing program fails the test that needs it. */
export function pathOf(name: ProgramName): string {
  const path = find(name)
  if (!path)
    throw new Error(`No ${name} found. Run "npm run provide -- ${name}", or set ${programs[name].setting}.`)
  return path
}

export const chromiumOptions = {
  executablePath: find('chromium'),
  args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'],
}

const firefoxPath = find('firefox')

export const firefoxOptions = {
  executablePath: firefoxPath,
  // A stock Firefox is driven through WebDriver BiDi, and Playwright's own build through its own protocol.
  ...(firefoxPath !== firefox.executablePath() && { channel: 'moz-firefox' }),
}
