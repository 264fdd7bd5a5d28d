"""Lays an export over days or periods that the ledger has already, and measures the change."""

from dataclasses import dataclass, field

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.tables.ledger.blocks import UNTIMED, Block, FilePart, units_in

# A later export corrects a few lines. One that differs in more may be another branch's.
_SHARE_OF_FIGURES = 0.25
_SHARE_OF_UNITS = 0.2


@dataclass
class Overlap:
    """How the export differs from what it takes the place of, over all such days."""

    # By series: the number of its SKU, and whether the export speaks for it.
    skus: Ints
    is_covered: Flags
    days: list[int] = field(default_factory=list)
    sources: dict[str, None] = field(default_factory=dict)
    old_units: float = 0.0
    new_units: float = 0.0
    units_changed: float = 0.0
    figures: int = 0
    figures_changed: int = 0

    @property
    def is_conflict(self) -> bool:
        """Whether it differs too much to be the same sales again."""
        many_figures = self.figures_changed > _SHARE_OF_FIGURES * self.figures
        return many_figures or self.units_changed > _SHARE_OF_UNITS * self.old_units

    def by_sku(self, parts: list[FilePart]) -> Floats:
        """One export may name locations and another none, so they are compared by SKU."""
        units = np.nan_to_num(units_in(parts, len(self.skus))) * self.is_covered
        return np.bincount(self.skus, units).astype(np.float64)

    def replaced(
        self, block: Block, new: list[FilePart], days: range | None
    ) -> tuple[FilePart, ...]:
        """The block's parts, with the new ones in place of the file that they are most like.

        That is all of them, unless one is nearer. The change is measured if `days` are given.
        """
        new_units = self.by_sku(new)
        choices = [list(block.parts)]
        if len(block.parts) > len(new):
            choices += [[part] for part in block.parts]
        old = min(choices, key=lambda parts: np.abs(self.by_sku(parts) - new_units).sum())
        if days:
            self._measure(days, old, new_units)
        kept = []
        for part in block.parts:
            if not any(part is one for one in old):
                kept.append(part)
            elif not self.is_covered[part.series].all():
                kept.append(part.only(~self.is_covered[part.series]))
        return (*kept, *new)

    def _measure(self, days: range, old: list[FilePart], new_units: Floats) -> None:
        old_units = self.by_sku(old)
        if not old_units.any():
            return
        self.days += [days[0], days[-1]]
        self.sources |= dict.fromkeys(part.source for part in old)
        self.old_units += float(np.abs(old_units).sum())
        self.new_units += float(np.abs(new_units).sum())
        self.units_changed += float(np.abs(new_units - old_units).sum())
        self.figures += int(((old_units != 0) | (new_units != 0)).sum())
        self.figures_changed += int((~np.isclose(old_units, new_units)).sum())


def with_rest_of_day(
    block: Block, new: list[FilePart], is_first: bool, is_last: bool
) -> list[FilePart]:
    """An export with times may begin or end within a day, whose other lines then stay."""
    if len(block.parts) != 1 or len(new) != 1:
        return new
    (old,), (part,) = block.parts, new
    if not len(part.second) or (part.second == UNTIMED).any() or (old.second == UNTIMED).any():
        return new
    is_earlier = is_first & (old.second < part.second.min())
    is_later = is_last & (old.second > part.second.max())
    return [old.only(is_earlier | is_later).followed_by(part)]
