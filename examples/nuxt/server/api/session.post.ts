export default defineEventHandler(async (event) => ({
  token: `${(await readBody(event)).token.split('.')[0]}.fresh`,
}))
