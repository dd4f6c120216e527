module.exports = {
  roots: ['jest'],
  // jsdom has no fetch, Request or Response. This environment leaves Node's in place.
  testEnvironment: 'jest-fixed-jsdom',
  // These packages are ES modules, so Jest must turn them into CommonJS too.
  transform: { '\\.m?[jt]sx?$': '@swc/jest' },
  transformIgnorePatterns: [
    '/node_modules/(?!(request-group|msw|@msw|@mswjs|@open-draft|rettime|until-async|cookie|headers-polyfill)/)',
  ],
}
