import { requestGroup } from 'request-group'
import { mockFetch } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { endpoint } from '../../../../../e2e/support/index.ts'

const Song = z.object({
  id: z.int(),
  title: z.string(),
  plays: z.int().nullable(),
  author: z.object({ id: z.int(), username: z.string() }),
  tagList: z.array(z.string()),
  created_at: z.iso.datetime(),
})
const [ada, bob] = ['ada', 'bob'].map((username, index) => ({ id: index + 1, username }))
const songs = [
  ['Delta blues', 10, ada, ['blues']],
  ['alpha', 9, bob, ['pop', 'new wave']],
  ['Echo', null, ada, []],
  ['Bravo blues', 100, bob, ['blues', 'pop']],
  ['Charlie', 9, ada, ['folk']],
].map(([title, plays, author, tagList], index) => ({
  id: index + 1,
  title,
  plays,
  author,
  tagList,
  created_at: `2025-01-0${index + 1}T00:00:00Z`,
}))

function listOf(query = {}, beside = {}) {
  const List = endpoint({
    path: '/songs',
    query: z.object(query).partial(),
    response: z.object({ data: z.array(Song), ...beside }),
  })
  const api = requestGroup({ baseUrl: 'http://a.test' }, [
    List,
    endpoint({ path: '/songs/{id}', response: Song }),
  ])
  const handlers = mockFromSchemas(api, { stateful: true })
  handlers.items(List).splice(0, Infinity, ...structuredClone(songs))
  const get = (search) => mockFetch(handlers)(new Request(`http://a.test/songs?${search}`))
  const body = async (search) => (await get(search)).json()
  return { get, body, ids: async (search) => (await body(search)).data.map(({ id }) => id).join('') }
}

const pageable = z.object({ page: z.int().min(0), size: z.int() })

test.each([
  ['page=0&size=2', 'page=1&size=2', { page: z.int() }],
  ['page=1&size=2', 'page=2&size=2', { page: z.int() }],
  ['pageIndex=0&pageSize=2', 'pageIndex=1&pageSize=2', {}],
  ['page=0&size=2', 'page=1&size=2', { pageable }],
  ['pageable[page]=0&pageable[size]=2', 'pageable[page]=1&pageable[size]=2', { pageable }],
  ['pagination[page]=1&pagination[pageSize]=2', 'pagination[page]=2&pagination[pageSize]=2', {}],
  ['pagination[start]=0&pagination[limit]=2', 'pagination[start]=2&pagination[limit]=2', {}],
  ['page[number]=1&page[size]=2', 'page[number]=2&page[size]=2', {}],
  ['_start=0&_end=2', '_start=2&_end=4', {}],
])('%s is followed by %s', async (first, second, query) => {
  const { get, ids } = listOf(query)
  expect([await ids(first), await ids(second)]).toEqual(['12', '34'])
  const [, next] = /\?(.*)>; rel="next"/.exec((await get(first)).headers.get('link'))
  expect(decodeURIComponent(next)).toBe(second)
})

test("Spring's page 1 is the second, even if it is asked for first", async () => {
  expect(await listOf({ pageable }).ids('page=1&size=2')).toBe('34')
})

test.each([
  ['id[0]=1&id[1]=3', '13'],
  ['id[]=1&id[]=3', '13'],
  ['id=1|3', '13'],
  ['ids=1,3', '13'],
  ['ids=1%203', '13'],
  ['author=ada', '135'],
  ['authorId=2', '24'],
  ['author_id=2&tag=blues', '4'],
  ['author.username=bob', '24'],
  ['filters[author][username][$eq]=bob', '24'],
  ['author=nobody', ''],
  ['tag=new+wave', '2'],
  ['tags=folk|pop', '245'],
  ['title=blues', ''],
  ['title=&unknown=1', '12345'],
  ['plays[gte]=10', '14'],
  ['q=BLUES', '14'],
  ['search=blues+bob', '4'],
  ['sort=title', '24513'],
  ['sort=-plays', '41253'],
  ['sort=plays,-id', '52143'],
  ['sort=plays,asc&sort=id,desc', '52143'],
  ['sort[0]=title:desc', '31542'],
  ['sort[title]=desc', '31542'],
  ['_sort=title&_order=DESC', '31542'],
  ['orderBy=title_desc', '31542'],
  ['ordering=-author.username', '24135'],
  ['sort=created&direction=desc&limit=2', '54'],
  ['sort=relevance', '12345'],
])('%s gives the songs %s', async (search, expected) => {
  expect(await listOf({ ids: z.array(z.int()) }).ids(search)).toBe(expected)
})

test('a total counts what was found, and a sum is left alone', async () => {
  const { body } = listOf({}, { songsCount: z.int(), totalPrice: z.int() })
  const { totalPrice } = await body('')
  expect(await body('author=ada&limit=1')).toMatchObject({ songsCount: 3, totalPrice })
  const both = listOf({}, { count: z.int(), totalSongs: z.int() })
  expect(await both.body('limit=2')).toMatchObject({ count: 2, totalSongs: 5 })
})
