// TypeScript before 5.4 has no `NoInfer`. Under `skipLibCheck` it would become `any`, and the group check with it.
declare global {
  type NoInfer<T> = [T][T extends any ? 0 : never]
}

export * from '../dist/index.js'
