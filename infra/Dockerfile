# Three images from one install and one build: `services`, `web` and `workshop`.
# e2e/images replays these steps without Docker, so RUN lines use relative paths only.

FROM node:24.21.0-bookworm-slim AS base
ENV NEXT_TELEMETRY_DISABLED=1 TURBO_TELEMETRY_DISABLED=1 CHECKPOINT_DISABLE=1 npm_config_loglevel=warn
WORKDIR /app

# Splits the apps' manifests from their source, so that an edit does not repeat the install.
FROM base AS prune
COPY . .
RUN npx --yes turbo@2.11.14 prune --docker \
  @spanlab/web @spanlab/gateway @spanlab/orders @spanlab/leaderboard \
  @spanlab/partners @spanlab/inspector @spanlab/workshop @spanlab/traffic

FROM base AS build
COPY --from=prune /app/out/json/ ./
COPY .npmrc tsconfig.base.json ./
RUN npm ci --ignore-scripts
COPY --from=prune /app/out/full/apps/ apps/
COPY --from=prune /app/out/full/packages/ packages/
COPY turbo.json .gitignore ./
RUN npx turbo run build --cache=local:,remote:
# A lab's file that does not compile fails no build. The images have no compiler, so its message is recorded now.
COPY labs/ labs/
RUN node packages/labs/dist/compile/main.js --types
# Next's standalone output carries its own dependencies. Without the web workspace, npm drops them.
RUN mv apps/web/.next/standalone standalone && mv apps/web/src web-src && rm -r apps/web \
  && npm prune --omit=dev --ignore-scripts

FROM base AS web
ENV NODE_ENV=production
COPY --from=build --chown=node:node /app/standalone/ ./
COPY --from=build /app/packages/labs/dist/switching/web.mjs packages/labs/dist/switching/
COPY --from=build /app/packages/labs/dist/compiled/ packages/labs/dist/compiled/
USER node
CMD ["node", "--max-semi-space-size=16", "--heap-growing-percent=30", "--no-maglev", "--import=./packages/labs/dist/switching/web.mjs", "apps/web/server.js"]

# Every Node service. Compose picks one by its command.
FROM base AS services
ENV NODE_ENV=production
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules/ node_modules/
COPY --from=build /app/packages/ packages/
COPY --from=build /app/apps/ apps/
USER node

# The lab server starts second copies of the services and of web, and shows their source.
FROM services AS workshop
COPY --from=build --chown=node:node /app/standalone/ apps/web/.next/standalone/
COPY --from=build /app/web-src/ apps/web/src/
COPY --from=build /app/labs/ labs/
CMD ["node", "apps/workshop/dist/main.js"]
