export { default } from '@koa/router';
