import { acceptHMRUpdate, defineStore } from 'pinia';
import { computed, ref } from 'vue';

export const useStock = defineStore('stock', () => {
  const woods = ref([
    { name: 'Oak', crates: 42 },
    { name: 'Birch', crates: 17 },
    { name: 'Ash', crates: 29 },
  ]);
  return { woods, total: computed(() => woods.value.reduce((sum, { crates }) => sum + crates, 0)) };
});

import.meta.hot?.accept(acceptHMRUpdate(useStock, import.meta.hot));
