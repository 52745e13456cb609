// What importing something other than a script gives.

// CSS modules come first: of two patterns that match, TypeScript takes the earlier.
declare module '*.module.css' {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}
declare module '*.module.pcss' {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}
declare module '*.module.postcss' {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}
declare module '*.module.scss' {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}
declare module '*.module.sass' {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}
declare module '*.module.less' {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}
declare module '*.module.styl' {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}
declare module '*.module.stylus' {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}

declare module '*.css' {}
declare module '*.pcss' {}
declare module '*.postcss' {}
declare module '*.scss' {}
declare module '*.sass' {}
declare module '*.less' {}
declare module '*.styl' {}
declare module '*.stylus' {}

declare module '*?raw' {
  const text: string;
  export default text;
}
declare module '*?inline' {
  const text: string;
  export default text;
}
declare module '*?url' {
  const url: string;
  export default url;
}
declare module '*?url&inline' {
  const url: string;
  export default url;
}
declare module '*?no-inline' {
  const url: string;
  export default url;
}
declare module '*?url&no-inline' {
  const url: string;
  export default url;
}
declare module '*?worker&url' {
  const url: string;
  export default url;
}
declare module '*?sharedworker&url' {
  const url: string;
  export default url;
}
declare module '*?worker' {
  const Starter: new (options?: { name?: string }) => Worker;
  export default Starter;
}
declare module '*?worker&inline' {
  const Starter: new (options?: { name?: string }) => Worker;
  export default Starter;
}
declare module '*?sharedworker' {
  const Starter: new (options?: { name?: string }) => SharedWorker;
  export default Starter;
}
declare module '*?sharedworker&inline' {
  const Starter: new (options?: { name?: string }) => SharedWorker;
  export default Starter;
}
declare module '*.wasm?init' {
  const instantiate: (imports?: WebAssembly.Imports) => Promise<WebAssembly.Instance>;
  export default instantiate;
}

declare module '*.apng' {
  const url: string;
  export default url;
}
declare module '*.avif' {
  const url: string;
  export default url;
}
declare module '*.bmp' {
  const url: string;
  export default url;
}
declare module '*.cur' {
  const url: string;
  export default url;
}
declare module '*.gif' {
  const url: string;
  export default url;
}
declare module '*.ico' {
  const url: string;
  export default url;
}
declare module '*.jfif' {
  const url: string;
  export default url;
}
declare module '*.jpeg' {
  const url: string;
  export default url;
}
declare module '*.jpg' {
  const url: string;
  export default url;
}
declare module '*.jxl' {
  const url: string;
  export default url;
}
declare module '*.pjp' {
  const url: string;
  export default url;
}
declare module '*.pjpeg' {
  const url: string;
  export default url;
}
declare module '*.png' {
  const url: string;
  export default url;
}
declare module '*.svg' {
  const url: string;
  export default url;
}
declare module '*.webp' {
  const url: string;
  export default url;
}
declare module '*.aac' {
  const url: string;
  export default url;
}
declare module '*.flac' {
  const url: string;
  export default url;
}
declare module '*.m4a' {
  const url: string;
  export default url;
}
declare module '*.mov' {
  const url: string;
  export default url;
}
declare module '*.mp3' {
  const url: string;
  export default url;
}
declare module '*.mp4' {
  const url: string;
  export default url;
}
declare module '*.ogg' {
  const url: string;
  export default url;
}
declare module '*.opus' {
  const url: string;
  export default url;
}
declare module '*.vtt' {
  const url: string;
  export default url;
}
declare module '*.wav' {
  const url: string;
  export default url;
}
declare module '*.webm' {
  const url: string;
  export default url;
}
declare module '*.eot' {
  const url: string;
  export default url;
}
declare module '*.otf' {
  const url: string;
  export default url;
}
declare module '*.ttf' {
  const url: string;
  export default url;
}
declare module '*.woff' {
  const url: string;
  export default url;
}
declare module '*.woff2' {
  const url: string;
  export default url;
}
declare module '*.pdf' {
  const url: string;
  export default url;
}
declare module '*.txt' {
  const url: string;
  export default url;
}
declare module '*.webmanifest' {
  const url: string;
  export default url;
}
