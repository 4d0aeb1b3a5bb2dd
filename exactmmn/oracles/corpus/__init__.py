"""Folders of cases with proved optima."""
