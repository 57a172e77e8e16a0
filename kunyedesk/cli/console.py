"""What a command is given to work with."""

import errno
import io
import sys
from dataclasses import dataclass

from kunyedesk.messages import Text, Translator
from kunyedesk.store.user.home import Home
from kunyedesk.store.user.settings import Settings


@dataclass(frozen=True)
class Console:
    say: Translator
    settings: Settings
    home: Home

    def out(self, text: str) -> None:
        """A line of the command's result."""
        windows = sys.platform == "win32"
        try:
            print(text, flush=windows)
        except OSError as error:
            if windows and error.errno == errno.EINVAL:  # its word for a closed pipe
                raise BrokenPipeError from error
            raise

    def tell(self, message: Text) -> None:
        """A line for the person at the terminal."""
        print(self.say(message), file=sys.stderr)


def use_utf8() -> None:
    """A pipe would get the system's code page, which on many machines has no Turkish letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
