// Nothing in the set-up is wrong. The lab preloads an agent that has already used its own, older copy of the API.
export * from '../fixed';
