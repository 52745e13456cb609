import { useState } from 'react';

export function App() {
  const [logs, setLogs] = useState(0);
  return (
    <main>
      <img src={`${import.meta.env.BASE_URL}flame.svg`} alt="" width="96" height="96" />
      <h1>Hearth and React</h1>
      <button type="button" onClick={() => setLogs(logs + 1)}>
        Logs on the fire: {logs}
      </button>
      <p>
        Edit <code>src/App.tsx</code> and save. The count stays.
      </p>
    </main>
  );
}
