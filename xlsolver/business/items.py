"""The SKUs, and what is known of each apart from its stock and its sales."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, Ints, Texts, blanks, no_texts
from xlsolver.business.keys import Keys
from xlsolver.inputs.checks import Faults, add_faults
from xlsolver.inputs.currency import in_own_currency
from xlsolver.inputs.keywords import Arguments

PLANNING_TEXTS = ("supplier", "discontinued", "replaced_by")
"""The inputs in words that bear on an order."""
_NO = ("", "no", "n", "false", "0", "0.0")


@dataclass(frozen=True)
class Items:
    """Every array has an entry for each item.

    An item is not a row of any one table: its figures may come from several files.
    """

    keys: Keys
    # By the names in inputs/declared.py, in the business's time unit. NaN is not given.
    # on_hand and on_order are not among them once they are in a business's `stock`.
    figures: Mapping[str, Floats]
    # The inputs that are words, such as supplier. "" is not given.
    texts: Mapping[str, Texts] = field(default_factory=dict)
    # By item: what could not be read, or does not agree.
    faults: Faults = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "figures", MappingProxyType(dict(self.figures)))
        object.__setattr__(self, "texts", MappingProxyType(dict(self.texts)))

    @classmethod
    def unnamed(
        cls, size: int, figures: Columns, texts: Mapping[str, Texts], faults: Faults
    ) -> "Items":
        """For a caller in Python, who knows its SKUs by their place."""
        return cls(Keys(no_texts(size)), figures, texts, faults)

    @classmethod
    def of_arguments(cls, arguments: Arguments) -> "Items":
        """From a Python call that has read the PLANNING_TEXTS."""
        says_no = [text.casefold() in _NO for text in arguments.texts["discontinued"].tolist()]
        texts = arguments.texts | {
            "discontinued": np.where(says_no, "", "discontinued").astype(object)
        }
        return cls.unnamed(
            arguments.size, in_own_currency(arguments.columns), texts, arguments.faults
        )

    def __len__(self) -> int:
        return len(self.keys)

    def figure(self, name: str) -> Floats:
        return self.figures[name] if name in self.figures else blanks(len(self))

    def text(self, name: str) -> Texts:
        return self.texts[name] if name in self.texts else no_texts(len(self))

    @property
    def is_discontinued(self) -> Flags:
        """Those that are never ordered. The text `discontinued` says why."""
        return (self.text("discontinued") != "") | (self.text("replaced_by") != "")

    def figures_among(self, names: Collection[str]) -> Columns:
        return {name: values for name, values in self.figures.items() if name in names}

    def faults_among(self, names: Collection[str]) -> Faults:
        """The faults in these inputs, and those of a whole row, which name none."""
        found = {}
        for item, faults in self.faults.items():
            if relevant := [fault for fault in faults if not fault.name or fault.name in names]:
                found[item] = relevant
        return found

    def with_figures(self, figures: Mapping[str, Floats]) -> "Items":
        return replace(self, figures={**self.figures, **figures})

    def with_texts(self, texts: Mapping[str, Texts]) -> "Items":
        return replace(self, texts={**self.texts, **texts})

    def with_faults(self, faults: Faults) -> "Items":
        return replace(self, faults=add_faults(self.faults, faults))

    def take(self, chosen: Ints) -> "Items":
        new_place = dict(zip(chosen.tolist(), np.arange(len(chosen)).tolist(), strict=True))
        return Items(
            keys=self.keys.take(chosen),
            figures={name: values[chosen] for name, values in self.figures.items()},
            texts={name: values[chosen] for name, values in self.texts.items()},
            faults={new_place[i]: found for i, found in self.faults.items() if i in new_place},
        )
