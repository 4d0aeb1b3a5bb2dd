"""The witness that `mmn-verify` needs beside a result file (`docs/verified.md`).

Nothing here is trusted: the verified checker confirms all of it, and a mistake causes a refusal.
"""
