name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 75
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      - uses: actions/setup-go@v6
        with:
          go-version: '1.26'
          cache: false
      # Jaeger, Prometheus, VictoriaLogs and Compose take about ten minutes to build, and the matrix keeps its installs.
      - uses: actions/cache@v5
        with:
          path: ~/.cache/spanlab
          key: programs-${{ runner.os }}-${{ hashFiles('packages/stack/src/backends/programs.ts', 'e2e/matrix/stacks/*/package.json') }}
          restore-keys: programs-${{ runner.os }}-
      - run: bash .ci/run

  compose:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    env:
      # Enough for every kind of journey to come up while the smoke test waits for data.
      TRAFFIC_PER_MINUTE: 120
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          package-manager-cache: false
      - run: docker compose up --wait --wait-timeout 600
      - run: node infra/smoke/main.ts
      - name: Scale to two replicas, and add the database exporters
        run: >
          docker compose --profile exporters up --wait --wait-timeout 600
          --scale gateway=2 --scale orders=2 --scale leaderboard=2
      - run: node infra/smoke/main.ts
      - if: failure()
        run: docker compose --profile exporters ps --all && docker compose --profile exporters logs --tail 200
