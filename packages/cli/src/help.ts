export const HELP = `Usage: spanlab <command> [options]

Commands:
  start                  Run the marketplace and the workshop, with their databases
  reset                  Delete the data and logs that "start" keeps
  lab [ID...|--all]      Run labs both ways and print the evidence; no id lists them
  doctor FILE...|URL     Say what is wrong in traces, and how to fix it
  doctor --setup [DIR]   Check a project's packages and OTEL_* settings
  help [COMMAND]         Show a command's options
  version                Show the version

Outside a checkout, start, reset and lab work on an editable copy that they lay out in ./spanlab.`;
