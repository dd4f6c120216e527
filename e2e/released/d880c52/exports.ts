// Every name that d880c52 added to those of 059053b.
export { auto, byEvent, byUrl, encoded, file, parsed, withHeaders } from 'request-group'
export { devtools } from 'request-group/devtools'
export { mockFromHar } from 'request-group/mock/har'
