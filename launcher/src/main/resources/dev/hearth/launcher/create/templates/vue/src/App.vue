<script setup lang="ts">
import { ref } from 'vue';

const flame = `${import.meta.env.BASE_URL}flame.svg`;
const logs = ref(0);
</script>

<template>
  <main>
    <img :src="flame" alt="" width="96" height="96" />
    <h1>Hearth and Vue</h1>
    <button type="button" @click="logs += 1">Logs on the fire: {{ logs }}</button>
    <p>Edit the template in <code>src/App.vue</code> and save. The count stays.</p>
  </main>
</template>
