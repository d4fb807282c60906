"""`rotascope examples`."""

import argparse

from rotascope.scene.examples import examples


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Open one with 'rotascope NAME', or export it with 'rotascope render NAME -o OUT'."


def run(_arguments: argparse.Namespace) -> None:
    width = max(map(len, examples()))
    for name, purpose in examples().items():
        print(f"{name:{width}}  {purpose}")
