# Three images from one install and one build: `services`, `web` and `workshop`.
# e2e/images replays these steps without Docker, so RUN lines use relative paths only.

FROM node:24.18.1-bookworm-slim AS base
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
RUN npx turbo run build --cache=local:,remote: --output-logs=errors-only
# A lab's file that does not compile fails no build.
COPY labs/ labs/
RUN node packages/labs/dist/compile/main.js
COPY infra/images/ infra/images/
# The checkout's files may be readable by their owner alone.
RUN node infra/images/main.ts && chmod -R a+rX images

# In each image root owns the files, so its user can change none.
FROM base AS web
ENV NODE_ENV=production
COPY --from=build /app/images/web/ ./
USER node
CMD ["node", "--max-semi-space-size=16", "--heap-growing-percent=30", "--no-maglev", "--import=./packages/labs/dist/switching/web.mjs", "apps/web/server.js"]

# Every Node service, with no compiler. Compose picks one by its command.
FROM base AS services
ENV NODE_ENV=production
COPY --from=build /app/images/services/ ./
# A new volume takes the owner of the folder that it covers.
COPY --from=build --chown=node:node /app/images/empty/ .secrets/
USER node

# The lab server compiles an edit, starts second copies of the services and of web, and tests alert rules.
FROM services AS workshop
COPY --from=prom/prometheus:v3.16.0 /bin/promtool /usr/local/bin/promtool
COPY --from=build /app/images/workshop/ ./
COPY --from=build --chown=node:node /app/images/empty/ .spanlab/
CMD ["node", "apps/workshop/dist/main.js"]
