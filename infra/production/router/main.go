// An OpenTelemetry Collector with only the parts that router.yaml and logs.yaml use.
package main

import (
	"errors"
	"log"

	"github.com/open-telemetry/opentelemetry-collector-contrib/exporter/loadbalancingexporter"
	"github.com/open-telemetry/opentelemetry-collector-contrib/exporter/opensearchexporter"
	"github.com/open-telemetry/opentelemetry-collector-contrib/extension/basicauthextension"
	"github.com/open-telemetry/opentelemetry-collector-contrib/extension/storage/filestorage"
	"go.opentelemetry.io/collector/component"
	"go.opentelemetry.io/collector/confmap"
	"go.opentelemetry.io/collector/confmap/provider/envprovider"
	"go.opentelemetry.io/collector/confmap/provider/fileprovider"
	"go.opentelemetry.io/collector/confmap/provider/yamlprovider"
	"go.opentelemetry.io/collector/otelcol"
	"go.opentelemetry.io/collector/processor"
	"go.opentelemetry.io/collector/processor/memorylimiterprocessor"
	"go.opentelemetry.io/collector/receiver/otlpreceiver"
	"go.opentelemetry.io/collector/service/telemetry/otelconftelemetry"
)

func parts() (otelcol.Factories, error) {
	all := otelcol.Factories{Telemetry: otelconftelemetry.NewFactory()}
	var failed [4]error
	all.Receivers, failed[0] = otelcol.MakeFactoryMap(otlpreceiver.NewFactory())
	all.Processors, failed[1] = otelcol.MakeFactoryMap[processor.Factory](memorylimiterprocessor.NewFactory())
	all.Exporters, failed[2] = otelcol.MakeFactoryMap(loadbalancingexporter.NewFactory(), opensearchexporter.NewFactory())
	all.Extensions, failed[3] = otelcol.MakeFactoryMap(basicauthextension.NewFactory(), filestorage.NewFactory())
	return all, errors.Join(failed[:]...)
}

func main() {
	settings := otelcol.CollectorSettings{
		BuildInfo: component.BuildInfo{Command: "router", Description: "Spanlab's trace router", Version: "0.146.0"},
		Factories: parts,
	}
	settings.ConfigProviderSettings.ResolverSettings.ProviderFactories = []confmap.ProviderFactory{
		envprovider.NewFactory(), fileprovider.NewFactory(), yamlprovider.NewFactory(),
	}
	if err := otelcol.NewCommand(settings).Execute(); err != nil {
		log.Fatal(err)
	}
}
