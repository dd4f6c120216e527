/** Letters and digits, with the `_`, `-` and spaces between them. Other marks stay, as in `_id` and `filter[name]`. */
const PHRASE = /[\p{L}\p{M}\d]+(?:[-_ ]+[\p{L}\p{M}\d]+)*/gu
/** Two numbers stay apart, as in `v1_2`. */
const BETWEEN_WORDS =
  /(?<![-_ \d])[-_ ]+|[-_ ]+(?![-_ \d])|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}(?!\b(?<=s)))/u

function camelPhrase(phrase: string): string {
  if (/^\P{Lu}/u.test(phrase) && !/[-_ ]/.test(phrase)) return phrase
  return phrase
    .split(BETWEEN_WORDS)
    .map((word) => word.toLowerCase())
    .map((word, index) => (index > 0 ? word.replace(/^./u, (first) => first.toUpperCase()) : word))
    .join('')
}

/** What `import --keys camel` calls a declared property: `HTML_url` is `htmlUrl`, and `address_1` is `address1`. */
export const camelKey = (name: string): string => name.replace(PHRASE, camelPhrase)
