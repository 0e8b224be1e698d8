// The router's parts, all from one release of the collector. In 0.139, which Jaeger 2.12 is built on, the load-balancing
// exporter fails to start its connections. The build adds the indirect requirements to a copy of this file.
module spanlab.local/router

go 1.25.0

require (
	github.com/open-telemetry/opentelemetry-collector-contrib/exporter/loadbalancingexporter v0.146.0
	github.com/open-telemetry/opentelemetry-collector-contrib/exporter/opensearchexporter v0.146.0
	github.com/open-telemetry/opentelemetry-collector-contrib/extension/basicauthextension v0.146.0
	github.com/open-telemetry/opentelemetry-collector-contrib/extension/storage/filestorage v0.146.0
	go.opentelemetry.io/collector/otelcol v0.146.0
	go.opentelemetry.io/collector/processor/memorylimiterprocessor v0.146.0
	go.opentelemetry.io/collector/receiver/otlpreceiver v0.146.0
)
