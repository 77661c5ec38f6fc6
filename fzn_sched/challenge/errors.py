"""The two ways a challenge stops early. A solver's failure is neither: it is a result."""


class ChallengeError(Exception):
    """A reason to stop, worded for the user."""


class AbandonedError(Exception):
    """A run was given up before its end, so it has no result."""
