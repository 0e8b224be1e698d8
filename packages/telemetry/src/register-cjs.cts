// The preload for `require`. It reaches no ES module before `preload` has looked at the thread that it is on.
import { preload } from './start/preload.cjs';

preload();
