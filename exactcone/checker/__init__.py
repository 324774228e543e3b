"""The certificate checker: the only code that has to be trusted.

It uses the standard library alone and shares no arithmetic with the solver. It derives from the
claims what must be shown, so absent evidence is a rejection. docs/specification/ specifies the
format. This folder reads the envelope, and each folder inside it is a room for one subject, which
is loaded only for the kinds of certificate that need it.
"""
