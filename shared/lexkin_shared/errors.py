"""Errors that reach the user as one line."""


class LexkinError(Exception):
    """A failure whose message names its cause. The base of every error that lexkin raises."""


class InputError(LexkinError):
    """A file or an argument that cannot be used."""


class ModelError(LexkinError):
    """A model that is missing, damaged or of an unknown format."""


class PayloadError(LexkinError):
    """Bytes that are not a payload of the expected kind and version."""
