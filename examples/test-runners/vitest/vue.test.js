import { useQuery, VueQueryPlugin } from '@tanstack/vue-query'
import { queryOptions } from 'request-group/query'
import { expect, test } from 'vitest'
import { computed, createApp, ref } from 'vue'
import { api, GetPost } from '../api.js'

test('a query in Vue follows a ref', async () => {
  const id = ref(1)
  function setup() {
    const { data } = useQuery(computed(() => queryOptions(api, new GetPost({ params: { id: id.value } }))))
    return () => data.value
  }
  const root = document.createElement('div')
  createApp({ setup }).use(VueQueryPlugin).mount(root)
  await expect.poll(() => root.textContent).toBe('post 1')
  id.value = 2
  await expect.poll(() => root.textContent).toBe('post 2')
})
