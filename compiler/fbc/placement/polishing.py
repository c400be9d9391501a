from fbc.placement.board import Board


def polish(board: Board, steps: int) -> None:
    pass
