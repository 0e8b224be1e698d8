// `@spanlab/stack/processes`: the one way to run a child process. It loads nothing but Node's own modules.
export { runChild, spawnChild, type Child, type ChildOptions, type Exit } from './child.js';
export { freePort } from './ports.js';
export { startServer, type Server, type ServerOptions } from './server.js';
export { answers, waitFor } from './wait-for.js';
