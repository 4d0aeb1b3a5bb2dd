"""The formats that say themselves where their points are."""
