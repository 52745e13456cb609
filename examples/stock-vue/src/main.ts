import { createPinia } from 'pinia';
import { createApp } from 'vue';
import { createRouter, createWebHistory } from 'vue-router';
import App from './App.vue';
import StockTable from './views/StockTable.vue';

const router = createRouter({
  history: createWebHistory(import.meta.env.BASE_URL),
  routes: [
    { path: '/', component: StockTable },
    { path: '/chart', component: () => import('./views/StockChart.vue') },
  ],
});

createApp(App).use(createPinia()).use(router).mount('#app');
