import { preload } from './start/preload.cjs';

preload();
