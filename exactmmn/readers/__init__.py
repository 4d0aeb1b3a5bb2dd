"""Points and balls from the files and tables that users bring."""
