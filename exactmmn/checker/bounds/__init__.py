"""One module for each part of a certificate: each verifies a lower bound."""
