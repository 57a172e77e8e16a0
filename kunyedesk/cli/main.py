"""Reads the command line and runs what it names."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Protocol, cast

from kunyedesk import __version__
from kunyedesk.cli.console import Console, use_utf8
from kunyedesk.messages import LANGUAGES, Message, Translator, UserError
from kunyedesk.store.home import Home
from kunyedesk.store.settings import SettingsFile

COMMANDS = ("isbn", "convert")  # each is a module of this package
NOT_DONE = 2

OpenWindow = Callable[[Home, str | None, str | None], int]


class Command(Protocol):
    SUMMARY: Message

    def configure(self, parser: argparse.ArgumentParser, say: Translator) -> None: ...

    def run(self, args: argparse.Namespace, console: Console) -> int: ...


def run(argv: Sequence[str], home: Home, open_window: OpenWindow) -> int:
    use_utf8()
    try:
        return _dispatch(argv, home, open_window)
    except SystemExit as stop:  # argparse's way out, after help or a usage error
        return stop.code if isinstance(stop.code, int) else NOT_DONE
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return NOT_DONE
    except KeyboardInterrupt:
        return NOT_DONE


def _dispatch(argv: Sequence[str], home: Home, open_window: OpenWindow) -> int:
    early, rest = _parser("kunyedesk", Translator("en"), with_help=False).parse_known_args(argv)
    if len(rest) <= 1 and not any(word in COMMANDS or word.startswith("-") for word in rest):
        return open_window(home, rest[0] if rest else None, early.lang)

    settings = SettingsFile(home.settings)
    console = Console(Translator(early.lang or settings.current.interface_language), settings.current, home)
    if settings.notice:
        console.tell(settings.notice)
    if rest[0] not in COMMANDS:
        return open_window(home, _window_parser(console.say).parse_args(argv).file, early.lang)

    command = _command(rest[0])
    parser = _parser(f"kunyedesk {rest[0]}", console.say)
    parser.description = console.say(command.SUMMARY)
    command.configure(parser, console.say)
    try:
        return command.run(parser.parse_args(rest[1:]), console)
    except UserError as error:
        console.tell(error.message)
        return NOT_DONE


def _command(name: str) -> Command:
    return cast(Command, import_module(f"kunyedesk.cli.{name}"))


def _parser(name: str, say: Translator, *, with_help: bool = True) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        name, add_help=False, allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    if with_help:
        parser.add_argument("-h", "--help", action="help", help=say("show this help"))
    parser.add_argument("--lang", choices=LANGUAGES, help=say("the language of the interface"))
    return parser


def _window_parser(say: Translator) -> argparse.ArgumentParser:
    parser = _parser("kunyedesk", say)
    parser.description = say("A MARC 21 cataloguing desk. Without a command, it opens its window.")
    parser.epilog = "\n".join([say("commands:"), *(f"  {name:<12}{say(_command(name).SUMMARY)}" for name in COMMANDS)])
    parser.add_argument("file", nargs="?", metavar="FILE", help=say("the catalogue to open, or to make on the first save"))
    parser.add_argument("--version", action="version", version=f"KunyeDesk {__version__}", help=say("show the version"))
    return parser
