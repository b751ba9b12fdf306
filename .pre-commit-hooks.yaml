# These run the `sdif` on the PATH, since pre-commit cannot build one member of a Cargo workspace.
- id: sdif-fmt
  name: sdif fmt
  description: Format SDIF documents, keeping comments.
  entry: sdif fmt
  language: system
  files: \.sdif(\.ai|\.canon)?$
  require_serial: true
- id: sdif-check
  name: sdif check
  description: Check the syntax and the schemas of SDIF documents.
  # A changed schema, or a deleted row or file, can break documents that are not staged.
  entry: sdif check .
  language: system
  pass_filenames: false
  always_run: true
