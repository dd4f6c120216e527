<script setup lang="ts">
import { plain } from 'request-group'
import { GetMe } from './api'

const { $api } = useNuxtApp()
const { data: me } = await useAsyncData('me', async () => plain(await $api.trySend(new GetMe())))

const isHydrated = ref(false)
onMounted(() => (isHydrated.value = true))
</script>

<template>
  <h1 v-if="me?.ok">Hello, {{ me.data.name }}</h1>
  <p v-else-if="me" role="alert">{{ me.error.kind === 'api' ? me.error.body.title : me.error.message }}</p>
  <p v-if="isHydrated">Hydrated</p>
</template>
