name: fbc check
description: Checks that a wireless fieldbus plant fits, and that its committed tables are up to date.

inputs:
  spec:
    description: The plant's spec.
    default: plant.yaml
  against:
    description: A folder of committed tables that must be up to date.
    default: ""
  strict:
    description: "`true` to fail on any warning."
    default: "false"
  report:
    description: Where to write the HTML report, which is written for a plant that does not fit, too.
    default: ""
  live:
    description: >-
      The schedule.json that the plant runs now. With `against`, the job's summary then lists the
      devices to flash.
    default: ""

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v7
      with:
        python-version: "3.12"
        update-environment: false

    - name: Install fbc
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        "$PYTHON" -m venv "$RUNNER_TEMP/fbc"
        scripts="$RUNNER_TEMP/fbc/bin"
        if [ "$RUNNER_OS" = Windows ]; then scripts="$RUNNER_TEMP/fbc/Scripts"; fi
        "$scripts/python" -m pip install --quiet --disable-pip-version-check "$GITHUB_ACTION_PATH"
        echo "FBC=$scripts/fbc" >> "$GITHUB_ENV"

    # Inputs reach the script through the environment, so that no value is ever read as shell code.
    - name: Check the plant
      shell: bash
      env:
        SPEC: ${{ inputs.spec }}
        AGAINST: ${{ inputs.against }}
        STRICT: ${{ inputs.strict }}
        REPORT: ${{ inputs.report }}
        LIVE: ${{ inputs.live }}
      run: |
        flags=(--format github)
        if [ -n "$AGAINST" ]; then flags+=("--against=$AGAINST"); fi
        if [ -n "$REPORT" ]; then flags+=("--report=$REPORT"); fi
        case "$STRICT" in
          true | True | TRUE) flags+=(--strict) ;;
          false | False | FALSE) ;;
          *) echo "::error::the input 'strict' must be true or false"; exit 2 ;;
        esac
        if [ -n "$LIVE" ] && [ -z "$AGAINST" ]; then
          echo "::error::the input 'live' needs 'against'"; exit 2
        fi
        "$FBC" check "${flags[@]}" -- "$SPEC"
        if [ -n "$LIVE" ]; then
          "$FBC" diff --format markdown -- "$LIVE" "$AGAINST" >> "$GITHUB_STEP_SUMMARY"
        fi
