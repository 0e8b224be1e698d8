import { defineProject } from 'vitest/config';

export default defineProject({ test: { name: 'matrix', include: ['**/*.test.ts'] } });
