import { chromiumOptions } from '../../scripts/programs.ts'

export default { outputDir: '../../test-results', use: { launchOptions: chromiumOptions } }
