"""The result file, read and written (`docs/result-file.md`)."""
