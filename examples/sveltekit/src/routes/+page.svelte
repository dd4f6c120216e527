<script lang="ts">
  import { onMount } from 'svelte'

  const { data } = $props()
  let isHydrated = $state(false)
  onMount(() => (isHydrated = true))
</script>

<h1>Books</h1>
<ul>
  {#each data.titles as title (title)}<li>{title}</li>{/each}
</ul>
<a href="?page={3 - data.page}">Other page</a>
<p>{isHydrated ? 'Hydrated' : 'Rendered on the server'}</p>
