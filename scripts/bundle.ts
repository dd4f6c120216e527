import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'

/** Bundles an app's source for a browser, with imports resolved from `folder`. */
export function bundle(source: string, folder = '.', conditions?: string[]): string {
  const { outputFiles } = buildSync({
    stdin: { contents: source, resolveDir: folder, loader: 'ts' },
    bundle: true,
    ...(conditions && { conditions }),
    minify: true,
    format: 'esm',
    write: false,
    // Without this, the paths in tsconfig.json would stand in for the built package.
    tsconfigRaw: {},
    logLevel: 'silent',
  })
  return outputFiles[0]!.text
}

/** The bytes that an app gains from these imports: esbuild, minified, gzip -9. */
export function addedBytes(names: string, from: string, folder?: string, conditions?: string[]): number {
  const size = (source: string): number => gzipSync(bundle(source, folder, conditions), { level: 9 }).length
  const [imported, used] = names === 'default' ? ['main', 'main'] : [`{ ${names} }`, names]
  return size(`import ${imported} from '${from}'; console.log(${used})`) - size('console.log()')
}
