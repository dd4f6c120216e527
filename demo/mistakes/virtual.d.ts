declare module 'virtual:mistakes' {
  const mistakes: { title: string; lines: string[]; wrongLine: number; message: string }[]
  export default mistakes
}
