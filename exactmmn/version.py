"""The release's number, where any floor can read it."""

VERSION = "1.1.0"
