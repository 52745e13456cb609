<script setup lang="ts">
import { useStock } from '@/stock';

const stock = useStock();
</script>

<template>
  <header>
    <h1>Firewood stock <el-tag>{{ stock.total }} crates</el-tag></h1>
    <RouterLink to="/">Table</RouterLink>
    <RouterLink to="/chart">Chart</RouterLink>
  </header>
  <RouterView />
</template>

<style scoped lang="scss">
header {
  display: flex;
  align-items: center;
  gap: 1rem;
  font-family: sans-serif;

  h1 {
    flex: 1;
    color: $ember;
  }
}
</style>
