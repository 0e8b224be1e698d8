export const TRACE_ID = /^[\da-f]{1,32}$/i;
