// Express 4 does not look at what a handler returns. This is how most apps mend that.
import 'express-async-errors';
import './main.js';
