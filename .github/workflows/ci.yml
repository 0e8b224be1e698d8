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
          go-version: '1.26.8'
          cache: false
      # Jaeger, Prometheus, VictoriaLogs and Compose take about ten minutes to build, and the matrix keeps its installs.
      - uses: actions/cache@v5
        with:
          path: ~/.cache/spanlab
          key: programs-${{ runner.os }}-${{ hashFiles('packages/stack/src/backends/programs.ts', 'e2e/matrix/stacks/*/package.json') }}
          restore-keys: programs-${{ runner.os }}-
      - run: bash .ci/run

  # Not yet run: its tests have passed on Linux, but never as this job.
  production:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      - uses: actions/setup-go@v6
        with:
          go-version: '1.26.8'
          cache: false
      - uses: mamba-org/setup-micromamba@v2
      - uses: actions/cache@v5
        with:
          path: ~/.cache/spanlab
          key: production-${{ runner.os }}-${{ hashFiles('packages/stack/src/**/programs.ts', 'infra/production/router/*') }}
          restore-keys: production-${{ runner.os }}-
      - name: Install OpenSearch
        run: |
          sudo apt-get update -qq && sudo apt-get install -y -qq libnss-wrapper
          micromamba create --yes --prefix "$RUNNER_TEMP/opensearch" --override-channels --channel conda-forge opensearch=3.5
          echo "SPANLAB_OPENSEARCH_HOME=$RUNNER_TEMP/opensearch" >> "$GITHUB_ENV"
      - run: npm run test:production

  # Not yet run: it was written on Linux.
  macos:
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-15, macos-15-intel]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    env:
      # As on a laptop with neither mongod nor micromamba.
      SPANLAB_MONGO_SOURCE: vendor
    steps:
      - uses: actions/checkout@v6
      # The oldest Node that an attendee may bring. The first command installs Node 24.
      - uses: actions/setup-node@v6
        with:
          node-version: 20
          package-manager-cache: false
      - run: npm start -- --check
      - run: npm run lab -- n-plus-one
      - run: npm test -- packages/stack/test packages/cli e2e/start/npm-start
      - run: npm run test:install -- e2e/install/killed

  # Not yet run: it was written on Linux.
  windows:
    runs-on: windows-latest
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          package-manager-cache: false
      - name: npm start says to use Docker or WSL
        run: |
          if npm start 2> said.txt; then exit 1; fi
          grep WSL said.txt
      - name: The doctor runs from the checkout, and traces a command
        run: |
          node scripts/spanlab.js doctor --fail-on never packages/doctor/test/recorded/go/console.txt.gz
          node scripts/spanlab.js doctor --fail-on never -- node -e \
            "const s = require('http').createServer((_, r) => r.end()).listen(0, '127.0.0.1', () => fetch('http://127.0.0.1:' + s.address().port).then(() => s.close()))"
      - name: The telemetry package builds, and exports at exit
        run: |
          npm run build -w packages/telemetry
          node node_modules/vitest/vitest.mjs run --project=unit packages/telemetry/test/windows.test.ts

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
