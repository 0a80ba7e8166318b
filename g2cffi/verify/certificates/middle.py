"""The rule "middle": no frame from above meets a light block from below in a heavy pattern.

docs/certificates.md has the argument. Here a *loss* is what a block's value lacks of F in some
cell, or a frame's of G. Everything is done in bulk, one band of sizes at a time.
"""

from .effort import Effort
from .form import SheetProof
from .frames import Frames
from .hints import Grid, tests_of
from .light_blocks import LightBlocks
from .records import Board
from .sheet import Sheet


def check_middle(sheet: Sheet, proof: SheetProof, effort: Effort) -> None:
    grid = Grid(sheet, proof.shrink, effort)
    if (tests := tests_of(sheet, proof, grid, effort)) is None:
        return
    board = Board(sheet, grid, tests[0], effort)
    light = LightBlocks(sheet, proof.capacity, board, tests[0], effort)
    light.build()
    Frames(light).build()
