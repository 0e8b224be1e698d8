import type { CodeLocation } from '../model.js';

const LIBRARY_FILE = new RegExp(
  [
    /(?:^|\/)(?:node_modules|site-packages|dist-packages|vendor|gems|\.cargo|rustc)\//,
    /^(?:node:|internal\/(?:.*\.js$)|<|native$)/,
    /\/lib\/(?:python[\d.]+|ruby)\/|\/Python\d+\/Lib\//,
    // Go's module cache and its standard library, with and without -trimpath.
    /\/pkg\/mod\/|@v\d+\.\d+\.\d+[^/]*\/.*\.go$/,
    /(?:^|\/(?:go[\d.-]*|libexec|x64|arm64)\/src\/)(?:runtime|net|database|sync|reflect|testing)\/.*\.(?:go|s)$/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

/** The JVM and .NET give no path that tells a library from the app, so their common libraries are known by name. */
const LIBRARY_NAME = new RegExp(
  [
    /^(?:javax?|jakarta|jdk|sun|kotlinx?|scala|okhttp3|okio|reactor|graphql|feign|retrofit2|redis\.clients)\./,
    /^org\.(?:springframework|hibernate|apache|eclipse|postgresql|mariadb|h2|sqlite|jooq|jdbi|mybatis|glassfish|jboss|junit)\./,
    /^com\.(?:sun|zaxxer|mysql|mongodb|fasterxml|google\.common|microsoft\.sqlserver)\./,
    /^io\.(?:opentelemetry|netty|grpc|vertx|quarkus|micronaut|micrometer|undertow|lettuce|r2dbc|ktor|smallrye|agroal)\./,
    /^(?:System|Microsoft|Npgsql|OpenTelemetry|Dapper)\./,
    /^(?:go\.opentelemetry\.io|net\/http|database\/sql)\b/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

export function isLibrary({ file = '', function: name = '' }: CodeLocation): boolean {
  if (LIBRARY_FILE.test(file.replaceAll('\\', '/'))) return true;
  // In a script, `graphql.books` may well be the app's own function.
  return !/\.(?:[cm]?[jt]sx?|py|rb|php)$/.test(file) && LIBRARY_NAME.test(name);
}
