/** One name or value of a query or a form. Unlike `decodeURIComponent`, it reads `+` and never throws. */
export const formDecoded = (text: string): string => new URLSearchParams(`v=${text}`).get('v')!
