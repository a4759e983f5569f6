"""What `check` found, for scripts, pipelines and BIM tools."""
