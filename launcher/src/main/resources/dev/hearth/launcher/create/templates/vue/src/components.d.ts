// For `tsc`, which cannot read a component. Vue's editor extension and `vue-tsc` know each one's own type.
declare module '*.vue' {
  const component: import('vue').Component;
  export default component;
}
