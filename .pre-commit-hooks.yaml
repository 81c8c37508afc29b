- id: cdevo
  name: cdevo
  description: Blocks a commit that changes what a class diagram means.
  entry: cdevo hook
  language: python
  # pre-commit passes no name for a deleted file, so the gate finds the files itself.
  pass_filenames: false
  always_run: true
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: "3.2.0"

- id: cdevo-all-notations
  name: cdevo
  description: The same for PlantUML, Mermaid and Ecore too.
  entry: cdevo hook --all-notations
  language: python
  pass_filenames: false
  always_run: true
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: "3.2.0"

- id: cdevo-check
  name: cdevo check
  description: Stops at errors in class diagrams, and at classes that can have no object.
  entry: cdevo check --skip-foreign
  language: python
  files: '(?i)\.cd$'
  minimum_pre_commit_version: "3.2.0"
