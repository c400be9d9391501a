# Both hooks take the spec and any flags from `args`. They run on every commit, because a spec may
# include any file, and because pre-commit does not match deleted files against `files`.
- id: fbc-check
  name: fbc check
  description: Fails if the plant does not fit, or, with --against, if its tables are out of date.
  entry: fbc check
  args: [plant.yaml]
  language: python
  pass_filenames: false
  always_run: true

- id: fbc-compile
  name: fbc compile
  description: Brings committed tables up to date, disturbing them as little as possible.
  entry: fbc compile
  args: [plant.yaml, --output, tables, --baseline, tables/schedule.json]
  language: python
  pass_filenames: false
  always_run: true
