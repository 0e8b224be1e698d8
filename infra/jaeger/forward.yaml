# Forwards nothing. Compose loads forward-to-vendor.yaml in place of this when VENDOR_OTLP_URL is set.
{}
