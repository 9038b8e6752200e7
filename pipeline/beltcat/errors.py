"""The one exception that beltcat raises for a user's mistake or a bad file."""


class BeltcatError(Exception):
    """A problem that the user can fix. Each line of the message names a file and a cause."""
