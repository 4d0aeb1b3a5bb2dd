"""Networks and bounds for terminals with long staircases (`docs/certificate-tables.md`).

`chains` finds those staircases, and `zones` places them. `search` lets the search on tiles serve
all other pairs twice: for a bound, with the zones fenced off, and for a network, with the tables'
runs laid down. With six or more vertices, `joint` solves routes and tables together if few.
Under l1 two staircases may face each other across one chain. `facing` then shares out the cells
between them, with the program of `splits`, and `cells` writes that as a group of the certificate.
"""
