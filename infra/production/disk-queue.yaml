# Load after router.yaml: what a router has acknowledged then survives its death. Give each router a folder of its own.
service:
  extensions: [file_storage]

extensions:
  file_storage:
    directory: ${env:ROUTER_QUEUE_DIR}
    create_directory: true
    fsync: true

exporters:
  loadbalancing:
    sending_queue:
      storage: file_storage
