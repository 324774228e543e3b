"""The certificate checker: the only code that has to be trusted.

It uses the standard library alone and shares no arithmetic with the solver. It derives from the
claims what must be shown, so absent evidence is a rejection. docs/certificates.md specifies the
format; each file here checks one kind of claim.
"""
