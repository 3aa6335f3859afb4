"""The choices that a file can leave open."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any

from algorithms.validation import require_known
from generators.output.wording import quoted

COLUMN_ROLES = (
    *("u", "v", "length"),
    *("point", "location_u", "location_v", "offset", "probability", "weight"),
)
_JPLACE_ONLY = ("weight_by_mass", "post_prob", "flip_distal")


@dataclass(frozen=True)
class ReadOptions:
    """The keyword arguments of `read_instance`, which documents them."""

    encoding: str | None = None
    decimal: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    normalize: bool = False
    weight_by_mass: bool = False
    post_prob: bool = False
    flip_distal: bool = False
    where: Mapping[str, str] = field(default_factory=dict)

    @staticmethod
    def of(given: Mapping[str, Any]) -> "ReadOptions":
        """Check options that come from a caller or from a stored solution."""
        kinds: dict[str, Any] = {option.name: bool for option in fields(ReadOptions)}
        kinds |= {"encoding": str | None, "decimal": str | None, "columns": Mapping}
        kinds |= {"where": Mapping}
        for name, value in given.items():
            require_known("option", name, kinds)
            if not isinstance(value, kinds[name]):
                raise ValueError(f"option {name} cannot be {quoted(value)}")
        for role, header in given.get("columns", {}).items():
            if role not in COLUMN_ROLES:
                roles = ", ".join(COLUMN_ROLES)
                raise ValueError(f"no column has the role {quoted(role)}; the roles are {roles}")
            if not isinstance(header, str) or not header.strip():
                raise ValueError(f"the header for {role} must be text, not {quoted(header)}")
        where = {}
        for header, value in given.get("where", {}).items():
            if not (isinstance(header, str) and isinstance(value, str | int | float)):
                raise ValueError(f"option where cannot have {quoted(header)} = {quoted(value)}")
            where[header.strip()] = str(value).strip()
        return replace(ReadOptions(**given), where=where)

    def chosen(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        return {name: value for name, value in asdict(self).items() if value}

    def refuse_jplace_options(self, name: str) -> None:
        """An option that would be ignored suggests that the user meant another file."""
        for option in _JPLACE_ONLY:
            if getattr(self, option):
                flag = "--" + option.replace("_", "-")
                raise ValueError(f"{flag} is for jplace placements, and the points are from {name}")
