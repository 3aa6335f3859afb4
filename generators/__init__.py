"""Every source of instances: seeded families and file formats."""

from generators.families import points, shapes  # noqa: F401
from generators.families.catalogue import FAMILIES, default_range, generate
from generators.families.ranges import range_for_centers
from generators.formats.any_format import read_instance
from generators.formats.center_table import read_centers
from generators.formats.frames import instance_from_frames, instance_from_networkx, solution_frames
from generators.formats.instance_folder import write_instance
from generators.output.wording import InputWarning

__all__ = [
    "FAMILIES",
    "InputWarning",
    "default_range",
    "generate",
    "instance_from_frames",
    "instance_from_networkx",
    "range_for_centers",
    "read_centers",
    "read_instance",
    "solution_frames",
    "write_instance",
]

# The first release's manual imports `points` and `trees` from here.
trees = shapes
