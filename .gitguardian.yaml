version: 2

# GitGuardian runs the custom detectors of a workspace, not of a repository. Enter this one there, under
# Settings > Secrets > Detectors.
detectors:
  - name: labelhub-pat
    description: Label Hub API key
    pattern: "lh_pat_[A-Za-z0-9_-]{43}"
