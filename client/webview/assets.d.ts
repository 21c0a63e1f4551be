declare module '*.css';

/** Imported as text, to be started as a worker. */
declare module 'elkjs/lib/elk-worker.min.js' {
  const source: string;
  export default source;
}
