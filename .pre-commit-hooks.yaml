- id: chanlint
  name: chanlint
  description: Finds channel misuse in Go, TypeScript and JavaScript
  entry: chanlint --changed --cache
  language: node
  files: \.(go|[cm]?[jt]s|[jt]sx|vue|svelte)$
  # Parallel runs would each check, and report, the same package.
  require_serial: true
