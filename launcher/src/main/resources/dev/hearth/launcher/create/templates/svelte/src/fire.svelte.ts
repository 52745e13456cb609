// State in a module of its own outlives an edit to the component that shows it.
export const fire = $state({ logs: 0 });
